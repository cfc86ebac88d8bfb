//! Parsing, and training and scoring parsers.

use std::io::{BufRead, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, bail};
use taiyaku::pack::{ModelWriter, Store};
use taiyaku::syntax::{GoldSentence, Parser, WordList, read_treebank, to_conllu};
use taiyaku::text::load_language;

use super::models::ModelArgs;

#[derive(Debug, clap::Subcommand)]
pub enum Command {
    /// Write the dependency tree of each sentence as CoNLL-U
    Parse(Parse),
    /// Train a tagger and parser on treebanks
    TrainParser(TrainParser),
}

#[derive(Debug, clap::Args)]
pub struct Parse {
    /// Language of the text: ja or en
    #[arg(long, visible_alias = "from", value_name = "CODE")]
    language: String,
    /// Print the accuracy on this treebank (CoNLL-U or KNP, plain or gzipped) instead
    #[arg(long, value_name = "FILE", conflicts_with = "text")]
    gold: Option<PathBuf>,
    #[command(flatten)]
    models: ModelArgs,
    /// The text [default: standard input]
    text: Option<String>,
}

#[derive(Debug, clap::Args)]
pub struct TrainParser {
    /// Language of the treebanks
    #[arg(long, value_name = "CODE", value_parser = ["ja", "en"])]
    language: String,
    /// Treebanks: CoNLL-U or KNP, plain or gzipped
    #[arg(long, value_name = "FILE", required = true, num_args = 1..)]
    treebank: Vec<PathBuf>,
    /// Folder with WordNet in its `wordnet` subfolder, for English lemmas
    #[arg(long, value_name = "DIR", required_if_eq("language", "en"))]
    sources: Option<PathBuf>,
    /// Model folder to write the parser into
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    #[command(flatten)]
    models: ModelArgs,
}

impl Command {
    pub fn run(self) -> anyhow::Result<()> {
        match self {
            Self::Parse(command) => command.run(),
            Self::TrainParser(command) => command.run(),
        }
    }
}

impl Parse {
    fn run(self) -> anyhow::Result<()> {
        let store = self.models.store()?;
        let (parser, language) = (parser(&self.language, &store)?, load_language(&self.language, &store)?);
        let mut out = std::io::stdout().lock();
        if let Some(gold) = &self.gold {
            for measure in parser.evaluate(&treebank(gold)?, &*language) {
                writeln!(
                    out,
                    "{:6.2}  {} ({} of {})",
                    measure.percent(),
                    measure.name,
                    measure.correct,
                    measure.total
                )?;
            }
            return Ok(());
        }
        let lines: Box<dyn Iterator<Item = std::io::Result<String>>> = match &self.text {
            Some(text) => Box::new(text.lines().map(|line| Ok(line.to_owned()))),
            None => Box::new(std::io::stdin().lock().lines()),
        };
        let mut id = 0;
        for line in lines {
            let line = line.context("cannot read standard input, which must be UTF-8")?;
            let line = line.trim_start_matches('\u{feff}');
            for sentence in language.sentences(line).into_iter().map(|span| span.of(line)) {
                let mut tokens = language.tokenize(sentence);
                if !tokens.is_empty() {
                    id += 1;
                    let tree = parser.parse(&mut tokens);
                    out.write_all(to_conllu(id, sentence, &tokens, &tree).as_bytes())?;
                }
            }
        }
        Ok(())
    }
}

impl TrainParser {
    fn run(self) -> anyhow::Result<()> {
        let sentences = self.treebank.iter().map(|path| treebank(path)).collect::<Result<Vec<_>, _>>()?.concat();
        let mut writer = ModelWriter::open(&self.out)?;
        eprintln!("Training on {} sentences", sentences.len());
        let parser = match self.sources.filter(|_| self.language == "en") {
            Some(sources) => {
                let folder = sources.join("wordnet");
                let words = WordList::read(&folder)
                    .with_context(|| format!("cannot read WordNet in {}. Check --sources", folder.display()))?;
                Parser::train_english(&sentences, &words)?
            }
            None => Parser::train_japanese(&sentences, &*load_language(&self.language, &self.models.store()?)?)?,
        };
        let name = Parser::part_name(&self.language);
        let size = writer.add(&name, &parser)?;
        writer.commit()?;
        eprintln!("Wrote {name} ({size} bytes) to {}", self.out.display());
        Ok(())
    }
}

fn parser(code: &str, store: &Store) -> anyhow::Result<Arc<Parser>> {
    Parser::load(code, store)?
        .with_context(|| format!("the models have no parser for {code:?}. The shipped ones parse ja and en"))
}

fn treebank(path: &Path) -> anyhow::Result<Vec<GoldSentence>> {
    let read = || {
        let mut bytes = std::fs::read(path)?;
        if bytes.starts_with(&[0x1f, 0x8b]) {
            let compressed = std::mem::take(&mut bytes);
            flate2::read::MultiGzDecoder::new(compressed.as_slice()).read_to_end(&mut bytes)?;
        }
        let sentences = read_treebank(&String::from_utf8(bytes).context("it must be UTF-8")?)?;
        if sentences.is_empty() {
            bail!("it has no sentences");
        }
        Ok(sentences)
    };
    read().with_context(|| format!("cannot read the treebank {}", path.display()))
}
