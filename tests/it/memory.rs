//! The user's translation memory.

use taiyaku::example::memory::Memory;
use taiyaku::translator::{Options, Translator};

use crate::lexicon::{STORE, languages_for, shown};

fn memory(pairs: &[(&str, &str)]) -> Memory {
    let (source, target) = languages_for(pairs[0].0);
    let mut memory = Memory::new(source, target);
    memory.load_aligner(&STORE).unwrap();
    pairs.iter().for_each(|(source, target)| memory.add(source, target));
    memory
}

fn target<'a>(memory: &'a Memory, text: &str) -> Option<&'a str> {
    memory.exact(text).map(|pair| pair.1)
}

/// What the memory makes of `sentence`, which an engine translated as `draft`.
fn patched(pair: (&str, &str), sentence: &str, draft: &str) -> Option<String> {
    let memory = memory(&[pair]);
    let draft = memory.align(sentence, draft);
    memory.similar(sentence, &draft.source_tokens).first()?.patch(&draft)
}

#[test]
fn an_exact_match_ignores_width_spacing_and_the_last_full_stop_but_not_a_question_mark() {
    let memory = memory(&[("ホテルは3階です。", "Hotel: third floor.")]);
    assert_eq!(target(&memory, " ﾎﾃﾙは ３階です"), Some("Hotel: third floor."));
    assert_eq!(target(&memory, "ホテルは3階です？"), None);
}

#[test]
fn pairs_are_replaced_and_removed_together_with_their_sentences() {
    let mut memory = memory(&[("猫だ。", "A cat."), ("猫だ。", "A feline."), ("猫だ。犬だ。", "Puss! Rover!")]);
    assert_eq!((memory.len(), target(&memory, "犬だ。")), (2, Some("Rover!")));
    assert!(memory.remove("猫だ。犬だ。") && !memory.remove("犬だ。"));
    assert_eq!((memory.len(), target(&memory, "猫だ。"), target(&memory, "犬だ。")), (1, Some("A feline."), None));
    memory.clear();
    assert!(memory.is_empty() && target(&memory, "猫だ。").is_none());
}

#[test]
fn the_most_similar_pair_is_found_among_thousands() {
    let mut memory = memory(&[("私は赤い傘を駅で無くした。", "I mislaid my red umbrella at the station.")]);
    (0..5000)
        .for_each(|number| memory.add(&format!("私は{number}番の部屋にいる。"), &format!("I am in room {number}.")));
    let sentence = "私は青い傘を駅で無くした。";
    let found = memory.similar(sentence, &languages_for(sentence).0.tokenize(sentence));
    assert!(found[0].pair.target.contains("mislaid") && found[0].similarity > 0.8);
}

#[test]
fn a_near_match_is_patched_with_the_words_that_differ() {
    let pair = ("私は猫を飼っています。", "I share my home with a cat.");
    assert_eq!(
        patched(pair, "私は象を飼っています。", "I have an elephant.").unwrap(),
        "I share my home with an elephant."
    );
    let pair = ("Where is the station?", "駅はどちらでございますか。");
    assert_eq!(patched(pair, "Where is the bank?", "銀行はどこですか。").unwrap(), "銀行はどちらでございますか。");
}

#[test]
fn a_sentence_that_differs_in_negation_or_tense_is_not_patched() {
    let pair = ("私は猫を飼っています。", "I share my home with a cat.");
    assert_eq!(patched(pair, "私は猫を飼っていません。", "I don't have a cat."), None);
    assert_eq!(patched(pair, "私は猫を飼っていました。", "I had a cat."), None);
    assert_eq!(patched(("I like cats.", "猫に目がない。"), "I don't like cats.", "猫が好きではない。"), None);
}

#[test]
fn a_word_that_no_model_knows_is_learnt_from_its_place_in_the_pair() {
    let memory = memory(&[("昨日ムニャポンを買った。", "I bought a snoozer yesterday.")]);
    let sentence = "ムニャポンはどこですか。";
    let tokens = languages_for(sentence).0.tokenize(sentence);
    let suggestions = memory.similar(sentence, &tokens)[0].suggest(&tokens, &|word| word != "ムニャポン");
    assert!(shown(sentence, &tokens, &suggestions)[0].ends_with("snoozer"), "{suggestions:?}");
}

/// Runs `check` with a translator for each engine.
fn with_each_engine(from: &str, to: &str, check: impl Fn(&mut Translator, &dyn Fn(&Translator, &str) -> String)) {
    let mut translator = Translator::load(&STORE, from, to).unwrap();
    for engine in translator.engines() {
        let options = Options { engine: Some(engine), ..Options::default() };
        translator.glossary_mut().clear();
        translator.memory_mut().clear();
        check(&mut translator, &|translator, text| translator.translate(text, &options).unwrap().text);
    }
}

#[test]
fn every_engine_uses_a_correction_for_its_sentence_and_for_similar_ones() {
    with_each_engine("ja", "en", |translator, translate| {
        translator.memory_mut().add("私は猫を飼っています。", "I share my home with a cat.");
        translator.memory_mut().add("はい。そうです。", "Quite so.");
        assert_eq!(
            translate(translator, "私は猫を飼っています。はい。そうです。"),
            "I share my home with a cat. Quite so."
        );
        assert_eq!(translate(translator, "私は犬を飼っています。"), "I share my home with a dog.");
        assert!(!translate(translator, "私は猫を飼っていません。").starts_with("I share"));
    });
}

#[test]
fn every_engine_obeys_the_glossary_even_in_a_patched_sentence() {
    with_each_engine("en", "ja", |translator, translate| {
        translator.glossary_mut().add("station", "停車場");
        translator.glossary_mut().add("Apple", "");
        translator.memory_mut().add("Where is the bank?", "銀行はどちらでございますか。");
        assert_eq!(translate(translator, "Where is the station?"), "停車場はどちらでございますか。");
        let translation = translate(translator, "I saw Apple near two stations.");
        assert!(translation.contains("Apple") && translation.contains("停車場"), "{translation}");
    });
}
