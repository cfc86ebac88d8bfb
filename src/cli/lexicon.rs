//! The commands that build and search the dictionary.

use std::io::Write;
use std::path::PathBuf;

use anyhow::Context;
use taiyaku::lexicon::{Dictionary, DictionaryBuilder, Lexicon};
use taiyaku::pack::ModelWriter;
use taiyaku::text::load_language;

use super::models::ModelArgs;

#[derive(Debug, clap::Subcommand)]
pub enum Command {
    /// Build the dictionary and thesaurus from JMdict, ENAMDICT, KANJIDIC, WordNet and Sudachi
    BuildDictionary {
        /// Folder of the sources that build.sh fetches
        #[arg(long, value_name = "DIR")]
        sources: PathBuf,
        /// Model folder to add the dictionary to
        #[arg(long, value_name = "DIR")]
        out: PathBuf,
    },
    /// Look up Japanese or English words, names and numbers
    Lookup {
        /// The words. For one with no entry, the translator's guesses are shown
        #[arg(required = true)]
        words: Vec<String>,
        #[command(flatten)]
        models: ModelArgs,
    },
}

impl Command {
    pub fn run(self) -> anyhow::Result<()> {
        match self {
            Self::BuildDictionary { sources, out } => {
                let dictionary = DictionaryBuilder::from_sources(&sources)?.build();
                let mut writer = ModelWriter::open(&out)?;
                let size = writer.add(Dictionary::PART, &dictionary)?;
                writer.commit()?;
                eprintln!("{}: {} entries, {:.2} MB", Dictionary::PART, dictionary.entry_count(), size as f64 / 1e6);
                Ok(())
            }
            Self::Lookup { words, models } => look_up(&words, &models),
        }
    }
}

fn look_up(words: &[String], models: &ModelArgs) -> anyhow::Result<()> {
    let store = models.store()?;
    let dictionary = Dictionary::load(&store)?.context("the dictionary has not been built. Run ./build.sh")?;
    let (japanese, english) = (load_language("ja", &store)?, load_language("en", &store)?);
    let mut out = std::io::stdout().lock();
    for word in words {
        let entries = dictionary.entries(word);
        for entry in &entries {
            let has_reading = !entry.reading.is_empty() && entry.reading != entry.headword;
            writeln!(
                out,
                "{}{}",
                entry.headword,
                if has_reading { format!(" [{}]", entry.reading) } else { String::new() }
            )?;
            for sense in &entry.senses {
                let class = serde_json::to_value(sense.class)?;
                writeln!(out, "  ({}) {}", class.as_str().unwrap_or_default(), sense.glosses.join("; "))?;
            }
        }
        if entries.is_empty() {
            writeln!(out, "{word}: no entry. Guesses:")?;
            let (source, target) =
                if japanese.script_share(word) > 0.0 { (&japanese, &english) } else { (&english, &japanese) };
            let lexicon = Lexicon::new(source.clone(), target.clone(), Some(dictionary.clone()));
            let tokens = source.tokenize(word);
            let suggestions = [lexicon.numbers(&tokens), lexicon.fallback(&tokens, |_| false)].concat();
            for group in suggestions.chunk_by(|a, b| a.source == b.source) {
                let span = tokens[group[0].source.start].span.start..tokens[group[0].source.end - 1].span.end;
                let texts: Vec<_> = group.iter().map(|guess| guess.words.join(target.sentence_separator())).collect();
                writeln!(out, "  {}: {}", &word[span], texts.join("; "))?;
            }
        }
    }
    Ok(())
}
