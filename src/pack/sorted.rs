//! Many short increasing lists, such as the children of a trie's nodes. Stored as gaps.

use std::ops::Range;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};

use super::{Offsets, PackedInts};

/// Strictly increasing lists of `u32`, laid end to end so that every item has one index.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SortedLists {
    lists: Offsets,
    items: PackedInts,
}

impl SortedLists {
    /// Makes `count` lists from `(list, item)` pairs, which must be sorted and distinct.
    pub fn from_pairs(count: usize, pairs: impl IntoIterator<Item = (u32, u32)>) -> Self {
        let mut lengths = vec![0; count];
        let items = pairs.into_iter().inspect(|&(list, _)| lengths[list as usize] += 1).map(|pair| pair.1).collect();
        Self { lists: Offsets::from_lengths(lengths), items }
    }

    /// The number of lists.
    pub fn len(&self) -> usize {
        self.lists.len()
    }

    /// Whether there are no lists.
    pub fn is_empty(&self) -> bool {
        self.lists.is_empty()
    }

    /// The items of all lists together.
    pub fn items(&self) -> &PackedInts {
        &self.items
    }

    /// The index of a list's first item.
    #[inline(always)]
    pub fn start(&self, list: usize) -> usize {
        self.lists.start(list)
    }

    /// The indexes of a list's items.
    #[inline]
    pub fn range(&self, list: usize) -> Range<usize> {
        self.lists.range(list)
    }

    /// The index of `item`, if `list` has it.
    #[inline]
    pub fn find(&self, list: usize, item: u32) -> Option<usize> {
        self.items.find(self.range(list), item)
    }
}

impl Serialize for SortedLists {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let gaps = self.lists.ranges().flat_map(|range| {
            self.items.slice(range).scan(0, |least, item| Some(item - std::mem::replace(least, item.wrapping_add(1))))
        });
        (&self.lists, gaps.collect::<PackedInts>()).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for SortedLists {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (lists, gaps) = <(Offsets, PackedInts)>::deserialize(deserializer)?;
        if lists.total() != gaps.len() {
            return Err(D::Error::custom("the lists' lengths do not add up"));
        }
        let (mut items, mut at, mut largest) = (vec![0; gaps.len()], 0, 0);
        for list in 1..=lists.len() {
            let (mut least, end) = (0_u64, lists.start(list));
            while at < end {
                least += u64::from(gaps.get(at)) + 1;
                items[at] = (least - 1) as u32;
                at += 1;
            }
            largest = least.max(largest);
        }
        if largest > 1 << 32 {
            return Err(D::Error::custom("a list's items overflow"));
        }
        drop(gaps);
        Ok(Self { lists, items: PackedInts::new(&items) })
    }
}
