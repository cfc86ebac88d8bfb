//! The neural model's trainer, and the hybrid engine with the shipped models.

use std::path::Path;
use std::sync::LazyLock;

use taiyaku::lexicon::Origin;
use taiyaku::neural::train::{Checkpoint, Data, Settings, TokenPair, TrainError, train};
use taiyaku::neural::{Network, NeuralModel, Shape};
use taiyaku::pack::{Store, seal};
use taiyaku::text::{Language, load_language};
use taiyaku::translator::{Engine, Options, SentenceTranslation, Translator};

use crate::lexicon::STORE;

static JA_EN: LazyLock<Translator> = LazyLock::new(|| Translator::load(&STORE, "ja", "en").unwrap());
static EN_JA: LazyLock<Translator> = LazyLock::new(|| Translator::load(&STORE, "en", "ja").unwrap());

const COLOURS: [[&str; 2]; 4] = [["red", "rojo"], ["black", "negro"], ["white", "blanco"], ["green", "verde"]];
const THINGS: [[&str; 2]; 4] = [["cat", "gato"], ["dog", "perro"], ["book", "libro"], ["car", "coche"]];

fn generic() -> std::sync::Arc<dyn Language> {
    load_language("xx", &Store::default()).unwrap()
}

/// Every colour of every thing, with the word order reversed in the second language.
fn toy_pairs() -> Vec<TokenPair> {
    let texts = COLOURS.iter().flat_map(|colour| THINGS.map(|thing| [[colour[0], thing[0]], [thing[1], colour[1]]]));
    texts.map(|pair| pair.map(|words| generic().tokenize(&words.join(" ")))).collect()
}

fn toy_settings(steps: u32) -> Settings {
    let shape = Shape { width: 64, hidden: 64, encoder_layers: 1, decoder_layers: 1 };
    Settings { shape, steps, batch: 16, warm_up: 10, dropout_steps: [0, 200], ..Settings::default() }
}

fn train_toy(settings: &Settings, threads: usize, file: Option<&Path>) -> Result<Vec<u8>, TrainError> {
    let pairs = toy_pairs();
    let data = Data { pairs: &pairs, ..Data::default() };
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
    pool.install(|| train(data, settings, file, &mut |_| {}).map(|trained| seal(&trained.model(data, settings.bits))))
}

fn translate(translator: &Translator, sentence: &str, nbest: usize) -> SentenceTranslation {
    translator.translate_sentence(sentence, &Options { nbest, ..Options::default() }).unwrap()
}

fn best(translator: &Translator, sentence: &str) -> String {
    translate(translator, sentence, 1).renderings.remove(0).text
}

#[test]
fn one_network_learns_both_directions_and_keeps_them_when_rounded() {
    let mut store = Store::default();
    store.insert(&NeuralModel::part_name("en", "es"), train_toy(&toy_settings(250), 1, None).unwrap());
    let language = generic();
    let run = |from, to, text| {
        Network::load(from, to, &store).unwrap().unwrap().translate(&language.tokenize(text), &*language, 3)
    };
    assert_eq!(run("en", "es", "black dog"), ["perro", "negro"]);
    assert_eq!(run("es", "en", "libro verde"), ["green", "book"]);
}

#[test]
fn neither_threads_nor_resuming_change_the_trained_bytes() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("run");
    let steady = |steps| Settings { cool_down: 0.0, exact_softmax: 0.0, ..toy_settings(steps) };
    let halfway = train_toy(&steady(7), 3, Some(&file)).unwrap();
    let resumed = train_toy(&steady(15), 2, Some(&file)).unwrap();
    assert!(resumed != halfway && resumed == train_toy(&steady(15), 1, None).unwrap());
}

#[test]
fn a_damaged_checkpoint_is_refused_and_left_as_it_is() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("run");
    train_toy(&toy_settings(2), 1, Some(&file)).unwrap();
    let mut bytes = std::fs::read(&file).unwrap();
    bytes[5000] ^= 1;
    std::fs::write(&file, &bytes).unwrap();
    assert!(matches!(Checkpoint::read(&file), Err(TrainError::Checkpoint { .. })));
    assert!(train_toy(&toy_settings(4), 1, Some(&file)).is_err_and(|error| error.to_string().contains("delete it")));
    assert!(std::fs::read(&file).unwrap() == bytes);
}

#[test]
fn impossible_settings_and_an_empty_corpus_are_named() {
    let narrow = Settings { shape: Shape { width: 100, ..Shape::default() }, ..toy_settings(1) };
    assert!(train_toy(&narrow, 1, None).is_err_and(|error| error.to_string().contains("multiple of 64")));
    assert!(matches!(train(Data::default(), &toy_settings(1), None, &mut |_| {}), Err(TrainError::NoPairs)));
}

