//! A joint-sequence model of loanword spelling (Bisani and Ney 2008), which works in both directions.
//!
//! A word pair is a sequence of pieces such as (ス, s) (ミ, mi) (ス, th), scored by a trigram model.

use serde::{Deserialize, Serialize};

use crate::pack::{Arrange, PackedInts, SortedLists, ensure};

/// Costs are negative log probabilities in these fractions of a nat.
pub(super) const COST_UNITS: f32 = 8.0;
/// The piece that stands before and after every word.
pub(super) const BOUNDARY: u32 = 0;
const BEAM: usize = 24;
const LONGEST_WORD: usize = 90;
const UNSEEN: u32 = 255;

#[derive(Debug, Default, Serialize, Deserialize)]
pub(in crate::lexicon) struct SpellingModel {
    /// Katakana and its letters.
    pub(super) pieces: Vec<[String; 2]>,
    /// Unigrams, bigrams and trigrams. The contexts of each level are the n-grams of the one before.
    pub(super) levels: [Level; 3],
}

#[derive(Debug, Default, Serialize, Deserialize)]
pub(super) struct Level {
    /// For each context, the pieces seen after it.
    pub(super) next: SortedLists,
    pub(super) costs: PackedInts,
    /// For each context, the cost of falling back to a shorter one.
    pub(super) backoffs: PackedInts,
}

struct Path {
    cost: u32,
    /// The last two pieces.
    context: [u32; 2],
    text: String,
}

impl SpellingModel {
    /// Lower-case Latin spellings of a katakana word with their log probabilities, best first.
    pub(in crate::lexicon) fn to_latin(&self, katakana: &str) -> Vec<(String, f32)> {
        self.convert(katakana, 0)
    }

    /// Katakana spellings of a word in lower-case ASCII with their log probabilities, best first.
    pub(in crate::lexicon) fn to_katakana(&self, latin: &str) -> Vec<(String, f32)> {
        self.convert(latin, 1)
    }

    pub(in crate::lexicon) fn validate(&self) -> Result<(), String> {
        let mut contexts = 1;
        for level in &self.levels {
            ensure(level.next.len() == contexts && level.backoffs.len() == contexts, "spelling contexts are amiss")?;
            contexts = level.next.items().len();
            let bounded = level.costs.all_below(256) && level.backoffs.all_below(256);
            ensure(level.costs.len() == contexts && bounded, "spelling costs are amiss")?;
        }
        Ok(())
    }

    fn convert(&self, word: &str, side: usize) -> Vec<(String, f32)> {
        if word.is_empty() || word.len() > LONGEST_WORD {
            return Vec::new();
        }
        let mut stacks: Vec<Vec<Path>> = (0..=word.len()).map(|_| Vec::new()).collect();
        stacks[0].push(Path { cost: 0, context: [BOUNDARY; 2], text: String::new() });
        for (at, _) in word.char_indices() {
            let mut paths = std::mem::take(&mut stacks[at]);
            paths.arrange_by_key(|path| path.cost);
            paths.truncate(BEAM);
            let fits =
                |(_, piece): &(u32, &[String; 2])| !piece[side].is_empty() && word[at..].starts_with(&piece[side]);
            for (id, piece) in (0..).zip(&self.pieces).filter(fits) {
                stacks[at + piece[side].len()].extend(paths.iter().map(|path| Path {
                    cost: path.cost + self.cost(path.context, id),
                    context: [path.context[1], id],
                    text: [path.text.as_str(), &piece[1 - side]].concat(),
                }));
            }
        }
        let mut paths = std::mem::take(&mut stacks[word.len()]);
        paths.iter_mut().for_each(|path| path.cost += self.cost(path.context, BOUNDARY));
        paths.arrange_by_key(|path| path.cost);
        let mut spellings = Vec::<(String, f32)>::new();
        for path in paths.into_iter().take(2 * BEAM) {
            if spellings.iter().all(|seen| seen.0 != path.text) {
                spellings.push((path.text, -(path.cost as f32) / COST_UNITS));
            }
        }
        spellings
    }

    fn cost(&self, context: [u32; 2], piece: u32) -> u32 {
        let mut backoff = 0;
        for order in (0..self.levels.len()).rev() {
            let mut steps = self.levels.iter().zip(&context[2 - order..]);
            let Some(context) = steps.try_fold(0, |at, (level, &piece)| level.next.find(at, piece)) else { continue };
            let level = &self.levels[order];
            match level.next.find(context, piece) {
                Some(ngram) => return backoff + level.costs.get(ngram),
                None => backoff += level.backoffs.get(context),
            }
        }
        backoff + UNSEEN
    }
}
