//! The bounds of consecutive groups, at little more than two bytes each.

use std::ops::Range;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};

use super::PackedInts;

/// Longer runs would save almost nothing.
const MAX_SHIFT: u32 = 6;

/// Cuts another array into consecutive groups. Stored as group lengths, which compress far better.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Offsets {
    /// The first bound of each run of `2^shift`. The bounds are each group's start, then the last one's end.
    bases: Vec<u32>,
    shift: u32,
    /// Each bound less its run's base.
    rises: Vec<u16>,
}

impl Offsets {
    /// Groups of the given lengths. Panics if they total more than `u32::MAX`.
    pub fn from_lengths(lengths: impl IntoIterator<Item = usize>) -> Self {
        let length = |length| u32::try_from(length).unwrap_or(u32::MAX);
        Self::summing(lengths.into_iter().map(length).collect()).expect("a part holds fewer than 2^32 items")
    }

    fn summing(mut bounds: Vec<u32>) -> Option<Self> {
        let mut end = 0_u32;
        for bound in &mut bounds {
            (*bound, end) = (end, end.checked_add(*bound)?);
        }
        bounds.reserve_exact(1);
        bounds.push(end);
        let fits = |shift: &u32| bounds.chunks(1 << shift).all(|run| run[run.len() - 1] - run[0] <= u16::MAX.into());
        let shift = (1..=MAX_SHIFT).rfind(fits).unwrap_or(0);
        let bases: Vec<u32> = bounds.iter().copied().step_by(1 << shift).collect();
        let rises = bounds.iter().enumerate().map(|(at, bound)| (bound - bases[at >> shift]) as u16).collect();
        Some(Self { bases, shift, rises })
    }

    /// The number of groups.
    pub fn len(&self) -> usize {
        self.rises.len() - 1
    }

    /// Whether there are no groups.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The number of items in all groups together.
    pub fn total(&self) -> usize {
        self.start(self.len())
    }

    /// Where a group's items begin.
    #[inline(always)]
    pub fn start(&self, group: usize) -> usize {
        self.bases[group >> self.shift] as usize + usize::from(self.rises[group])
    }

    /// Where a group's items are.
    #[inline]
    pub fn range(&self, group: usize) -> Range<usize> {
        self.start(group)..self.start(group + 1)
    }

    /// Every group's range, in order.
    pub fn ranges(&self) -> impl ExactSizeIterator<Item = Range<usize>> + Clone {
        (0..self.len()).map(|group| self.range(group))
    }
}

impl Default for Offsets {
    fn default() -> Self {
        Self::from_lengths([])
    }
}

impl Serialize for Offsets {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.ranges().map(|range| range.len() as u32).collect::<PackedInts>().serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Offsets {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let lengths = PackedInts::deserialize(deserializer)?;
        let mut bounds = Vec::with_capacity(lengths.len() + 1);
        bounds.extend(lengths.iter());
        Self::summing(bounds).ok_or_else(|| D::Error::custom("group lengths overflow"))
    }
}
