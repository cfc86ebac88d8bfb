//! `taiyaku translate`.

use std::io::Write;
use std::sync::mpsc;

use rayon::prelude::*;
use taiyaku::formats::LineStream;
use taiyaku::translator::{Engine, Options, Translation, Translator};

use super::models::ModelArgs;

/// The most lines translated together. A line that arrives alone is translated at once.
const BATCH: usize = 512;

#[derive(Debug, clap::Subcommand)]
pub enum Command {
    /// Translate TEXT, or standard input line by line
    #[command(after_help = "Examples:
  taiyaku translate --from ja --to en 駅はどこですか
  taiyaku translate --from en --to ja --format json < letter.txt")]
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
    /// The text to translate [default: standard input]
    text: Option<String>,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Format {
    /// The translation
    Text,
    /// One JSON object with the alignments, feature scores and other evidence
    Json,
}

impl Command {
    pub fn run(self) -> anyhow::Result<()> {
        let Self::Translate(translate) = self;
        translate.run()
    }
}

impl Translate {
    fn run(self) -> anyhow::Result<()> {
        let store = self.models.store()?;
        let translator = match self.engine {
            Some(engine) => Translator::load_engine(&store, &self.from, &self.to, engine)?,
            None => Translator::load(&store, &self.from, &self.to)?,
        };
        let options =
            Options { engine: self.engine, nbest: self.nbest.into(), pop_limit: self.pop_limit, ..Options::default() };
        let translate = |text: &str| self.format.write(&translator.translate(text, &options)?);
        match &self.text {
            Some(text) => Ok(writeln!(std::io::stdout(), "{}", translate(text)?)?),
            None => for_each_line(translate),
        }
    }
}

impl Format {
    fn write(self, translation: &Translation) -> anyhow::Result<String> {
        Ok(match self {
            Self::Text => translation.alternatives().join("\t"),
            Self::Json => serde_json::to_string(translation)?,
        })
    }
}

/// Writes one line for each line of standard input, in order, as soon as it is ready.
fn for_each_line(translate: impl Fn(&str) -> anyhow::Result<String> + Sync) -> anyhow::Result<()> {
    let (sender, lines) = mpsc::sync_channel(BATCH);
    std::thread::spawn(move || {
        LineStream::new(std::io::stdin().lock(), "standard input", None).try_for_each(|line| sender.send(line))
    });
    let mut out = std::io::BufWriter::new(std::io::stdout().lock());
    while let Ok(first) = lines.recv() {
        let batch: Vec<_> = std::iter::once(first).chain(lines.try_iter().take(BATCH - 1)).collect();
        let translated: Vec<_> = batch.into_par_iter().with_max_len(1).map(|line| translate(&line?)).collect();
        translated.into_iter().try_for_each(|line| anyhow::Ok(writeln!(out, "{}", line?)?))?;
        out.flush()?;
    }
    Ok(())
}
