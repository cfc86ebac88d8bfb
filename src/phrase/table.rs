//! The phrase table: a trie of source phrases, each with its translations.
//!
//! A target word is stored as the set of source words that it is linked to, and its rank among the
//! translations of the first of them (Junczys-Dowmunt 2012). That takes about five bits a word,
//! inner alignment included.

use std::ops::Range;

use serde::{Deserialize, Serialize};
use smallvec::SmallVec;

use crate::pack::{Offsets, PackedInts, Part, QuantisedFloats, SortedLists, ensure};
use crate::text::{Vocabulary, WordId};

/// The most words that either side of a phrase pair can have.
pub const MAX_PHRASE_LEN: usize = 32;

/// The words of a phrase.
pub type Words = SmallVec<[WordId; 6]>;

/// A phrase pair's place in its table. Other models keep what they know of a pair under this number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct EntryId(pub(crate) u32);

impl EntryId {
    /// The number as an array index.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// How likely the sides of a phrase pair are to translate each other, in natural logarithms.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct PhraseScores {
    /// The probability of the target phrase given the source phrase.
    pub forward: f32,
    /// The probability of the source phrase given the target phrase.
    pub backward: f32,
    /// `forward`, from the linked words' probabilities.
    pub lexical_forward: f32,
    /// `backward`, from the linked words' probabilities.
    pub lexical_backward: f32,
}

/// One translation of a source phrase.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct TargetPhrase {
    /// The target words. None, where the source phrase may go untranslated.
    pub words: Words,
    /// For each target word, a bit for each source position that it is linked to.
    pub links: SmallVec<[u32; 6]>,
    /// The translation probabilities.
    pub scores: PhraseScores,
    /// How often the pair was seen. A table keeps this only up to 3.
    pub count: u32,
}

/// A phrase pair, as a table is built from and listed.
#[derive(Clone, Debug, PartialEq)]
pub struct PhraseEntry {
    /// The source words.
    pub source: Words,
    /// Their translation.
    pub target: TargetPhrase,
}

/// The positions whose bits are set in one of [`TargetPhrase::links`].
pub fn linked_positions(mut bits: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let position = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        position
    })
}

/// The part `<from>-<to>.phrases`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PhraseTable {
    pub(super) source_vocabulary: Vocabulary,
    pub(super) target_vocabulary: Vocabulary,
    /// Each node's next words. Nodes are numbered breadth first, so item `i` leads to node `i + 1`.
    pub(super) trie: SortedLists,
    /// Each node's entries, best first.
    pub(super) entries: Offsets,
    /// Each entry's run of `links` and `ranks`.
    pub(super) target_words: Offsets,
    pub(super) links: PackedInts,
    pub(super) ranks: PackedInts,
    /// For each source word, then for no word, its run of `ranked_words`.
    pub(super) rankings: Offsets,
    pub(super) ranked_words: PackedInts,
    pub(super) scores: [QuantisedFloats; 4],
    pub(super) counts: PackedInts,
}

impl PhraseTable {
    /// The name of a direction's table.
    pub fn part_name(from: &str, to: &str) -> String {
        format!("{from}-{to}.phrases")
    }

    /// The source words, most frequent first.
    pub fn source_vocabulary(&self) -> &Vocabulary {
        &self.source_vocabulary
    }

    /// The target words, most frequent first.
    pub fn target_vocabulary(&self) -> &Vocabulary {
        &self.target_vocabulary
    }

    /// The number of phrase pairs.
    pub fn len(&self) -> usize {
        self.target_words.len()
    }

    /// Whether there are no phrase pairs.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The entries of the first word, of the first two words and so on, while any phrase begins so.
    pub fn prefixes(&self, words: &[WordId]) -> impl Iterator<Item = impl ExactSizeIterator<Item = EntryId> + use<>> {
        words.iter().take(MAX_PHRASE_LEN).scan(0, |node, word| {
            *node = self.trie.find(*node, word.0)? + 1;
            Some(ids(self.entries.range(*node)))
        })
    }

