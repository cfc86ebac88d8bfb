//! Holds a corpus, and makes models of it.

use std::cell::OnceCell;
use std::path::PathBuf;
use std::sync::Arc;

use super::checkpoints::Checkpoints;
use super::corpus::{Side, UsualTag};
use super::{Recipe, TrainError, TrainedModel};
use crate::decode::{FeatureModels, Weights};
use crate::pack::Store;
use crate::phrase::ClassMap;
use crate::spill::Workspace;
use crate::text::{Bitext, Corpus};

/// What a direction is trained on.
#[derive(Clone, Copy, Debug)]
pub struct TrainingData<'a> {
    /// The source language's code.
    pub from: &'a str,
    /// The target language's code.
    pub to: &'a str,
    /// Raw source and target sentences.
    pub pairs: &'a [(String, String)],
    /// A conventional dictionary's source and target words, for recipes that use one.
    pub dictionary: &'a [(String, String)],
}

/// News of a training run.
#[derive(Clone, Copy, Debug)]
pub enum Progress<'a> {
    /// A stage began. It may start others before it finishes.
    Started(&'a str),
    /// The innermost stage has done so many steps of so many.
    Advanced(usize, usize),
    /// The innermost stage ended.
    Finished,
    /// A stage was read from a checkpoint.
    Resumed(&'a str),
    /// Something that the user should know.
    Note(&'a str),
}

/// Trains one direction of one corpus, by any number of recipes.
pub struct Trainer<'a> {
    pub(super) source: Side<'a>,
    pub(super) target: Side<'a>,
    pub(super) dictionary: &'a [(String, String)],
    pub(super) checkpoints: Checkpoints<'a>,
    pub(super) store: Store,
    pub(super) workspace: Workspace,
    bitext: OnceCell<Bitext>,
}

impl<'a> Trainer<'a> {
    /// `resources` lends tokenizers, parsers and the dictionary; a tokenizer that it lacks is trained.
    /// Finished stages are kept in the folder `checkpoints`, if there is one.
    pub fn new(
        data: TrainingData<'a>,
        resources: &Store,
        checkpoints: Option<PathBuf>,
        report: &'a (dyn Fn(Progress) + Sync),
    ) -> Result<Self, TrainError> {
        if data.from == data.to {
            return Err(TrainError::SameLanguage(data.from.to_owned()));
        }
        let pairs = data.pairs.iter().map(|pair| (pair.0.trim(), pair.1.trim()));
        let (sources, targets): (Vec<_>, Vec<_>) =
            pairs.filter(|pair| !pair.0.is_empty() && !pair.1.is_empty()).unzip();
        if sources.is_empty() {
            return Err(TrainError::EmptyCorpus);
        }
        let mut store = resources.clone();
        let (source, target) = (Side::new(data.from, sources, &mut store)?, Side::new(data.to, targets, &mut store)?);
        let checkpoints = Checkpoints::new(checkpoints, report)?;
        let (dictionary, workspace) = (data.dictionary, Workspace::default());
        Ok(Self { source, target, dictionary, checkpoints, store, workspace, bitext: OnceCell::new() })
    }

    /// Plans to use at most `bytes` of memory. Counts spill into the checkpoints' folder, and words are aligned
    /// in parts if need be. The corpus and the finished models must fit.
    #[must_use]
    pub fn with_memory_limit(self, bytes: usize) -> Self {
        let folder = self.checkpoints.folder.clone().unwrap_or_else(std::env::temp_dir);
        Self { workspace: Workspace { memory_limit: Some(bytes), folder }, ..self }
    }

    /// The tokenized corpus.
    pub fn bitext(&self) -> Result<&Bitext, TrainError> {
        if let Some(bitext) = self.bitext.get() {
            return Ok(bitext);
        }
        let [source, target] = [&self.source, &self.target].map(|side| side.corpus(&self.checkpoints));
        let bitext = Bitext { source: source?, target: target? };
        Ok(self.bitext.get_or_init(|| bitext))
    }

    fn corpus(&self, side: &Side) -> Result<&Corpus, TrainError> {
        self.bitext().map(|bitext| if side.code == self.source.code { &bitext.source } else { &bitext.target })
    }

    pub(super) fn classes(&self, side: &Side, count: usize) -> Result<ClassMap, TrainError> {
        side.classes(&self.checkpoints, self.corpus(side)?, count).map(Arc::unwrap_or_clone)
    }

    pub(super) fn usual_tags(&self, side: &Side) -> Result<Option<Arc<Vec<UsualTag>>>, TrainError> {
        side.usual_tags(&self.checkpoints, self.corpus(side)?)
    }

    /// Trains every model of `recipe`. The weights are the recipe's, until [`Trainer::tune`] replaces them.
    pub fn train(&self, recipe: &Recipe) -> Result<TrainedModel, TrainError> {
        recipe.validate()?;
        let table = self.table(recipe)?;
        let [patterns, next_patterns] = self.pattern_models(recipe)?;
        let features = FeatureModels {
            patterns,
            next_patterns,
            class_lm: self.class_language_model(recipe)?,
            word_order: self.word_order(recipe)?,
            cooccurrence: self.cooccurrence(recipe)?,
            templates: self.templates(recipe)?,
            dictionary: recipe.dictionary.then(|| self.dictionary_entries()).transpose()?,
            verb_groups: recipe.verb_groups.then(|| self.verb_groups()).transpose()?,
        };
        let mut model = TrainedModel {
            from: self.source.code.to_owned(),
            to: self.target.code.to_owned(),
            resources: self.store.clone(),
            table,
            lm: self.language_model(recipe)?,
            features: Arc::new(features),
            aligner: self.aligner(recipe)?,
            weights: Weights { by_feature: recipe.weights.clone(), search: recipe.search },
        };
        model.restrict_features(recipe)?;
        Ok(model)
    }
}
