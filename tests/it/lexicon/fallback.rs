//! What becomes of words that the models lack.

use proptest::prelude::*;
use taiyaku::lexicon::Origin;

use super::{built_dictionary, lexicon_for, shown};

#[track_caller]
fn assert_offers(text: &str, expected: &str) {
    let (lexicon, tokens) = lexicon_for(text, Some(built_dictionary()));
    let offered = shown(text, &tokens, &lexicon.fallback(&tokens, |_| false));
    assert!(offered.iter().any(|offer| offer == expected), "{expected} is not in {offered:?}");
}

#[test]
fn dictionary_words_are_inflected_to_fit() {
    assert_offers("機械を発明した", "発明した=invented");
    assert_offers("彼は泳がなかった", "泳がなかった=did not swim");
    assert_offers("鍵が盗まれました", "盗まれました=was stolen");
    assert_offers("They swam.", "swam=泳いだ");
    assert_offers("two post offices", "post offices=郵便局");
}

#[test]
fn an_english_word_in_no_dictionary_is_built_from_its_parts() {
    assert_offers("It is geological.", "geological=地質学的な");
    assert_offers("They relaunch it.", "relaunch=再創刊");
}

#[test]
fn names_in_no_dictionary_go_by_their_sound() {
    assert_offers("ベルガモンディさん", "ベルガモンディ=Bergamondi");
    assert_offers("I met Tolmanski.", "Tolmanski=トルマンスキ");
    assert_offers("マイケル・スミスさん", "マイケル・スミス=Michael Smith");
}

#[test]
fn without_the_dictionary_names_are_romanised_and_the_rest_is_marked_unknown() {
    let text = "佐藤とポケモンと龘";
    let (lexicon, tokens) = lexicon_for(text, None);
    let suggestions = lexicon.fallback(&tokens, |at| tokens[at].form == "と");
    assert_eq!(shown(text, &tokens, &suggestions), ["佐藤=Sato", "ポケモン=Pokemon", "龘=龘"]);
    assert_eq!(suggestions[2].origin, Origin::Unknown);
}

#[test]
fn an_unknown_spelling_becomes_a_known_one() {
    for (text, known) in [
        ("珈琲", "コーヒー"),
        ("my favourite", "favorite"),
        ("it disapeared", "disappeared"),
        ("ハーバード", "ハーバード"),
    ] {
        let (lexicon, mut tokens) = lexicon_for(text, Some(built_dictionary()));
        lexicon.respell(&mut tokens, |word| word == known);
        assert_eq!(tokens.last().unwrap().form, known);
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, rng_seed: prop::test_runner::RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn every_unknown_token_gets_words_of_its_own(text in "[ぁ-ゖァ-ー一-乯a-zA-Zé0-9 '-]{0,24}|[a-zA-Zéß0-9 .'-]{0,40}|\\PC{0,12}") {
        let (lexicon, tokens) = lexicon_for(&text, Some(built_dictionary()));
        let suggestions = lexicon.fallback(&tokens, |_| false);
        prop_assert!((0..tokens.len()).all(|at| suggestions.iter().any(|found| found.source == (at..at + 1))));
        prop_assert!(suggestions.iter().all(|found| !found.words.is_empty() && found.log_prob <= 0.0));
    }
}
