//! The log probability of each phrase's reordering pattern (Nagata et al. 2006), with a weight for each pattern.

use std::ops::Range;

use crate::decode::feature::{Feature, Frontier, Registry, Scores, Slot};
use crate::decode::options::{Piece, TranslationOption};
use crate::reorder::Pattern;
use crate::reorder::patterns::{Labels, PatternModel};

pub const LEADING_IN: [&str; 4] = ["pattern-MA", "pattern-MG", "pattern-RA", "pattern-RG"];
pub const LEADING_OUT: [&str; 4] = ["next-pattern-MA", "next-pattern-MG", "next-pattern-RA", "next-pattern-RG"];

pub struct Patterns<'a> {
    model: &'a PatternModel,
    len: usize,
    slots: [Slot; 4],
}

/// The last phrase: where its source starts, and as much of its labels as the model will ask for.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Previous {
    start: u32,
    labels: Labels,
}

impl<'a> Patterns<'a> {
    pub fn new(model: &'a PatternModel, piece: &Piece, names: [&'static str; 4], slots: &mut Registry) -> Self {
        Self { model, len: piece.tokens.len(), slots: names.map(|name| slots.add(name, 0.2)) }
    }

    #[inline]
    fn value(&self, from: Frontier, previous: &Previous, source: &Range<usize>, labels: Labels) -> (Slot, f32) {
        let pattern = Pattern::between(&(previous.start as usize..from.last_end), source);
        (self.slots[pattern as usize], self.model.log_prob(pattern, previous.labels, labels))
    }
}

impl Feature for Patterns<'_> {
    type Prepared = Labels;
    type State = Previous;

    fn prepare(&self, option: &TranslationOption, _: &mut Scores) -> Labels {
        self.model.labels(option.entry)
    }

    fn start(&self) -> Previous {
        Previous { start: 0, labels: Labels::BOUNDARY }
    }

    #[inline]
    fn place(
        &self,
        from: Frontier,
        source: &Range<usize>,
        (previous, &labels): (&Previous, &Labels),
        scores: &mut Scores,
    ) {
        let (slot, value) = self.value(from, previous, source, labels);
        scores.add_guess(slot, value);
    }

    #[inline]
    fn extend(
        &self,
        from: Frontier,
        previous: &Previous,
        option: &TranslationOption,
        &labels: &Labels,
        scores: &mut Scores,
    ) -> Previous {
        let (slot, value) = self.value(from, previous, &option.source, labels);
        scores.add(slot, value);
        // The start matters only while a phrase can still end there.
        let start = option.source.start;
        let can_precede = start > 0 && from.remaining.0 >> (start - 1) & 1 == 1;
        Previous {
            start: if can_precede { start as u32 } else { 0 },
            labels: self.model.conditioning().remembered(labels),
        }
    }

    fn finish(&self, at: Frontier, previous: &Previous, scores: &mut Scores) {
        let conditioning = self.model.conditioning();
        if conditioning.uses_previous() && !conditioning.uses_current() {
            let (slot, value) = self.value(at, previous, &(self.len..self.len + 1), Labels::BOUNDARY);
            scores.add(slot, value);
        }
    }
}
