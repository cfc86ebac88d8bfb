//! `taiyaku train-neural`.

use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use taiyaku::lexicon::Dictionary;
use taiyaku::neural::NeuralModel;
use taiyaku::neural::train::{self, Data, Settings, TokenPair};
use taiyaku::pack::{MANIFEST_FILE, ModelWriter, Store};
use taiyaku::text::{Language, load_language};

use crate::cli::corpus::CorpusArgs;
use crate::cli::models::shipped;

#[derive(Debug, clap::Args)]
pub struct TrainNeural {
    #[command(flatten)]
    data: CorpusArgs,
    /// Change a setting, such as steps=3000 or shape.width=192
    #[arg(long = "set", value_name = "KEY=VALUE")]
    changes: Vec<String>,
    /// Also learn the common words of the Japanese-English dictionary
    #[arg(long)]
    dictionary: bool,
    /// Save the run here every 100 steps, and resume from here if the file exists
    #[arg(long, value_name = "FILE")]
    checkpoint: Option<PathBuf>,
}

/// A network to train.
pub struct NetworkJob<'a> {
    pub from: &'a str,
    pub to: &'a str,
    pub pairs: &'a [(String, String)],
    pub dev: &'a [(String, String)],
    pub out: &'a Path,
    pub changes: &'a [String],
    pub dictionary: bool,
    pub checkpoint: Option<&'a Path>,
}

impl TrainNeural {
    pub fn run(self) -> anyhow::Result<()> {
        let CorpusArgs { from, to, corpus, dev, out, .. } = &self.data;
        ensure!(from != to, "--from and --to are both {from}. Name two languages");
        let (pairs, dev, checkpoint) = (&self.data.read(corpus)?, &self.data.read(dev)?, self.checkpoint.as_deref());
        NetworkJob { from, to, pairs, dev, out, changes: &self.changes, dictionary: self.dictionary, checkpoint }.run()
    }
}

impl NetworkJob<'_> {
    pub fn run(self) -> anyhow::Result<()> {
        let Self { from, to, out, .. } = self;
        let settings = super::changed(&Settings::for_corpus(self.pairs.len()), self.changes)?;
        let mut store = if out.join(MANIFEST_FILE).is_file() { Store::open(out)? } else { Store::default() };
        store.fill_from(shipped()?);
        let languages = [load_language(from, &store)?, load_language(to, &store)?];
        let languages: [&dyn Language; 2] = [&*languages[0], &*languages[1]];
        let tokenize = |pair: &(String, String)| [languages[0].tokenize(&pair.0), languages[1].tokenize(&pair.1)];
        let [pairs, held_out] =
            [self.pairs, self.dev].map(|pairs| pairs.iter().map(tokenize).collect::<Vec<TokenPair>>());
        let mut terms = [Vec::new(), Vec::new()];
        if self.dictionary {
            ensure!((from, to) == ("ja", "en"), "--dictionary needs --from ja --to en, which trains both directions");
            let dictionary =
                Dictionary::load(&store)?.context("there is no dictionary. Run `taiyaku build-dictionary`")?;
            terms = train::dictionary_terms(&dictionary, languages, &pairs);
        }

        // A folder that cannot be made must fail now, not after an hour.
        let mut writer = ModelWriter::open(out)?;
        let data = Data { pairs: &pairs, terms: [&terms[0], &terms[1]], held_out: &held_out };
        eprintln!(
            "training the network on {} pairs and {} dictionary pairs",
            pairs.len(),
            terms[0].len() + terms[1].len()
        );
        let started = std::time::Instant::now();
        let trained = train::train(data, &settings, self.checkpoint, &mut |progress| {
            let dev = progress
                .held_out
                .map(|[forward, backward]| format!(", dev {from}-{to} {forward:.3}, {to}-{from} {backward:.3}"));
            let (step, steps, seconds) = (progress.step, settings.steps, started.elapsed().as_secs());
            eprintln!("step {step} of {steps} after {seconds} s: loss {:.3}{}", progress.loss, dev.unwrap_or_default());
        })?;
        writer.remove(&NeuralModel::part_name(to, from));
        let size = writer.add(&NeuralModel::part_name(from, to), &trained.model(data, settings.bits))?;
        writer.commit()?;
        eprintln!("wrote a network of {:.2} MB to {}", size as f64 / 1e6, out.display());
        Ok(())
    }
}
