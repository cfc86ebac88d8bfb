//! What the decoder gives for a sentence.

use std::ops::Range;

use serde::Serialize;

use crate::align::Alignment;
use crate::lexicon::Origin;
use crate::reorder::Pattern;

/// One translation of a sentence, as words.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Candidate {
    /// The target words.
    pub words: Vec<String>,
    /// Which source word became which target word.
    pub links: Alignment,
    /// The phrases, in target order. They cover every source word once.
    pub phrases: Vec<PhrasePair>,
    /// The features' values, in the order of [`Decoder::weights`](super::Decoder::weights).
    pub values: Vec<f32>,
    /// The weighted sum of the values.
    pub score: f32,
}

/// A run of source words and the target words that it became.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct PhrasePair {
    /// Positions of source words.
    pub source: Range<usize>,
    /// Positions of target words.
    pub target: Range<usize>,
    /// Where the translation came from.
    pub origin: Origin,
    /// How it lies relative to the phrase before it.
    pub pattern: Pattern,
    /// The reordering model's probability of `pattern`, if there is such a model.
    pub pattern_probability: Option<f32>,
}

/// One feature of the log-linear model.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct FeatureScore {
    /// The feature's name.
    pub name: String,
    /// Its value for this rendering.
    pub value: f32,
    /// Its weight.
    pub weight: f32,
}
