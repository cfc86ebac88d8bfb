//! The user's translation memory.
//!
//! Adding a pair only indexes its text. It is tokenized and aligned when a similar sentence first
//! needs it. A pair then serves in three ways, from the surest to the loosest: as it is
//! ([`Memory::exact`]), with some words replaced ([`Match::patch`]), or phrase by phrase ([`Match::suggest`]).

mod index;
mod pair;
mod patch;
mod phrases;

use std::sync::{Arc, OnceLock};

use index::Index;
pub use pair::AlignedPair;
use pair::PairAligner;
use rustc_hash::FxHashMap;

use crate::pack::{Arrange, PackError, Store};
use crate::text::{Language, Token, normalise};

/// How many of the pairs that share most text with a sentence are tokenized and compared with it.
const MOST_COMPARED: usize = 8;
const MOST_MATCHES: usize = 4;
/// Longer sentences match only exactly, since comparing and aligning them is slow.
const MOST_TOKENS: usize = 120;

#[derive(Clone, Debug)]
struct Entry {
    source: String,
    target: String,
    /// The key of the text that was added, which may have had several sentences.
    added_as: String,
    aligned: OnceLock<Box<AlignedPair>>,
}

/// A remembered pair that resembles a sentence.
#[derive(Clone, Copy, Debug)]
pub struct Match<'a> {
    /// The pair.
    pub pair: &'a AlignedPair,
    /// From 0 to 1: the share of words that the two source sentences have in common, in order.
    pub similarity: f32,
}

/// Sentence pairs that the user vouches for.
#[derive(Clone)]
pub struct Memory {
    aligner: PairAligner,
    /// A removed entry leaves a gap, so that the index need not be renumbered.
    entries: Vec<Option<Entry>>,
    /// The entries that have each key, the latest last.
    by_key: FxHashMap<String, Vec<usize>>,
    index: Index,
    len: usize,
}

impl Memory {
    /// An empty memory between two languages.
    pub fn new(source: Arc<dyn Language>, target: Arc<dyn Language>) -> Self {
        let aligner = PairAligner::new(source, target);
        Self { aligner, entries: Vec::new(), by_key: FxHashMap::default(), index: Index::default(), len: 0 }
    }

    /// Takes the word aligner and the dictionary from `store`, if it has them. Without them, similar
    /// sentences gain little from the memory.
    pub fn load_aligner(&mut self, store: &Store) -> Result<(), PackError> {
        self.aligner.load(store)?;
        self.entries.iter_mut().flatten().for_each(|entry| entry.aligned = OnceLock::new());
        Ok(())
    }

    /// Adds a pair, or replaces the translation of `source`. A pair with an empty side is ignored.
    pub fn add(&mut self, source: &str, target: &str) {
        let added_as = key(source);
        if added_as.is_empty() || target.trim().is_empty() {
            return;
        }
        self.remove(source);
        self.len += 1;
        self.insert(source, target, &added_as);
        let sources = self.aligner.source.sentences(source);
        if sources.len() > 1 {
            let targets = self.aligner.target.sentences(target);
            for (from, to) in sources.iter().zip(&targets).filter(|_| sources.len() == targets.len()) {
                self.insert(from.of(source), to.of(target), &added_as);
            }
        }
    }

    fn insert(&mut self, source: &str, target: &str, added_as: &str) {
        let key = key(source);
        self.index.insert(self.entries.len(), &key);
        self.by_key.entry(key).or_default().push(self.entries.len());
        // One line of input must give one line of output.
        let target = target.trim().lines().collect::<Vec<_>>().join(" ");
        let (source, added_as) = (source.trim().to_owned(), added_as.to_owned());
        self.entries.push(Some(Entry { source, target, added_as, aligned: OnceLock::new() }));
    }

    /// Removes the pair that was added for `source`, and says whether there was one.
    pub fn remove(&mut self, source: &str) -> bool {
        let key = key(source);
        let is_part = |entry: &Option<Entry>| entry.as_ref().is_some_and(|entry| entry.added_as == key);
        let ids = self.by_key.get(&key).map_or(&[][..], Vec::as_slice);
        let Some(&first) = ids.iter().find(|&&id| is_part(&self.entries[id])) else { return false };
        self.entries[first..].iter_mut().take_while(|entry| is_part(entry)).for_each(|entry| *entry = None);
        self.len -= 1;
        true
    }

    /// Removes every pair.
    pub fn clear(&mut self) {
        (self.entries, self.by_key, self.index, self.len) = Default::default();
    }

    /// The number of pairs.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no pairs.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The source and target of the pair for `text`, whatever its character widths, spacing and last full stop.
    pub fn exact(&self, text: &str) -> Option<(&str, &str)> {
        let ids = Some(&self.by_key).filter(|_| !self.is_empty())?.get(&key(text))?;
        let entry = ids.iter().rev().find_map(|&id| self.entries[id].as_ref())?;
        Some((&entry.source, &entry.target))
    }

    /// The pairs most like `sentence`, whose `tokens` are given, best first.
    pub fn similar(&self, sentence: &str, tokens: &[Token]) -> Vec<Match<'_>> {
        if self.is_empty() || tokens.len() > MOST_TOKENS {
            return Vec::new();
        }
        let candidates = self.index.search(&key(sentence)).into_iter().filter_map(|id| self.entries[id].as_ref());
        let mut compared = Vec::new();
        for entry in candidates.take(MOST_COMPARED) {
            let theirs = self.aligner.source_tokens(&entry.source);
            if theirs.len() <= MOST_TOKENS {
                let shared = patch::common_words(tokens, &theirs).len();
                compared.push((entry, 2.0 * shared as f32 / (tokens.len() + theirs.len()).max(1) as f32));
            }
        }
        compared.best_first(|found| found.1);
        let best = compared.into_iter().take(MOST_MATCHES).map(|(entry, similarity)| Match {
            pair: entry.aligned.get_or_init(|| Box::new(self.align(&entry.source, &entry.target))),
            similarity,
        });
        best.collect()
    }

    /// Tokenizes and aligns any pair as the memory's own are.
    pub fn align(&self, source: &str, target: &str) -> AlignedPair {
        self.aligner.align(source, target)
    }
}

fn key(text: &str) -> String {
    let text = normalise(text);
    let mut key = String::with_capacity(text.len());
    for word in text.split_whitespace() {
        // Japanese has no spaces, so those in it mean nothing.
        let is_spaced = |c: char| c < '\u{3000}';
        key.extend((key.ends_with(is_spaced) && word.starts_with(is_spaced)).then_some(' '));
        key += word;
    }
    let stopless = key.strip_suffix(['.', '。']).filter(|rest| !rest.is_empty() && !rest.ends_with('.'));
    stopless.unwrap_or(&key).to_owned()
}
