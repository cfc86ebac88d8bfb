//! Packs a list of phrase pairs into a table.

use std::cmp::Reverse;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::pack::{Offsets, QuantisedFloats, SortedLists};
use crate::phrase::table::ranking_of;
use crate::phrase::{MAX_PHRASE_LEN, PhraseEntry, PhraseScores, PhraseTable};
use crate::text::{Vocabulary, WordId};

/// Log probabilities below this are all equally hopeless.
const FLOOR: f32 = -30.0;

impl PhraseScores {
    /// How good a pair looks before any weights are tuned.
    pub(super) fn merit(&self) -> f32 {
        self.forward + 0.3 * self.backward + 0.15 * (self.lexical_forward + self.lexical_backward)
    }
}

impl PhraseTable {
    /// Packs pairs given in any order, rounding their scores to `bits` bits.
    ///
    /// Pairs with no source words, or with more than [`MAX_PHRASE_LEN`] on a side, are left out.
    /// Panics if a word is not in its vocabulary.
    pub fn from_entries(
        source_vocabulary: Vocabulary,
        target_vocabulary: Vocabulary,
        mut pairs: Vec<PhraseEntry>,
        bits: u32,
    ) -> Self {
        pairs.retain(|pair| {
            (1..=MAX_PHRASE_LEN).contains(&pair.source.len()) && pair.target.words.len() <= MAX_PHRASE_LEN
        });
        pairs.iter_mut().for_each(|pair| pair.target.links.resize(pair.target.words.len(), 0));
        pairs.par_sort_by(|a, b| {
            let by_source = (a.source.len(), &a.source).cmp(&(b.source.len(), &b.source));
            by_source.then_with(|| b.target.scores.merit().total_cmp(&a.target.scores.merit()))
        });
        let (trie, entries) = source_trie(&pairs);
        let linked_words: Vec<(usize, WordId)> = pairs
            .iter()
            .flat_map(|pair| {
                let rankings =
                    pair.target.links.iter().map(|&links| ranking_of(&pair.source, links, source_vocabulary.len()));
                rankings.zip(pair.target.words.iter().copied())
            })
            .collect();
        let rankings = rank_words(&linked_words, source_vocabulary.len() + 1);
        let rank_of: FxHashMap<(usize, WordId), u32> = (rankings.iter().enumerate())
            .flat_map(|(ranking, words)| words.iter().zip(0..).map(move |(&word, rank)| ((ranking, word), rank)))
            .collect();
        let quantised = |score: fn(&PhraseScores) -> f32| {
            let bounded = |pair: &PhraseEntry| {
                if score(&pair.target.scores) > FLOOR { score(&pair.target.scores).min(-FLOOR) } else { FLOOR }
            };
            QuantisedFloats::new(&pairs.iter().map(bounded).collect::<Vec<_>>(), bits)
        };
        Self {
            trie,
            entries,
            target_words: Offsets::from_lengths(pairs.iter().map(|pair| pair.target.words.len())),
            links: pairs.iter().flat_map(|pair| pair.target.links.iter().copied()).collect(),
            ranks: linked_words.iter().map(|linked| rank_of[linked]).collect(),
            ranked_words: rankings.iter().flatten().map(|word| word.0).collect(),
            rankings: Offsets::from_lengths(rankings.iter().map(Vec::len)),
            scores: [
                quantised(|scores| scores.forward),
                quantised(|scores| scores.backward),
                quantised(|scores| scores.lexical_forward),
                quantised(|scores| scores.lexical_backward),
            ],
            counts: pairs.iter().map(|pair| pair.target.count.min(3)).collect(),
            source_vocabulary,
            target_vocabulary,
        }
    }
}

/// The trie of the sorted pairs' source phrases, and each node's run of pairs.
fn source_trie(pairs: &[PhraseEntry]) -> (SortedLists, Offsets) {
    let same_source = || pairs.chunk_by(|a, b| a.source == b.source);
    let mut nodes: Vec<&[WordId]> = vec![&[]];
    nodes.extend(same_source().flat_map(|same| (1..=same[0].source.len()).map(|len| &same[0].source[..len])));
    nodes.par_sort_unstable_by_key(|words| (words.len(), *words));
    nodes.dedup();
    let node_of: FxHashMap<&[WordId], u32> = nodes.iter().copied().zip(0..).collect();
    let mut lengths = vec![0; nodes.len()];
    same_source().for_each(|same| lengths[node_of[&same[0].source[..]] as usize] = same.len());
    let edges = nodes.iter().filter_map(|words| words.split_last()).map(|(last, prefix)| (node_of[prefix], last.0));
    (SortedLists::from_pairs(nodes.len(), edges), Offsets::from_lengths(lengths))
}

/// The words of each ranking, most used first.
fn rank_words(linked_words: &[(usize, WordId)], ranking_count: usize) -> Vec<Vec<WordId>> {
    let mut uses = FxHashMap::<(usize, WordId), u32>::default();
    linked_words.iter().for_each(|&linked| *uses.entry(linked).or_default() += 1);
    let mut ordered: Vec<_> = uses.into_iter().map(|((ranking, word), uses)| (ranking, Reverse(uses), word)).collect();
    ordered.sort_unstable();
    let mut rankings = vec![Vec::new(); ranking_count];
    ordered.into_iter().for_each(|(ranking, _, word)| rankings[ranking].push(word));
    rankings
}
