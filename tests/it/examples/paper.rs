//! The worked examples of Nakazawa, Yu, Kawahara and Kurohashi (2006), in the paper's order.

use taiyaku::example::{Attachment, Candidate, Evidence, Methods, Selection};
use taiyaku::lexicon::{Dictionary, NumeralType};

use super::{SMALL, System, aligner, correspondences};

const FIGURE_1: (&str, &str) =
    ("交差点で、突然あの車が飛び出して来たのです。", "The car came at me from the side at the intersection.");
const STOMACH: (&str, &str) = ("胃が痛いのです。", "I've a stomachache.");
const MAIL: (&str, &str) = ("これを日本へ送って下さい。", "Will you mail this to Japan?");
const STATION: (&str, &str) = ("旅館の最寄りの駅はどこですか。", "Where's the nearest station to the hotel?");

/// The paper's own selection, which does not depend on any tuned weight.
fn greedy() -> Methods {
    Methods { selection: Selection::Greedy, ..Methods::default() }
}

/// Whether any example translated this input token.
fn uses_example_for(found: &Candidate, token: usize) -> bool {
    found.examples.iter().any(|example| example.source_words.contains(&token))
}

fn without(change: impl FnOnce(&mut Methods) -> &mut bool) -> Methods {
    let mut methods = Methods::default();
    *change(&mut methods) = false;
    methods
}

#[test]
fn figure_1_has_three_basic_correspondences_with_the_remaining_nodes_merged() {
    let expected = [
        "交差点で、 = at the intersection",
        "突然|飛び出して来たのです。 = came .|at me|from the side",
        "あの|車が = the car",
    ];
    assert_eq!(correspondences(FIGURE_1.0, FIGURE_1.1), expected);
}

#[test]
fn an_estimated_pronoun_takes_the_english_subject_so_that_it_is_not_doubled() {
    assert_eq!(correspondences(STOMACH.0, STOMACH.1)[0], "(私) = I");
    let system = System::new(&[STOMACH], ["ja", "en"], without(|methods| &mut methods.language_model));
    assert_eq!(system.translate("私は胃が痛いのです。"), "I 've a stomachache .");
}

#[test]
fn without_estimation_the_pronoun_is_doubled_until_the_language_model_drops_one() {
    let naive = Methods { language_model: false, ..without(|methods| &mut methods.pronouns) };
    assert_eq!(
        System::new(&[STOMACH], ["ja", "en"], naive).translate("私は胃が痛いのです。"),
        "I I 've a stomachache ."
    );
    let ranked = System::new(&[STOMACH], ["ja", "en"], without(|methods| &mut methods.pronouns));
    assert_eq!(ranked.translate("私は胃が痛いのです。"), "I 've a stomachache .");
}

#[test]
fn a_bond_pronoun_that_the_input_omits_is_offered_to_the_language_model() {
    let texts = |methods| -> Vec<String> {
        let candidates = System::new(&[MAIL], ["ja", "en"], methods).candidates("日本へ送って下さい。", &[], None);
        candidates.iter().map(|candidate| candidate.words.join(" ")).collect()
    };
    let [bare, whole] = ["will you mail to Japan .", "will you mail this to Japan ."].map(str::to_owned);
    let (naive, ranked) = (texts(Methods { language_model: false, ..greedy() }), texts(greedy()));
    assert!(naive.contains(&bare) && !naive.contains(&whole), "{naive:?}");
    assert!(ranked.contains(&bare) && ranked.contains(&whole), "{ranked:?}");
}

#[test]
fn names_and_loanwords_correspond_by_their_sound() {
    let (japanese, english) = ("新宿でローズワインを買った。", "I bought rose wine in Shinjuku.");
    let by_sound = |methods| {
        let view = aligner(methods).align(japanese, english).view();
        let nodes = view.english.into_iter().filter(|node| node.evidence == Some(Evidence::Transliteration));
        nodes.flat_map(|node| node.words).collect::<Vec<_>>()
    };
    assert_eq!(by_sound(Methods::default()), ["rose", "wine", "in", "Shinjuku"]);
    assert!(by_sound(without(|methods| &mut methods.transliteration)).is_empty());
}

#[test]
fn an_ambiguous_word_goes_where_its_neighbours_support_it() {
    let view = aligner(Methods::default()).align("犬に大きい犬を売った。", "I sold the big dog to the dog.").view();
    let partner = |words: &str| {
        let found = view.correspondences.iter().find(|found| view.japanese[found.japanese[0]].words.concat() == words);
        view.english[found.unwrap().english[0]].words.join(" ")
    };
    assert_eq!([partner("犬に"), partner("犬を")], ["to the dog", "the dog"]);
}

#[test]
fn adjoining_correspondences_are_examples_too() {
    let system = System::new(&[FIGURE_1], ["ja", "en"], Methods { language_model: false, ..greedy() });
    assert_eq!(system.best("突然あの車が飛び出して来たのです。").pieces.len(), 1);
    assert_eq!(system.translate("突然あの車が飛び出して来たのです。"), "the car came at me from the side .");
    assert_eq!(
        system.translate("交差点で、突然飛び出して来たのです。"),
        "came at me from the side at the intersection ."
    );
}

