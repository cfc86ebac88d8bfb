//! Lexical co-occurrence features (Och and Ney 2002, section 3): a weight for each source and target word pair.
//!
//! The paper would tune these weights with the others, on the development set. There are far too
//! many for that, so they are learnt from the training corpus, as one logistic regression for each
//! frequent target word (Mauser, Hasan and Ney 2009). Source bigrams and endings count as words too.
//! This is what lets a sentence's last words decide its pronoun, tense and question form.

use std::cell::OnceCell;

use serde::{Deserialize, Serialize};

use crate::pack::{SortedLists, ensure, mix_all};
use crate::text::WordId;

/// The value of one step of a stored weight.
pub(super) const WEIGHT_STEP: f32 = 0.125;

/// Predicts from a whole source sentence which frequent words its translation will have.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Cooccurrence {
    /// The log odds of each modelled target word, before any evidence.
    pub(super) biases: Vec<f32>,
    /// One list: the hashes of the source clues.
    pub(super) clues: SortedLists,
    /// For each clue, the target words that it has a weight for.
    pub(super) targets: SortedLists,
    pub(super) weights: Vec<i8>,
}

/// What [`Cooccurrence`] expects of one sentence's translation.
#[derive(Clone, Debug)]
pub struct Expectations(Vec<(f32, OnceCell<f32>)>);

impl Expectations {
    /// The log probabilities that `word` is present and that it is absent, if it is modelled.
    #[inline]
    pub fn of(&self, word: WordId) -> Option<(f32, f32)> {
        // A sentence's options have few of the modelled words, so a logarithm is taken only when it is needed.
        let (log_odds, absent) = self.0.get(word.index())?;
        let absent = *absent.get_or_init(|| -libm::log1pf(libm::expf(*log_odds)));
        Some((log_odds + absent, absent))
    }
}

impl Cooccurrence {
    /// Reads a source sentence.
    pub fn expect(&self, source: &[WordId]) -> Expectations {
        let mut log_odds = self.biases.clone();
        for row in clues(source).into_iter().filter_map(|clue| self.clues.find(0, clue)) {
            for at in self.targets.range(row) {
                log_odds[self.targets.items().get(at) as usize] += f32::from(self.weights[at]) * WEIGHT_STEP;
            }
        }
        Expectations(log_odds.into_iter().map(|log_odds| (log_odds.clamp(-12.0, 12.0), OnceCell::new())).collect())
    }

    /// Checks all that `expect` relies on.
    pub fn validate(&self) -> Result<(), String> {
        ensure(
            self.clues.len() == 1
                && self.clues.items().len() == self.targets.len()
                && self.targets.items().len() == self.weights.len()
                && self.targets.items().all_below(self.biases.len())
                && self.biases.iter().all(|bias| bias.is_finite()),
            "the co-occurrence arrays do not match",
        )
    }
}

/// The distinct words and bigrams of a sentence, and its first and last few words as a whole.
pub(super) fn clues(source: &[WordId]) -> Vec<u32> {
    let hash = |kind: u64, words: &[WordId]| {
        (mix_all([kind].into_iter().chain(words.iter().map(|word| word.0.into()))) >> 36) as u32
    };
    let mut clues: Vec<u32> = source.windows(1).chain(source.windows(2)).map(|words| hash(0, words)).collect();
    for len in 1..=source.len().min(4) {
        clues.extend([hash(1, &source[..len]), hash(2, &source[source.len() - len..])]);
    }
    clues.sort_unstable();
    clues.dedup();
    clues
}
