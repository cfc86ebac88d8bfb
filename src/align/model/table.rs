//! Word translation probabilities in both directions, pruned and quantised.
//!
//! `p(b | a) = words(a, b) + backoff(a) share(b) (stems(A, B) + backoff(A) share(B))`, where `A` and `B` are
//! the stems of `a` and `b`, `share(b)` is `b`'s part of its stem's occurrences and `share(B)` of all.

use serde::{Deserialize, Serialize};

use crate::pack::{Offsets, PackedInts, QuantisedFloats};
use crate::text::WordId;

/// How likely two words are to translate each other.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct WordProbabilities {
    /// p(target word | source word).
    pub target_given_source: f32,
    /// p(source word | target word).
    pub source_given_target: f32,
}

/// Positive numbers, stored by their logarithms.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Magnitudes(QuantisedFloats);

impl Magnitudes {
    pub fn new(values: impl IntoIterator<Item = f32>) -> Self {
        Self(QuantisedFloats::new(&values.into_iter().map(|value| libm::logf(value.max(1e-9))).collect::<Vec<_>>(), 6))
    }

    #[inline]
    fn get(&self, index: usize) -> f32 {
        libm::expf(self.0.get(index).clamp(-25.0, 0.0))
    }
}

/// What is known of one side's words, or of its stems.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TableSide {
    backoff: Magnitudes,
    share: Magnitudes,
}

impl TableSide {
    pub fn new(backoff: &[f32], share: &[f32]) -> Self {
        Self { backoff: Magnitudes::new(backoff.iter().copied()), share: Magnitudes::new(share.iter().copied()) }
    }
}

/// The observed part of the probabilities, for words or for stems.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Level {
    rows: Offsets,
    targets: PackedInts,
    observed: [Magnitudes; 2],
    sides: [TableSide; 2],
}

impl Level {
    /// `rows` lists for each source item its target items, in order, with each direction's probability.
    pub fn new(rows: &[Vec<(u32, [f32; 2])>], sides: [TableSide; 2]) -> Self {
        Self {
            rows: Offsets::from_lengths(rows.iter().map(Vec::len)),
            targets: rows.iter().flatten().map(|entry| entry.0).collect(),
            observed: [0, 1].map(|direction| Magnitudes::new(rows.iter().flatten().map(|entry| entry.1[direction]))),
            sides,
        }
    }

    fn observed(&self, source: usize, target: usize) -> [f32; 2] {
        let found = self.targets.find(self.rows.range(source), target as u32);
        found.map_or([0.0; 2], |at| [self.observed[0].get(at), self.observed[1].get(at)])
    }

    fn interpolate(&self, items: [usize; 2], lower: [f32; 2]) -> [f32; 2] {
        let observed = self.observed(items[0], items[1]);
        [0, 1].map(|given| {
            let weight =
                self.sides[given].backoff.get(items[given]) * self.sides[1 - given].share.get(items[1 - given]);
            observed[given] + weight * lower[given]
        })
    }
}

/// Word translation probabilities in both directions, by the word ids of the training corpus.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct WordTable {
    words: Level,
    stems: Level,
    stem_of: [PackedInts; 2],
    /// For each side, p(word | nothing).
    null: [Magnitudes; 2],
}

impl WordTable {
    pub(in crate::align) fn new(words: Level, stems: Level, stem_of: [&[u32]; 2], null: [&[f32]; 2]) -> Self {
        let null = null.map(|null| Magnitudes::new(null.iter().copied()));
        Self { words, stems, stem_of: stem_of.map(PackedInts::new), null }
    }

    /// The smoothed probabilities of a pair of words, which are never zero. Panics on ids from another corpus.
    pub fn get(&self, source: WordId, target: WordId) -> WordProbabilities {
        let words = [source.index(), target.index()];
        let stems = [0, 1].map(|side| self.stem_of[side].get(words[side]) as usize);
        let [forward, backward] = self.words.interpolate(words, self.stems.interpolate(stems, [1.0; 2]));
        WordProbabilities { target_given_source: forward, source_given_target: backward }
    }

    /// p(source word | nothing).
    pub fn source_given_null(&self, source: WordId) -> f32 {
        self.null[0].get(source.index())
    }

    /// p(target word | nothing).
    pub fn target_given_null(&self, target: WordId) -> f32 {
        self.null[1].get(target.index())
    }
}
