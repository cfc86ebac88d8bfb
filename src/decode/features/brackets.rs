//! Keeps what is in brackets or quotes together: a count of the moves that cross their walls.

use std::ops::Range;

use crate::decode::feature::{Feature, Frontier, Positions, Registry, Scores, Slot};
use crate::decode::guards::enclosures;
use crate::decode::options::Piece;

pub struct Brackets {
    /// Each pair of brackets with its contents.
    zones: Vec<Range<usize>>,
    slot: Slot,
}

impl Brackets {
    pub fn new(piece: &Piece, slots: &mut Registry) -> Self {
        Self { zones: enclosures(piece.tokens), slot: slots.add("bracket-crossings", -10.0) }
    }
}

impl Feature for Brackets {
    type Prepared = ();
    type State = ();

    #[inline]
    fn place(&self, from: Frontier, source: &Range<usize>, _: (&(), &()), scores: &mut Scores) {
        for zone in &self.zones {
            let (whole, left) = (Positions::of(zone).0, from.remaining.0 & Positions::of(zone).0);
            let is_inside = zone.contains(&source.start);
            let crosses = if left == whole {
                is_inside && source.start != zone.start
            } else {
                left != 0 && (!is_inside || source.end == zone.end && left != Positions::of(source).0)
            };
            scores.add(self.slot, f32::from(crosses));
        }
    }
}
