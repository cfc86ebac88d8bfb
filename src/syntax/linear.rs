//! Linear classifiers over hashed features (Weinberger and others 2009).
//!
//! A feature's hash picks a place in one table, and the weights for its classes lie side by side
//! from there. No feature is stored, and all arithmetic is on integers, so every platform agrees.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};
use serde_bytes::ByteBuf;

use crate::pack::PackedInts;

/// The most classes that a classifier may have.
pub const MAX_CLASSES: usize = 128;
const MAX_BITS: u32 = 23;

/// A number that stands for a string in features.
pub fn atom(text: &str) -> u32 {
    text.bytes().fold(0x811c_9dc5, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193))
}

/// One number that stands for several.
#[inline(always)]
pub fn mix(seed: u32, atoms: &[u32]) -> u32 {
    const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
    let start = u64::from(seed).wrapping_add(1).wrapping_mul(ODD);
    (atoms.iter().fold(start, |hash, &atom| (hash.rotate_left(23) ^ u64::from(atom)).wrapping_mul(ODD)) >> 32) as u32
}

/// The features of one decision.
#[derive(Clone, Debug, Default)]
pub struct Features(Vec<u32>);

impl Features {
    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// Adds the next template's feature. A template is known by its place in the order.
    #[inline(always)]
    pub fn add(&mut self, atoms: &[u32]) {
        self.0.push(mix(self.0.len() as u32, atoms));
    }

    /// Adds a member of a set of varying size. Sets come after all templates.
    #[inline]
    pub fn add_to_set(&mut self, set: u32, atoms: &[u32]) {
        self.0.push(mix(!set, atoms));
    }

    /// Where each feature's weights start in a table of `2^bits` places.
    #[inline]
    pub fn places(&self, bits: u32) -> impl Iterator<Item = usize> {
        self.0.iter().map(move |hash| (hash >> (32 - bits)) as usize)
    }
}

/// Replaces `features` with one for each conjunction of atoms. Unrolled, hashing is several times faster.
macro_rules! conjoin {
    ($features:expr; $([$($atom:expr),*]),* $(,)?) => {
        $features.clear();
        $($features.add(&[$($atom),*]);)*
    };
}
pub(super) use conjoin;

/// Weights, finished or still being learnt.
pub trait Classifier {
    /// The scores of the first `N` classes.
    fn scores<const N: usize>(&self, features: &Features) -> [i32; N];
}

/// The first of the highest scores.
pub fn best(scores: &[i32]) -> usize {
    let highest = scores.iter().max();
    scores.iter().position(|score| Some(score) == highest).unwrap_or(0)
}

/// Finished weights, one byte each. Only those that are not zero are stored on disk.
#[derive(Clone, Debug)]
pub struct Weights {
    pub(super) bits: u32,
    /// `2^bits + MAX_CLASSES` long.
    pub(super) table: Vec<i8>,
}

impl Classifier for Weights {
    #[inline]
    fn scores<const N: usize>(&self, features: &Features) -> [i32; N] {
        let mut scores = [0_i16; N];
        for place in features.places(self.bits) {
            let weights = &self.table[place..place + N];
            for class in 0..N {
                scores[class] = scores[class].saturating_add(weights[class].into());
            }
        }
        scores.map(i32::from)
    }
}

impl Serialize for Weights {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (mut gaps, mut values, mut next) = (Vec::new(), Vec::new(), 0);
        for (place, &weight) in self.table.iter().enumerate().filter(|(_, weight)| **weight != 0) {
            gaps.push((place - next) as u32);
            values.push(weight.cast_unsigned());
            next = place + 1;
        }
        (self.bits, PackedInts::new(&gaps), ByteBuf::from(values)).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Weights {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (bits, gaps, values) = <(u32, PackedInts, ByteBuf)>::deserialize(deserializer)?;
        if !(1..=MAX_BITS).contains(&bits) {
            return Err(D::Error::custom("a weight table has an impossible size"));
        }
        let mut table = vec![0; (1 << bits) + MAX_CLASSES];
        let mut next = 0_usize;
        for (gap, value) in gaps.iter().zip(values) {
            let place = next.saturating_add(gap as usize);
            *table.get_mut(place).ok_or_else(|| D::Error::custom("a weight lies outside its table"))? =
                value.cast_signed();
            next = place + 1;
        }
        Ok(Self { bits, table })
    }
}
