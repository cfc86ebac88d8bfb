//! `taiyaku train-neural`.

use std::path::PathBuf;

use anyhow::{Context, ensure};
use rayon::prelude::*;
use taiyaku::lexicon::Dictionary;
use taiyaku::neural::NeuralModel;
use taiyaku::neural::train::{self, Data, Settings, TokenPair};
use taiyaku::pack::{MANIFEST_FILE, ModelWriter, Store};
use taiyaku::text::{Language, load_language};

use crate::cli::formats::{EncodingArgs, read_pairs};
use crate::cli::models::shipped;

#[derive(Debug, clap::Args)]
pub struct TrainNeural {
    /// Code of the corpus's first language, such as ja
    #[arg(long, value_name = "LANG")]
    from: String,
    /// Code of its second language, such as en
    #[arg(long, value_name = "LANG")]
    to: String,
    /// Sentence pairs: one file (TSV, CSV, |||, TMX or XLIFF), or two parallel files
    #[arg(long, value_name = "FILE", num_args = 1..=2, required = true)]
    corpus: Vec<PathBuf>,
    /// Other pairs, whose loss is shown as training goes
    #[arg(long, value_name = "FILE", num_args = 1..=2)]
    dev: Vec<PathBuf>,
    /// Folder of the model to add the network to. Its tokenizers are used
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Change a setting, such as steps=3000 or shape.width=192
    #[arg(long = "set", value_name = "KEY=VALUE")]
    changes: Vec<String>,
    /// Also learn the common words of the Japanese-English dictionary
    #[arg(long)]
    dictionary: bool,
    /// Save the run here every 100 steps, and resume from here if the file exists
    #[arg(long, value_name = "FILE")]
    checkpoint: Option<PathBuf>,
    #[command(flatten)]
    encoding: EncodingArgs,
}

impl TrainNeural {
    pub fn run(self) -> anyhow::Result<()> {
        let (from, to) = (self.from.as_str(), self.to.as_str());
        ensure!(from != to, "--from and --to are both {from}. Name two languages");
        let settings = super::changed(&Settings::default(), &self.changes)?;
        let mut store = if self.out.join(MANIFEST_FILE).is_file() { Store::open(&self.out)? } else { Store::default() };
        store.fill_from(shipped()?);
        let languages = [load_language(from, &store)?, load_language(to, &store)?];
        let languages: [&dyn Language; 2] = [&*languages[0], &*languages[1]];
        let read = |files: &[PathBuf]| -> anyhow::Result<Vec<TokenPair>> {
            let pairs =
                if files.is_empty() { Vec::new() } else { read_pairs(files, &self.encoding.options(from, to))?.pairs };
            Ok(pairs.par_iter().map(|pair| [languages[0].tokenize(&pair.0), languages[1].tokenize(&pair.1)]).collect())
        };
        let (pairs, held_out) = (read(&self.corpus)?, read(&self.dev)?);
        let mut terms = [Vec::new(), Vec::new()];
        if self.dictionary {
            ensure!((from, to) == ("ja", "en"), "--dictionary needs --from ja --to en, which trains both directions");
            let dictionary =
                Dictionary::load(&store)?.context("there is no dictionary. Run `taiyaku build-dictionary`")?;
            terms = train::dictionary_terms(&dictionary, languages, &pairs);
        }

        // A folder that cannot be written must fail now, not after an hour.
        let mut writer = ModelWriter::open(&self.out)?;
        let data = Data { pairs: &pairs, terms: [&terms[0], &terms[1]], held_out: &held_out };
        eprintln!("training on {} pairs and {} dictionary pairs", pairs.len(), terms[0].len() + terms[1].len());
        let started = std::time::Instant::now();
        let trained = train::train(data, &settings, self.checkpoint.as_deref(), &mut |progress| {
            let dev = progress
                .held_out
                .map(|[forward, backward]| format!(", dev {from}-{to} {forward:.3}, {to}-{from} {backward:.3}"));
            let (step, steps, seconds) = (progress.step, settings.steps, started.elapsed().as_secs());
            eprintln!("step {step} of {steps} after {seconds} s: loss {:.3}{}", progress.loss, dev.unwrap_or_default());
        })?;
        writer.remove(&NeuralModel::part_name(to, from));
        let size = writer.add(&NeuralModel::part_name(from, to), &trained.model(data))?;
        writer.commit()?;
        eprintln!("wrote {:.2} MB to {}", size as f64 / 1e6, self.out.display());
        Ok(())
    }
}
