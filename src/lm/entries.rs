//! An n-gram model as a plain list of n-grams, the way that other tools hold one.

use std::collections::BTreeMap;

use super::ngrams::Weights;
use super::{LanguageModel, NgramModel, Symbol};
use crate::pack::{QuantisedFloats, Quantiser, SortedLists};
use crate::text::Vocabulary;

/// The log probability of a word that a list gives no unigram for, and of anything less likely.
const FLOOR: f32 = -30.0;

/// The n-grams of one length, each with its probability and back-off weight if the list gave them.
type Level = BTreeMap<Vec<Symbol>, Option<(f32, f32)>>;

/// One n-gram and its weights, in natural logarithms.
#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    /// The history, then the predicted symbol.
    pub symbols: Vec<Symbol>,
    /// The probability of the last symbol after the others.
    pub log_prob: f32,
    /// The weight for backing off from this n-gram as a history.
    pub backoff: f32,
}

/// A node of the trie before quantising. Nodes come breadth first, the root first.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct TrieNode {
    pub parent: u32,
    pub suffix: u32,
    pub log_prob: f32,
    pub backoff: f32,
}

pub(super) fn assemble(nodes: &[TrieNode], bits: u32) -> NgramModel {
    let mut first_child = vec![0; nodes.len()];
    for (number, node) in nodes.iter().enumerate().skip(1).rev() {
        first_child[node.parent as usize] = number as u32;
    }
    let ranks = nodes.iter().zip(0..).skip(1).map(|(node, number)| match node.parent {
        0 => (0, number - 1),
        parent => (parent, node.suffix - first_child[nodes[parent as usize].suffix as usize]),
    });
    let backoffs: Vec<f32> = nodes.iter().map(|node| node.backoff).filter(|&backoff| backoff != 0.0).collect();
    let backoff_levels = Quantiser::fit(&backoffs, bits.clamp(2, 8) - 1);
    let code = |node: &TrieNode| if node.backoff == 0.0 { 0 } else { backoff_levels.encode(node.backoff) + 1 };
    let weights = Weights {
        log_probs: QuantisedFloats::new(&nodes.iter().map(|node| node.log_prob).collect::<Vec<_>>(), bits),
        backoff_codes: nodes.iter().map(code).collect(),
        backoff_levels,
    };
    NgramModel::from_ranks(SortedLists::from_pairs(nodes.len(), ranks), weights)
        .expect("the n-grams include their own prefixes and suffixes")
}

impl LanguageModel {
    /// Builds a model from n-grams in any order, with weights rounded to 8 bits.
    ///
    /// Prefixes and suffixes that pruning removed are put back with the probability that backing
    /// off gives them. Entries with no symbols, or with symbols outside `vocabulary`, are ignored.
    pub fn from_entries(vocabulary: Vocabulary, entries: Vec<Entry>) -> Self {
        let alphabet = vocabulary.len() as u32 + Symbol::MARKERS;
        let bounded = |weight: f32| if weight.is_nan() { FLOOR } else { weight.clamp(FLOOR, -FLOOR) };
        let mut by_length: Vec<Level> =
            vec![BTreeMap::new(), (0..alphabet).map(|symbol| (vec![Symbol(symbol)], Some((FLOOR, 0.0)))).collect()];
        for entry in entries.into_iter().filter(|entry| entry.symbols.iter().all(|symbol| symbol.0 < alphabet)) {
            let len = entry.symbols.len();
            by_length.resize_with(by_length.len().max(len + 1), BTreeMap::new);
            by_length[len].insert(entry.symbols, Some((bounded(entry.log_prob), bounded(entry.backoff))));
        }
        for len in (3..by_length.len()).rev() {
            let (shorter, longer) = by_length.split_at_mut(len);
            for part in longer[0].keys().flat_map(|symbols| symbols.windows(len - 1)) {
                shorter[len - 1].entry(part.to_vec()).or_default();
            }
        }
        let mut nodes = vec![TrieNode::default()];
        let mut node_of = rustc_hash::FxHashMap::<&[Symbol], u32>::from_iter([(&[][..], 0)]);
        for (symbols, weights) in by_length.iter().skip(1).flatten() {
            let (parent, suffix) = (node_of[&symbols[..symbols.len() - 1]], node_of[&symbols[1..]]);
            let backed_off = nodes[parent as usize].backoff + nodes[suffix as usize].log_prob;
            let (log_prob, backoff) = weights.unwrap_or((backed_off, 0.0));
            node_of.insert(symbols, nodes.len() as u32);
            nodes.push(TrieNode { parent, suffix, log_prob, backoff });
        }
        Self { vocabulary, ngrams: assemble(&nodes, 8) }
    }

    /// Every n-gram, shortest first.
    pub fn entries(&self) -> Vec<Entry> {
        let model = &self.ngrams;
        let mut entries: Vec<Entry> = Vec::with_capacity(model.ngram_count());
        for parent in 0..=model.ngram_count() {
            for node in model.children(parent) {
                let mut symbols = parent.checked_sub(1).map_or_else(Vec::new, |at| entries[at].symbols.clone());
                symbols.push(Symbol(model.symbols.get(node)));
                entries.push(Entry {
                    symbols,
                    log_prob: model.weights.log_probs.get(node),
                    backoff: model.backoff(node),
                });
            }
        }
        entries
    }
}
