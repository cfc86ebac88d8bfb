//! The shipped Japanese-English aligner.

use taiyaku::align::{Aligner, Knowledge, Method, phrases};
use taiyaku::text::{Span, Token};

use super::{models, words};

const JAPANESE: &str = "妹 は 駅 で 赤い 傘 を 買っ た 。";
const ENGLISH: &str = "my sister bought a red umbrella at the station .";

fn aligner(from: &str, to: &str) -> Aligner {
    Aligner::load(from, to, &models()).unwrap().unwrap()
}

#[test]
fn every_method_links_the_plain_words_of_a_new_pair_in_either_order() {
    let (forward, backward) = (aligner("ja", "en"), aligner("en", "ja"));
    let knowledge = [("ja", "en"), ("en", "ja")].map(|(from, to)| Knowledge::load(from, to, &models()).unwrap());
    for (name, method) in Method::ALL {
        let there = forward.align_words(&words(JAPANESE), &words(ENGLISH), method, knowledge[0].as_ref());
        let back = backward.align_words(&words(ENGLISH), &words(JAPANESE), method, knowledge[1].as_ref());
        for links in [there, back.transposed()] {
            assert!([(2, 8), (4, 4), (5, 5), (7, 2)].iter().all(|&link| links.contains(link)), "{name}: {links}");
        }
    }
}

#[test]
fn endings_follow_their_verb_however_a_segmenter_cut_it() {
    let knowledge = Knowledge::load("ja", "en", &models()).unwrap();
    let (japanese, english) = (words("犬 が 走 っ た 。"), words("the dog ran ."));
    let links = aligner("ja", "en").align_words(&japanese, &english, Method::Best, knowledge.as_ref());
    assert_eq!(links.to_string(), "0-1 2-2 3-2 4-2 5-3");
}

#[test]
fn a_new_pair_has_twenty_phrase_alignments_best_first() {
    let tokens =
        |sentence| words(sentence).into_iter().map(|word| Token::plain(word, Span::default())).collect::<Vec<_>>();
    let found = aligner("ja", "en").phrases(&tokens(JAPANESE), &tokens(ENGLISH), &phrases::Settings::default());
    assert_eq!(found.len(), 20);
    assert!(found.is_sorted_by(|a, b| a.score >= b.score));
}
