//! Reads and writes English numerals.

use super::{NumeralType, Quantity};
use crate::text::Token;

const SMALL: [&str; 20] = [
    "zero",
    "one",
    "two",
    "three",
    "four",
    "five",
    "six",
    "seven",
    "eight",
    "nine",
    "ten",
    "eleven",
    "twelve",
    "thirteen",
    "fourteen",
    "fifteen",
    "sixteen",
    "seventeen",
    "eighteen",
    "nineteen",
];
const TENS: [&str; 8] = ["twenty", "thirty", "forty", "fifty", "sixty", "seventy", "eighty", "ninety"];
pub(super) const SCALES: [(&str, u64); 5] = [
    ("trillion", 1_000_000_000_000),
    ("billion", 1_000_000_000),
    ("million", 1_000_000),
    ("thousand", 1000),
    ("hundred", 100),
];
/// Endings of cardinals, and of the ordinals that do not just add "th".
const ORDINALS: [(&str, &str); 8] = [
    ("one", "first"),
    ("two", "second"),
    ("three", "third"),
    ("five", "fifth"),
    ("eight", "eighth"),
    ("nine", "ninth"),
    ("twelve", "twelfth"),
    ("y", "ieth"),
];
pub(super) const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];
const MOST_WORDS: usize = 24;

/// A number read from English words.
#[derive(Clone, Copy)]
pub(super) struct Number {
    pub value: Quantity,
    pub kind: NumeralType,
    /// How many words it takes.
    pub words: usize,
}

pub(super) fn cardinal(value: u64) -> Option<String> {
    let (head, rest, link) = match SCALES.into_iter().find(|&(_, scale)| value >= scale) {
        Some((_, scale)) if value / scale >= 1000 => return None,
        Some((name, scale)) => (format!("{} {name}", cardinal(value / scale)?), value % scale, ' '),
        None if value >= 20 => (TENS[value as usize / 10 - 2].to_owned(), value % 10, '-'),
        None => (SMALL[value as usize].to_owned(), 0, ' '),
    };
    Some(if rest == 0 { head } else { format!("{head}{link}{}", cardinal(rest)?) })
}

pub(super) fn ordinal(value: u64) -> Option<String> {
    let cardinal = cardinal(value)?;
    let irregular = ORDINALS.iter().find_map(|(from, to)| Some([cardinal.strip_suffix(from)?, to].concat()));
    Some(irregular.unwrap_or(cardinal + "th"))
}

pub(super) fn ordinal_suffix(value: u64) -> &'static str {
    match (value / 10 % 10, value % 10) {
        (1, _) | (_, 0 | 4..) => "th",
        (_, 1) => "st",
        (_, 2) => "nd",
        (_, 3) => "rd",
    }
}

pub(super) fn two_figure(value: u64) -> Option<String> {
    let first = cardinal(value / 100).filter(|_| value < 10_000)?;
    Some(match value % 100 {
        _ if value < 100 || value.is_multiple_of(1000) => cardinal(value)?,
        0 => format!("{first} hundred"),
        last @ 1..=9 => format!("{first} oh {}", cardinal(last)?),
        last => format!("{first} {}", cardinal(last)?),
    })
}

pub(super) fn one_figure(value: u64) -> Option<String> {
    let digits = value.to_string().bytes().map(|digit| cardinal((digit - b'0').into())).collect::<Option<Vec<_>>>();
    Some(digits?.join(" "))
}

/// How many of `words` spell `text`, whatever the hyphens and case.
pub(super) fn spelling_length(text: &str, words: &[&str]) -> Option<usize> {
    let mut wanted = text.split([' ', '-']).peekable();
    for (at, word) in words.iter().enumerate().filter(|&(at, &word)| at == 0 || word != "-") {
        word.split('-').try_for_each(|part| wanted.next().filter(|next| next.eq_ignore_ascii_case(part)).map(drop))?;
        if wanted.peek().is_none() {
            return Some(at + 1);
        }
    }
    None
}

/// The number of the month that `word` names, in full or in short.
pub(super) fn month(word: &str) -> Option<u64> {
    let short = word.trim_end_matches('.');
    let names = |month: &str| month == word || (short.len() == 3 || short == "Sept") && month.starts_with(short);
    MONTHS.into_iter().zip(1..).find(|&(month, _)| names(month)).map(|(_, number)| number)
}

/// Whether `word` says `value` without being a numeral.
pub(super) fn names(word: &str, value: u64) -> bool {
    let words: &[&str] = match value {
        1 => &["once"],
        2 => &["twice", "both", "couple", "double", "pair", "half", "twins"],
        3 => &["triple", "few", "thirds"],
        4 => &["quarter", "quarters"],
        6 => &["half"],
        10 => &["decade"],
        12 => &["dozen", "noon", "midnight"],
        _ => &[],
    };
    words.contains(&word) || month(word) == Some(value)
}

