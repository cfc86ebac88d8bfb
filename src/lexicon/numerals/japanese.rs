//! Reads and writes Japanese numerals.

use super::Quantity;
use crate::lexicon::script::{is_all, joined};
use crate::text::{Pos, Token, TokenKind};

const DIGITS: [char; 10] = ['〇', '一', '二', '三', '四', '五', '六', '七', '八', '九'];
const SMALL_UNITS: [(char, u64); 3] = [('千', 1000), ('百', 100), ('十', 10)];
const LARGE_UNITS: [(char, u64); 3] = [('兆', 1_000_000_000_000), ('億', 100_000_000), ('万', 10_000)];
const MOST_TOKENS: usize = 40;

fn is_kanji_numeral(c: char) -> bool {
    DIGITS.contains(&c) || SMALL_UNITS.iter().chain(&LARGE_UNITS).any(|unit| unit.0 == c) || c == '零'
}

/// Whether a token is a numeral, and not a word or name that is written like one, such as 万一.
pub(super) fn is_numeral(token: &Token) -> bool {
    let may_be_number = matches!(token.pos, Pos::Num | Pos::X)
        || token.form == "〇"
        || read(&token.form).is_some() && token.pos != Pos::Propn;
    token.kind == TokenKind::Number || may_be_number && is_all(&token.form, is_kanji_numeral)
}

/// The number that `tokens` start with, and how many tokens it takes.
pub(super) fn read_tokens(tokens: &[Token]) -> Option<(usize, Quantity)> {
    // Digits that follow digits were set apart by a space.
    let continues = |&(at, token): &(usize, &Token)| {
        is_numeral(token) && !(at > 0 && token.kind == TokenKind::Number && tokens[at - 1].kind == TokenKind::Number)
    };
    let length = tokens.iter().enumerate().take(MOST_TOKENS).take_while(continues).count();
    Some((length, read(&joined(&tokens[..length]))?))
}

/// Reads 三万五千, 1.5億, 二〇〇五 and the like. 二三, "two or three", has no one value.
pub(super) fn read(text: &str) -> Option<Quantity> {
    if text == "万" {
        return Some(Quantity::whole(10_000));
    }
    read_units(text, &LARGE_UNITS, None, |text| read_units(text, &SMALL_UNITS, Some(Quantity::whole(1)), read_digits))
}

/// Sums the multiples of `units`, which must come largest first. `implied` is the multiple of a bare unit.
fn read_units(
    mut text: &str,
    units: &[(char, u64)],
    implied: Option<Quantity>,
    read_multiple: impl Fn(&str) -> Option<Quantity>,
) -> Option<Quantity> {
    let (mut sum, mut last_unit) = (None::<Quantity>, None);
    let mut add = |part: Quantity, last_unit: Option<u64>| {
        last_unit.is_none_or(|unit| part < Quantity::whole(unit)).then_some(())?;
        sum = Some(sum.unwrap_or_default().plus(part)?);
        sum
    };
    let mut total = None;
    for &(sign, unit) in units {
        if let Some((multiple, rest)) = text.split_once(sign) {
            let multiple = if multiple.is_empty() { implied } else { read_multiple(multiple) };
            total = Some(add(multiple?.times(unit)?, last_unit)?);
            (text, last_unit) = (rest, Some(unit));
        }
    }
    if text.is_empty() { total } else { add(read_multiple(text)?, last_unit) }
}

fn read_digits(text: &str) -> Option<Quantity> {
    let ascii = |c: char| match DIGITS.iter().position(|&digit| digit == c) {
        Some(value) => char::from(b'0' + value as u8),
        None if c == '零' => '0',
        None => c,
    };
    let digits: String = text.chars().map(ascii).collect();
    let is_range = !text.is_ascii() && matches!(digits.as_bytes(), [low, high] if *high == low + 1);
    Quantity::parse(&digits).filter(|_| !is_range)
}

/// Digits with 万, 億 and 兆, as in 3万5000, if that is no longer than digits alone.
pub(super) fn with_units(quantity: Quantity) -> Option<String> {
    let (mut rest, mut text) =
        (quantity.to_whole().filter(|&value| value >= 10_000 && value.is_multiple_of(100))?, String::new());
    for (sign, unit) in LARGE_UNITS {
        if rest >= unit {
            text += &format!("{}{sign}", rest / unit);
        }
        rest %= unit;
    }
    Some(if rest > 0 { format!("{text}{rest}") } else { text })
}

/// A number from 1 to 99 in kanji.
pub(super) fn in_kanji(value: u64) -> Option<String> {
    let (tens, ones) = (value as usize / 10 % 10, value as usize % 10);
    let signs = [(tens > 1, DIGITS[tens]), (tens > 0, '十'), (ones > 0, DIGITS[ones])];
    (1..100).contains(&value).then(|| signs.into_iter().filter_map(|(is_said, sign)| is_said.then_some(sign)).collect())
}

pub(super) fn mentions(text: &str, value: u64) -> bool {
    const WORDS: [(u64, &str); 6] = [(2, "両"), (2, "ふた"), (2, "倍"), (3, "みっつ"), (6, "半"), (12, "ダース")];
    let mut numerals = text.split(|c: char| !is_kanji_numeral(c) && !c.is_ascii_digit());
    let is_among = |numeral: &str| match read(numeral) {
        Some(quantity) => quantity == Quantity::whole(value),
        None => in_kanji(value).is_some_and(|kanji| numeral.contains(&kanji)),
    };
    numerals.any(is_among) || WORDS.iter().any(|&(meant, word)| meant == value && text.contains(word))
}
