//! The number of a conventional dictionary's entries that occur in the sentence pair (Och and Ney 2002, section 3).

use crate::decode::feature::{Feature, Registry, Scores, Slot};
use crate::decode::options::Piece;
use crate::pack::SortedLists;
use crate::text::WordId;

pub struct Dictionary {
    /// The target side of every entry whose source side is in the sentence.
    wanted: Vec<WordId>,
    slot: Slot,
}

impl Dictionary {
    pub fn new(entries: &SortedLists, piece: &Piece, slots: &mut Registry) -> Self {
        let distinct = piece
            .words
            .iter()
            .enumerate()
            .filter(|&(at, word)| word.index() < entries.len() && !piece.words[..at].contains(word));
        let wanted =
            distinct.flat_map(|(_, word)| entries.items().slice(entries.range(word.index()))).map(WordId).collect();
        Self { wanted, slot: slots.add("dictionary-entries", 0.3) }
    }
}

impl Feature for Dictionary {
    type Prepared = ();
    type State = ();

    fn rescore(&self, words: &[WordId], scores: &mut Scores) {
        scores.add(self.slot, self.wanted.iter().filter(|word| words.contains(word)).count() as f32);
    }
}
