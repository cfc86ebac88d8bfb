//! English numbers, dates and times as Japanese.

use super::english::{self, Number};
use super::{LARGEST_EVERYDAY, NumberPhrase, NumeralType, Reading, japanese};
use crate::lexicon::script::{capitalised, form_at};
use crate::text::{Token, TokenKind};

const CURRENCIES: [(&str, &str); 4] = [("$", "ドル"), ("¥", "円"), ("€", "ユーロ"), ("£", "ポンド")];
const BEFORE_YEARS: [&str; 12] =
    ["in", "since", "from", "until", "till", "by", "before", "after", "early", "late", "year", "between"];

pub(super) fn phrase_at(tokens: &[Token], start: usize) -> Option<NumberPhrase> {
    let rest = &tokens[start..];
    let phrase = |(length, texts): Reading, everyday| NumberPhrase { tokens: start..start + length, texts, everyday };
    if let Some(reading) = [date, time, money, decade, speed].into_iter().find_map(|rule| rule(rest)) {
        return Some(phrase(reading, None));
    }
    let Some(number) = english::read_tokens(rest) else {
        return (rest[0].kind == TokenKind::Number).then(|| phrase((1, vec![rest[0].form.clone()]), None));
    };
    let before = form_at(tokens, start.wrapping_sub(1));
    if matches!(before, "several" | "few" | "many") && number.kind == NumeralType::Cardinal {
        return None;
    }
    let everyday = number.value.to_whole().filter(|&value| value <= LARGEST_EVERYDAY && !rest[0].form.contains('.'));
    let mut texts = amounts(rest, number);
    if matches!(number.kind, NumeralType::Ordinal | NumeralType::OrdinalDigits) {
        let digits = texts.swap_remove(0);
        texts = vec![digits.clone(), format!("{digits}番目"), format!("第{digits}")];
        // "On the 15th" is a day, and "the 15th floor" is not.
        let next = form_at(rest, number.words);
        texts.extend((next.len() <= 3).then(|| format!("{digits}日")));
    } else if year(rest, 0).is_some() && number.words == 1 {
        let counts_something =
            english::month(form_at(rest, 1)).is_none() && form_at(rest, 1).len() > 3 && form_at(rest, 1).ends_with('s');
        let is_sure = BEFORE_YEARS.contains(&before) && !counts_something && form_at(rest, 1) != "yen";
        texts.insert(usize::from(!is_sure), format!("{}年", rest[0].form));
        texts.truncate(if is_sure { 1 } else { 2 });
    } else {
        texts.extend(everyday.and_then(japanese::in_kanji));
    }
    // "The first thing" and "a second" do not count anything.
    let is_idiomatic = number.kind == NumeralType::Ordinal && everyday.is_some_and(|value| value <= 2);
    Some(phrase((number.words, texts), if is_idiomatic { Some(1) } else { everyday }))
}

/// Digits stay as they are written. Words become digits, with 万 and 億.
fn amounts(tokens: &[Token], number: Number) -> Vec<String> {
    if number.kind == NumeralType::Digits && number.words == 1 {
        return vec![tokens[0].form.clone()];
    }
    vec![japanese::with_units(number.value).unwrap_or_else(|| number.value.plain())]
}

fn year(tokens: &[Token], at: usize) -> Option<u64> {
    Some(form_at(tokens, at)).filter(|form| form.len() == 4)?.parse().ok().filter(|year| (1001..2200).contains(year))
}

fn day(tokens: &[Token]) -> Option<(usize, u64)> {
    let number = english::read_tokens(tokens).filter(|number| number.kind != NumeralType::Cardinal)?;
    Some((number.words, number.value.to_whole().filter(|day| (1..=31).contains(day))?))
}

