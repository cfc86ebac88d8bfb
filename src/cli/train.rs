//! `taiyaku train` and `taiyaku recipe`.

use std::path::{Path, PathBuf};

use anyhow::Context;
use taiyaku::formats::read_text;
use taiyaku::pack::{MANIFEST_FILE, ModelWriter, Store};
use taiyaku::train::{Progress, Recipe, Trainer, TrainingData};

use super::formats::{EncodingArgs, read_pairs, write_out};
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
  taiyaku train --from ja --to en --corpus train.ja train.en --set phrases.max-length=5 --out my-model")]
    Train(Box<Train>),
    /// Print a training recipe with every setting spelled out
    Recipe(RecipeArgs),
}

#[derive(Debug, clap::Args)]
pub struct Train {
    /// Code of the source language, such as ja
    #[arg(long, value_name = "LANG")]
    from: String,
    /// Code of the target language, such as en
    #[arg(long, value_name = "LANG")]
    to: String,
    /// Sentence pairs: one file (TSV, CSV, |||, TMX or XLIFF), or a source file and a target file
    #[arg(long, value_name = "FILE", num_args = 1..=2, required = true)]
    corpus: Vec<PathBuf>,
    /// Other pairs to tune the weights on, in the same forms [default: built-in weights]
    #[arg(long, value_name = "FILE", num_args = 1..=2)]
    dev: Vec<PathBuf>,
    /// Folder for the model. Other directions that are in it stay
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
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
    #[command(flatten)]
    encoding: EncodingArgs,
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
        let read = |files: &[PathBuf]| match files {
            [] => Ok(Vec::new()),
            files => read_pairs(files, &self.encoding.options(&self.from, &self.to)).map(|read| read.pairs),
        };
        let (pairs, dev, dictionary) = (read(&self.corpus)?, read(&self.dev)?, read(self.dictionary.as_slice())?);

        let display = StageDisplay::new();
        let report = |progress: Progress| display.show(progress);
        let data = TrainingData { from: &self.from, to: &self.to, pairs: &pairs, dictionary: &dictionary };
        let checkpoints = self.checkpoints.clone().unwrap_or_else(|| self.out.join(OWN_CHECKPOINTS));
        let trainer = Trainer::new(data, &resources(&self.out)?, Some(checkpoints.clone()), &report)?;
        display.say(&format!("training {} to {} on {} pairs", self.from, self.to, pairs.len()));
        let mut model = trainer.train(&recipe)?;
        if dev.is_empty() {
            display.say("no --dev pairs, so the weights are not tuned");
        } else {
            trainer.tune(&mut model, &recipe, &dev)?;
        }

        report(Progress::Started("compressing"));
        let mut writer = ModelWriter::open(&self.out)?;
        let size = model.write(&mut writer)?;
        writer.commit()?;
        report(Progress::Finished);
        display.say(&format!("wrote {:.2} MB to {}", size as f64 / 1e6, self.out.display()));
        if self.neural {
            // The bar would write over the network's reports.
            drop(trainer);
            drop(display);
            self.add_network(&pairs, &dev, &checkpoints)?;
        }
        if self.checkpoints.is_none() {
            std::fs::remove_dir_all(&checkpoints).with_context(|| {
                format!("the model is complete, but {} could not be removed", checkpoints.display())
            })?;
        }
        Ok(())
    }

    fn add_network(
        &self,
        pairs: &[(String, String)],
        dev: &[(String, String)],
        checkpoints: &Path,
    ) -> anyhow::Result<()> {
        let (from, to, out) = (self.from.as_str(), self.to.as_str(), self.out.as_path());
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
