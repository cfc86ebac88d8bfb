//! Japanese numbers, dates and times as English.

use super::english::{self, MONTHS, SCALES};
use super::{LARGEST_EVERYDAY, NumberPhrase, NumeralType, Quantity, Reading, japanese};
use crate::lexicon::script::{form_at, joined};
use crate::text::{Token, TokenKind};

/// Each era, with the year before its first.
const ERAS: [(&str, u64); 5] = [("明治", 1867), ("大正", 1911), ("昭和", 1925), ("平成", 1988), ("令和", 2018)];
/// After these, a count of years, hours or minutes is a length of time.
const DURATIONS: [&str; 7] = ["間", "前", "後", "以上", "ぶり", "もの", "以内"];
/// Before these, English may use an ordinal.
const RANKS: [&str; 9] = ["日", "番", "番目", "位", "階", "世紀", "代", "回目", "周年"];

pub(super) fn phrase_at(tokens: &[Token], start: usize) -> Option<NumberPhrase> {
    let rest = &tokens[start..];
    let phrase = |(length, texts): Reading, everyday| NumberPhrase { tokens: start..start + length, texts, everyday };
    let before = form_at(tokens, start.wrapping_sub(1));
    if matches!(before, "数" | "何" | "幾") && rest[0].kind != TokenKind::Number {
        let length =
            rest.iter().take_while(|token| token.kind != TokenKind::Number && japanese::is_numeral(token)).count();
        let texts = vague(&joined(&rest[..length]))
            .filter(|_| before != "何" || rest.iter().skip(length).take(2).any(|token| token.form == "も"));
        return (length > 0).then(|| NumberPhrase {
            tokens: start - 1..start + length,
            texts: texts.into_iter().collect(),
            everyday: Some(0),
        });
    }
    if let Some(reading) = [date, time, proportion, age, range].into_iter().find_map(|rule| rule(rest)) {
        return Some(phrase(reading, None));
    }
    if let Some((length, month @ 1..=12)) = counted(rest, "月") {
        return Some(phrase((length, vec![MONTHS[month as usize - 1].to_owned()]), Some(month)));
    }
    let Some((length, value)) = japanese::read_tokens(rest) else {
        return (rest[0].kind == TokenKind::Number).then(|| phrase((1, vec![rest[0].form.clone()]), None));
    };
    let written = joined(&rest[..length]);
    let everyday = value.to_whole().filter(|&value| value <= LARGEST_EVERYDAY || written.chars().count() == 1);
    let mut texts = amounts(&written, value, everyday.is_some());
    let counter = form_at(rest, length);
    if let Some(whole) =
        value.to_whole().filter(|_| before == "第" || RANKS.contains(&counter) || form_at(rest, length + 1) == "目")
    {
        texts.extend(NumeralType::OrdinalDigits.write(whole));
        texts.extend(english::ordinal(whole).filter(|_| everyday.is_some()));
    }
    Some(phrase((length, texts), everyday.filter(|_| !written.contains('.'))))
}

/// 数十億 is "billions of": there is no value to keep.
fn vague(units: &str) -> Option<String> {
    let value = japanese::read(units).or_else(|| japanese::read(&format!("1{units}")))?.to_whole()?;
    let (name, scale) = SCALES.into_iter().find(|&(_, scale)| value >= scale).unwrap_or(("dozen", 10));
    let times = [(10, "tens of "), (100, "hundreds of ")].into_iter().find(|times| times.0 == value / scale);
    Some(format!("{}{name}s of", times.map_or("", |times| times.1)))
}

