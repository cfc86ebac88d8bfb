//! Counts what came from outside the trained tables, so that each source is trusted by its own weight.

use crate::decode::feature::{Feature, Registry, Scores, Slot};
use crate::decode::options::TranslationOption;
use crate::lexicon::Origin;

pub struct Origins {
    dictionary: Slot,
    compound: Slot,
    number: Slot,
    guessed: Slot,
    unknown: Slot,
    memory: Slot,
}

impl Origins {
    pub fn new(slots: &mut Registry) -> Self {
        Self {
            dictionary: slots.add("from-dictionary", 0.0),
            compound: slots.add("from-dictionary-compound", 0.0),
            number: slots.add("from-number", 0.0),
            guessed: slots.add("from-transliteration", -0.5),
            unknown: slots.add("unknown", -10.0),
            memory: slots.add("from-memory", 3.0),
        }
    }
}

impl Feature for Origins {
    type Prepared = ();
    type State = ();

    fn prepare(&self, option: &TranslationOption, scores: &mut Scores) {
        let words = option.source.len() as f32;
        match option.origin {
            Origin::Dictionary if words > 1.0 => scores.add(self.compound, words - 1.0),
            Origin::Dictionary => scores.add(self.dictionary, 1.0),
            Origin::Number => scores.add(self.number, 1.0),
            Origin::Transliteration => scores.add(self.guessed, 1.0),
            Origin::Unknown => scores.add(self.unknown, words),
            Origin::Memory => scores.add(self.memory, words),
            _ => {}
        }
    }
}
