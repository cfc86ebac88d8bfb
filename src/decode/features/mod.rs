//! The features of the log-linear model, one to a file.

mod brackets;
mod cooccurrence;
mod dictionary;
mod distortion;
mod language_model;
mod length;
mod origin;
mod patterns;
mod translation;
mod verb_groups;
mod word_order;

use super::Decoder;
use super::feature::{Feature, Registry};
use super::options::Piece;
use crate::lm::Symbol;
use crate::text::WordId;

/// Nests a list as pairs: `(a, (b, c))`.
macro_rules! chain {
    ($last:expr $(,)?) => { $last };
    ($first:expr, $($rest:expr),+ $(,)?) => { ($first, chain!($($rest),+)) };
}

/// Every feature that `decoder` has a model for, bound to `piece`.
pub(super) fn all<'a>(decoder: &'a Decoder, piece: &'a Piece, slots: &mut Registry) -> impl Feature + use<'a> {
    let models = &*decoder.models;
    let word_symbol = |word: WordId| {
        decoder
            .lm_symbols
            .get(word.index())
            .copied()
            .unwrap_or_else(|| decoder.lm.symbol(piece.target_words.form(word)))
    };
    chain![
        language_model::LanguageModel::new(decoder.lm.ngrams(), word_symbol, piece, slots.add("language-model", 0.5)),
        models.class_lm.as_ref().map(|model| {
            let class_symbol = |word| Symbol::of(model.classes.of(word, piece.target_words.form(word)));
            language_model::LanguageModel::new(
                &model.ngrams,
                class_symbol,
                piece,
                slots.add("class-language-model", 0.15),
            )
        }),
        translation::Translation::new(models.templates.is_some(), slots),
        length::Length::new(slots),
        origin::Origins::new(slots),
        distortion::Distortion::new(slots),
        brackets::Brackets::new(piece, slots),
        models.patterns.as_ref().map(|model| patterns::Patterns::new(model, piece, patterns::LEADING_IN, slots)),
        models.next_patterns.as_ref().map(|model| patterns::Patterns::new(model, piece, patterns::LEADING_OUT, slots)),
        models.word_order.as_ref().map(|model| word_order::Order::new(model, piece, slots)),
        models.cooccurrence.as_ref().map(|model| cooccurrence::Expected::new(model, piece, slots)),
        models.dictionary.as_ref().map(|entries| dictionary::Dictionary::new(entries, piece, slots)),
        models.verb_groups.as_ref().map(|verbs| verb_groups::SameVerbGroups::new(verbs, piece, slots)),
    ]
}
