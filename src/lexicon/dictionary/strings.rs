//! The two containers that the dictionary is made of.

use std::ops::Range;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};
use serde_bytes::{ByteBuf, Bytes};

use crate::pack::{Offsets, PackedInts};

/// The most bytes that a string takes from the one before it. The limit bounds what a file can unpack to.
const MOST_SHARED: usize = 30;

/// Sorted strings, numbered in order. On disk each omits the start that it shares with the one before.
#[derive(Clone, Debug, Default)]
pub(super) struct SortedStrings {
    text: String,
    bounds: Offsets,
}

impl SortedStrings {
    #[cfg(not(target_arch = "wasm32"))]
    pub(super) fn new(mut strings: Vec<&str>) -> Self {
        strings.sort_unstable();
        strings.dedup();
        Self { text: strings.concat(), bounds: Offsets::from_lengths(strings.iter().map(|string| string.len())) }
    }

    pub(super) fn len(&self) -> usize {
        self.bounds.len()
    }

    pub(super) fn get(&self, id: usize) -> &str {
        &self.text[self.bounds.range(id)]
    }

    /// The number of strings that sort before `string`.
    pub(super) fn rank(&self, string: &str) -> usize {
        partition_point(self.len(), |id| self.text.as_bytes()[self.bounds.range(id)] < *string.as_bytes())
    }

    pub(super) fn find(&self, string: &str) -> Option<usize> {
        Some(self.rank(string)).filter(|&id| id < self.len() && self.get(id) == string)
    }

    pub(super) fn starting_with(&self, prefix: &str) -> impl Iterator<Item = usize> {
        (self.rank(prefix)..self.len()).take_while(move |&id| self.get(id).starts_with(prefix))
    }
}

impl Serialize for SortedStrings {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (mut shared, mut endings, mut previous) = (Vec::new(), Vec::new(), "");
        for string in (0..self.len()).map(|id| self.get(id)) {
            let same = string.bytes().zip(previous.bytes()).take(MOST_SHARED).take_while(|(a, b)| a == b).count();
            shared.push(same as u8);
            endings.extend(string.bytes().skip(same).chain([b'\n']));
            previous = string;
        }
        (ByteBuf::from(shared), ByteBuf::from(endings)).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for SortedStrings {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (shared, endings) = <(&Bytes, &Bytes)>::deserialize(deserializer)?;
        let damaged = || D::Error::custom("a word list is damaged");
        let size =
            shared.iter().map(|&same| usize::from(same).min(MOST_SHARED) as u64).sum::<u64>() + endings.len() as u64;
        if size > 1 << 30 {
            return Err(damaged());
        }
        let mut text = Vec::with_capacity(size as usize);
        let (mut lengths, mut previous) = (Vec::with_capacity(shared.len() + 1), 0..0);
        for (&same, ending) in shared.iter().zip(endings.split(|&byte| byte == b'\n')) {
            let (same, start) = (usize::from(same), text.len());
            if same > previous.len().min(MOST_SHARED) || ending.len() > 1 << 16 {
                return Err(damaged());
            }
            text.extend_from_within(previous.start..previous.start + same);
            text.extend_from_slice(ending);
            previous = start..text.len();
            lengths.push(previous.len());
        }
        text.shrink_to_fit();
        let (text, bounds) = (String::from_utf8(text).map_err(|_| damaged())?, Offsets::from_lengths(lengths));
        let whole = bounds.ranges().all(|range| text.is_char_boundary(range.start));
        whole.then_some(Self { text, bounds }).ok_or_else(damaged)
    }
}

/// Lists of numbers, laid end to end.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Lists {
    bounds: Offsets,
    items: PackedInts,
}

impl Lists {
    #[cfg(not(target_arch = "wasm32"))]
    pub(super) fn new(lists: &[Vec<u32>]) -> Self {
        let items = lists.iter().flatten().copied().collect();
        Self { bounds: Offsets::from_lengths(lists.iter().map(Vec::len)), items }
    }

    pub(super) fn get(&self, list: usize) -> impl ExactSizeIterator<Item = usize> + Clone {
        self.items.slice(self.bounds.range(list)).map(|item| item as usize)
    }

    /// Whether there are `count` lists, all of items below `bound`.
    pub(super) fn has_shape(&self, count: usize, bound: usize) -> bool {
        self.bounds.len() == count && self.bounds.total() == self.items.len() && self.items.all_below(bound)
    }

    /// For each item below `bound`, the lists that hold it. One counting sort is cheaper than downloading it.
    pub(super) fn inverted(&self, bound: usize) -> Self {
        let mut counts = vec![0_u32; bound];
        self.items.iter().for_each(|item| counts[item as usize] += 1);
        let bounds = Offsets::from_lengths(counts.iter().map(|&count| count as usize));
        let mut lists = vec![0; self.items.len()];
        for list in 0..self.bounds.len() {
            for item in self.get(list) {
                lists[bounds.start(item + 1) - counts[item] as usize] = list as u32;
                counts[item] -= 1;
            }
        }
        Self { bounds, items: PackedInts::new(&lists) }
    }
}

/// The group of `offsets` that `item` is in, and that group's items.
pub(super) fn group_of(offsets: &Offsets, item: usize) -> (usize, Range<usize>) {
    let group = partition_point(offsets.len(), |group| offsets.start(group + 1) <= item);
    (group, offsets.range(group))
}

fn partition_point(len: usize, is_before: impl Fn(usize) -> bool) -> usize {
    let (mut low, mut high) = (0, len);
    while low < high {
        let middle = low.midpoint(high);
        if is_before(middle) { low = middle + 1 } else { high = middle }
    }
    low
}
