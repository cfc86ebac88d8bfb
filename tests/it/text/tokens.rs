use taiyaku::pack::Store;
use taiyaku::text::{Language, Pos, Span, Token, TokenKind, load_language, part_name, train_language};

use super::language;

fn forms(language: &dyn Language, text: &str) -> String {
    language.tokenize(text).into_iter().map(|token| token.form).collect::<Vec<_>>().join("|")
}

fn of_kind(code: &str, text: &str, kind: TokenKind) -> Vec<String> {
    language(code).tokenize(text).into_iter().filter(|token| token.kind == kind).map(|token| token.form).collect()
}

fn joined(code: &str, words: &str) -> String {
    let tokens: Vec<_> = words.split(' ').map(|word| Token::plain(word, Span::default())).collect();
    language(code).detokenize(&tokens).text
}

#[test]
fn japanese_words_have_a_part_of_speech_lemma_and_reading() {
    let tokens = language("ja").tokenize("昨日パンを食べなかった");
    let analyses: Vec<_> =
        tokens.iter().map(|token| (&*token.form, &*token.lemma, &*token.reading, token.pos)).collect();
    let expected = [
        ("昨日", "昨日", "キノウ", Pos::Noun),
        ("パン", "パン", "パン", Pos::Noun),
        ("を", "を", "ヲ", Pos::Adp),
        ("食べ", "食べる", "タベ", Pos::Verb),
        ("なかっ", "ない", "ナカッ", Pos::Aux),
        ("た", "た", "タ", Pos::Aux),
    ];
    assert_eq!(analyses, expected);
    assert_eq!((&*tokens[3].tag, &*tokens[3].inflection), ("動詞,自立", "一段,未然形"));
}

#[test]
fn words_spelled_in_kana_get_their_usual_spelling_and_keep_their_place() {
    let text = "ねこがだいすき";
    let tokens = language("ja").tokenize(text);
    let words: Vec<_> = tokens.iter().map(|token| (&*token.form, token.span.of(text))).collect();
    assert_eq!(words, [("猫", "ねこ"), ("が", "が"), ("大好き", "だいすき")]);
}

#[test]
fn english_contractions_quotes_and_abbreviations_are_cut_for_alignment() {
    let english = language("en");
    assert_eq!(
        forms(&*english, "Don't say \"can't\" to Mr. Hill's son."),
        "do|n't|say|“|can|n't|”|to|Mr.|Hill|'s|son|."
    );
    assert_eq!(forms(&*english, "It opens on the 21st at 5 p.m."), "it|opens|on|the|21|st|at|5|p.m.|.");
}

#[test]
fn variant_spellings_give_the_same_words_as_plain_ones() {
    let cases = [
        ("ja", "ﾃﾞｼﾞﾀﾙｶﾒﾗを買った｡", "デジタルカメラを買った。"),
        ("ja", "１００円玉とＣＤ？", "100円玉とCD?"),
        ("ja", "か\u{3099}っこうへ行\u{200B}く", "がっこうへ行く"),
        ("ja", "⽇本語を勉\n強する", "日本語を勉強する"),
        ("en", "The cafe\u{301} is “open”, isn’t it?", "The café is \"open\", isn't it?"),
        ("en", "It\u{A0}is a beau\u{AD}ti\u{200B}ful ofﬁce.", "It is a beautiful office."),
        ("en", "I DON'T KNOW WHERE TOM LIVES IN NEW YORK.", "I don't know where Tom lives in New York."),
        ("en", "Where Is the Nearest Station?", "Where is the nearest station?"),
        ("ja", "すごーーーい", "すごい"),
        ("en", "Im sooo sorry, i cant and DONT know", "I'm so sorry, I can't and don't know"),
        ("en", "i do NOT know tom.", "I do not know Tom."),
        ("en", "It is an impor-\ntant question.", "It is an important question."),
    ];
    for (code, variant, plain) in cases {
        assert_eq!(forms(&*language(code), variant), forms(&*language(code), plain));
    }
}

#[test]
fn a_number_is_one_token() {
    for number in
        ["2,300,118", "3.14", "10:30", "2024-05-01", "5/12", "03-1234-5678", "+81 3 1234 5678", "(555) 123-4567", "-5"]
    {
        assert_eq!(of_kind("en", &format!("It is {number}, you know."), TokenKind::Number), [number]);
        assert_eq!(of_kind("ja", &format!("答えは{number}です。"), TokenKind::Number), [number]);
    }
    assert_eq!(of_kind("ja", "１，２日で", TokenKind::Number), ["1", "2"]);
}

