//! Common dictionary words as pairs to train on, each with the translation that the corpus favours.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::TokenPair;
use crate::lexicon::{Dictionary, WordClass};
use crate::text::Language;

const GLOSSES_TRIED: usize = 8;
const MAX_GLOSS_WORDS: usize = 3;
const SENTENCES_TRIED: usize = 100;

/// Pairs for translating out of Japanese and out of English. Japanese comes first in them, in `languages`
/// and in `corpus`.
pub fn dictionary_terms(
    dictionary: &Dictionary,
    languages: [&dyn Language; 2],
    corpus: &[TokenPair],
) -> [Vec<TokenPair>; 2] {
    let mut uses = FxHashMap::<&str, Vec<usize>>::default();
    for (index, [japanese, _]) in corpus.iter().enumerate() {
        japanese.iter().for_each(|token| uses.entry(&token.lemma).or_default().push(index));
    }
    let mut best = [BTreeMap::<&str, (f32, [&str; 2])>::new(), BTreeMap::new()];
    for word in dictionary.common_words() {
        let uses = uses.get(word).map_or(&[][..], Vec::as_slice);
        let tried = &uses[..uses.len().min(SENTENCES_TRIED)];
        for gloss in dictionary.english(word).into_iter().take(GLOSSES_TRIED) {
            let parts: Vec<_> = gloss.text.split(' ').collect();
            let is_grammar = matches!(gloss.class, WordClass::Particle | WordClass::Affix | WordClass::Kanji);
            if is_grammar || parts.len() > MAX_GLOSS_WORDS || gloss.text.contains("...") {
                continue;
            }
            // A long enough word also matches its inflections.
            let is_form_of = |form: &str, part: &str| form == part || part.len() > 3 && form.starts_with(part);
            let has_gloss = |&&index: &&usize| {
                parts.iter().all(|part| corpus[index][1].iter().any(|token| is_form_of(&token.form, part)))
            };
            let support = tried.iter().filter(has_gloss).count() * uses.len() / tried.len().max(1);
            let (score, pair) = (gloss.weight * (1 + support) as f32, [word, gloss.text]);
            for (best, key) in best.iter_mut().zip(pair) {
                let held = best.entry(key).or_insert((score, pair));
                if score > held.0 {
                    *held = (score, pair);
                }
            }
        }
    }
    // Out of English, only a gloss that is some word's best: the others are mostly paraphrases.
    let [from_japanese, mut from_english] = best;
    let chosen: rustc_hash::FxHashSet<_> = from_japanese.values().map(|(_, pair)| pair[1]).collect();
    from_english.retain(|gloss, _| chosen.contains(gloss) || !gloss.contains(' '));
    let tokenize = |(_, pair): (f32, [&str; 2])| [0, 1].map(|side| languages[side].tokenize(pair[side]));
    [from_japanese, from_english].map(|best| best.into_values().map(tokenize).collect())
}
