//! A part of a sentence that is translated by itself, and its candidates.

use std::ops::Range;

use super::features::Values;
use super::slots::Slot;
use crate::align::Alignment;
use crate::decode::PhrasePair;
use crate::lexicon::{Origin, Suggestion};
use crate::text::Token;

/// Positions in a clause count from its own start.
pub struct Clause {
    /// Where it starts in the sentence.
    pub start: usize,
    pub tokens: Vec<Token>,
    pub suggestions: Vec<Suggestion>,
    /// Whether its last token is a full stop that stands for a comma.
    pub continues: bool,
    pub slots: Vec<Slot>,
    pub entries: Vec<Entry>,
}

/// One candidate translation of a clause.
pub struct Entry {
    pub words: Vec<String>,
    /// The first engine that proposed it.
    pub origin: Origin,
    /// Its links, if that engine gave them.
    pub links: Option<Alignment>,
    /// Its phrases, if that engine gave them.
    pub phrases: Vec<PhrasePair>,
    pub proposal: Option<usize>,
    /// For each slot, the words that fill it.
    pub placed: Vec<Option<Range<usize>>>,
    pub values: Values,
}

impl Entry {
    pub fn new(words: Vec<String>, origin: Origin) -> Self {
        Self {
            words,
            origin,
            links: None,
            phrases: Vec::new(),
            proposal: None,
            placed: Vec::new(),
            values: Values::default(),
        }
    }

    /// Whether the word at this position fills a slot.
    pub fn is_placed(&self, word: usize) -> bool {
        self.placed.iter().flatten().any(|range| range.contains(&word))
    }
}

/// The places where `words` has `wanted`.
pub fn occurrences<'a>(words: &'a [String], wanted: &'a [String]) -> impl Iterator<Item = Range<usize>> + 'a {
    (0..=words.len()).filter(|&at| words[at..].starts_with(wanted)).map(|at| at..at + wanted.len())
}

pub fn overlap(first: &Range<usize>, second: &Range<usize>) -> bool {
    first.start < second.end && second.start < first.end
}
