//! Integer arrays that are laid out for the compressor on disk and for the processor in memory.
//!
//! On disk the values are split into byte planes: all the low bytes, then all the next bytes.
//! Brotli codes each plane near its entropy, which it cannot do once values straddle bytes.

use std::ops::Range;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};
use serde_bytes::{ByteBuf, Bytes};

const PADDING: usize = 3;

/// A read-only array of `u32`, each held in as few bytes as the largest needs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PackedInts {
    width: usize,
    len: usize,
    /// Little-endian values, padded so that every one can be read as four bytes.
    bytes: Vec<u8>,
}

impl PackedInts {
    /// Packs `values`.
    pub fn new(values: &[u32]) -> Self {
        let largest = values.iter().copied().max().unwrap_or(0);
        let width = (largest.max(1).ilog2() / 8 + 1) as usize;
        let mut bytes = vec![0; values.len() * width + PADDING];
        // Each value's spare high bytes are overwritten by the next.
        for (index, value) in values.iter().enumerate() {
            *bytes[index * width..].first_chunk_mut().expect("the padding leaves room") = value.to_le_bytes();
        }
        Self { width, len: values.len(), bytes }
    }

    /// The number of values.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no values.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The value at `index`. Panics past the end, like a slice.
    #[inline(always)]
    pub fn get(&self, index: usize) -> u32 {
        let at = index * self.width;
        let word: [u8; 4] = self.bytes[at..at + 4].try_into().expect("the range is four long");
        u32::from_le_bytes(word) & (u32::MAX >> (32 - 8 * self.width))
    }

    /// The values in `range`.
    pub fn slice(&self, range: Range<usize>) -> impl ExactSizeIterator<Item = u32> + Clone {
        range.map(|index| self.get(index))
    }

    /// All the values.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = u32> + Clone {
        self.slice(0..self.len)
    }

    /// Whether every value is below `bound`, as indexes into another array must be.
    pub fn all_below(&self, bound: usize) -> bool {
        self.iter().all(|value| (value as usize) < bound)
    }

    /// The index of `value` within `range`, whose values must be sorted.
    #[inline]
    pub fn find(&self, range: Range<usize>, value: u32) -> Option<usize> {
        let (mut base, mut size) = (range.start, range.len());
        while size > 1 {
            let half = size / 2;
            base = std::hint::select_unpredictable(self.get(base + half) <= value, base + half, base);
            size -= half;
        }
        (size == 1 && self.get(base) == value).then_some(base)
    }
}

impl Default for PackedInts {
    fn default() -> Self {
        Self::new(&[])
    }
}

impl FromIterator<u32> for PackedInts {
    fn from_iter<I: IntoIterator<Item = u32>>(values: I) -> Self {
        Self::new(&values.into_iter().collect::<Vec<_>>())
    }
}

impl Serialize for PackedInts {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let plane = |byte: usize| (0..self.len).map(|index| self.bytes[index * self.width + byte]).collect::<Vec<_>>();
        (0..self.width).map(|byte| ByteBuf::from(plane(byte))).collect::<Vec<_>>().serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for PackedInts {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let planes = Vec::<&Bytes>::deserialize(deserializer)?;
        let (width, len) = (planes.len(), planes.first().map_or(0, |plane| plane.len()));
        if !(1..=4).contains(&width) || planes.iter().any(|plane| plane.len() != len) {
            return Err(D::Error::custom("an array's byte planes do not match"));
        }
        let mut bytes = vec![0; len * width + PADDING];
        for (byte, plane) in planes.iter().enumerate() {
            for (index, &plane_byte) in plane.iter().enumerate() {
                bytes[index * width + byte] = plane_byte;
            }
        }
        Ok(Self { width, len, bytes })
    }
}
