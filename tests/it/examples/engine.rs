//! What the example engine promises beyond the paper.

use taiyaku::example::{ExampleBase, FEATURES, Methods};
use taiyaku::lexicon::{Origin, Suggestion};
use taiyaku::pack::{from_payload, seal, unseal};

use super::{System, aligner, base_of};

const BOOK: (&str, &str) = ("彼は本を買った。", "He bought a book.");

#[test]
fn a_frame_lends_its_tense_and_negation_to_another_verb() {
    let system = System::of(&[BOOK, ("彼は本を買わなかった。", "He didn't buy a book.")]);
    assert_eq!(system.translate("彼は本を売った。"), "he sold a book .");
    assert_eq!(system.translate("彼は本を売らなかった。"), "he did n't sell a book .");
}

#[test]
fn the_same_base_serves_english_to_japanese() {
    let system = System::new(&[BOOK, ("犬を売る。", "I sell a dog.")], ["en", "ja"], Methods::default());
    assert_eq!(system.best("He bought a dog.").words.concat(), "彼は犬を買った。");
}

#[test]
fn a_word_with_no_translation_is_copied_and_marked() {
    let best = System::of(&[BOOK]).best("彼は龘を買った。");
    let unknown = best.origins.iter().position(|&origin| origin == Origin::Unknown).expect("it is marked");
    assert_eq!(best.words[unknown], "龘");
    assert!(best.links.pairs().any(|link| link == (2, unknown)));
}

#[test]
fn every_candidate_obeys_a_forced_suggestion_wherever_it_lies() {
    let (system, input) = (System::built(["ja", "en"]), "昨日、彼は駅の前で本を2冊買いませんでしたか？");
    let len = system.tokens(input).len();
    for source in (0..len).flat_map(|start| [start..start + 1, start..len.min(start + 3)]) {
        let words = vec!["Xyzzy".to_owned(), "two words".to_owned()];
        let forced = Suggestion {
            source: source.clone(),
            words: words.clone(),
            origin: Origin::Glossary,
            forced: true,
            log_prob: 0.0,
        };
        for found in system.candidates(input, &[forced], None) {
            let at = found
                .words
                .windows(2)
                .position(|pair| pair == words)
                .unwrap_or_else(|| panic!("{source:?}: {:?}", found.words));
            assert!(source.clone().all(|token| found.links.pairs().any(|link| link == (token, at))));
        }
    }
}

#[test]
fn the_users_example_beats_the_corpus_and_serves_a_similar_sentence() {
    let (system, own) =
        (System::built(["ja", "en"]), base_of(&[("彼は本を買った。", "He acquired a book.")], Methods::default()));
    let best = system.candidates("彼は犬を買った。", &[], Some(&own)).swap_remove(0);
    assert_eq!(best.words[..2], ["he", "acquired"]);
    assert!(best.words.contains(&"dog".to_owned()) && best.origins.contains(&Origin::Memory));
}

#[test]
fn the_built_base_translates_both_ways_and_names_its_examples() {
    let system = System::built(["ja", "en"]);
    let candidates = system.candidates("ホテルに一番近い駅はどこですか", &[], None);
    let best = &candidates[0];
    assert!(
        ["where", "station", "hotel", "?"].iter().all(|&word| best.words.iter().any(|found| found == word)),
        "{:?}",
        best.words
    );
    // Ids that end in 00 and 01 are held out.
    assert!(!best.examples.is_empty() && best.examples.iter().all(|example| example.id.unwrap() % 100 > 1));
    assert!(candidates.is_sorted_by(|a, b| a.score >= b.score && a.words != b.words));
    for found in &candidates {
        let sum: f32 = found.features.iter().zip(system.engine.weights()).map(|(value, weight)| value * weight).sum();
        assert!(found.features.len() == FEATURES.len() && (sum - found.score).abs() < 1e-2);
    }
    assert!(System::built(["en", "ja"]).best("She bought three books yesterday.").words.contains(&"昨日".to_owned()));
}

#[test]
fn similar_sentences_come_most_similar_first() {
    let system = System::of(&[
        ("犬が大きい。", "The dog is big."),
        ("彼は犬を売った。", "He sold a dog."),
        BOOK,
        ("家に入る。", "I enter a house."),
    ]);
    let similar = system.engine.similar(&system.tokens("彼は犬を売りました。"), 5);
    assert_eq!(
        (similar[0].id, &*similar[0].source, &*similar[0].target),
        (Some(2), "彼は犬を売った。", "He sold a dog.")
    );
    assert_eq!(similar.len(), 3);
    assert!(similar.is_sorted_by(|a, b| a.score >= b.score));
}

#[test]
fn a_very_long_input_loses_no_noun() {
    let best = System::of(&[BOOK]).best(&"彼は本を買って、".repeat(300));
    assert_eq!(best.words.iter().filter(|word| *word == "book").count(), 300);
    assert!(best.pieces.iter().flat_map(|piece| &piece.nodes).all(|&node| node < best.tree.len()));
}

#[test]
fn odd_inputs_give_a_candidate_with_links_in_range() {
    let particles = "のをがは".repeat(40);
    let copulas = "犬だ猫だ".repeat(40);
    let japanese =
        ["", "。", "？！", "「", "「」", "お", "です", "100%", "第", "😀 https://example.com/", &particles, &copulas];
    let english = ["", ".", "is", "is is is not", "the", "'s", "one two three", "of to in, and", "$5 (or so)..."];
    for (languages, inputs) in [(["ja", "en"], &japanese[..]), (["en", "ja"], &english[..])] {
        let system = System::built(languages);
        for input in inputs {
            let (best, len) = (system.best(input), system.tokens(input).len());
            assert!(best.links.pairs().all(|(token, word)| token < len && word < best.words.len()), "{input}");
            assert_eq!(best.tree.iter().map(|node| node.tokens.len()).sum::<usize>(), len, "{input}");
        }
    }
}

#[test]
fn a_pair_with_an_empty_side_is_refused() {
    assert!(!ExampleBase::default().push(&aligner(Methods::default()).align("犬", ""), None));
}

#[test]
fn a_stored_base_reads_back_and_a_damaged_one_never_panics() {
    let base = base_of(&[BOOK, ("2日に家に入る。", "I enter the house on the second.")], Methods::default());
    let read: ExampleBase = unseal("examples", &seal(&base)).unwrap();
    let (system, input) = (System::of(&[]), "彼は3日に本を買った。");
    assert_eq!(system.candidates(input, &[], Some(&read)), system.candidates(input, &[], Some(&base)));
    let payload = postcard::to_allocvec(&base).unwrap();
    for (at, change) in (0..payload.len()).flat_map(|at| [(at, 1), (at, 0xfe)]) {
        let mut damaged = payload.clone();
        damaged[at] = damaged[at].wrapping_add(change);
        if let Ok(base) = from_payload::<ExampleBase>("examples", &damaged) {
            assert!(!system.candidates(input, &[], Some(&base)).is_empty());
        }
    }
}
