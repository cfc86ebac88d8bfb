//! Look-up, the thesaurus, transliteration and inflection.

use taiyaku::lexicon::{
    Dictionary, DictionaryBuilder, EnglishForm, JapaneseForm, Origin, Relation, WordClass, correspondences,
    english_lemmas, inflect_english, inflect_japanese, romanise, sound_similarity,
};
use taiyaku::pack::{from_payload, seal, unseal};
use taiyaku::text::Token;

use super::{built_dictionary, language};

fn tiny() -> Dictionary {
    DictionaryBuilder::default()
        .word(&["猫", "ねこ"], WordClass::Noun, &["cat (animal)", "puss"])
        .word(&["動物"], WordClass::Noun, &["animal"])
        .word(&["食べる", "たべる"], WordClass::IchidanVerb, &["eat"])
        .synonyms(&["猫", "ねこ"])
        .hypernym("猫", "動物")
        .build()
}

#[test]
fn a_saved_dictionary_is_searched_by_spelling_reading_and_inflected_english() {
    let dictionary: Dictionary = unseal("tiny", &seal(&tiny())).unwrap();
    assert_eq!(dictionary.english("ねこ").iter().map(|gloss| gloss.text).collect::<Vec<_>>(), ["cat", "puss"]);
    assert_eq!(dictionary.japanese("cat")[0].text, "猫");
    assert!(dictionary.japanese("ca").is_empty());
    let entry = &dictionary.entries("Ate")[0];
    assert_eq!((&*entry.headword, &*entry.reading, &*entry.senses[0].glosses[0]), ("食べる", "たべる", "to eat"));
}

#[test]
fn a_damaged_dictionary_is_refused_or_still_safe_to_search() {
    let payload = postcard::to_allocvec(&tiny()).unwrap();
    let mut refused = 0;
    for (at, byte) in (0..payload.len()).flat_map(|at| [0, 1, 9, 255].map(|byte| (at, byte))) {
        let mut damaged = payload.clone();
        damaged[at] = byte;
        match from_payload::<Dictionary>("tiny", &damaged) {
            Ok(dictionary) => ["猫", "ねこ", "cat", "eat"]
                .iter()
                .for_each(|word| drop((dictionary.entries(word), dictionary.meaning(word)))),
            Err(_) => refused += 1,
        }
    }
    assert!(refused > payload.len());
}

#[test]
fn missing_sources_are_named() {
    let error = DictionaryBuilder::from_sources(tempfile::tempdir().unwrap().path()).unwrap_err().to_string();
    assert!(error.contains("index.noun") && error.contains("build.sh"), "{error}");
}

#[test]
fn the_thesaurus_has_the_relations_of_nakazawa_section_4() {
    let dictionary = built_dictionary();
    let similarity = |a, b| dictionary.meaning(a).similarity(&dictionary.meaning(b));
    assert!(similarity("一番", "最も") > 0.7);
    assert!(similarity("旅館", "ホテル") > 0.5);
    assert!(similarity("旅館", "犬") < 0.2);
    assert!(dictionary.phrase_meaning("一番", "近い").similarity(&dictionary.meaning("最寄り")) > 0.7);
    let (dinner, meal) = (dictionary.meaning("夕食"), dictionary.meaning("食事"));
    let mut kinds = dinner.concepts().iter().filter(|concept| concept.relation == Relation::Hypernym);
    assert!(kinds.any(|kind| meal.concepts().iter().any(|of| of.id == kind.id && of.relation == Relation::Synonym)));
}

#[test]
fn kana_is_romanised_by_hepburn() {
    let romanised = ["しんじゅく", "マッチャ", "ファイル", "パーティー", "ウィキ", "きって"].map(romanise);
    assert_eq!(romanised, ["shinjuku", "matcha", "fairu", "paatii", "wiki", "kitte"]);
}

#[test]
fn names_and_loanwords_correspond_by_sound_as_in_nakazawa_section_2_3() {
    assert_eq!(sound_similarity("シンジュク", "Shinjuku"), 1.0);
    assert!(sound_similarity("ローズワイン", "rose wine") >= 0.75);
    assert!(sound_similarity("ローズワイン", "red meat") < 0.5);

    let japanese = language("ja").tokenize("新宿の交差点でローズワインを二十五本買った");
    let english = language("en").tokenize("I bought twenty-five rose wine at the intersection in Shinjuku");
    let text = |tokens: &[Token]| tokens.iter().map(|token| token.form.as_str()).collect::<String>();
    let found = |dictionary| -> Vec<_> {
        let all = correspondences(dictionary, &japanese, &english).into_iter();
        all.map(|found| (text(&japanese[found.japanese]) + "=" + &text(&english[found.english]), found.origin))
            .collect()
    };
    let (bare, dictionary) = (found(None), built_dictionary());
    assert!(bare.contains(&("新宿=Shinjuku".to_owned(), Origin::Transliteration)), "{bare:?}");
    assert!(bare.contains(&("ローズワイン=rosewine".to_owned(), Origin::Transliteration)), "{bare:?}");
    assert!(bare.contains(&("二十五=twenty-five".to_owned(), Origin::Number)), "{bare:?}");
    for pair in ["交差点=intersection", "買っ=bought"] {
        assert!(found(Some(&dictionary)).contains(&(pair.to_owned(), Origin::Dictionary)), "{pair}");
    }
}

#[test]
fn english_inflects_and_uninflects() {
    use EnglishForm::{Adverb, Gerund, Participle, Past, Plural, Superlative, ThirdPerson};
    for (lemma, form, inflected) in [
        ("stop", Past, "stopped"),
        ("visit", Past, "visited"),
        ("admit", Gerund, "admitting"),
        ("die", Gerund, "dying"),
        ("carry", ThirdPerson, "carries"),
        ("overtake", Participle, "overtaken"),
        ("box", Plural, "boxes"),
        ("crisis", Plural, "crises"),
        ("knife", Plural, "knives"),
        ("big", Superlative, "biggest"),
        ("happy", Adverb, "happily"),
    ] {
        assert_eq!(inflect_english(lemma, form), inflected);
        assert!(english_lemmas(inflected).contains(&(lemma.to_owned(), form)), "{inflected}");
    }
    assert_eq!(inflect_english("give up", Past), "gave up");
    assert_eq!(inflect_english("bird of prey", Plural), "birds of prey");
    assert_eq!(inflect_english("modern", Superlative), "most modern");
}

#[test]
fn japanese_conjugates() {
    use WordClass::{GodanVerb, IAdjective, IchidanVerb, KuruVerb, SuruVerb};
    for (lemma, class, expected) in [
        ("泳ぐ", GodanVerb, ["泳がない", "泳いだ", "泳いで"]),
        ("行く", GodanVerb, ["行かない", "行った", "行って"]),
        ("見る", IchidanVerb, ["見ない", "見た", "見て"]),
        ("くる", KuruVerb, ["こない", "きた", "きて"]),
        ("発明", SuruVerb, ["発明しない", "発明した", "発明して"]),
        ("いい", IAdjective, ["よくない", "よかった", "よくて"]),
    ] {
        let forms = [JapaneseForm::Negative, JapaneseForm::Past, JapaneseForm::Te];
        assert_eq!(forms.map(|form| inflect_japanese(lemma, class, form)), expected);
    }
}