/// "March 5, 2005", "the 5th of March", "March 2005".
fn date(tokens: &[Token]) -> Option<Reading> {
    let skip = |at: usize, word: &str| at + usize::from(form_at(tokens, at) == word);
    let leading_day = day(tokens);
    let month_at = leading_day.map_or(0, |(length, _)| skip(length, "of"));
    let name = form_at(tokens, month_at);
    // Truecasing takes a sentence's first "May" or "March" for the verb.
    let is_first =
        tokens.get(month_at)?.span.start == 0 && tokens.get(1).is_some_and(|next| next.kind == TokenKind::Number);
    let month = if is_first { english::month(&capitalised(name)) } else { english::month(name) }?;
    let mut end = month_at + 1;
    let day = leading_day.or_else(|| {
        let start = skip(end, "the");
        day(&tokens[start..]).inspect(|(length, _)| end = start + length)
    });
    let year_at = if day.is_some() { skip(end, ",") } else { skip(skip(end, ","), "of") };
    let year = year(tokens, year_at).inspect(|_| end = year_at + 1);
    year.or(day.map(|day| day.1))?;
    let part = |number: Option<u64>, counter: &str| number.map_or(String::new(), |number| format!("{number}{counter}"));
    Some((end, vec![part(year, "年") + &part(Some(month), "月") + &part(day.map(|day| day.1), "日")]))
}

/// "9:30" and "9 p.m.".
fn time(tokens: &[Token]) -> Option<Reading> {
    let written = form_at(tokens, 0);
    let (hour, minute) = match written.split_once(':') {
        Some((hour, minute)) if minute.len() == 2 => (hour.parse::<u64>().ok()?, Some(minute.parse::<u64>().ok()?)),
        _ => (english::read(&[written])?.value.to_whole()?, None),
    };
    let half = match form_at(tokens, 1).replace('.', "").to_lowercase().as_str() {
        "am" => "午前",
        "pm" => "午後",
        _ => "",
    };
    if hour > 24 || minute.map_or(half.is_empty(), |minute| minute > 59) {
        return None;
    }
    let minutes = minute.filter(|&minute| minute > 0).map_or(String::new(), |minute| format!("{minute}分"));
    let mut texts = vec![format!("{half}{hour}時{minutes}")];
    if half.is_empty() {
        texts.push(written.to_owned());
    }
    Some((if half.is_empty() { 1 } else { 2 }, texts))
}

/// The sign comes first in English, and its name last in Japanese.
fn money(tokens: &[Token]) -> Option<Reading> {
    let (_, name) = CURRENCIES.into_iter().find(|currency| currency.0 == form_at(tokens, 0))?;
    let number = english::read_tokens(&tokens[1..]).filter(|number| number.kind == NumeralType::Digits)?;
    Some((1 + number.words, amounts(&tokens[1..], number).into_iter().map(|amount| amount + name).collect()))
}

fn speed(tokens: &[Token]) -> Option<Reading> {
    const UNITS: [(&[&str], &str); 5] = [
        (&["km", "/", "h"], "キロ"),
        (&["kph"], "キロ"),
        (&["kilometers", "per", "hour"], "キロ"),
        (&["mph"], "マイル"),
        (&["miles", "per", "hour"], "マイル"),
    ];
    let number = tokens.first().filter(|token| token.kind == TokenKind::Number)?;
    let follows = |words: &[&str]| (1..).zip(words).all(|(at, word)| form_at(tokens, at) == *word);
    let (words, unit) = UNITS.into_iter().find(|unit| follows(unit.0))?;
    Some((1 + words.len(), vec![format!("時速{}{unit}", number.form)]))
}

fn decade(tokens: &[Token]) -> Option<Reading> {
    let digits = form_at(tokens, 0);
    let is_decade = matches!(digits.len(), 2 | 4)
        && digits.parse::<u64>().ok()?.is_multiple_of(10)
        && matches!(form_at(tokens, 1), "s" | "'s");
    let ages = (digits.len() == 2).then(|| format!("{digits}代"));
    is_decade.then(|| (2, [format!("{digits}年代")].into_iter().chain(ages).collect()))
}
