//! The parts that the phrase engine has besides its phrase table and language model.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::lm::NgramModel;
use crate::pack::{Part, SortedLists, ensure};
use crate::phrase::{ClassMap, Cooccurrence, PhraseTable, Templates};
use crate::reorder::patterns::PatternModel;
use crate::reorder::word_order::WordOrder;

/// The optional features' models: the part `<from>-<to>.features`. Word and entry ids are the phrase table's.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct FeatureModels {
    /// An n-gram model over target word classes.
    pub class_lm: Option<ClassLanguageModel>,
    /// The pattern that leads into a phrase.
    pub patterns: Option<PatternModel>,
    /// The pattern that leads out of a phrase.
    pub next_patterns: Option<PatternModel>,
    /// The order in which the source words are translated.
    pub word_order: Option<WordOrder>,
    /// Which target words the whole source leads one to expect.
    pub cooccurrence: Option<Cooccurrence>,
    /// Alignment templates, as more translation options.
    pub templates: Option<Templates>,
    /// For each source word, the target words that a conventional dictionary gives it.
    pub dictionary: Option<SortedLists>,
    /// Which words belong in verb groups.
    pub verb_groups: Option<VerbGroups>,
}

/// An n-gram model of the classes of words.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ClassLanguageModel {
    /// The class of each target word.
    pub classes: ClassMap,
    /// The model of class sequences.
    pub ngrams: NgramModel,
}

/// For each word of the two vocabularies, whether it is most often a verb or an auxiliary.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct VerbGroups {
    /// By source word.
    pub source: Vec<bool>,
    /// By target word.
    pub target: Vec<bool>,
}

impl FeatureModels {
    /// The name of a direction's part.
    pub fn part_name(from: &str, to: &str) -> String {
        format!("{from}-{to}.features")
    }

    /// The models of `old` for `new`, a table that numbers words as `old` does. A pair that only `new` has gets
    /// the reordering of any pair. Fails if these are not the models of `old`.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn carried_over(mut self, old: &PhraseTable, new: &PhraseTable) -> Result<Self, String> {
        self.validate_with(old)?;
        let in_old = |pair: crate::phrase::PhraseEntry| {
            old.entries_of(&pair.source).find(|&entry| old.target(&pair.source, entry).words == pair.target.words)
        };
        let entries: Vec<_> = new.unpack().into_iter().map(in_old).collect();
        [&mut self.patterns, &mut self.next_patterns].into_iter().flatten().for_each(|model| model.renumber(&entries));
        Ok(self)
    }

    /// Checks that these models were trained with `table`.
    pub(super) fn validate_with(&self, table: &PhraseTable) -> Result<(), String> {
        [&self.patterns, &self.next_patterns]
            .into_iter()
            .flatten()
            .try_for_each(|model| model.validate(table.len()))?;
        self.templates.iter().try_for_each(|templates| templates.validate(table.target_vocabulary().len()))
    }
}

impl Part for FeatureModels {
    const KIND: &'static [u8; 4] = b"FEAT";
    const COMPRESSION: i32 = 10;

    fn validate(&self) -> Result<(), String> {
        self.word_order.iter().try_for_each(WordOrder::validate)?;
        self.cooccurrence.iter().try_for_each(Cooccurrence::validate)
    }
}

/// How widely the decoder searches.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct SearchSettings {
    /// How many hypotheses are scored for each number of translated words.
    pub pop_limit: u32,
    /// How many of those are extended.
    pub beam: u32,
    /// How many translations of a source phrase are read from the table.
    pub translations: u32,
    /// The most words that the decoder may jump over.
    pub distortion_limit: u32,
    /// A sentence of more words is translated in pieces. At most 64.
    pub max_words: u32,
    /// How many translations the features that do not fit the search choose among.
    pub rescoring_depth: u32,
}

impl Default for SearchSettings {
    fn default() -> Self {
        Self { pop_limit: 120, beam: 30, translations: 20, distortion_limit: 20, max_words: 48, rescoring_depth: 50 }
    }
}

impl SearchSettings {
    /// These settings with another pop limit. The beam follows it, and below the model's, so do the translations.
    #[must_use]
    pub fn with_pop_limit(self, pop_limit: u32) -> Self {
        let ratio = pop_limit as f32 / self.pop_limit.max(1) as f32;
        let beam = ((self.beam as f32 * ratio.max(ratio.sqrt() / 2.0)) as u32).clamp(1, pop_limit.max(1));
        let translations = (self.translations as f32 * ratio.sqrt().min(1.0)).ceil() as u32;
        Self { pop_limit, beam, translations, ..self }
    }

    /// Checks that every setting is in its range.
    pub fn validate(&self) -> Result<(), String> {
        let widths = [self.pop_limit, self.beam, self.translations, self.rescoring_depth];
        ensure(widths.iter().all(|width| (1..=100_000).contains(width)), "search widths must be from 1 to 100,000")?;
        ensure((1..=64).contains(&self.max_words), "the search's max-words must be from 1 to 64")
    }
}

/// The tuned weights, and the search that they were tuned with: the part `<from>-<to>.weights`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Weights {
    /// By feature name. A feature that is not listed has its built-in weight.
    pub by_feature: BTreeMap<String, f32>,
    /// The default search.
    pub search: SearchSettings,
}

impl Weights {
    /// The name of a direction's part.
    pub fn part_name(from: &str, to: &str) -> String {
        format!("{from}-{to}.weights")
    }
}

impl Part for Weights {
    const KIND: &'static [u8; 4] = b"WGHT";

    fn validate(&self) -> Result<(), String> {
        ensure(self.by_feature.values().all(|weight| weight.is_finite()), "a weight is not a finite number")?;
        self.search.validate()
    }
}
