//! Distance-based distortion (Koehn, Och and Marcu 2003), which is also Och and Ney's alignment model.

use std::ops::Range;

use crate::decode::feature::{Feature, Frontier, Registry, Scores, Slot};

pub struct Distortion(Slot);

impl Distortion {
    pub fn new(slots: &mut Registry) -> Self {
        Self(slots.add("distortion", 0.05))
    }
}

impl Feature for Distortion {
    type Prepared = ();
    type State = ();

    #[inline]
    fn place(&self, from: Frontier, source: &Range<usize>, _: (&(), &()), scores: &mut Scores) {
        scores.add(self.0, -(source.start.abs_diff(from.last_end) as f32));
    }
}
