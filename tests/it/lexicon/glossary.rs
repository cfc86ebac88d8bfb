//! The user's terms are found however they are written.

use taiyaku::lexicon::Glossary;

use super::{language, languages_for, shown};

/// The first translation of each term found in `text`.
fn found(terms: &[(&str, &str)], text: &str) -> String {
    let (source, target) = languages_for(text);
    let mut glossary = Glossary::new(source.clone(), target);
    terms.iter().for_each(|(source, target)| glossary.add(source, target));
    let mut tokens = source.tokenize(text);
    glossary.split(text, &mut tokens);
    let mut suggestions = glossary.suggest(text, &tokens);
    assert!(suggestions.iter().all(|suggestion| suggestion.forced));
    suggestions.dedup_by_key(|suggestion| suggestion.source.clone());
    shown(text, &tokens, &suggestions).join(" | ")
}

#[test]
fn the_longest_term_wins() {
    let terms = [("東京", "Edo"), ("東京駅", "Central Station")];
    assert_eq!(found(&terms, "東京駅は東京にある"), "東京駅=Central Station | 東京=Edo");
}

#[test]
fn case_and_width_do_not_matter_except_to_acronyms() {
    assert_eq!(found(&[("widget", "部品"), ("IT", "情報技術")], "Is it a WIDGET for IT?"), "WIDGET=部品 | IT=情報技術");
    assert_eq!(
        found(&[("apple", "りんご"), ("Apple", "アップル社")], "An apple at Apple"),
        "apple=りんご | Apple=アップル社"
    );
    assert_eq!(found(&[("ホテル", "inn")], "ﾎﾃﾙへ"), "ﾎﾃﾙ=inn");
}

#[test]
fn inflected_terms_get_inflected_translations() {
    let terms = [("widget", "部品"), ("log in", "入室する"), ("work", "仕事")];
    assert_eq!(found(&terms, "The worker logged in to the widgets."), "logged in=入室した | widgets=部品");
    assert_eq!(found(&[("走る", "dash")], "彼は走らなかった"), "走らなかった=did not dash");
}

#[test]
fn a_term_without_a_translation_is_kept_as_written() {
    assert_eq!(found(&[("Blue Sky", ""), ("C++", "C++")], "I wrote blue sky in C++."), "blue sky=blue sky | C++=C++");
}

#[test]
fn a_term_is_found_inside_a_compound_but_not_inside_a_word() {
    assert_eq!(found(&[("ピヨリン", "Piyorin")], "ピヨリンポロロンを使う"), "ピヨリン=Piyorin");
    assert_eq!(found(&[("ライト", "lamp"), ("cat", "猫")], "フライトです"), "");
}

#[test]
fn terms_are_replaced_and_removed() {
    assert_eq!(found(&[("猫", "cat"), ("猫", "feline")], "猫だ"), "猫=feline");
    let mut glossary = Glossary::new(language("ja"), language("en"));
    glossary.add("猫", "cat");
    glossary.add(" ", "nothing");
    assert_eq!(
        (glossary.len(), glossary.remove("犬"), glossary.remove("猫"), glossary.is_empty()),
        (1, false, true, true)
    );
}
