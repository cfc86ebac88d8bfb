//! The choices of statistical alignment, as a training recipe states them.

use serde::{Deserialize, Serialize};

/// How the statistical models are trained.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    /// Rounds of EM with IBM Model 1.
    pub model1_iterations: usize,
    /// Rounds of EM with the HMM.
    pub hmm_iterations: usize,
    /// Rounds of EM with IBM Model 3.
    pub model3_iterations: usize,
    /// Rounds of EM with IBM Model 4.
    pub model4_iterations: usize,
    /// From 0 to 1, how far a link counts only if the other direction believes it too. 0 is plain EM.
    pub agreement: f32,
    /// The probability that a word translates nothing.
    pub null_probability: f32,
    /// The sparse prior: about this much is taken off every count, so that weak pairs die out.
    pub discount: f32,
    /// How many observations a word's stem is worth beside the word's own.
    pub stem_weight: f32,
    /// How many observations of "any word, by its frequency" every stem starts with.
    pub smoothing: f32,
    /// The letters of a word that make its stem. A syllabic sign counts as two, an ideograph as four.
    pub stem_length: usize,
    /// The factor in favour of linking two words that are spelled the same.
    pub same_spelling: f32,
    /// The number of word classes on which word order depends, from 1 to 64.
    pub classes: usize,
    /// Posterior decoding keeps a link whose probability, averaged over both directions, is above this.
    pub threshold: f32,
    /// The finished table leaves out pairs of words that were linked less often than this.
    pub min_count: f32,
    /// A pair with more words than this on either side is left unaligned, and reported.
    pub max_words: usize,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            model1_iterations: 3,
            hmm_iterations: 3,
            model3_iterations: 1,
            model4_iterations: 1,
            agreement: 0.9,
            null_probability: 0.2,
            discount: 0.2,
            stem_weight: 8.0,
            smoothing: 1.0,
            stem_length: 4,
            same_spelling: 10.0,
            classes: 16,
            threshold: 0.4,
            min_count: 0.05,
            max_words: 400,
        }
    }
}

/// A setting outside its range.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("the alignment setting {name} must be from {} to {}", range.start(), range.end())]
pub struct BadSetting {
    /// The setting's name.
    pub name: &'static str,
    /// The values that it may have.
    pub range: std::ops::RangeInclusive<f32>,
}

impl Settings {
    /// Checks that every setting is in its range.
    pub fn check(&self) -> Result<(), BadSetting> {
        let limits = [
            ("model1_iterations", self.model1_iterations as f32, 1.0..=1000.0),
            ("hmm_iterations", self.hmm_iterations as f32, 0.0..=1000.0),
            ("model3_iterations", self.model3_iterations as f32, 0.0..=1000.0),
            ("model4_iterations", self.model4_iterations as f32, 0.0..=1000.0),
            ("agreement", self.agreement, 0.0..=1.0),
            ("null_probability", self.null_probability, 1e-4..=0.99),
            ("discount", self.discount, 0.0..=100.0),
            ("stem_weight", self.stem_weight, 0.0..=1e4),
            ("smoothing", self.smoothing, 0.0..=1e4),
            ("stem_length", self.stem_length as f32, 1.0..=1000.0),
            ("same_spelling", self.same_spelling, 1e-3..=1e3),
            ("classes", self.classes as f32, 1.0..=64.0),
            ("threshold", self.threshold, 0.0..=1.0),
            ("min_count", self.min_count, 0.0..=1e4),
            ("max_words", self.max_words as f32, 1.0..=2000.0),
        ];
        let broken = limits.into_iter().find(|(_, value, range)| !range.contains(value));
        broken.map_or(Ok(()), |(name, _, range)| Err(BadSetting { name, range }))
    }

    /// The textbook models: each direction trained alone by maximum likelihood.
    pub fn plain() -> Self {
        Self { agreement: 0.0, discount: 0.0, stem_weight: 0.0, same_spelling: 1.0, classes: 1, ..Self::default() }
    }
}
