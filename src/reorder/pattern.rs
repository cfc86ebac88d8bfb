//! The four ways in which consecutive target phrases can lie in the source (Nagata et al. 2006, section 3).

use std::ops::Range;

use serde::{Deserialize, Serialize};

/// Where a phrase's source lies relative to the source of the phrase before it in the target.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Pattern {
    /// Directly after it.
    #[serde(rename = "MA")]
    MonotoneAdjacent,
    /// After it, with a gap.
    #[serde(rename = "MG")]
    MonotoneGap,
    /// Directly before it.
    #[serde(rename = "RA")]
    ReverseAdjacent,
    /// Before it, with a gap.
    #[serde(rename = "RG")]
    ReverseGap,
}

impl Pattern {
    /// All four, in the order of their discriminants.
    pub const ALL: [Self; 4] = [Self::MonotoneAdjacent, Self::MonotoneGap, Self::ReverseAdjacent, Self::ReverseGap];

    /// The pattern between two source spans. A sentence's first phrase follows `0..0`.
    #[inline]
    pub fn between(previous: &Range<usize>, current: &Range<usize>) -> Self {
        if current.start == previous.end {
            Self::MonotoneAdjacent
        } else if current.start > previous.end {
            Self::MonotoneGap
        } else if current.end == previous.start {
            Self::ReverseAdjacent
        } else {
            Self::ReverseGap
        }
    }
}