pub(super) fn read_tokens(tokens: &[Token]) -> Option<Number> {
    read(&tokens.iter().take(MOST_WORDS).map(|token| token.form.as_str()).collect::<Vec<_>>())
}

/// The longest number that `words` start with: "2.5 million", "13 th", "a hundred and twenty - first".
pub(super) fn read(words: &[&str]) -> Option<Number> {
    let first = *words.first()?;
    if !first.starts_with(|c: char| c.is_ascii_digit()) {
        return read_words(words);
    }
    let digits = first.trim_end_matches(char::is_alphabetic);
    let value = Quantity::parse(digits)?;
    let (suffix, length) =
        if digits == first { (words.get(1).copied().unwrap_or(""), 2) } else { (&first[digits.len()..], 1) };
    match scale(suffix) {
        Some(scale) => Some(Number { value: value.times(scale)?, kind: NumeralType::Digits, words: length }),
        None if ["st", "nd", "rd", "th"].contains(&suffix) => {
            Some(Number { value, kind: NumeralType::OrdinalDigits, words: length })
        }
        None => (digits == first).then_some(Number { value, kind: NumeralType::Digits, words: 1 }),
    }
}

fn scale(word: &str) -> Option<u64> {
    SCALES.into_iter().find(|(name, _)| name.eq_ignore_ascii_case(word)).map(|(_, scale)| scale)
}

/// The value of one numeral word, and whether it is an ordinal.
fn word_value(word: &str) -> Option<(u64, bool)> {
    let value = |word: &str| {
        let mut named = SMALL.into_iter().zip(0..).chain(TENS.into_iter().zip((20..).step_by(10))).chain(SCALES);
        named.find(|(name, _)| name.eq_ignore_ascii_case(word)).map(|(_, value)| value)
    };
    value(word).map(|value| (value, false)).or_else(|| {
        let irregular = ORDINALS.iter().find_map(|(from, to)| value(&[word.strip_suffix(to)?, from].concat()));
        Some((irregular.or_else(|| value(word.strip_suffix("th")?))?, true))
    })
}

/// A number as far as it has been read.
#[derive(Default)]
struct Sum {
    /// The completed thousands, millions and so on, and the least such scale.
    closed: u64,
    last_scale: Option<u64>,
    open: u64,
}

impl Sum {
    fn add(&mut self, value: u64) -> Option<()> {
        let is_first = self.closed + self.open == 0;
        match value {
            0 if is_first => {}
            1..=9 if self.open.is_multiple_of(10) && self.open % 100 != 10 => self.open += value,
            10..=99 if self.open.is_multiple_of(100) => self.open += value,
            100 if is_first || (1..100).contains(&self.open) => self.open = self.open.max(1) * 100,
            1000.. if (is_first || self.open > 0) && self.last_scale.is_none_or(|last| value < last) => {
                *self = Self { closed: self.closed + self.open.max(1) * value, last_scale: Some(value), open: 0 };
            }
            _ => return None,
        }
        Some(())
    }
}

fn read_words(words: &[&str]) -> Option<Number> {
    let (mut sum, mut number) = (Sum::default(), None);
    for (at, &word) in words.iter().enumerate().take(MOST_WORDS) {
        let next = |ahead: usize| words.get(at + ahead).copied().unwrap_or("");
        let is_link = match word {
            "a" | "A" => at == 0 && scale(next(1)).is_some(),
            "-" => at > 0,
            // In "one hundred and two hundred" it joins two numbers.
            "and" => {
                at > 0
                    && scale(words[at - 1]).is_some()
                    && next(2) != "hundred"
                    && scale(next(2)) != scale(words[at - 1])
            }
            _ => false,
        };
        if is_link {
            continue;
        }
        let mut is_ordinal = false;
        for part in word.split('-') {
            let Some((value, ordinal)) = word_value(part) else { return number };
            // "A thirty second delay" is not the thirty-second.
            let is_unit = at > 0 && word == "second" && words[at - 1] != "-";
            if is_unit || sum.add(value).is_none() {
                return number;
            }
            is_ordinal = ordinal;
        }
        let kind = if is_ordinal { NumeralType::Ordinal } else { NumeralType::Cardinal };
        number = Some(Number { value: Quantity::whole(sum.closed + sum.open), kind, words: at + 1 });
        if is_ordinal || sum.closed + sum.open == 0 {
            break;
        }
    }
    number
}
