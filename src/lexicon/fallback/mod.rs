//! Translations for words that the models lack: from the dictionary, inflected to fit, or else by sound.

mod derive;
mod guess;
mod into_english;
mod into_japanese;
mod predicate;
mod respell;

use std::ops::Range;

pub(super) use into_english::into_english;
pub(super) use into_japanese::{into_japanese, japanese_forms};
pub(super) use predicate::Predicate;
pub(super) use respell::{join_katakana, respell};

use super::Origin;
use crate::pack::Arrange;

/// The most tokens that one dictionary entry may cover.
pub(super) const LONGEST_ENTRY: usize = 5;

/// Target text for some tokens, before it is cut into words and its weight is made a probability.
pub(super) struct Proposal {
    pub source: Range<usize>,
    pub text: String,
    pub origin: Origin,
    pub weight: f32,
}

impl Proposal {
    pub fn each(
        source: Range<usize>,
        origin: Origin,
        texts: impl IntoIterator<Item = (String, f32)>,
    ) -> impl Iterator<Item = Self> {
        texts.into_iter().map(move |(text, weight)| Self { source: source.clone(), text, origin, weight })
    }
}

/// The spellings near the best, weighted by probability. A spelling that `is_word` approves gains on the rest.
fn likely_spellings(mut spellings: Vec<(String, f32)>, is_word: impl Fn(&str) -> bool) -> Vec<(String, f32)> {
    const WORD_BONUS: f32 = 4.0;
    spellings.iter_mut().filter(|(text, _)| is_word(text)).for_each(|spelling| spelling.1 += WORD_BONUS);
    spellings.best_first(|found| found.1);
    let best = spellings.first().map_or(0.0, |best| best.1);
    spellings.into_iter().take(2).map(|(text, score)| (text, libm::expf(score - best))).collect()
}