pub const PROTECTED: [&str; 24] = [
    "https://example.com/a_(b)?c=1&d=%20#e",
    "https://ja.wikipedia.org/wiki/東京",
    "www.example.org",
    "example.co.jp/shop",
    "first.last+tag@example.com",
    "report_v2.pdf",
    "README.md",
    "C:\\Users\\me\\a.txt",
    "/usr/local/bin",
    "`git push -f`",
    "items.len()",
    "getElementById",
    "--dry-run",
    "@taro_1",
    "#RustLang",
    "{name}",
    "{{user.name}}",
    "${HOME}",
    "%s",
    "%1$d",
    "👨‍👩‍👧",
    "🇯🇵👍🏽",
    "1️⃣",
    "Привет мир",
];

#[test]
fn links_code_placeholders_emoji_and_other_scripts_are_protected() {
    for text in PROTECTED {
        assert_eq!(of_kind("en", &format!("Look at {text}, please."), TokenKind::Protected), [text]);
        assert_eq!(of_kind("en", &format!("Look at {text}."), TokenKind::Protected), [text]);
        assert_eq!(of_kind("ja", &format!("まず{text}を見て。"), TokenKind::Protected), [text]);
    }
}

#[test]
fn a_foreign_name_keeps_its_model_number_but_not_a_count() {
    assert_eq!(of_kind("ja", "iPhone 15 ProとCD 3枚", TokenKind::Protected), ["iPhone 15 Pro"]);
}

#[test]
fn ordinary_punctuation_is_not_protected() {
    let text = "He/she paid 50% (no. 3), e.g. at 5 a.m.; x < y, R&D is #1...really.";
    assert_eq!(of_kind("en", text, TokenKind::Protected), [""; 0]);
}

#[test]
fn output_reads_as_a_person_would_type_it() {
    assert_eq!(joined("en", "he said , “ I will n't pay $ 5 . ”"), "He said, \"I won't pay $5.\"");
    assert_eq!(
        joined("en", "a apple is n't an pear on the 2 th . I am n't"),
        "An apple isn't a pear on the 2nd. I am not"
    );
    assert_eq!(joined("en", "come at 5 p.m. ."), "Come at 5 p.m.");
    assert_eq!(joined("ja", "「 New York ( 米 ) は 5 % ? 」"), "「New York（米）は5％？」");
}

#[test]
fn a_language_knows_its_own_script() {
    let cases = [
        ("iPhoneを買った", true, false),
        ("Thanks!", false, true),
        ("Привет", false, false),
        ("我们明天去北京", false, false),
        ("東京都立図書館", true, false),
        ("https://a.org 😆", false, false),
    ];
    for (text, is_japanese, is_english) in cases {
        assert_eq!(
            (language("ja").is_in_script(text), language("en").is_in_script(text)),
            (is_japanese, is_english),
            "{text}"
        );
    }
}

fn trained(code: &str, sentences: &[&str]) -> std::sync::Arc<dyn Language> {
    let mut store = Store::default();
    store.insert(&part_name(code), train_language(code, sentences, &Store::default()).unwrap());
    load_language(code, &store).unwrap()
}

#[test]
fn german_nouns_keep_their_capitals_at_the_start_of_a_sentence() {
    let german = trained("de", &["Ich weiß, dass die Katzen schlafen.", "Heute sehe ich die Katzen."]);
    assert_eq!(forms(&*german, "Katzen schlafen. Die KATZEN!"), "Katzen|schlafen|.|die|Katzen|!");
    assert_eq!(german.detokenize(&german.tokenize("Die Katzen schlafen.")).text, "Die Katzen schlafen.");
}

#[test]
fn chinese_is_cut_into_characters_and_joined_without_spaces() {
    let chinese = trained("zh", &["我有两只猫。"]);
    assert_eq!(forms(&*chinese, "我有12只猫，你呢？"), "我|有|12|只|猫|,|你|呢|?");
    assert_eq!(chinese.detokenize(&chinese.tokenize("我有12只猫，你呢？")).text, "我有12只猫，你呢？");
}
