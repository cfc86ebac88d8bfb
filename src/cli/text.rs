//! Commands that cut text into words, and build what that needs.

use std::io::{BufWriter, Write};
use std::path::PathBuf;

use taiyaku::formats::{LineStream, ReadOptions};
use taiyaku::pack::ModelWriter;
use taiyaku::text::{self, Language};

use super::formats::{EncodingArgs, read_pairs};
use super::models::ModelArgs;

#[derive(Debug, clap::Subcommand)]
pub enum Command {
    /// Cut each line of standard input into the words that the models see
    Tokenize(Tokenize),
    /// Build the Japanese analyser from IPADIC, and the English truecaser
    TrainAnalyser(TrainAnalyser),
}

#[derive(Debug, clap::Args)]
pub struct Tokenize {
    /// Language of the text, such as ja
    #[arg(long, value_name = "LANG")]
    language: String,
    /// What to write for each line
    #[arg(long, value_enum, default_value_t = Output::Words)]
    format: Output,
    #[command(flatten)]
    models: ModelArgs,
    #[command(flatten)]
    encoding: EncodingArgs,
    /// Text to cut instead of standard input
    text: Option<String>,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Output {
    /// The words, separated by spaces
    Words,
    /// The tokens, with byte offsets, part of speech, lemma and reading
    Json,
    /// The words joined again, as they would be in a translation
    Rejoined,
    /// The sentences, one on each line
    Sentences,
}

#[derive(Debug, clap::Args)]
pub struct TrainAnalyser {
    /// Folder with ipadic/ and jmdict.xml.gz
    #[arg(long, value_name = "DIR")]
    sources: PathBuf,
    /// Japanese-English training pairs
    #[arg(long, value_name = "FILE")]
    corpus: PathBuf,
    /// Model folder to write ja.text and en.text into
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Entries to keep beyond those of the corpus and JMdict's common ones
    #[arg(long, value_name = "N", default_value_t = 105_000)]
    extra_words: usize,
}

impl Command {
    pub fn run(self) -> anyhow::Result<()> {
        match self {
            Self::Tokenize(command) => command.run(),
            Self::TrainAnalyser(command) => command.run(),
        }
    }
}

impl Tokenize {
    fn run(self) -> anyhow::Result<()> {
        let language = text::load_language(&self.language, &self.models.store()?)?;
        let mut out = BufWriter::new(std::io::stdout().lock());
        if let Some(text) = &self.text {
            writeln!(out, "{}", self.format.render(&*language, text)?)?;
        } else {
            for line in LineStream::new(std::io::stdin().lock(), "standard input", self.encoding.encoding) {
                writeln!(out, "{}", self.format.render(&*language, &line?)?)?;
            }
        }
        Ok(out.flush()?)
    }
}

impl Output {
    fn render(self, language: &dyn Language, line: &str) -> anyhow::Result<String> {
        Ok(match self {
            Self::Words => language.tokenize(line).into_iter().map(|token| token.form).collect::<Vec<_>>().join(" "),
            Self::Json => serde_json::to_string(&language.tokenize(line))?,
            Self::Rejoined => language.detokenize(&language.tokenize(line)).text,
            Self::Sentences => language.sentences(line).iter().map(|span| span.of(line)).collect::<Vec<_>>().join("\n"),
        })
    }
}

impl TrainAnalyser {
    fn run(self) -> anyhow::Result<()> {
        let corpus = read_pairs(&[&self.corpus], &ReadOptions::new("ja", "en"))?.pairs;
        let (japanese, english): (Vec<_>, Vec<_>) =
            corpus.iter().map(|pair| (pair.0.as_str(), pair.1.as_str())).unzip();
        let (ipadic, jmdict) = (self.sources.join("ipadic"), self.sources.join("jmdict.xml.gz"));
        let mut writer = ModelWriter::open(&self.out)?;
        let size = writer.add("ja.text", &text::train_analyser(&ipadic, &jmdict, &japanese, self.extra_words)?)?;
        eprintln!("ja.text: {size} bytes");
        let size = writer.add_sealed("en.text", &text::train_language("en", &english, &Default::default())?)?;
        eprintln!("en.text: {size} bytes");
        Ok(writer.commit()?)
    }
}