#[test]
fn figure_2_is_put_together_through_child_and_parent_bonds() {
    let pairs = [
        FIGURE_1,
        ("家に入る時靴を脱ぐ。", "Remove shoes when entering a house."),
        ("私のサイン", "my signature"),
        ("信号は青でした。", "The traffic light was green."),
    ];
    let methods = Methods { selection: Selection::Greedy, language_model: false, ..Methods::default() };
    let best = System::new(&pairs, ["ja", "en"], methods).best("交差点に入る時私の信号は青でした。");
    assert_eq!(best.words.join(" "), "my traffic light was green when entering the intersection .");
    let attachment = |id| {
        best.pieces
            .iter()
            .find(|piece| piece.example.is_some_and(|at| best.examples[at].id == Some(id)))
            .unwrap()
            .attachment
    };
    assert_eq!(
        [1, 2, 3, 4].map(attachment),
        [Attachment::ChildBond, Attachment::ParentBond, Attachment::ParentBond, Attachment::Root]
    );
}

#[test]
fn an_example_scores_its_size_plus_the_similarity_of_its_neighbours() {
    let pairs = [("彼は犬を買った。", "He bought a dog."), ("彼は食事を買った。", "He bought a meal.")];
    let methods = Methods { selection: Selection::Greedy, flexible_matching: false, ..Methods::default() };
    let chosen = System::new(&pairs, ["ja", "en"], methods).best("彼は夕食を買った。").examples.swap_remove(0);
    let dictionary = Dictionary::load(&SMALL).unwrap().unwrap();
    let similarity = dictionary.meaning("夕食").similarity(&dictionary.meaning("食事"));
    assert!(similarity > 0.0);
    assert_eq!((chosen.id, chosen.score), (Some(2), 2.0 + similarity));
}

#[test]
fn each_type_of_numeral_is_learnt_and_serves_other_numbers() {
    use NumeralType::{Cardinal, OneFigure, Ordinal, TwoFigure};
    for (pair, kind, input, expected) in [
        (("124", "one hundred twenty four"), Cardinal, "356", "three hundred fifty - six"),
        (("2日", "second"), Ordinal, "13日", "thirteenth"),
        (("124号室", "room one twenty four"), TwoFigure, "356号室", "room three fifty - six"),
        (("124便", "flight one two four"), OneFigure, "356便", "flight three five six"),
    ] {
        let view = aligner(Methods::default()).align(pair.0, pair.1).view();
        assert_eq!(view.japanese[0].evidence, Some(Evidence::Numeral(kind)), "{view:?}");
        assert_eq!(
            System::new(&[pair], ["ja", "en"], greedy()).translate(input).replace(" - ", "-"),
            expected.replace(" - ", "-")
        );
        let literal = System::new(&[pair], ["ja", "en"], Methods { numerals: false, frames: false, ..greedy() });
        assert!(!uses_example_for(&literal.best(input), 0));
    }
}

#[test]
fn august_never_serves_july() {
    let system = System::of(&[("8月", "August")]);
    let view = aligner(Methods::default()).align("8月", "August").view();
    assert_eq!(view.japanese[0].evidence, Some(Evidence::Numeral(NumeralType::NonNumeral)));
    assert_eq!(system.best("8月").examples.len(), 1);
    assert!(system.candidates("7月", &[], None).iter().all(|found| !found.words.contains(&"August".to_owned())));
}

#[test]
fn a_synonym_and_a_phrase_synonym_find_the_whole_example() {
    let input = "ホテルに一番近い駅はどこですか。";
    let flexible = System::new(&[STATION], ["ja", "en"], greedy()).best(input);
    assert_eq!(flexible.words.join(" "), "where 's the nearest station to the hotel ?");
    assert_eq!(flexible.pieces.len(), 1);
    let exact = System::new(&[STATION], ["ja", "en"], Methods { flexible_matching: false, frames: false, ..greedy() });
    assert!(!uses_example_for(&exact.best(input), 3));
}

#[test]
fn a_word_matches_its_hypernym_for_a_lower_score() {
    let methods = Methods { selection: Selection::Greedy, ..Methods::default() };
    let system = System::new(&[("彼は食事を買った。", "He bought a meal.")], ["ja", "en"], methods);
    let (exact, loose) = (system.best("彼は食事を買った。"), system.best("彼は夕食を買った。"));
    assert_eq!(loose.words, exact.words);
    assert!(loose.examples[0].score < exact.examples[0].score);
}

#[test]
fn an_example_in_another_tense_or_polarity_does_not_match() {
    let system = System::new(&[("彼は本を買った。", "He bought a book.")], ["ja", "en"], greedy());
    let verb = 4;
    assert!(uses_example_for(&system.best("彼は本を買いました。"), verb));
    for input in ["彼は本を買わなかった。", "彼は本を買う。"] {
        assert!(!uses_example_for(&system.best(input), verb), "{input}");
    }
}
