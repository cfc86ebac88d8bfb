//! Predicts from the source sentence alone the order in which its words are translated.
//!
//! Two log-linear models share one set of hashed features of word pairs. One gives the chance that
//! two words swap (Tromble and Eisner 2009), and the other which word comes next (Goto et al. 2013).
//! Both guide the search instead of reordering the source before it, so their mistakes can be undone.

mod clues;
mod permutation;
#[cfg(not(target_arch = "wasm32"))]
mod training;

use serde::{Deserialize, Serialize};

pub use clues::Annotation;
pub use permutation::{Attachment, target_order};
#[cfg(not(target_arch = "wasm32"))]
pub use training::Settings;

use crate::pack::ensure;
use crate::phrase::ClassMap;
use crate::text::WordId;
use clues::SentenceClues;

/// The value of one step of a stored weight.
const WEIGHT_STEP: f32 = 0.1;
/// A feature has a weight for swapping, for jumping forward and for jumping back.
const LANES: usize = 3;

/// A model of the source's order in translation.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct WordOrder {
    classes: ClassMap,
    attachment: Attachment,
    /// `LANES` signed bytes for each of a power of two of hash values.
    #[serde(with = "serde_bytes")]
    weights: Vec<u8>,
}

/// What [`WordOrder`] expects of one sentence.
#[derive(Clone, Debug)]
pub struct Preferences {
    len: usize,
    /// By pair of words, with the sentence's start as word 0: the lanes of `weights`, summed.
    scores: Vec<[f32; LANES]>,
}

impl Preferences {
    /// The log odds that `first` is translated before `second`.
    pub fn before(&self, first: usize, second: usize) -> f32 {
        let swap = self.scores[(first.min(second) + 1) * (self.len + 1) + first.max(second) + 1][0];
        if first < second { -swap } else { swap }
    }

    /// The unnormalised log probability that `to` is translated just after `from`, or first of all.
    pub fn jump(&self, from: Option<usize>, to: usize) -> f32 {
        let (from, to) = (from.map_or(0, |from| from + 1), to + 1);
        self.scores[from.min(to) * (self.len + 1) + from.max(to)][if from < to { 1 } else { 2 }]
    }
}

impl WordOrder {
    /// Where this model places words that have no link.
    pub fn attachment(&self) -> Attachment {
        self.attachment
    }

    /// Reads a sentence, in time quadratic in its length. `forms` classify words outside the vocabulary.
    pub fn read<'a>(
        &self,
        words: &[WordId],
        forms: impl Iterator<Item = &'a str>,
        annotations: &[Annotation],
    ) -> Preferences {
        let classes = words.iter().zip(forms).map(|(&word, form)| self.classes.of(word, form));
        let clues = SentenceClues::new(words, classes, annotations);
        let (weights, _) = self.weights.as_chunks::<LANES>();
        let side = words.len() + 1;
        let mut scores = vec![[0.0; LANES]; side * side];
        clues.for_each_pair(weights.len().ilog2(), |left, right, features| {
            let mut sums = [0_i32; LANES];
            for &feature in features {
                let lanes = weights[feature as usize];
                sums = std::array::from_fn(|lane| sums[lane] + i32::from(lanes[lane].cast_signed()));
            }
            scores[left * side + right] = sums.map(|sum| (sum as f32 * WEIGHT_STEP).clamp(-15.0, 15.0));
        });
        Preferences { len: words.len(), scores }
    }

    /// Checks all that `read` relies on.
    pub fn validate(&self) -> Result<(), String> {
        let (weights, rest) = self.weights.as_chunks::<LANES>();
        ensure(
            rest.is_empty() && weights.len() > 1 && weights.len().is_power_of_two(),
            "the word order table has a wrong size",
        )
    }
}