#[test]
fn the_hybrid_is_the_default_and_keeps_questions_subjects_and_negation() {
    assert_eq!(translate(&JA_EN, "猫が好きです。", 1).engine, Engine::Hybrid);
    assert!(best(&JA_EN, "雪が降ると思う？").starts_with("Do you think"));
    assert!(best(&JA_EN, "子どもたちはつまらなさそうだったよ。").starts_with("The children"));
    let negative = best(&EN_JA, "I don't eat fish.");
    assert!(negative.contains("魚") && (negative.contains("ない") || negative.contains("ません")), "{negative}");
}

#[test]
fn every_rendering_explains_all_its_words_whichever_engine_made_it() {
    let long = "昨日は朝から雨が降っていたので、私たちは家で映画を見ていましたが、夕方になると空が晴れて、みんなで公園へ散歩に出かけました。";
    let mut origins = Vec::new();
    for sentence in ["明日の会議には何人くらい来ると思いますか。", "ザンビアで12,800円のかばんを買った。", long]
    {
        let translation = translate(&JA_EN, sentence, 10);
        for rendering in &translation.renderings {
            let target: Vec<_> = rendering.phrases.iter().flat_map(|phrase| phrase.target.clone()).collect();
            let mut source: Vec<_> = rendering.phrases.iter().flat_map(|phrase| phrase.source.clone()).collect();
            source.sort_unstable();
            assert!(target.into_iter().eq(0..rendering.words.len()), "{}", rendering.text);
            assert!(source.into_iter().eq(0..translation.source_words.len()), "{}", rendering.text);
            assert!(rendering.links.links().len() >= 3, "{}", rendering.text);
            let total: f32 = rendering.features.iter().map(|feature| feature.value * feature.weight).sum();
            assert!((total - rendering.score).abs() < 1e-2);
            origins.push(rendering.origin);
        }
    }
    assert!(origins.contains(&Origin::Neural) && origins.contains(&Origin::Phrase));
}

#[test]
fn glossary_terms_numbers_and_links_come_through_every_rendering() {
    let mut translator = Translator::load(&STORE, "ja", "en").unwrap();
    translator.glossary_mut().add("猫", "Mewtron");
    for rendering in translate(&translator, "私の猫は https://example.com/a?b=1 で4,321回見られました。", 8).renderings
    {
        for kept in ["Mewtron", "https://example.com/a?b=1", "4,321"] {
            assert_eq!(rendering.text.matches(kept).count(), 1, "{}", rendering.text);
        }
    }
}

#[test]
fn no_rendering_loses_a_bracket() {
    for rendering in translate(&JA_EN, "京都（昔の首都）は美しい。", 8).renderings {
        assert_eq!(["(", ")"].map(|mark| rendering.text.matches(mark).count()), [1, 1], "{}", rendering.text);
    }
}

#[test]
fn a_predicate_after_a_bracket_is_not_dropped() {
    let translated = best(&JA_EN, "東京（日本の首都）は大きい。");
    assert!(translated.contains("big") || translated.contains("large"), "{translated}");
}

#[test]
fn an_exclamation_is_not_looked_up_and_a_time_has_its_unit_once() {
    assert!(!best(&EN_JA, "Great!").contains("偉大"));
    assert_eq!(best(&EN_JA, "Send it to {name} by 5:30.").matches('時').count(), 1);
}

#[test]
fn a_remembered_term_survives_a_new_subject_and_a_new_tense() {
    let mut translator = Translator::load(&STORE, "ja", "en").unwrap();
    translator.memory_mut().add("この部品を交換してください。", "Please swap out this component.");
    translator.memory_mut().add("私は毎朝お寺で座禅を組みます。", "I do zazen meditation at the temple every morning.");
    assert!(best(&translator, "彼はこの部品を交換した。").contains("component"));
    assert!(best(&translator, "彼は毎朝お寺で座禅を組みます。").contains("zazen meditation"));
}

#[test]
fn more_numbers_than_slots_and_endless_sentences_lose_nothing() {
    for count in [14, 150] {
        let numbers: Vec<_> = (0..count).map(|number| format!("{}", 701 + number)).collect();
        let translated = best(&EN_JA, &format!("I saw rooms {}.", numbers.join(" and ")));
        assert!(numbers.iter().all(|number| translated.contains(number)), "{translated}");
    }
}

#[test]
fn confidence_is_lower_for_nonsense_than_for_a_plain_sentence() {
    let confidence = |sentence| translate(&JA_EN, sentence, 1).confidence.unwrap();
    assert!(confidence("私は学生です。") > 0.8);
    assert!(confidence("を鬱蒼ぬらりの蓋然がっぺ也とて走りん") < 0.5);
}

#[test]
fn the_other_engines_never_read_the_neural_part() {
    let mut store = STORE.clone();
    store.insert(&NeuralModel::part_name("ja", "en"), b"damaged".to_vec());
    assert!(Translator::load(&store, "ja", "en").is_err());
    for engine in [Engine::Phrase, Engine::Example] {
        assert!(best(&Translator::load_engine(&store, "ja", "en", engine).unwrap(), "猫が好きです。").contains("cat"));
    }
}
