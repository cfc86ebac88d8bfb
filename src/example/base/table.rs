//! Sentences as numbered items, in a stream of bytes that compresses well.

use std::hash::Hash;
use std::ops::Range;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};
use serde_bytes::{ByteBuf, Bytes};

use crate::pack::Offsets;

/// A first byte below this is a whole number.
const ONE_BYTE: usize = 160;
/// A first byte below this is followed by one more, and any other by two.
const TWO_BYTES: usize = 248;
const SHORT_NUMBERS: usize = ONE_BYTE + ((TWO_BYTES - ONE_BYTE) << 8);
const MAX_ITEMS: usize = SHORT_NUMBERS + ((256 - TWO_BYTES) << 16);

/// A list of numbers for each sentence. Small numbers take fewer bytes.
#[derive(Clone, Debug, Default)]
pub struct Stream {
    bytes: Vec<u8>,
    ends: Vec<u32>,
}

impl Stream {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    fn push(&mut self, numbers: impl Iterator<Item = usize>) {
        for number in numbers {
            if let Some(long) = number.checked_sub(SHORT_NUMBERS) {
                self.bytes.extend([(TWO_BYTES + (long >> 16)) as u8, (long >> 8) as u8, long as u8]);
            } else if let Some(short) = number.checked_sub(ONE_BYTE) {
                self.bytes.extend([(ONE_BYTE + (short >> 8)) as u8, short as u8]);
            } else {
                self.bytes.push(number as u8);
            }
        }
        self.ends.push(self.bytes.len() as u32);
    }

    /// A bound on the length of a sentence's list.
    pub fn most_items(&self, sentence: usize) -> usize {
        self.range(sentence).len()
    }

    fn range(&self, sentence: usize) -> Range<usize> {
        sentence.checked_sub(1).map_or(0, |before| self.ends[before] as usize)..self.ends[sentence] as usize
    }

    fn get(&self, sentence: usize) -> impl Iterator<Item = usize> {
        let mut bytes = self.bytes[self.range(sentence)].iter().map(|&byte| usize::from(byte));
        std::iter::from_fn(move || match bytes.next()? {
            first @ ..ONE_BYTE => Some(first),
            first @ ..TWO_BYTES => Some(ONE_BYTE + (((first - ONE_BYTE) << 8) | bytes.next()?)),
            first => Some(SHORT_NUMBERS + (((first - TWO_BYTES) << 16) | (bytes.next()? << 8) | bytes.next()?)),
        })
    }
}

impl Serialize for Stream {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let lists = Offsets::from_lengths((0..self.len()).map(|sentence| self.range(sentence).len()));
        (Bytes::new(&self.bytes), lists).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Stream {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (bytes, lists) = <(ByteBuf, Offsets)>::deserialize(deserializer)?;
        if lists.total() != bytes.len() {
            return Err(D::Error::custom("the examples' lengths do not add up"));
        }
        Ok(Self { bytes: bytes.into_vec(), ends: lists.ranges().map(|range| range.end as u32).collect() })
    }
}

/// Distinct items, and each sentence as their numbers.
#[derive(Clone, Debug)]
pub struct Table<T> {
    pub items: Vec<T>,
    pub stream: Stream,
    /// The items' numbers, for adding sentences. It is not stored, and catches up when it is needed.
    numbers: FxHashMap<T, usize>,
}

impl<T> Default for Table<T> {
    fn default() -> Self {
        Self::new(Vec::new(), Stream::default())
    }
}

impl<T> Table<T> {
    pub fn new(items: Vec<T>, stream: Stream) -> Self {
        Self { items, stream, numbers: FxHashMap::default() }
    }

    pub fn has_room_for(&self, count: usize) -> bool {
        self.items.len() + count <= MAX_ITEMS
    }

    /// The numbers of a sentence's items. A number of no item, in a damaged file, ends the sentence.
    pub fn numbers(&self, sentence: usize) -> impl Iterator<Item = usize> {
        self.stream.get(sentence).take_while(|&number| number < self.items.len())
    }

    pub fn get(&self, sentence: usize) -> impl Iterator<Item = &T> {
        self.numbers(sentence).map(|number| &self.items[number])
    }
}

impl<T: Clone + Eq + Hash> Table<T> {
    pub fn push(&mut self, sentence: &[T]) {
        let unnumbered = self.items.iter().enumerate().skip(self.numbers.len());
        self.numbers.extend(unnumbered.map(|(number, item)| (item.clone(), number)));
        self.stream.push(sentence.iter().map(|item| {
            self.numbers.get(item).copied().unwrap_or_else(|| {
                self.numbers.insert(item.clone(), self.items.len());
                self.items.push(item.clone());
                self.items.len() - 1
            })
        }));
    }

    /// Gives the frequent items the small numbers, and returns each item's new number. Those that are about
    /// equally rare are put in the order of `key`, which compresses better.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn compact<K: Ord>(&mut self, key: impl Fn(&T) -> K) -> Vec<usize> {
        use std::cmp::Reverse;
        let mut counts = vec![0_u32; self.items.len()];
        (0..self.stream.len()).flat_map(|sentence| self.numbers(sentence)).for_each(|number| counts[number] += 1);
        let mut order: Vec<usize> = (0..counts.len()).collect();
        order.sort_by_key(|&old| Reverse(counts[old]));
        if let Some(rest) = order.get_mut(ONE_BYTE..) {
            rest.sort_by_cached_key(|&old| (Reverse(counts[old].ilog2()), key(&self.items[old])));
        }
        let mut renumbered = vec![0; order.len()];
        order.iter().enumerate().for_each(|(new, &old)| renumbered[old] = new);
        let mut stream = Stream::default();
        (0..self.stream.len()).for_each(|sentence| stream.push(self.numbers(sentence).map(|old| renumbered[old])));
        *self = Self::new(order.into_iter().map(|old| self.items[old].clone()).collect(), stream);
        renumbered
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_at_the_edges_of_each_length_read_back() {
        let numbers = [0, ONE_BYTE - 1, ONE_BYTE, SHORT_NUMBERS - 1, SHORT_NUMBERS, MAX_ITEMS - 1];
        let mut stream = Stream::default();
        stream.push(numbers.into_iter());
        assert_eq!(stream.bytes.len(), 12);
        assert!(stream.get(0).eq(numbers));
    }
}
