//! The word penalty (Och and Ney 2002, section 3), and counts of phrases.

use crate::decode::feature::{Feature, Registry, Scores, Slot};
use crate::decode::options::TranslationOption;

pub struct Length {
    words: Slot,
    phrases: Slot,
    deletions: Slot,
}

impl Length {
    pub fn new(slots: &mut Registry) -> Self {
        Self {
            words: slots.add("words", 1.0),
            phrases: slots.add("phrases", -0.2),
            deletions: slots.add("deletions", -0.5),
        }
    }
}

impl Feature for Length {
    type Prepared = ();
    type State = ();

    fn prepare(&self, option: &TranslationOption, scores: &mut Scores) {
        scores.add(self.words, option.target.words.len() as f32);
        scores.add(self.phrases, 1.0);
        scores.add(self.deletions, f32::from(option.target.words.is_empty()));
    }
}
