//! Lexical co-occurrence: how strongly the whole source sentence calls for each frequent output word.

use crate::decode::feature::{Feature, Registry, Scores, Slot};
use crate::decode::options::{Piece, TranslationOption};
use crate::phrase::{Cooccurrence, Expectations};

pub struct Expected {
    expectations: Expectations,
    present: Slot,
    absent: Slot,
    modelled: Slot,
}

impl Expected {
    pub fn new(model: &Cooccurrence, piece: &Piece, slots: &mut Registry) -> Self {
        Self {
            expectations: model.expect(&piece.words),
            present: slots.add("cooccurrence", 0.4),
            absent: slots.add("cooccurrence-certainty", 0.0),
            modelled: slots.add("frequent-words", 1.0),
        }
    }
}

impl Feature for Expected {
    type Prepared = ();
    type State = ();

    fn prepare(&self, option: &TranslationOption, scores: &mut Scores) {
        for (present, absent) in option.target.words.iter().filter_map(|&word| self.expectations.of(word)) {
            scores.add(self.present, present);
            // Unbounded, this would reward saying a certain word twice.
            scores.add(self.absent, (-absent).min(2.0));
            scores.add(self.modelled, 1.0);
        }
    }
}