    /// The entries of exactly this source phrase, best first.
    pub fn entries_of(&self, source: &[WordId]) -> impl Iterator<Item = EntryId> {
        self.prefixes(source).nth(source.len().wrapping_sub(1)).into_iter().flatten()
    }

    /// Unpacks an entry of the phrase `source`.
    pub fn target(&self, source: &[WordId], entry: EntryId) -> TargetPhrase {
        let run = self.target_words.range(entry.index());
        // Masking and clamping cost less than checking at load time that no file makes them needed.
        let inside = u32::MAX >> (32 - source.len().clamp(1, MAX_PHRASE_LEN));
        let links: SmallVec<[u32; 6]> = self.links.slice(run.clone()).map(|links| links & inside).collect();
        let words = links.iter().zip(self.ranks.slice(run)).map(|(&links, rank)| {
            let ranking = self.rankings.range(ranking_of(source, links, self.source_vocabulary.len()));
            WordId(self.ranked_words.get(ranking.start.saturating_add(rank as usize).min(self.ranked_words.len() - 1)))
        });
        let [forward, backward, lexical_forward, lexical_backward] =
            self.scores.each_ref().map(|scores| scores.get(entry.index()));
        TargetPhrase {
            words: words.collect(),
            links,
            scores: PhraseScores { forward, backward, lexical_forward, lexical_backward },
            count: self.counts.get(entry.index()),
        }
    }

    /// Every pair, in the order of their ids. This is slow: it spells out the whole trie.
    pub fn unpack(&self) -> Vec<PhraseEntry> {
        let mut phrases = vec![Words::new(); self.trie.len()];
        let mut unpacked = Vec::with_capacity(self.len());
        for node in 0..self.trie.len() {
            let source = std::mem::take(&mut phrases[node]);
            for item in self.trie.range(node).filter(|_| source.len() < MAX_PHRASE_LEN) {
                phrases[item + 1] = source.iter().copied().chain([WordId(self.trie.items().get(item))]).collect();
            }
            let entries = ids(self.entries.range(node)).filter(|_| !source.is_empty());
            unpacked.extend(
                entries.map(|entry| PhraseEntry { source: source.clone(), target: self.target(&source, entry) }),
            );
        }
        unpacked
    }
}

/// Which ranking a target word with these links is looked up in.
pub(super) fn ranking_of(source: &[WordId], links: u32, vocabulary_len: usize) -> usize {
    source.get(links.trailing_zeros() as usize).map_or(vocabulary_len, |word| word.index())
}

fn ids(range: Range<usize>) -> impl ExactSizeIterator<Item = EntryId> {
    range.map(|entry| EntryId(entry as u32))
}

impl Part for PhraseTable {
    const KIND: &'static [u8; 4] = b"PHRS";
    const COMPRESSION: i32 = 10;

    fn validate(&self) -> Result<(), String> {
        let nodes = self.trie.items().len() + 1;
        ensure(self.trie.len() == nodes && self.entries.len() == nodes, "the source trie's arrays differ in length")?;
        ensure(self.trie.items().all_below(self.source_vocabulary.len()), "a source word is out of range")?;
        let per_entry = self.scores.iter().map(QuantisedFloats::len).chain([self.counts.len(), self.entries.total()]);
        ensure(per_entry.into_iter().all(|len| len == self.len()), "the phrase pairs' arrays differ in length")?;
        ensure(
            [self.links.len(), self.ranks.len()] == [self.target_words.total(); 2],
            "the target words' arrays differ in length",
        )?;
        ensure(self.target_words.ranges().all(|run| run.len() <= MAX_PHRASE_LEN), "a target phrase is too long")?;
        ensure(
            self.rankings.len() == self.source_vocabulary.len() + 1
                && self.rankings.total() == self.ranked_words.len()
                && (self.ranks.is_empty() || !self.ranked_words.is_empty())
                && self.ranked_words.all_below(self.target_vocabulary.len()),
            "the word rankings do not match the vocabularies",
        )
    }
}
