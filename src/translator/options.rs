//! What a caller can ask of a translation.

use std::collections::BTreeMap;
use std::ops::Range;

use serde::Deserialize;

use super::Engine;

/// How to translate. The default is the one best rendering from the best engine there is.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Options {
    /// The engine, or `None` for the best that the models allow.
    pub engine: Option<Engine>,
    /// How many distinct renderings to give for each sentence, at most.
    pub nbest: usize,
    /// Weights to use instead of the model's, by feature name. Names of no feature are ignored.
    pub weights: BTreeMap<String, f32>,
    /// The phrase search's pop limit, or `None` for the model's. Smaller is faster.
    pub pop_limit: Option<u32>,
    /// Translations that the user chose. They apply to every sentence, so give one sentence at a time.
    pub choices: Vec<Choice>,
}

impl Default for Options {
    fn default() -> Self {
        Self { engine: None, nbest: 1, weights: BTreeMap::new(), pop_limit: None, choices: Vec::new() }
    }
}

/// A translation that some source words must get.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
pub struct Choice {
    /// Positions in [`SentenceTranslation::source_words`](super::SentenceTranslation::source_words).
    pub source: Range<usize>,
    /// The target text.
    pub text: String,
}
