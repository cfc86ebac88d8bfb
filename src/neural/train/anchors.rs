//! Finds word pairs that surely translate each other, so that training can hide them behind slots.

use rustc_hash::FxHashMap;

use crate::text::{Bitext, WordId};

/// The least Dice coefficient of an anchor.
const MIN_DICE: f32 = 0.2;
/// A word in more than one sentence of this many is grammar rather than content.
const COMMON_ONE_IN: usize = 60;

/// For each sentence pair, the positions of words that are each other's only best match by co-occurrence.
pub fn find(bitext: &Bitext) -> Vec<Vec<[usize; 2]>> {
    let counts = [bitext.source.counts(), bitext.target.counts()];
    let limit = (bitext.len() / COMMON_ONE_IN).max(20) as u32;
    let content = |index: usize| {
        let (source, target) = bitext.pair(index);
        [(source, &counts[0]), (target, &counts[1])].map(|(words, counts)| {
            words.iter().copied().enumerate().filter(|(_, word)| counts[word.index()] <= limit).collect::<Vec<_>>()
        })
    };
    let mut together = FxHashMap::<(WordId, WordId), u32>::default();
    for [source, target] in (0..bitext.len()).map(content) {
        for &(_, first) in &source {
            target.iter().for_each(|&(_, second)| *together.entry((first, second)).or_default() += 1);
        }
    }
    let dice = |first: WordId, second: WordId| {
        2.0 * together[&(first, second)] as f32 / (counts[0][first.index()] + counts[1][second.index()]) as f32
    };
    let anchors = |[source, target]: [Vec<(usize, WordId)>; 2]| {
        let mut anchors = Vec::new();
        for &(from, first) in &source {
            for &(to, second) in &target {
                let score = dice(first, second);
                if score >= MIN_DICE
                    && source.iter().all(|&(at, rival)| at == from || dice(rival, second) < score)
                    && target.iter().all(|&(at, rival)| at == to || dice(first, rival) < score)
                {
                    anchors.push([from, to]);
                }
            }
        }
        anchors
    };
    (0..bitext.len()).map(content).map(anchors).collect()
}