/// 10〜20, and 3〜5万, whose unit counts for both ends.
fn range(tokens: &[Token]) -> Option<Reading> {
    let (dash, mut low) = japanese::read_tokens(tokens).filter(|found| form_at(tokens, found.0) == "〜")?;
    let (length, high) = japanese::read_tokens(&tokens[dash + 1..])?;
    let mut written = [joined(&tokens[..dash]), joined(&tokens[dash + 1..][..length])];
    let unit = written[1].trim_start_matches(|c| !"千万億兆".contains(c)).to_owned();
    if let Some(scaled) = japanese::read(&[written[0].as_str(), &unit].concat()).filter(|&scaled| scaled < high) {
        (low, written[0]) = (scaled, [written[0].as_str(), &unit].concat());
    }
    let ends =
        [(&written[0], low), (&written[1], high)].map(|(written, value)| amounts(written, value, false).remove(0));
    (high > Quantity::whole(LARGEST_EVERYDAY)).then(|| (dash + 1 + length, vec![ends.join(" to ")]))
}

/// 28歳の, before the noun that it describes.
fn age(tokens: &[Token]) -> Option<Reading> {
    let (length, age) =
        counted(tokens, "歳").filter(|&(length, age)| age > LARGEST_EVERYDAY && form_at(tokens, length) == "の")?;
    let is_occasion = ["時", "とき", "頃", "ころ", "誕生", "若", "年"]
        .iter()
        .any(|word| form_at(tokens, length + 1).starts_with(word));
    (!is_occasion).then(|| (length + 1, vec![format!("{age}-year-old"), format!("a {age}-year-old")]))
}

/// Digits stay as they are written. Kanji become digits, with "million" where that is exact.
fn amounts(written: &str, value: Quantity, is_everyday: bool) -> Vec<String> {
    let mut large = SCALES.into_iter().take(3).filter_map(|(name, scale)| Some((value.in_units_of(scale)?, name)));
    let digits = match large.next() {
        _ if written.is_ascii() => written.to_owned(),
        Some((multiple, name)) => format!("{} {name}", multiple.grouped()),
        None if written.contains(['千', '万', '億', '兆']) => value.grouped(),
        None => value.plain(),
    };
    let in_words = value.to_whole().filter(|&whole| is_everyday || whole < 100 && !written.is_ascii());
    let mut texts: Vec<_> = in_words.and_then(english::cardinal).into_iter().collect();
    texts.insert(usize::from(is_everyday && !texts.is_empty()), digits);
    texts
}

/// A whole number and then `counter`, which the analyser may have joined to a kanji numeral, as in 三月.
fn counted(tokens: &[Token], counter: &str) -> Option<(usize, u64)> {
    let numerals = tokens.iter().take(8).take_while(|token| japanese::is_numeral(token)).count();
    tokens.get(numerals)?.form.ends_with(counter).then_some(())?;
    let text = joined(&tokens[..=numerals]);
    let number = text.strip_suffix(counter)?;
    let padded = number.strip_prefix('0').filter(|rest| rest.len() == 1);
    Some((numerals + 1, japanese::read(padded.unwrap_or(number))?.to_whole()?))
}

fn is_duration(after: &[Token]) -> bool {
    DURATIONS.contains(&form_at(after, 0))
}

fn year(tokens: &[Token]) -> Option<(usize, u64)> {
    let Some(&(_, base)) = ERAS.iter().find(|era| era.0 == form_at(tokens, 0)) else {
        // 二千年 and 1,000年 are lengths of time.
        let is_year = |&(length, year): &(usize, u64)| {
            (1001..2200).contains(&year)
                && !is_duration(&tokens[length..])
                && !joined(&tokens[..length]).ends_with("千年")
                && !tokens[0].form.contains(',')
        };
        return counted(tokens, "年").filter(is_year);
    };
    let first = (2..=tokens.len().min(3)).find(|&end| joined(&tokens[1..end]) == "元年").map(|end| (end - 1, 1));
    let (length, year) = first.or_else(|| counted(&tokens[1..], "年")).or_else(|| counted(&tokens[1..], "年度"))?;
    (1..100).contains(&year).then(|| (length + 1, base + year))
}

