//! `taiyaku train` and `taiyaku recipe`.

use std::path::{Path, PathBuf};

use anyhow::Context;
use taiyaku::formats::read_text;
use taiyaku::pack::{MANIFEST_FILE, ModelWriter, Store};
use taiyaku::train::{Progress, Recipe, Trainer, TrainingData};

use super::corpus::CorpusArgs;
use super::formats::write_out;
use super::limits::{parse_size, watch_memory};
use super::models::shipped;
use super::neural::{NetworkJob, tune_hybrid};
use super::progress::StageDisplay;

/// Where checkpoints go inside the model folder, unless the user names a place.
const OWN_CHECKPOINTS: &str = ".checkpoints";

#[derive(Debug, clap::Subcommand)]
pub enum Command {
    /// Train a model of one direction, for any language pair
    #[command(after_help = "Examples:
  taiyaku train --from de --to en --corpus pairs.tsv --dev dev.tsv --out my-model
  taiyaku train --from ja --to en --corpus train.ja train.en --set phrases.max-length=5 --out my-model
  taiyaku train --from ja --to en --corpus memory.tmx --max-size 5MB --memory-limit 2GB --out my-model")]
    Train(Box<Train>),
    /// Print a training recipe with every setting spelled out
    Recipe(RecipeArgs),
}

#[derive(Debug, clap::Args)]
pub struct Train {
    #[command(flatten)]
    data: CorpusArgs,
    #[command(flatten)]
    recipe: RecipeArgs,
    /// Word pairs for the dictionary feature, which this turns on
    #[arg(long, value_name = "FILE")]
    dictionary: Option<PathBuf>,
    /// Also train the neural model, for the hybrid engine. It serves both directions, and takes up to two hours
    #[arg(long)]
    neural: bool,
    /// Keep finished stages here, for later runs to share [default: in --out, until training succeeds]
    #[arg(long, value_name = "DIR")]
    checkpoints: Option<PathBuf>,
    /// Use at most this much memory, such as 2GB. Counts that do not fit go to disk, beside the checkpoints
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    memory_limit: Option<u64>,
    /// Prune until this direction's parts take at most this much, such as 5MB
    #[arg(long, value_name = "SIZE", value_parser = parse_size, conflicts_with = "neural")]
    max_size: Option<u64>,
}

#[derive(Debug, clap::Args)]
pub struct RecipeArgs {
    /// TOML file of training settings [default: the standard recipe]
    #[arg(long, value_name = "FILE")]
    recipe: Option<PathBuf>,
    /// Change one setting of the recipe; SECTION=false leaves a model out
    #[arg(long = "set", value_name = "KEY=VALUE")]
    changes: Vec<String>,
    /// How to optimise the weights [default: the recipe's]
    #[arg(long)]
    tuner: Option<taiyaku::tune::Tuner>,
}

impl Command {
    pub fn run(self) -> anyhow::Result<()> {
        match self {
            Self::Train(train) => train.run(),
            Self::Recipe(recipe) => write_out(None, recipe.read()?.to_toml().as_bytes()),
        }
    }
}

impl RecipeArgs {
    fn read(&self) -> anyhow::Result<Recipe> {
        let own = self.recipe.as_deref().map(|path| read_text(path, None)).transpose()?;
        let mut recipe = Recipe::parse(own.as_ref().map_or(Recipe::STANDARD, |own| &own.text), &self.changes)?;
        recipe.tuning.tuner = self.tuner.unwrap_or(recipe.tuning.tuner);
        Ok(recipe)
    }
}

impl Train {
    fn run(self) -> anyhow::Result<()> {
        let mut recipe = self.recipe.read()?;
        recipe.dictionary |= self.dictionary.is_some();
        self.memory_limit.into_iter().for_each(watch_memory);
        let CorpusArgs { from, to, corpus, dev, out, .. } = &self.data;
        let (pairs, dev) = (self.data.read(corpus)?, self.data.read(dev)?);
        let dictionary = self.data.read(self.dictionary.as_slice())?;
        let checkpoints = self.checkpoints.clone().unwrap_or_else(|| out.join(OWN_CHECKPOINTS));

        self.add_phrase_engine(
            TrainingData { from, to, pairs: &pairs, dictionary: &dictionary },
            &dev,
            recipe,
            &checkpoints,
        )?;
        if self.neural {
            self.add_network(&pairs, &dev, &checkpoints)?;
        }
        if self.checkpoints.is_none() {
            std::fs::remove_dir_all(&checkpoints).with_context(|| {
                format!("the model is complete, but {} could not be removed", checkpoints.display())
            })?;
        }
        Ok(())
    }

    fn add_phrase_engine(
        &self,
        data: TrainingData,
        dev: &[(String, String)],
        recipe: Recipe,
        checkpoints: &Path,
    ) -> anyhow::Result<()> {
        let (display, out) = (StageDisplay::new(), &self.data.out);
        let report = |progress: Progress| display.show(progress);
        let mut trainer = Trainer::new(data, &resources(out)?, Some(checkpoints.to_owned()), &report)?;
        if let Some(limit) = self.memory_limit {
            trainer = trainer.with_memory_limit(limit.try_into().unwrap_or(usize::MAX));
        }
        display.say(&format!("training {} to {} on {} pairs", data.from, data.to, data.pairs.len()));
        let (mut model, recipe) = match self.max_size {
            Some(budget) => trainer.train_within(&recipe, budget)?,
            None => (trainer.train(&recipe)?, recipe),
        };
        if dev.is_empty() {
            display.say("no --dev pairs, so the weights are not tuned");
        } else {
            trainer.tune_or_resume(&mut model, &recipe, dev)?;
        }
        drop(trainer);

        report(Progress::Started("compressing"));
        let mut writer = ModelWriter::open(out)?;
        let size = model.write(&mut writer)?;
        writer.commit()?;
        report(Progress::Finished);
        display.say(&format!("wrote {:.2} MB to {}", size as f64 / 1e6, out.display()));
        Ok(())
    }

    fn add_network(
        &self,
        pairs: &[(String, String)],
        dev: &[(String, String)],
        checkpoints: &Path,
    ) -> anyhow::Result<()> {
        let (from, to, out) = (self.data.from.as_str(), self.data.to.as_str(), self.data.out.as_path());
        // Named after the corpus, so that a run on another never resumes it.
        let mut corpus = crc32fast::Hasher::new();
        std::hash::Hash::hash(pairs, &mut corpus);
        let file = checkpoints.join(format!("{from}-{to}-network-{:08x}", corpus.finalize()));
        NetworkJob { from, to, pairs, dev, out, changes: &[], dictionary: false, checkpoint: Some(&file) }.run()?;
        if dev.is_empty() { Ok(()) } else { tune_hybrid(out, from, to, [dev, &[]], &[]) }
    }
}

/// What training may lean on. A tokenizer that is already in `out` stays, as its other directions need it.
fn resources(out: &Path) -> anyhow::Result<Store> {
    let mut store = if out.join(MANIFEST_FILE).is_file() { Store::open(out)? } else { Store::default() };
    let mut lent = shipped()?;
    // Weights must be tuned for the parts that the model will have, and it will not have the built ones.
    let names: Vec<String> = lent.names().map(str::to_owned).collect();
    names
        .iter()
        .filter(|name| !name.ends_with(".text") && !name.ends_with(".parser"))
        .for_each(|name| lent.remove(name));
    store.fill_from(lent);
    Ok(store)
}
