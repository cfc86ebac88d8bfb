//! `taiyaku translate`.

mod documents;
mod lines;

use std::io::Write;
use std::path::PathBuf;

use taiyaku::formats::{ReadOptions, moses};
use taiyaku::translator::{Engine, Options, Translator};

use super::formats::{EncodingArgs, read_pairs};
use super::models::ModelArgs;
use documents::DocumentArgs;

#[derive(Debug, clap::Subcommand)]
pub enum Command {
    /// Translate TEXT, or a file or standard input line by line
    #[command(after_help = "Examples:
  taiyaku translate --from ja --to en 駅はどこですか
  taiyaku translate --from en --to ja --format json < letter.txt
  taiyaku translate --from en --to ja --html '<p>I like <b>cats</b>.</p>'
  taiyaku translate --from ja --to en --glossary names.csv --input film.srt > film.en.srt")]
    Translate(Translate),
}

#[derive(Debug, clap::Args)]
pub struct Translate {
    /// Code of the source language, such as ja
    #[arg(long, value_name = "LANG")]
    from: String,
    /// Code of the target language, such as en
    #[arg(long, value_name = "LANG")]
    to: String,
    #[command(flatten)]
    models: ModelArgs,
    /// How to translate [default: the best engine that the models allow]
    #[arg(long)]
    engine: Option<Engine>,
    /// Give up to N translations: as renderings in JSON, and separated by tabs in text
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..=10_000))]
    nbest: u16,
    /// How many hypotheses the phrase search scores for each word. Smaller is faster [default: the model's]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=100_000))]
    pop_limit: Option<u32>,
    /// What to write for each input line
    #[arg(long, default_value = "text")]
    format: Format,
    /// Terms that must be translated as given: TSV, CSV, TBX, TMX or XLIFF. A term on its own is left as it is
    #[arg(long, value_name = "FILE")]
    glossary: Vec<PathBuf>,
    /// Your own translations, used for the same and similar sentences: TMX, XLIFF, TSV or CSV
    #[arg(long, value_name = "FILE")]
    memory: Vec<PathBuf>,
    /// File to translate, plain or gzipped. One named .html, .srt or .vtt is read as such
    #[arg(long, value_name = "FILE", conflicts_with = "text")]
    input: Option<PathBuf>,
    #[command(flatten)]
    document: DocumentArgs,
    #[command(flatten)]
    encoding: EncodingArgs,
    /// The text to translate [default: standard input]
    text: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// The translation
    Text,
    /// One JSON object with the alignments, feature scores and other evidence
    Json,
    /// A Moses n-best list. Each input line is taken as one sentence
    Moses,
}

impl Command {
    pub fn run(self) -> anyhow::Result<()> {
        let Self::Translate(translate) = self;
        translate.run()
    }
}

impl Translate {
    fn run(self) -> anyhow::Result<()> {
        let translator = self.translator()?;
        let options =
            Options { engine: self.engine, nbest: self.nbest.into(), pop_limit: self.pop_limit, ..Options::default() };
        let wants_text = self.format == Format::Text && self.nbest == 1;
        if let Some(kind) = self.document.kind(self.input.as_deref().filter(|_| wants_text)) {
            return documents::translate(kind, &self, &translator, &options);
        }
        let translate = |number: usize, text: &str| {
            Ok(match self.format {
                Format::Text => translator.translate(text, &options)?.alternatives().join("\t") + "\n",
                Format::Json => serde_json::to_string(&translator.translate(text, &options)?)? + "\n",
                Format::Moses => moses::write_nbest(number, &translator.translate_sentence(text, &options)?.renderings),
            })
        };
        match &self.text {
            Some(text) => Ok(std::io::stdout().write_all(translate(0, text)?.as_bytes())?),
            None => lines::translate_each(self.input.clone(), self.encoding.encoding.clone(), &translate),
        }
    }

    fn translator(&self) -> anyhow::Result<Translator> {
        let store = self.models.store()?;
        let mut translator = match self.engine {
            Some(engine) => Translator::load_engine(&store, &self.from, &self.to, engine)?,
            None => Translator::load(&store, &self.from, &self.to)?,
        };
        let options = self.encoding.options(&self.from, &self.to);
        for file in &self.glossary {
            let terms = read_pairs(&[file], &ReadOptions { keep_untranslated: true, ..options.clone() })?.pairs;
            terms.iter().for_each(|(source, target)| translator.glossary_mut().add(source, target));
        }
        for file in &self.memory {
            let pairs = read_pairs(&[file], &options)?.pairs;
            pairs.iter().for_each(|(source, target)| translator.memory_mut().add(source, target));
        }
        if !self.memory.is_empty() {
            translator.refresh(&store)?;
        }
        Ok(translator)
    }
}
