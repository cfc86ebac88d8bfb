//! Messy text through every engine, with the shipped models.

use std::sync::LazyLock;

use taiyaku::document::translate_html;
use taiyaku::translator::{Options, Translation, Translator};

use super::MODELS;
use super::tokens::PROTECTED;

static TRANSLATORS: LazyLock<[Translator; 2]> =
    LazyLock::new(|| [("ja", "en"), ("en", "ja")].map(|(from, to)| Translator::load(&MODELS, from, to).unwrap()));

/// Calls `check` with the way that each engine translates from the language `from`.
fn with_each_engine(from: &str, check: impl Fn(&dyn Fn(&str) -> Translation)) {
    let translator = &TRANSLATORS[usize::from(from == "en")];
    for engine in translator.engines() {
        println!("the {engine} engine");
        check(&|text| translator.translate(text, &Options { engine: Some(engine), ..Options::default() }).unwrap());
    }
}

/// Each text's translation must have the fragment exactly once.
fn assert_kept(from: &str, cases: &[(&str, &str)]) {
    with_each_engine(from, |translate| {
        for (text, fragment) in cases {
            let translation = translate(text).text;
            assert_eq!(translation.matches(fragment).count(), 1, "{text} became {translation}");
        }
    });
}

#[test]
fn numbers_survive_exactly() {
    assert_kept(
        "ja",
        &[
            ("合計は2,300,118円です。", "2,300,118"),
            ("１００円玉を持っていますか。", "100"),
            ("三万五千円かかりました。", "35,000 yen"),
            ("円周率は約3.14です。", "3.14"),
            ("会議は10:45に始まります。", "10:45"),
            ("締め切りは2031-04-09です。", "2031-04-09"),
            ("03-1234-5678に電話してください。", "03-1234-5678"),
            ("彼は平成17年に生まれた。", "2005"),
        ],
    );
    assert_kept(
        "en",
        &[
            ("The total is 2,300,118 yen.", "2,300,118"),
            ("Pi is about 3.14.", "3.14"),
            ("He was born in 2005.", "2005"),
            ("Please call +81 3 1234 5678.", "+81 3 1234 5678"),
        ],
    );
}

#[test]
fn protected_spans_come_through_byte_for_byte() {
    for protected in PROTECTED {
        assert_kept("ja", &[(&format!("まず{protected}を見てください。"), protected)]);
        assert_kept("en", &[(&format!("Please look at {protected} first."), protected)]);
    }
}

#[test]
fn the_text_after_an_emoji_is_translated() {
    let text = "着いたよ。😆 駅で待っています。";
    assert_kept("ja", &[(text, "😆"), (text, "station")]);
}

#[test]
fn negation_is_neither_lost_nor_added() {
    let pairs = [
        ("肉を食べます。", "肉を食べません。"),
        ("彼は来た。", "彼は来なかった。"),
        ("これは高い。", "これは高くない。"),
    ];
    with_each_engine("ja", |translate| {
        let is_negative = |text| ["n't", "not", "never"].iter().any(|word| translate(text).text.contains(word));
        pairs.iter().for_each(|&(yes, no)| assert_eq!((is_negative(yes), is_negative(no)), (false, true), "{no}"));
    });
    let pairs =
        [("I eat meat.", "I don't eat meat."), ("He came.", "HE DID NOT COME."), ("I can swim.", "I can’t swim.")];
    with_each_engine("en", |translate| {
        let is_negative = |text| ["ない", "なかっ", "ません"].iter().any(|word| translate(text).text.contains(word));
        pairs.iter().for_each(|&(yes, no)| assert_eq!((is_negative(yes), is_negative(no)), (false, true), "{no}"));
    });
}

#[test]
fn short_inputs_are_not_repeated_or_padded() {
    with_each_engine("en", |translate| {
        let text = translate("Great! Thanks.").text;
        assert!(text.matches("ありがと").count() <= 1 && text.chars().count() <= 24, "{text}");
    });
    with_each_engine("ja", |translate| {
        for (text, word) in [("猫", "cat"), ("ありがとう", "thank")] {
            let english = translate(text).text.to_lowercase();
            assert!(english.matches(word).count() == 1 && english.split(' ').count() <= 4, "{english}");
        }
    });
}

#[test]
fn variant_spellings_translate_as_their_plain_forms_do() {
    let cases = [
        ("ja", "ｺｰﾋｰとｹｰｷをください｡", "コーヒーとケーキをください。"),
        ("ja", "ハ\u{309A}ンを\u{200B}買った。", "パンを買った。"),
        ("en", "WHERE IS THE NEAREST STATION?", "Where is the nearest station?"),
        ("en", "I\u{A0}don’t like the cafe\u{301}.", "I don't like the café."),
    ];
    for (from, variant, plain) in cases {
        with_each_engine(from, |translate| assert_eq!(translate(variant).text, translate(plain).text));
    }
}

#[test]
fn text_in_the_target_language_or_a_third_script_passes_through() {
    for (from, text) in [
        ("ja", "This is English. So is this!"),
        ("en", "これは日本語です。これも！"),
        ("ja", "Привет, мир!"),
        ("en", "안녕하세요."),
    ] {
        with_each_engine(from, |translate| assert_eq!(translate(text).text, text));
    }
}

#[test]
fn forty_sentences_in_give_forty_out() {
    let text: String = (101..=140).map(|number| format!("部屋は{number}です。")).collect();
    with_each_engine("ja", |translate| {
        let english = translate(&text).text;
        let sentences = super::language("en").sentences(&english);
        assert_eq!(sentences.len(), 40, "{english}");
        assert!(
            (101..).zip(sentences).all(|(number, span)| span.of(&english).contains(&number.to_string())),
            "{english}"
        );
    });
}

#[test]
fn markup_stays_around_the_matching_words() {
    with_each_engine("en", |translate| {
        let html = "<h1>Weather</h1><p>I saw a <b>dog</b> in the <a href=\"p.html\">park</a>.</p>";
        let japanese = translate_html(html, &mut |text| Ok::<_, ()>(translate(text))).unwrap();
        let inside = |start: &str| japanese.split_once(start).and_then(|(_, rest)| rest.split_once("</")).unwrap().0;
        let nouns = |text: &str| ["天気", "犬", "公園"].map(|noun| text.contains(noun));
        assert_eq!(nouns(inside("<b>")), [false, true, false], "{japanese}");
        assert_eq!(nouns(inside("<a href=\"p.html\">")), [false, false, true], "{japanese}");
    });
}
