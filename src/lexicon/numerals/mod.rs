//! Numbers: reading them in both languages, and the ways of saying them (Nakazawa et al. 2006, section 3.4).

mod english;
mod into_english;
mod into_japanese;
mod japanese;
mod quantity;

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::script::has_japanese;
use crate::text::Token;
use quantity::Quantity;

/// Up to here, the models have seen each number often enough in its idioms to do better than a rule.
const LARGEST_EVERYDAY: u64 = 12;

/// How English renders a number. The paper's five types, and two that it has no need of in speech.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum NumeralType {
    /// 124 as "124".
    Digits,
    /// 124 as "one hundred twenty-four".
    Cardinal,
    /// 2 as "second".
    Ordinal,
    /// 13 as "13th".
    OrdinalDigits,
    /// 124 as "one twenty-four", as for rooms and years.
    TwoFigure,
    /// 124 as "one two four", as for flights and phones.
    OneFigure,
    /// 8 as "August". It serves no other number.
    NonNumeral,
}

impl NumeralType {
    /// `value` in this type's English, unless the type does not generalise or cannot say it.
    pub fn write(self, value: u64) -> Option<String> {
        match self {
            Self::Digits if value < 10_000 => Some(value.to_string()),
            Self::Digits => Some(Quantity::whole(value).grouped()),
            Self::Cardinal => english::cardinal(value),
            Self::Ordinal => english::ordinal(value),
            Self::OrdinalDigits => Some(format!("{value}{}", english::ordinal_suffix(value))),
            Self::TwoFigure => english::two_figure(value),
            Self::OneFigure => english::one_figure(value),
            Self::NonNumeral => None,
        }
    }

    /// Where and how the English `words` first say `value`.
    pub fn find(value: u64, words: &[impl AsRef<str>]) -> Option<(Self, Range<usize>)> {
        let words: Vec<_> = words.iter().map(AsRef::as_ref).collect();
        Self::occurrences(value, &words).into_iter().next()
    }

    pub(super) fn occurrences(value: u64, words: &[&str]) -> Vec<(Self, Range<usize>)> {
        let figures = [Self::TwoFigure, Self::OneFigure].map(|kind| (kind, kind.write(value).filter(|_| value > 9)));
        let (mut found, mut start) = (Vec::new(), 0);
        while start < words.len() {
            let rest = &words[start..];
            let number = english::read(rest);
            let same = number.filter(|number| number.value == Quantity::whole(value));
            let said = same.map(|number| (number.kind, number.words));
            let said = said.or_else(|| {
                figures.iter().find_map(|(kind, text)| Some((*kind, english::spelling_length(text.as_ref()?, rest)?)))
            });
            let said = said.or_else(|| english::names(rest[0], value).then_some((Self::NonNumeral, 1)));
            found.extend(said.map(|(kind, length)| (kind, start..start + length)));
            start += said.map(|said| said.1).or(number.map(|number| number.words)).unwrap_or(1);
        }
        found
    }
}

/// The value of a whole number in digits, kanji or both, such as 三万五千 or 1,200万.
pub fn read_japanese_number(text: &str) -> Option<u64> {
    japanese::read(text)?.to_whole()
}

/// The whole number that Japanese or English `tokens` start with: how many tokens it takes, and its value.
pub fn read_number(tokens: &[Token]) -> Option<(usize, u64)> {
    let (length, value) = if tokens.iter().take(2).any(|token| has_japanese(&token.form)) {
        japanese::read_tokens(tokens)?
    } else {
        english::read_tokens(tokens).map(|number| (number.words, number.value))?
    };
    Some((length, value.to_whole()?))
}

/// Renderings of a number and of the words that belong to it, such as the 年 of a year.
pub(super) struct NumberPhrase {
    pub tokens: Range<usize>,
    /// The likeliest first.
    pub texts: Vec<String>,
    /// The value of a number that the models may translate in their own way; 0 if it is vague.
    pub everyday: Option<u64>,
}

/// A rule's reading of the tokens that it is given, from the first: how many it takes and their renderings.
type Reading = (usize, Vec<String>);

/// The numbers of a Japanese sentence, for English.
pub(super) fn to_english(tokens: &[Token]) -> Vec<NumberPhrase> {
    scan(tokens, into_english::phrase_at)
}

/// The numbers of an English sentence, for Japanese.
pub(super) fn to_japanese(tokens: &[Token]) -> Vec<NumberPhrase> {
    scan(tokens, into_japanese::phrase_at)
}

fn scan(tokens: &[Token], phrase_at: fn(&[Token], usize) -> Option<NumberPhrase>) -> Vec<NumberPhrase> {
    let (mut phrases, mut start) = (Vec::new(), 0);
    while start < tokens.len() {
        let phrase = phrase_at(tokens, start);
        start = phrase.as_ref().map_or(start + 1, |phrase| phrase.tokens.end);
        phrases.extend(phrase);
    }
    phrases
}

/// Whether `words` of either language say a small `value` in any way, even inside a word such as 二人 or "twice".
pub(super) fn mentions(words: &[&str], value: u64) -> bool {
    !NumeralType::occurrences(value, words).is_empty() || japanese::mentions(&words.concat(), value)
}
