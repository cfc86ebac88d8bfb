//! Whether both sentences have the same number of verb groups (Och and Ney 2002, equation 12).

use crate::decode::VerbGroups;
use crate::decode::feature::{Feature, Registry, Scores, Slot};
use crate::decode::options::Piece;
use crate::text::WordId;

pub struct SameVerbGroups<'a> {
    in_source: usize,
    is_target_verb: &'a [bool],
    slot: Slot,
}

impl<'a> SameVerbGroups<'a> {
    pub fn new(verbs: &'a VerbGroups, piece: &Piece, slots: &mut Registry) -> Self {
        Self {
            in_source: groups(&piece.words, &verbs.source),
            is_target_verb: &verbs.target,
            slot: slots.add("same-verb-groups", 0.1),
        }
    }
}

impl Feature for SameVerbGroups<'_> {
    type Prepared = ();
    type State = ();

    fn rescore(&self, words: &[WordId], scores: &mut Scores) {
        scores.add(self.slot, f32::from(groups(words, self.is_target_verb) == self.in_source));
    }
}

/// A group is a run of verbs and auxiliaries.
fn groups(words: &[WordId], is_verb: &[bool]) -> usize {
    words.split(|word| is_verb.get(word.index()) != Some(&true)).filter(|run| !run.is_empty()).count()
}
