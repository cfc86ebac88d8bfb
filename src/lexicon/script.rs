//! Which script a word is in, and the few conversions between scripts and cases that look-ups need.

use crate::text::Token;

/// From a hiragana to the katakana of the same sound.
const KANA_DISTANCE: u32 = 0x60;

pub(super) fn is_hiragana(c: char) -> bool {
    matches!(c, 'ぁ'..='ゖ')
}

pub(super) fn is_katakana(c: char) -> bool {
    matches!(c, 'ァ'..='ヺ' | 'ー')
}

pub(super) fn is_kana(c: char) -> bool {
    is_hiragana(c) || is_katakana(c)
}

pub(super) fn is_kanji(c: char) -> bool {
    matches!(c, '々' | '〆' | '\u{3400}'..='\u{9fff}' | '\u{f900}'..='\u{faff}' | '\u{20000}'..='\u{323af}')
}

pub(super) fn has_japanese(word: &str) -> bool {
    word.chars().any(|c| is_kana(c) || is_kanji(c))
}

/// Whether `word` has characters, and all of them pass `test`.
pub(super) fn is_all(word: &str, test: fn(char) -> bool) -> bool {
    !word.is_empty() && word.chars().all(test)
}

pub(super) fn to_katakana(word: &str) -> String {
    let shift = |c: char| char::from_u32(c as u32 + KANA_DISTANCE).filter(|_| is_hiragana(c));
    word.chars().map(|c| shift(c).unwrap_or(c)).collect()
}

pub(super) fn to_hiragana(word: &str) -> String {
    let shift = |c: char| char::from_u32((c as u32).saturating_sub(KANA_DISTANCE)).filter(|&to| is_hiragana(to));
    word.chars().map(|c| shift(c).unwrap_or(c)).collect()
}

pub(super) fn capitalised(word: &str) -> String {
    let mut chars = word.chars();
    chars.next().into_iter().flat_map(char::to_uppercase).chain(chars).collect()
}

/// The tokens written without spaces, as Japanese is.
pub(super) fn joined(tokens: &[Token]) -> String {
    tokens.iter().map(|token| token.form.as_str()).collect()
}

/// Like [`joined`], with the last token in its dictionary form.
pub(super) fn joined_lemma(tokens: &[Token]) -> String {
    tokens.split_last().map_or_else(String::new, |(last, rest)| joined(rest) + &last.lemma)
}

/// The form at `index`, or nothing past the end.
pub(super) fn form_at(tokens: &[Token], index: usize) -> &str {
    tokens.get(index).map_or("", |token| &token.form)
}
