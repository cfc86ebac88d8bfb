//! Rules that a phrase pair must keep, however likely the corpus makes it. Loose translations
//! teach pairs that change a number or lose a bracket, and no weight makes those acceptable.

use std::ops::Range;

use super::options::{Piece, TranslationOption};
use crate::lexicon::{Lexicon, Origin};
use crate::text::Token;

/// A bracket or quotation mark.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Mark {
    opens: bool,
    is_quote: bool,
}

fn mark(form: &str) -> Option<Mark> {
    let (opens, is_quote) = match form {
        "(" | "[" => (true, false),
        ")" | "]" => (false, false),
        "「" | "『" | "“" => (true, true),
        "」" | "』" | "”" => (false, true),
        _ => return None,
    };
    Some(Mark { opens, is_quote })
}

/// The spans from each opening bracket or quotation mark through its closing one.
pub(super) fn enclosures(tokens: &[Token]) -> Vec<Range<usize>> {
    let (mut open, mut zones) = (Vec::new(), Vec::new());
    for (at, token) in tokens.iter().enumerate() {
        match mark(&token.form) {
            Some(Mark { opens: true, .. }) => open.push(at),
            Some(_) => zones.extend(open.pop().map(|start| start..at + 1)),
            None => {}
        }
    }
    zones
}

/// Drops the trained options that break a rule. `options` must already hold the suggestions.
pub(super) fn enforce(options: &mut Vec<TranslationOption>, piece: &Piece, lexicon: &Lexicon) {
    let numbers = options.iter().filter(|option| option.origin == Origin::Number);
    let numbers: Vec<_> = numbers.map(|option| option.source.clone()).collect();
    let marks: Vec<_> = piece.tokens.iter().map(|token| mark(&token.form)).collect();
    options.retain(|option| {
        if !matches!(option.origin, Origin::Phrase | Origin::Template) {
            return true;
        }
        let (span, tokens) = (&option.source, &piece.tokens[option.source.clone()]);
        let words = option.target.words.iter().map(|&word| piece.target_words.form(word));
        // A mark is translated by itself, so that what it encloses can be kept together.
        let keeps_marks = if marks[span.clone()].iter().any(Option::is_some) {
            span.len() == 1 && words.clone().map(mark).eq([marks[span.start]])
        } else {
            words.clone().all(|word| mark(word).is_none())
        };
        let is_comma = |form: &str| matches!(form, "," | "、");
        let is_whole = piece.closes && span.len() == piece.tokens.len();
        let dangles =
            is_whole && words.clone().next_back().is_some_and(is_comma) && !is_comma(&tokens[tokens.len() - 1].form);
        let has_number = numbers.iter().any(|number| number.start < span.end && span.start < number.end);
        keeps_marks && !dangles && !(has_number && lexicon.lost_numbers(tokens, &words.collect::<Vec<_>>()) > 0)
    });
}
