//! The inputs of the two logistic models: how formal a source is, and how good its translation.

use super::clause::Clause;
use super::features::{Feature, Values};
use crate::neural::Side;
use crate::text::Token;

/// A constant, the log of the length, and the share of words outside the 2,000 commonest.
pub fn of_source(tokens: &[Token], side: &Side) -> [f32; 3] {
    let is_uncommon = |token: &&Token| side.frequency(&token.form).is_none_or(|(rank, _)| rank >= 2000);
    // The added words keep one rare word in a short sentence from counting for much.
    let share = tokens.iter().filter(is_uncommon).count() as f32 / (tokens.len() + 5) as f32;
    [1.0, libm::logf((tokens.len() + 1) as f32), share]
}

/// What the best translation's features say of it, whatever its length.
pub fn of_translation(values: &Values, clauses: &[Clause], formality: f32) -> [f32; 11] {
    let source = clauses.iter().map(|clause| clause.tokens.len()).sum::<usize>().max(1) as f32;
    let target = values[Feature::Words].max(1.0);
    let guesses = clauses.iter().flat_map(|clause| &clause.slots).filter(|slot| !slot.is_forced()).count() as f32;
    [
        1.0,
        formality,
        libm::logf(source),
        values[Feature::Neural] / (target + 1.0),
        values[Feature::NeuralReverse] / (source + 1.0),
        values[Feature::Uncovered] / source,
        values[Feature::Unsupported] / target,
        values[Feature::Dictionary] / source,
        values[Feature::PhraseWords] / target,
        values[Feature::NeuralPairs] / target,
        guesses / source,
    ]
}
