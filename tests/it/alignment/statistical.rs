//! The statistical models, trained and saved.

use taiyaku::align::{Aligner, Heuristic, Settings, train};
use taiyaku::pack::{Store, seal};
use taiyaku::text::{Bitext, Span, Token};

use super::invented_pairs;

fn bitext(pairs: &[(String, String)]) -> Bitext {
    Bitext::from_spaced(&pairs.iter().map(|(source, target)| (source.as_str(), target.as_str())).collect::<Vec<_>>())
}

#[test]
fn training_finds_the_links_of_an_invented_language() {
    let bitext = bitext(&invented_pairs(300));
    let trained = train(&bitext, &Settings::default(), |_| {});
    assert!(
        trained.symmetrized(&bitext, Heuristic::Intersection).iter().all(|links| links.to_string() == "0-0 1-2 3-1")
    );
    let (source, target) = bitext.pair(0);
    assert!(trained.table.get(source[0], target[0]).target_given_source > 0.8);
    assert!(trained.table.get(source[0], target[1]).target_given_source < 0.05);
}

#[test]
fn training_gives_the_same_result_with_any_number_of_threads() {
    let bitext = bitext(&invented_pairs(2500));
    let with = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| train(&bitext, &Settings::default(), |_| {}))
    };
    assert!(with(1) == with(3));
}

#[test]
fn empty_and_overlong_pairs_keep_their_place() {
    let bitext = Bitext::from_spaced(&[("a", ""), ("a b c", "x"), ("", "x"), ("a", "x")]);
    let trained = train(&bitext, &Settings { max_words: 2, ..Settings::default() }, |_| {});
    assert_eq!(trained.posterior.iter().map(ToString::to_string).collect::<Vec<_>>(), ["", "", "", "0-0"]);
    assert_eq!(trained.too_long, [1]);
    assert_eq!(train(&Bitext::default(), &Settings::default(), |_| {}).forward, []);
}

fn tokens(sentence: &str) -> Vec<Token> {
    sentence.split(' ').map(|word| Token::plain(word, Span::default())).collect()
}

#[test]
fn a_saved_model_aligns_new_pairs_in_either_order() {
    let model = train(&bitext(&invented_pairs(300)), &Settings::default(), |_| {}).model();
    let mut store = Store::default();
    store.insert(&Aligner::part_name("xx", "yy"), seal(&model));
    let (source, target) = (tokens("n3 unseen wo v2"), tokens("N3 V2 unseen"));
    let aligner = |from, to| Aligner::load(from, to, &store).unwrap();
    assert_eq!(aligner("xx", "yy").unwrap().align(&source, &target).to_string(), "0-0 1-2 3-1");
    assert_eq!(aligner("yy", "xx").unwrap().align(&target, &source).to_string(), "0-0 1-3 2-1");
    assert!(aligner("xx", "zz").is_none());
}
