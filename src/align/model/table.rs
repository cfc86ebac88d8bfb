//! Word translation probabilities in both directions, pruned and quantised.
//!
//! `p(b | a) = words(a, b) + backoff(a) share(b) (stems(A, B) + backoff(A) share(B))`, where `A` and `B` are
//! the stems of `a` and `b`, `share(b)` is `b`'s part of its stem's occurrences and `share(B)` of all.

use serde::{Deserialize, Serialize};

use super::magnitudes::Magnitudes;
use crate::pack::{PackedInts, SortedLists};
use crate::text::WordId;

/// What stands in for `share` and for p(word | nothing) when a word or stem was never seen.
const UNSEEN_WORD_SHARE: f32 = 0.1;
const UNSEEN_STEM_SHARE: f32 = 1e-5;
const UNSEEN_NULL: f32 = 2e-6;

/// How likely two words are to translate each other.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct WordProbabilities {
    /// p(target word | source word).
    pub target_given_source: f32,
    /// p(source word | target word).
    pub source_given_target: f32,
}

impl WordProbabilities {
    /// The same with source and target exchanged.
    #[must_use]
    pub fn transposed(self) -> Self {
        Self { target_given_source: self.source_given_target, source_given_target: self.target_given_source }
    }
}

/// What is known of one side's words, or of its stems.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TableSide {
    pub backoff: Magnitudes,
    pub share: Magnitudes,
}

#[cfg(not(target_arch = "wasm32"))]
impl TableSide {
    pub fn new(backoff: &[f32], share: &[f32]) -> Self {
        Self { backoff: Magnitudes::new(backoff.iter().copied()), share: Magnitudes::new(share.iter().copied()) }
    }
}

/// The observed part of the probabilities, for words or for stems.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Level {
    targets: SortedLists,
    observed: [Magnitudes; 2],
    sides: [TableSide; 2],
}

/// A word or stem, looked up once for all the pairs that it is in.
#[derive(Clone, Copy, Debug)]
struct Item {
    index: Option<usize>,
    backoff: f32,
    share: f32,
}

impl Level {
    /// `entries` are source and target items, in order, with each direction's probability.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn new(entries: &[((u32, u32), [f32; 2])], sides: [TableSide; 2]) -> Self {
        Self {
            targets: SortedLists::from_pairs(sides[0].share.len(), entries.iter().map(|entry| entry.0)),
            observed: [0, 1].map(|direction| Magnitudes::new(entries.iter().map(|entry| entry.1[direction]))),
            sides,
        }
    }

    /// The number of items on each side, if all arrays agree.
    fn sizes(&self) -> Option<[usize; 2]> {
        let sizes = self.sides.each_ref().map(|side| side.share.len());
        let agree = |at: usize| {
            self.sides[at].backoff.len() == sizes[at] && self.observed[at].len() == self.targets.items().len()
        };
        (agree(0) && agree(1) && self.targets.len() == sizes[0]).then_some(sizes)
    }

    fn item(&self, side: usize, index: Option<usize>, unseen_share: f32) -> Item {
        let TableSide { backoff, share } = &self.sides[side];
        Item {
            index,
            backoff: index.map_or(1.0, |at| backoff.get(at)),
            share: index.map_or(unseen_share, |at| share.get(at)),
        }
    }

    #[inline]
    fn interpolate(&self, items: [Item; 2], lower: [f32; 2]) -> [f32; 2] {
        let found =
            items[0].index.zip(items[1].index).and_then(|(source, target)| self.targets.find(source, target as u32));
        [0, 1].map(|given| {
            let observed = found.map_or(0.0, |at| self.observed[given].get(at));
            observed + items[given].backoff * items[1 - given].share * lower[given]
        })
    }
}

/// A word of a sentence, ready to be paired with those of the other side.
#[derive(Clone, Copy, Debug)]
pub struct Entry {
    word: Item,
    stem: Item,
    /// p(word | nothing).
    pub null: f32,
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
    #[cfg(not(target_arch = "wasm32"))]
    pub(in crate::align) fn new(words: Level, stems: Level, stem_of: [&[u32]; 2], null: [&[f32]; 2]) -> Self {
        let null = null.map(|null| Magnitudes::new(null.iter().copied()));
        Self { words, stems, stem_of: stem_of.map(PackedInts::new), null }
    }

    /// Whether every array suits vocabularies of these sizes.
    pub(in crate::align) fn fits(&self, sizes: [usize; 2]) -> bool {
        let side_fits = |side: usize, stems: [usize; 2]| {
            [self.stem_of[side].len(), self.null[side].len()] == [sizes[side]; 2]
                && self.stem_of[side].all_below(stems[side])
        };
        self.words.sizes() == Some(sizes)
            && self.stems.sizes().is_some_and(|stems| side_fits(0, stems) && side_fits(1, stems))
    }

    /// Looks up a word of one side, or failing that `relative`, another word with its stem.
    pub(in crate::align) fn entry(&self, side: usize, word: Option<WordId>, relative: Option<WordId>) -> Entry {
        let stem = word.or(relative).map(|word| self.stem_of[side].get(word.index()) as usize);
        Entry {
            word: self.words.item(side, word.map(WordId::index), UNSEEN_WORD_SHARE),
            stem: self.stems.item(side, stem, UNSEEN_STEM_SHARE),
            null: word.map_or(UNSEEN_NULL, |word| self.null[side].get(word.index()).max(UNSEEN_NULL * 1e-2)),
        }
    }

    #[inline]
    pub(in crate::align) fn between(&self, source: &Entry, target: &Entry) -> WordProbabilities {
        let stems = self.stems.interpolate([source.stem, target.stem], [1.0; 2]);
        let [forward, backward] = self.words.interpolate([source.word, target.word], stems).map(|p| p.max(1e-9));
        WordProbabilities { target_given_source: forward, source_given_target: backward }
    }

    /// The smoothed probabilities of a pair of words, which are never zero. Panics on ids from another corpus.
    pub fn get(&self, source: WordId, target: WordId) -> WordProbabilities {
        self.between(&self.entry(0, Some(source), None), &self.entry(1, Some(target), None))
    }
}
