//! N-best phrase alignment, "ppicker" (Nagata, Saito, Yamamoto and Ohashi 2006, section 4.1).
//!
//! A phrase pair scores `Π_j Σ_i p(f_j | e_i) p(e_i | f_j)`, and an alignment, which cuts both sentences
//! wholly into such pairs, scores their product. Two things that the paper leaves open are settled here:
//!
//! - Adding a target word never lowers a score, so the best-scoring candidates of a source phrase are
//!   merely the longest. Candidates are therefore ranked by `score / |e|^|f|`, as Model 1 would.
//! - One word without a translation can put every phrase that holds it under the threshold. The search is
//!   then repeated with such words exempt from it. Scores and their order are not affected.

mod candidates;
mod search;

use std::ops::Range;

use serde::{Deserialize, Serialize};

use self::candidates::Candidates;
use self::search::Search;
use super::WordProbabilities;

/// A pair with more words than this on either side has no phrase alignment.
pub const MAX_WORDS: usize = 128;
/// In each attempt, the score against the whole target below which a source word is exempt from the threshold.
const WEAK: [f32; 4] = [0.0, 0.01, 0.1, 0.5];

/// The limits of the search. The defaults are the paper's.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    /// How many alignments to find.
    pub best: usize,
    /// The least score of a phrase pair.
    pub threshold: f32,
    /// The most target phrases kept for a source phrase.
    pub candidates: usize,
    /// A hypothesis is dropped if it promises less than this times the best of its stack.
    pub beam: f64,
    /// The most hypotheses kept for each number of target words.
    pub stack: usize,
}

impl Default for Settings {
    fn default() -> Self {
        Self { best: 20, threshold: 1e-4, candidates: 20, beam: 1e-10, stack: 1000 }
    }
}

/// A source phrase and the target phrase that translates it, by word positions.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
pub struct Block {
    /// The source words.
    pub source: Range<usize>,
    /// The target words.
    pub target: Range<usize>,
}

/// Blocks that cover every word of both sentences once.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct PhraseAlignment {
    /// The blocks, in target order.
    pub blocks: Vec<Block>,
    /// The natural logarithm of the product of their scores.
    pub score: f32,
}

/// Finds phrase alignments. It owns the working memory, so keep one for each thread.
#[derive(Debug)]
pub struct Picker {
    settings: Settings,
    candidates: Candidates,
    search: Search,
}

impl Picker {
    /// A picker with these limits.
    pub fn new(settings: &Settings) -> Self {
        Self { settings: settings.clone(), candidates: Candidates::default(), search: Search::default() }
    }

    /// The best alignments of a pair with these source and target `lengths`, best first. There may be none.
    ///
    /// `words` gives the probabilities of a source and a target position.
    pub fn pick(
        &mut self,
        lengths: (usize, usize),
        words: impl Fn(usize, usize) -> WordProbabilities,
    ) -> Vec<PhraseAlignment> {
        if !self.candidates.load(lengths, &words) {
            return Vec::new();
        }
        let attempts = WEAK.into_iter().map(|weak| {
            self.candidates.grow(&self.settings, weak);
            self.search.run(&self.candidates, &self.settings, Some(&weak) == WEAK.last())
        });
        attempts.into_iter().find(|found| !found.is_empty()).unwrap_or_default()
    }

    /// Like [`Picker::pick`], but from the given blocks, such as those that grow-diag-final allows.
    ///
    /// No threshold applies. Blocks that are empty or reach outside the pair are ignored.
    pub fn pick_among(
        &mut self,
        lengths: (usize, usize),
        words: impl Fn(usize, usize) -> WordProbabilities,
        blocks: &[Block],
    ) -> Vec<PhraseAlignment> {
        if !self.candidates.load(lengths, &words) {
            return Vec::new();
        }
        self.candidates.adopt(blocks, &self.settings);
        self.search.run(&self.candidates, &self.settings, true)
    }
}

#[cfg(test)]
mod tests;