fn date(tokens: &[Token]) -> Option<Reading> {
    if let Some((length, decade)) = counted(tokens, "年代").filter(|(_, decade)| decade.is_multiple_of(10)) {
        return Some((length, vec![format!("the {decade}s"), format!("{decade}s")]));
    }
    let year = year(tokens);
    let mut end = year.map_or(0, |year| year.0);
    let Some((length, month @ 1..=12)) = counted(&tokens[end..], "月") else {
        let (_, year) = year?;
        let mut texts = vec![year.to_string(), format!("in {year}")];
        texts.rotate_left(usize::from(matches!(form_at(tokens, end), "は" | "、")));
        return Some((end, texts));
    };
    end += length;
    let month = MONTHS[month as usize - 1];
    let day = counted(&tokens[end..], "日").filter(|(_, day)| (1..=31).contains(day));
    let texts = match (day, year) {
        (Some((_, day)), Some((_, year))) => vec![format!("{month} {day}, {year}")],
        (Some((_, day)), None) => {
            vec![format!("{month} {day}"), format!("{month} {day}{}", english::ordinal_suffix(day))]
        }
        (None, Some((_, year))) => vec![format!("{month} {year}")],
        (None, None) => return None,
    };
    Some((end + day.map_or(0, |day| day.0), texts))
}

fn time(tokens: &[Token]) -> Option<Reading> {
    let half = [("午前", " a.m."), ("午後", " p.m.")].into_iter().find(|half| half.0 == form_at(tokens, 0));
    let start = usize::from(half.is_some());
    let (length, hour) =
        counted(&tokens[start..], "時").or_else(|| counted(&tokens[start..], "時半")).filter(|hour| hour.1 <= 24)?;
    let mut end = start + length;
    let mut clock = hour.to_string();
    if tokens[end - 1].form.ends_with('半') || form_at(tokens, end) == "半" {
        end += usize::from(form_at(tokens, end) == "半");
        clock += ":30";
    }
    for counter in ["分", "秒"] {
        // 3時5分前 is five to three.
        let fits = |&(length, count): &(usize, u64)| count < 60 && form_at(tokens, end + length) != "前";
        let Some((length, count)) = counted(&tokens[end..], counter).filter(fits) else { break };
        clock += &format!(":{count:02}");
        end += length;
    }
    if half.is_none() && !clock.contains(':') {
        if hour <= LARGEST_EVERYDAY {
            return None;
        }
        clock += ":00";
    }
    Some((end, vec![clock + half.filter(|_| hour <= 12).map_or("", |half| half.1)]))
}

/// 3分の2 as a fraction, and 3割 as a percentage.
fn proportion(tokens: &[Token]) -> Option<Reading> {
    if let Some((length, tenths @ 1..=10)) = counted(tokens, "割").filter(|found| found.0 > 1) {
        let hundredths = counted(&tokens[length..], "分").filter(|found| found.1 < 10).unwrap_or_default();
        return Some((length + hundredths.0, vec![format!("{}%", 10 * tenths + hundredths.1)]));
    }
    let apart = || {
        counted(tokens, "分")
            .filter(|found| form_at(tokens, found.0) == "の")
            .map(|(length, whole)| (length + 1, whole))
    };
    let (start, whole) = counted(tokens, "分の").or_else(apart)?;
    let (length, part) = japanese::read_tokens(&tokens[start..])?;
    let part = part.to_whole().filter(|&part| part > 0 && part < whole)?;
    let name = match whole {
        2 => Some("half".to_owned()),
        4 => Some("quarter".to_owned()),
        _ => english::ordinal(whole).filter(|_| whole <= 10),
    };
    let in_words = name
        .zip(english::cardinal(part))
        .map(|(name, count)| format!("{count} {name}{}", if part > 1 { "s" } else { "" }));
    Some((start + length, in_words.into_iter().chain([format!("{part}/{whole}")]).collect()))
}
