//! Reruns the experiments of Nagata et al. (2006) and Och and Ney (2002), and writes them up.
//!
//! Every variant is a training recipe. Stages and translations are kept in a folder, so an
//! interrupted run resumes, and a finished one only rewrites the page.

mod corpora;
mod lab;
mod markdown;
mod nagata;
mod och_ney;
mod plot;

use std::path::{Path, PathBuf};

use crate::formats::FormatError;
use crate::metrics::MetricError;
use crate::pack::{PackError, Store, write_atomically};
use crate::train::TrainError;
use crate::translator::TranslateError;

const PLOTS: &str = "plots";
const INTRODUCTION: &str = "# Experiments

Two papers' experiments, rerun on Tatoeba. This command writes the page and its plots, and resumes if it is interrupted:

```sh
taiyaku experiments --data DIR
```

`DIR` holds `other-pairs/{de,zh}-en.tsv.gz` (Tatoeba, through manythings.org) and `tatoeba/dev.multi.tsv`. `build.sh`
fetches the rest. It takes about 8 CPU-minutes, or half that with `--samples-only`, which leaves out the finalists.

These models are the papers', not the shipped ones, except that words are aligned by Model 1 and the HMM alone.
BLEU is cased, on detokenized text, and mostly has one reference, so compare the differences between systems, not
the scores.

A difference marked n.s. is not significant at 5% by paired bootstrap. The test covers the choice of sentences, not
chance in training or tuning, and is not corrected for the number of comparisons.
";

/// Where the experiments read and write.
#[derive(Clone, Debug)]
pub struct Folders {
    /// Has `other-pairs/` and `tatoeba/dev.multi.tsv`.
    pub data: PathBuf,
    /// Has the Japanese-English `train.tsv`, `dev.tsv` and `test.tsv`.
    pub corpus: PathBuf,
    /// Has `jmdict.xml.gz`.
    pub sources: PathBuf,
    /// Keeps finished stages and translations.
    pub checkpoints: PathBuf,
    /// Gets `experiments.md` and `plots/`.
    pub out: PathBuf,
}

/// The experiments could not be run.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ExperimentError {
    /// A corpus cannot be read.
    #[error(transparent)]
    Read(#[from] FormatError),
    /// A corpus has too few pairs for a training, a development and a test set.
    #[error("{} has too few sentence pairs for the experiments. Give the whole corpus", .0.display())]
    TooSmall(PathBuf),
    /// A model part or a result cannot be read or written.
    #[error(transparent)]
    Pack(#[from] PackError),
    /// Training failed.
    #[error(transparent)]
    Train(#[from] TrainError),
    /// Translating failed.
    #[error(transparent)]
    Translate(#[from] TranslateError),
    /// Scoring failed.
    #[error(transparent)]
    Metric(#[from] MetricError),
}

/// How much to run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    /// Only the experiments on samples of the papers' sizes.
    Samples,
    /// Also the best systems on the whole corpus.
    Finalists,
}

/// Runs the experiments. `shipped` lends its tokenizers, taggers and dictionary.
pub fn run(
    folders: &Folders,
    extent: Extent,
    shipped: &Store,
    say: &(dyn Fn(&str) + Sync),
) -> Result<(), ExperimentError> {
    let corpora = corpora::Corpora::read(folders, shipped)?;
    let lab = lab::Lab::new(&folders.checkpoints, shipped, say);
    let mut page = markdown::Page::new(INTRODUCTION);
    nagata::run(&lab, &corpora, extent, &mut page)?;
    och_ney::run(&lab, &corpora, &mut page)?;
    for (name, svg) in &page.plots {
        write(&folders.out.join(PLOTS), name, svg)?;
    }
    Ok(write(&folders.out, "experiments.md", &page.text)?)
}

fn write(folder: &Path, name: &str, text: &str) -> Result<(), PackError> {
    std::fs::create_dir_all(folder).map_err(|cause| PackError::Io {
        action: "create",
        path: folder.to_owned(),
        cause,
    })?;
    write_atomically(&folder.join(name), text.as_bytes())
}
