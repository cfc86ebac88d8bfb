//! Counts n-grams from the longest down, holding only those that pruning keeps (Heafield et al. 2013, section 3).

use bytemuck::{Pod, Zeroable};

use super::Symbol;
use crate::pack::mix_all;
use crate::spill::{Record, Shards, SpillError, Workspace};
use crate::text::WordId;

/// The sentences end to end, each between its markers. An n-gram is known by a place where it starts.
pub(super) struct Text {
    symbols: Vec<u32>,
    /// Each sentence's start, then the last one's end.
    bounds: Vec<usize>,
}

/// Some occurrences of an n-gram.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Pod, Zeroable)]
#[repr(C)]
struct Sighting {
    /// The hash of all its symbols but the last.
    context: u64,
    last: u32,
    start: u32,
    occurrences: u32,
    count: u32,
}

impl Record for Sighting {
    fn key(&self) -> u64 {
        self.context
    }
}

/// An n-gram that the model will have.
#[derive(Clone, Copy, Debug)]
pub(super) struct Counted {
    pub start: u32,
    /// Below the highest order, the number of distinct words before it, unless it opens a sentence.
    pub count: u32,
    /// The sum of the counts of all n-grams with its context, kept or not.
    pub total: u32,
}

/// The n-grams of one length.
#[derive(Debug, Default)]
pub(super) struct Level {
    pub kept: Vec<Counted>,
    /// How many, kept or not, have each count below 5.
    pub counts_of_counts: [u64; 5],
}

impl Level {
    pub fn tally(&mut self, count: u32) {
        self.counts_of_counts.get_mut(count as usize).into_iter().for_each(|seen| *seen += 1);
    }

    fn merged(mut self, other: Self) -> Self {
        self.kept.extend(other.kept);
        self.counts_of_counts.iter_mut().zip(other.counts_of_counts).for_each(|(sum, seen)| *sum += seen);
        self
    }
}

impl Text {
    pub fn new(sentences: &[Vec<WordId>]) -> Self {
        let mut symbols = Vec::with_capacity(sentences.iter().map(|words| words.len() + 2).sum());
        let mut bounds = vec![0];
        for words in sentences {
            symbols.push(Symbol::START.0);
            symbols.extend(words.iter().map(|&word| Symbol::of(word).0));
            symbols.push(Symbol::END.0);
            bounds.push(symbols.len());
        }
        Self { symbols, bounds }
    }

    pub fn ngram(&self, start: u32, len: usize) -> &[u32] {
        &self.symbols[start as usize..][..len]
    }

    /// Each symbol's count, and the levels from bigrams up. `least` gives the fewest occurrences for a length.
    pub fn count(
        &self,
        alphabet: usize,
        order: usize,
        least: impl Fn(usize) -> u32,
        workspace: &Workspace,
    ) -> Result<(Vec<u32>, Vec<Level>), SpillError> {
        let (mut levels, mut sightings) = (Vec::new(), self.sightings(order, true, workspace)?);
        for len in (2..=order).rev() {
            let (shorter, least) = (self.sightings(len - 1, false, workspace)?, least(len));
            let by_shard = sightings.reduce(|_, sightings| {
                let (level, suffixes) = self.sum_up(sightings, len, least);
                shorter.add(&suffixes).map(|()| level)
            })?;
            levels.push(by_shard.into_iter().fold(Level::default(), Level::merged));
            sightings = shorter;
        }
        levels.reverse();
        let words = sightings.reduce(|_, sightings| {
            let same_word = sightings.chunk_by(|a, b| a.last == b.last);
            Ok(same_word.map(|same| (same[0].last, same.iter().map(|one| one.count).sum())).collect::<Vec<_>>())
        })?;
        let mut unigrams = vec![0; alphabet];
        words.into_iter().flatten().for_each(|(symbol, count)| unigrams[symbol as usize] = count);
        unigrams[Symbol::START.0 as usize] = 0;
        Ok((unigrams, levels))
    }

    /// The n-grams that are no longer one's suffix: all of the `longest`, and else those that open a sentence.
    fn sightings<'a>(
        &self,
        len: usize,
        longest: bool,
        workspace: &'a Workspace,
    ) -> Result<Shards<'a, Sighting>, SpillError> {
        Shards::of(workspace, self.bounds.len() - 1, |sentence, found| {
            let starts = self.bounds[sentence]..(self.bounds[sentence + 1] + 1).saturating_sub(len);
            let starts = starts.take(if longest { usize::MAX } else { 1 });
            found.extend(starts.map(|start| self.sighting(start as u32, len, 1)));
        })
    }

    fn sighting(&self, start: u32, len: usize, occurrences: u32) -> Sighting {
        let ngram = self.ngram(start, len);
        // Unigrams have no context, and would all fall into one shard.
        let context = hash(&ngram[..(len - 1).max(1)]);
        Sighting { context, last: ngram[len - 1], start, occurrences, count: 1 }
    }

    /// One shard's n-grams, and a sighting of each one's suffix.
    fn sum_up(&self, sightings: &[Sighting], len: usize, least: u32) -> (Level, Vec<Sighting>) {
        let (mut level, mut suffixes) = (Level::default(), Vec::new());
        for siblings in sightings.chunk_by(|a, b| a.context == b.context) {
            let total = siblings.iter().map(|one| one.count).sum();
            for same in siblings.chunk_by(|a, b| a.last == b.last) {
                let (start, count) = (same[0].start, same.iter().map(|one| one.count).sum());
                let occurrences = same.iter().map(|one| one.occurrences).sum();
                level.tally(count);
                level.kept.extend((occurrences >= least).then_some(Counted { start, count, total }));
                suffixes.push(self.sighting(start + 1, len - 1, occurrences));
            }
        }
        (level, suffixes)
    }
}

pub(super) fn hash(symbols: &[u32]) -> u64 {
    mix_all(symbols.iter().map(|&symbol| symbol.into()))
}
