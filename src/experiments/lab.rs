//! Trains, tunes and tests one recipe at a time, and remembers each result.

use std::collections::BTreeMap;
use std::path::Path;

use rayon::prelude::*;
use serde::{Deserialize, Serialize, de::DeserializeOwned};

use super::ExperimentError;
use super::corpora::Corpus;
use crate::metrics::{Comparison, Measurement, Metric, TestSet, paired_bootstrap, tokenize_13a};
use crate::pack::{PartEntry, Store};
use crate::train::{Progress, Recipe, Trainer, TrainingData};
use crate::translator::{Engine, Options};

pub(super) type Weights = BTreeMap<String, f32>;

pub(super) struct Lab<'a> {
    folder: &'a Path,
    resources: Store,
    say: &'a (dyn Fn(&str) + Sync),
    report: Box<dyn Fn(Progress) + Sync + 'a>,
}

/// The lab, set up for one corpus.
pub(super) struct Bench<'a> {
    lab: &'a Lab<'a>,
    pub corpus: &'a Corpus,
    pub trainer: Trainer<'a>,
    /// Identifies the corpus.
    key: String,
}

/// What one system made of the test set.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Outcome {
    pub weights: Weights,
    translations: Vec<String>,
}

/// An outcome with its BLEU.
#[derive(Clone)]
pub(super) struct Scored {
    pub outcome: Outcome,
    bleu: Measurement,
}

impl<'a> Lab<'a> {
    pub fn new(folder: &'a Path, shipped: &Store, say: &'a (dyn Fn(&str) + Sync)) -> Self {
        let mut resources = shipped.clone();
        shipped
            .names()
            .filter(|name| !name.ends_with(".text") && !name.ends_with(".parser"))
            .for_each(|name| resources.remove(name));
        let report = Box::new(move |progress: Progress| match progress {
            Progress::Started(news) | Progress::Note(news) => say(&format!("  {news}")),
            _ => {}
        });
        Self { folder, resources, say, report }
    }

    pub fn bench(&'a self, corpus: &'a Corpus) -> Result<Bench<'a>, ExperimentError> {
        let data =
            TrainingData { from: corpus.language, to: "en", pairs: &corpus.train, dictionary: &corpus.dictionary };
        let trainer = Trainer::new(data, &self.resources, Some(self.folder.to_owned()), &*self.report)?;
        Ok(Bench { lab: self, corpus, trainer, key: fingerprint(corpus) })
    }
}

impl Bench<'_> {
    /// The result called `name` for `recipe`, computed only if no earlier run left it.
    pub fn remembered<T: Serialize + DeserializeOwned>(
        &self,
        name: &str,
        recipe: &Recipe,
        compute: impl FnOnce() -> Result<T, ExperimentError>,
    ) -> Result<T, ExperimentError> {
        let file = format!("result.{}.json", fingerprint(&(&self.key, name, recipe.to_toml())));
        let kept = std::fs::read(self.lab.folder.join(&file)).ok().and_then(|json| serde_json::from_slice(&json).ok());
        if let Some(kept) = kept {
            return Ok(kept);
        }
        (self.lab.say)(&format!("{}-en, {} pairs: {name}", self.corpus.language, self.corpus.train.len()));
        let result = compute()?;
        super::write(self.lab.folder, &file, &serde_json::to_string(&result).expect("results have only string keys"))?;
        Ok(result)
    }

    /// Trains `recipe`, tunes it unless it asks for no rounds, and translates the test set.
    pub fn test(&self, name: &str, recipe: &Recipe) -> Result<Scored, ExperimentError> {
        let outcome = self.remembered(name, recipe, || {
            let mut model = self.trainer.train(recipe)?;
            if recipe.tuning.rounds > 0 {
                self.trainer.tune(&mut model, recipe, &self.corpus.dev)?;
            }
            let (translator, options) =
                (model.translator()?, Options { engine: Some(Engine::Phrase), ..Options::default() });
            let translations =
                self.corpus.test.par_iter().map(|(source, _)| Ok(translator.translate(source, &options)?.text));
            Ok(Outcome {
                translations: translations.collect::<Result<_, ExperimentError>>()?,
                weights: model.weights.by_feature,
            })
        })?;
        Ok(Scored { bleu: self.measure(Metric::Bleu, &outcome)?, outcome })
    }

    pub fn measure(&self, metric: Metric, outcome: &Outcome) -> Result<Measurement, ExperimentError> {
        let references = self.corpus.test.iter().map(|(_, references)| references.clone()).collect();
        Ok(TestSet::new(references, tokenize_13a)?.measure(metric, &outcome.translations)?)
    }
}

impl Scored {
    pub fn bleu(&self) -> f64 {
        self.bleu.score()
    }

    pub fn against(&self, baseline: &Self) -> Comparison {
        paired_bootstrap(&self.bleu, &baseline.bleu).expect("both were tested on one bench")
    }
}

fn fingerprint(inputs: &impl Serialize) -> String {
    let bytes = postcard::to_allocvec(inputs).expect("inputs are sequences of known length");
    PartEntry::describe("", &bytes).sha256[..24].to_owned()
}

/// A recipe that aligns with Model 1 and the HMM alone, which takes half the time.
pub(super) fn parse_recipe(toml: &str, changes: &[impl AsRef<str>]) -> Result<Recipe, ExperimentError> {
    let mut recipe = Recipe::parse(toml, changes)?;
    let model = &mut recipe.alignment.model;
    (model.hmm_iterations, model.model3_iterations, model.model4_iterations) = (4, 0, 0);
    Ok(recipe)
}
