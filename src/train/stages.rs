//! The stages that lead from the tokenized corpus to each model. A stage's key lists all that it reads.

use std::sync::Arc;

use serde::Serialize;

use super::checkpoints::fingerprint;
use super::corpus::Side;
use super::{Recipe, TrainError, Trainer};
use crate::decode::{ClassLanguageModel, VerbGroups};
use crate::lm::{LanguageModel, NgramModel};
use crate::pack::SortedLists;
use crate::phrase::training::Evidence;
use crate::phrase::{Cooccurrence, PhraseTable, Templates};
use crate::text::{Bitext, Pos};

impl Trainer<'_> {
    pub(super) fn table_key(&self, recipe: &Recipe) -> String {
        let is_replaced = recipe.templates.as_ref().is_some_and(|templates| templates.only);
        fingerprint(&(self.evidence_key(recipe, recipe.extraction), &recipe.phrases, is_replaced))
    }

    pub(super) fn table(&self, recipe: &Recipe) -> Result<Arc<PhraseTable>, TrainError> {
        self.checkpoints.stage("phrase table", &self.table_key(recipe), || {
            let bitext = self.bitext()?;
            if recipe.templates.as_ref().is_some_and(|templates| templates.only) {
                return Ok(PhraseTable::from_entries(
                    bitext.source.vocabulary.clone(),
                    bitext.target.vocabulary.clone(),
                    Vec::new(),
                    1,
                ));
            }
            let found = self.phrase_alignments(recipe, recipe.extraction)?;
            let evidence = found.as_ref().map_or(Evidence::WordLinks, |found| Evidence::PhraseAlignments(found));
            Ok(PhraseTable::estimate(bitext, &self.links(recipe)?, evidence, &recipe.phrases, &self.workspace)?)
        })
    }

    pub(super) fn templates(&self, recipe: &Recipe) -> Result<Option<Templates>, TrainError> {
        let Some(settings) = &recipe.templates else { return Ok(None) };
        self.optional_stage("alignment templates", &(self.links_key(recipe), settings.classes, &settings.table), || {
            let classes =
                [self.classes(&self.source, settings.classes)?, self.classes(&self.target, settings.classes)?];
            Ok(Templates::estimate(self.bitext()?, &self.links(recipe)?, classes, &settings.table, &self.workspace)?)
        })
    }

    pub(super) fn language_model(&self, recipe: &Recipe) -> Result<Arc<LanguageModel>, TrainError> {
        self.checkpoints.stage("language model", &(&self.target.key, &recipe.language_model), || {
            Ok(LanguageModel::estimate(&self.bitext()?.target, &recipe.language_model, &self.workspace)?)
        })
    }

    pub(super) fn class_language_model(&self, recipe: &Recipe) -> Result<Option<ClassLanguageModel>, TrainError> {
        let Some(settings) = &recipe.class_language_model else { return Ok(None) };
        self.optional_stage("class language model", &(&self.target.key, settings), || {
            let classes = self.classes(&self.target, settings.classes)?;
            let classed = classes.apply(&self.bitext()?.target);
            Ok(ClassLanguageModel {
                ngrams: NgramModel::estimate(&classed, &settings.ngrams, &self.workspace)?,
                classes,
            })
        })
    }

    pub(super) fn cooccurrence(&self, recipe: &Recipe) -> Result<Option<Cooccurrence>, TrainError> {
        let Some(settings) = &recipe.cooccurrence else { return Ok(None) };
        self.optional_stage("word co-occurrence", &(&self.source.key, &self.target.key, settings), || {
            Ok(Cooccurrence::estimate(self.bitext()?, settings, &self.workspace)?)
        })
    }

    /// The dictionary's entries of one word a side, where the corpus has both words.
    pub(super) fn dictionary_entries(&self) -> Result<SortedLists, TrainError> {
        if self.dictionary.is_empty() {
            return Err(TrainError::Recipe(
                "it asks for a dictionary, and none was given. Add --dictionary FILE".to_owned(),
            ));
        }
        let Bitext { source, target } = self.bitext()?;
        let ids = |(from, to): &(String, String)| {
            Some((source.vocabulary.id(from.trim())?.0, target.vocabulary.id(to.trim())?.0))
        };
        let mut pairs: Vec<_> = self.dictionary.iter().filter_map(ids).collect();
        pairs.sort_unstable();
        pairs.dedup();
        Ok(SortedLists::from_pairs(source.vocabulary.len(), pairs))
    }

    pub(super) fn verb_groups(&self) -> Result<VerbGroups, TrainError> {
        let verbs = |side: &Side| {
            let untagged = || {
                TrainError::Recipe(format!(
                    "nothing tags {}, so it has no verb groups. Set verb-groups to false",
                    side.code
                ))
            };
            let tags = self.usual_tags(side)?.ok_or_else(untagged)?;
            Ok::<_, TrainError>(tags.iter().map(|tag| matches!(tag.1, Pos::Verb | Pos::Aux)).collect())
        };
        Ok(VerbGroups { source: verbs(&self.source)?, target: verbs(&self.target)? })
    }

    /// A stage whose result becomes one of the optional feature models.
    pub(super) fn optional_stage<T: Clone + Serialize + serde::de::DeserializeOwned + Send + Sync + 'static>(
        &self,
        name: &str,
        inputs: &impl Serialize,
        compute: impl FnOnce() -> Result<T, TrainError>,
    ) -> Result<Option<T>, TrainError> {
        self.checkpoints.stage(name, inputs, compute).map(|model| Some(Arc::unwrap_or_clone(model)))
    }
}
