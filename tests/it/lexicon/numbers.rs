//! Numbers keep their value.

use proptest::prelude::*;
use taiyaku::lexicon::{NumeralType, read_japanese_number, read_number};

use super::{language, lexicon_for, shown};

/// The first forced rendering of each number.
fn forced(text: &str) -> String {
    let (lexicon, tokens) = lexicon_for(text, None);
    let mut suggestions = lexicon.numbers(&tokens);
    suggestions.retain(|suggestion| suggestion.forced);
    suggestions.dedup_by_key(|suggestion| suggestion.source.clone());
    shown(text, &tokens, &suggestions).join(" | ")
}

#[test]
fn japanese_numbers_dates_and_times_are_forced_into_english() {
    for (text, expected) in [
        ("合計は2,300,118円です。", "2,300,118=2,300,118"),
        ("１００円玉", "１００=100"),
        ("三万五千円", "三万五千=35,000"),
        ("1億2000万人と1.5兆円", "1億2000万=120 million | 1.5兆=1.5 trillion"),
        ("1億2345万6789円", "1億2345万6789=123,456,789"),
        ("円周率は3.14です", "3.14=3.14"),
        ("電話は03-1234-5678です", "03-1234-5678=03-1234-5678"),
        ("部屋は007です", "007=007"),
        ("平成17年に", "平成17年=2005"),
        ("令和元年五月一日", "令和元年五月一日=May 1 , 2019"),
        ("二〇〇五年", "二〇〇五年=2005"),
        ("1500年前", "1500=1500"),
        ("午後3時05分と15時と七時半", "午後3時05分=3:05 p.m. | 15時=15:00 | 七時半=7:30"),
        ("3分の2と3割", "3分の2=two thirds | 3割=30 %"),
        ("三十分待った", "三十=30"),
        ("10〜20人と3〜5万円", "10〜20=10 to 20 | 3〜5万=30,000 to 50,000"),
        ("28歳の選手と20歳の時", "28歳の=28 - year-old | 20=20"),
    ] {
        assert_eq!(forced(text), expected, "{text}");
    }
}

#[test]
fn english_numbers_dates_and_times_are_forced_into_japanese() {
    for (text, expected) in [
        ("It is 2,300,118 yen.", "2,300,118=2,300,118"),
        ("thirty-five thousand yen", "thirty-five thousand=3万5000"),
        ("It cost $2.5 million.", "$2.5 million=250万ドル"),
        ("a hundred and five", "a hundred and five=105"),
        ("between one hundred and two hundred", "one hundred=100 | two hundred=200"),
        ("on March 5, 2005 at 9:30 p.m. sharp", "March 5, 2005=2005年3月5日 | 9:30 p.m.=午後9時30分"),
        ("the 21st of June", "21st of June=6月21日"),
        ("in 1998 and in the 1980s", "1998=1998年 | 1980s=1980年代"),
        ("at 160km/h", "160km/h=時速160キロ"),
        ("Call 555-0123.", "555-0123=555-0123"),
    ] {
        assert_eq!(forced(text), expected, "{text}");
    }
}

#[test]
fn idioms_and_everyday_numbers_are_left_to_the_models() {
    for text in ["一番", "一人で", "8月", "3時に", "十分です", "万一", "数十億", "二三日", "no one", "several hundred"]
    {
        assert_eq!(forced(text), "", "{text}");
    }
}

#[test]
fn an_everyday_number_that_changes_or_vanishes_is_noticed() {
    let lost = |source: &str, target: &str| {
        let (lexicon, tokens) = lexicon_for(source, None);
        lexicon.lost_numbers(&tokens, &target.split(' ').collect::<Vec<_>>())
    };
    assert_eq!([lost("3時に", "at three"), lost("3時に", "at four"), lost("3時に", "at")], [0, 1, 1]);
    assert_eq!([lost("8月", "August"), lost("7月", "August"), lost("2回", "twice")], [0, 1, 0]);
    assert_eq!([lost("two people", "二 人"), lost("two people", "十 二 人")], [0, 1]);
}

#[test]
fn the_five_numeral_types_are_told_apart_and_all_but_one_generalise() {
    use NumeralType::{Cardinal, NonNumeral, OneFigure, Ordinal, TwoFigure};
    for (value, english, kind, thirteen_or_315) in [
        (124, "one hundred twenty four", Cardinal, Some("three hundred fifteen")),
        (2, "second", Ordinal, Some("thirteenth")),
        (124, "one twenty four", TwoFigure, Some("three fifteen")),
        (124, "one two four", OneFigure, Some("three one five")),
        (8, "August", NonNumeral, None),
    ] {
        let words: Vec<_> = english.split(' ').collect();
        assert_eq!(NumeralType::find(value, &words), Some((kind, 0..words.len())));
        assert_eq!(kind.write(if value < 100 { 13 } else { 315 }).as_deref(), thirteen_or_315);
    }
    assert_eq!(NumeralType::find(7, &["August"]), None);
}

#[test]
fn malformed_japanese_numerals_have_no_value() {
    for text in ["", "万万", "十百", "1万20000", "二三", "1.2.3"] {
        assert_eq!(read_japanese_number(text), None, "{text}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, rng_seed: prop::test_runner::RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn a_number_in_words_keeps_its_value_on_the_way_to_japanese(digits in 13..100_000_u64, zeros in 0..10_u32) {
        let value = digits * 10_u64.pow(zeros);
        let words = NumeralType::Cardinal.write(value).unwrap();
        prop_assert_eq!(read_number(&language("en").tokenize(&words)).map(|number| number.1), Some(value));
        prop_assert_eq!(read_japanese_number(forced(&words).split_once('=').unwrap().1), Some(value));
    }

    #[test]
    fn every_long_run_of_digits_is_forced(text in "([1-9][0-9]{2,24}|[一二十百万億年月日時分の割半 .,:]|平成|午後){1,10}あ") {
        let (lexicon, tokens) = lexicon_for(&text, None);
        let suggestions = lexicon.numbers(&tokens);
        for (at, token) in tokens.iter().enumerate() {
            let is_forced = suggestions.iter().any(|suggestion| suggestion.forced && suggestion.source.contains(&at));
            prop_assert!(is_forced || !token.form.starts_with(|c: char| c.is_ascii_digit()), "{}", token.form);
        }
    }
}
