//! A back-off n-gram model as a trie with suffix links, so that a state is one number.
//!
//! Nodes are numbered breadth first from the root, 0. On disk an n-gram's last word is replaced by
//! its rank among the words that follow the n-gram's shorter context (Pibiri and Venturini 2017).
//! Ranks are small, and they give the suffix links at load time without any search.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};

use crate::pack::{PackedInts, QuantisedFloats, Quantiser, SortedLists, ensure};
use crate::text::WordId;

/// A word as an n-gram model numbers it. The markers come first, so they clash with no text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(pub(super) u32);

impl Symbol {
    /// Any word outside the vocabulary.
    pub const UNKNOWN: Self = Self(0);
    /// The start of a sentence.
    pub const START: Self = Self(1);
    /// The end of a sentence.
    pub const END: Self = Self(2);
    pub(super) const MARKERS: u32 = 3;

    /// The symbol of a vocabulary's word.
    pub fn of(word: WordId) -> Self {
        Self(word.0.saturating_add(Self::MARKERS))
    }

    /// The word, unless this is a marker.
    pub fn word(self) -> Option<WordId> {
        self.0.checked_sub(Self::MARKERS).map(WordId)
    }
}

/// All of a history that can still affect a score. The default is the empty history.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct State(u32);

/// Scores sequences of symbols, in natural logarithms.
#[derive(Clone, Debug, PartialEq)]
pub struct NgramModel {
    /// One more than there are nodes: the last closes the children of the one before it.
    pub(super) nodes: Vec<Node>,
    pub(super) symbols: PackedInts,
    pub(super) weights: Weights,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Node {
    pub first_child: u32,
    /// The node of this n-gram less its first word.
    pub suffix: u32,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Weights {
    pub log_probs: QuantisedFloats,
    pub backoff_levels: Quantiser,
    /// 0 for no back-off weight, else one more than the level's code.
    #[serde(with = "serde_bytes")]
    pub backoff_codes: Vec<u8>,
}

impl NgramModel {
    /// The state at the start of a sentence.
    pub fn start(&self) -> State {
        self.score(State::default(), Symbol::START).1
    }

    /// The log probability of `symbol` after `state`, and the state after it.
    /// Costs one binary search for each order that it backs off through.
    #[inline]
    pub fn score(&self, state: State, symbol: Symbol) -> (f32, State) {
        let symbol = if (symbol.0 as usize) < self.children(0).len() { symbol } else { Symbol::UNKNOWN };
        let (mut context, mut backoff) = (state.0 as usize, 0.0);
        let mut node = loop {
            if context == 0 {
                break 1 + symbol.0 as usize;
            }
            if let Some(child) = self.symbols.find(self.children(context), symbol.0) {
                break child;
            }
            backoff += self.backoff(context);
            context = self.nodes[context].suffix as usize;
        };
        let log_prob = backoff + self.weights.log_probs.get(node);
        // Forgetting words that nothing depends on lets more hypotheses recombine.
        while node != 0 && self.weights.backoff_codes[node] == 0 && self.children(node).is_empty() {
            node = self.nodes[node].suffix as usize;
        }
        (log_prob, State(node as u32))
    }

    /// The log probability of `symbols` after `state`, and the state after them.
    #[inline]
    pub fn score_all(&self, state: State, symbols: impl IntoIterator<Item = Symbol>) -> (f32, State) {
        symbols.into_iter().fold((0.0, state), |(sum, state), symbol| {
            let (log_prob, next) = self.score(state, symbol);
            (sum + log_prob, next)
        })
    }

    /// The number of n-grams of all orders.
    pub fn ngram_count(&self) -> usize {
        self.symbols.len() - 1
    }

    #[inline]
    pub(super) fn children(&self, node: usize) -> std::ops::Range<usize> {
        self.nodes[node].first_child as usize..self.nodes[node + 1].first_child as usize
    }

    #[inline]
    pub(super) fn backoff(&self, node: usize) -> f32 {
        self.weights.backoff_codes[node].checked_sub(1).map_or(0.0, |code| self.weights.backoff_levels.decode(code))
    }

    /// Builds the trie from each node's list of child ranks, checking all that `score` relies on.
    pub(super) fn from_ranks(ranks: SortedLists, weights: Weights) -> Result<Self, String> {
        let count = ranks.items().len() + 1;
        ensure(
            [ranks.len(), weights.log_probs.len(), weights.backoff_codes.len()] == [count; 3],
            "the n-gram arrays differ in length",
        )?;
        let unigrams = ranks.range(0);
        ensure(
            unigrams.len() >= Symbol::MARKERS as usize
                && ranks.items().get(unigrams.end - 1) as usize == unigrams.end - 1,
            "some symbols have no unigram",
        )?;
        let mut nodes = vec![Node { first_child: count as u32, suffix: 0 }; count + 1];
        for (number, node) in nodes[..count].iter_mut().enumerate() {
            node.first_child = ranks.start(number) as u32 + 1;
        }
        let mut symbols = vec![0; count];
        for item in unigrams {
            symbols[item + 1] = item as u32;
        }
        for parent in 1..count {
            let shorter = nodes[parent].suffix as usize;
            for child in nodes[parent].first_child as usize..nodes[parent + 1].first_child as usize {
                let suffix = nodes[shorter].first_child.saturating_add(ranks.items().get(child - 1));
                if child <= parent || suffix >= nodes[shorter + 1].first_child {
                    return Err("an n-gram's suffix is missing".to_owned());
                }
                nodes[child].suffix = suffix;
                symbols[child] = symbols[suffix as usize];
            }
        }
        drop(ranks);
        Ok(Self { nodes, symbols: PackedInts::new(&symbols), weights })
    }

    fn ranks(&self) -> SortedLists {
        let count = self.symbols.len();
        let pairs = (0..count).flat_map(|parent| {
            let first_of_shorter = self.nodes[self.nodes[parent].suffix as usize].first_child;
            self.children(parent).map(move |child| {
                let suffix = if parent == 0 { child as u32 } else { self.nodes[child].suffix };
                (parent as u32, suffix - first_of_shorter)
            })
        });
        SortedLists::from_pairs(count, pairs)
    }
}

impl Serialize for NgramModel {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        (self.ranks(), &self.weights).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for NgramModel {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (ranks, weights) = <(SortedLists, Weights)>::deserialize(deserializer)?;
        Self::from_ranks(ranks, weights).map_err(D::Error::custom)
    }
}
