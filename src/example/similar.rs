//! Finds the real sentences that are most like an input, to show beside any engine's translation.

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::ExampleEngine;
use super::analysis::{Part, Word};
use super::base::sample;
use crate::pack::Arrange;
use crate::text::Token;

/// Only the start of a very long input is compared.
const MAX_TOKENS: usize = 64;
/// A word in more sentences than this adds to those found, but finds no more unless it is the rarest.
const MOST_SENTENCES: usize = 3000;
const SHORTLIST: usize = 300;
const FUNCTION_WORD_WEIGHT: f32 = 1.0;

/// A sentence pair of the example base.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Similar {
    /// Its id in the corpus, which for the shipped base is Tatoeba's.
    pub id: Option<u32>,
    /// Its source side.
    pub source: String,
    /// Its target side.
    pub target: String,
    /// From 0 to 1: the share of words that it has in common with the input, rare ones counting more.
    pub score: f32,
}

impl ExampleEngine {
    /// At most `count` examples with distinct source sides that share a content word with the input, most similar first.
    pub fn similar(&self, tokens: &[Token], count: usize) -> Vec<Similar> {
        let base = self.base.directed(self.source.grammar);
        let analysis = self.source.analyse(&mut tokens[..tokens.len().min(MAX_TOKENS)].to_vec(), false);
        let rarity = |sentences: usize| libm::logf(2.0 + self.base.len() as f32 / (1 + sentences) as f32);
        let weighed = |word: &Word| match word.class.part {
            Part::Head => (word.form_hash, word.lemma_hash, rarity(base.index.sentences(word.lemma_hash).len())),
            _ => (word.form_hash, word.lemma_hash, FUNCTION_WORD_WEIGHT),
        };
        let heads = analysis.words.iter().filter(|word| word.class.part == Part::Head && !word.is_unsaid());
        let mut lists: Vec<&[u32]> =
            heads.map(|word| base.index.sentences(word.lemma_hash)).filter(|list| !list.is_empty()).collect();
        lists.arrange_by_key(|list| list.len());

        let mut shared = FxHashMap::<u32, f32>::default();
        for (rank, list) in lists.iter().enumerate() {
            if rank == 0 || list.len() <= MOST_SENTENCES {
                shared.extend(sample(list.len(), 4 * MOST_SENTENCES).map(|at| (list[at], 0.0)));
            }
        }
        for (sentence, weight) in &mut shared {
            let found: f32 =
                lists.iter().filter(|list| list.binary_search(sentence).is_ok()).map(|list| rarity(list.len())).sum();
            *weight = found - 0.2 * base.source.words.numbers(*sentence as usize).count() as f32;
        }
        let ours: Vec<_> = analysis.words.iter().filter(|word| !word.is_unsaid()).map(weighed).collect();
        let score = |(sentence, _): (u32, f32)| {
            let theirs: Vec<_> =
                base.source.words.get(sentence as usize).filter(|word| !word.is_unsaid()).map(weighed).collect();
            (sentence, overlap(&ours, theirs))
        };
        let shortlist = best_first(shared.into_iter().collect());
        let mut found = Vec::<Similar>::new();
        for (sentence, score) in best_first(shortlist.into_iter().take(SHORTLIST).map(score).collect()) {
            if found.len() == count {
                break;
            }
            let [source, target] = base.texts(sentence as usize, [&*self.source.language, &*self.target]);
            if found.iter().all(|known| known.source != source) {
                found.push(Similar { id: base.id(sentence as usize), source, target, score });
            }
        }
        found
    }
}

fn best_first(mut scored: Vec<(u32, f32)>) -> Vec<(u32, f32)> {
    scored.arrange_by(|a, b| b.1.total_cmp(&a.1).then(a.0.cmp(&b.0)));
    scored
}

/// The Dice coefficient of two lists of form, lemma and weight. Another form of a lemma counts a little less.
fn overlap(ours: &[(u32, u32, f32)], mut theirs: Vec<(u32, u32, f32)>) -> f32 {
    let total: f32 = ours.iter().chain(&theirs).map(|word| word.2).sum();
    let mut common = 0.0;
    for &(form, lemma, weight) in ours {
        if let Some(at) = theirs.iter().position(|word| word.1 == lemma) {
            let twin = theirs.swap_remove(at);
            common += (weight + twin.2) * if twin.0 == form { 1.0 } else { 0.9 };
        }
    }
    (common / total).min(1.0)
}
