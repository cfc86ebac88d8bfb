//! Real numbers as one-byte codes into a small table of levels.

use serde::{Deserialize, Deserializer, Serialize, de::Error};

const LLOYD_ROUNDS: usize = 30;

/// Up to 256 levels, placed to minimise the squared error on the values that it was fitted to.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Quantiser {
    /// Sorted, finite and never empty.
    levels: Vec<f32>,
}

impl Quantiser {
    /// Fits at most `2^bits` levels to finite `values` by Lloyd's algorithm. Few distinct values stay exact.
    pub fn fit(values: &[f32], bits: u32) -> Self {
        let count = 1_usize << bits.min(8);
        let mut sorted = values.to_vec();
        sorted.sort_unstable_by(f32::total_cmp);
        let mut levels = sorted.clone();
        levels.dedup();
        if levels.len() <= count {
            levels.resize(levels.len().max(1), 0.0);
            return Self { levels };
        }
        let (low, high) = (sorted[0], sorted[sorted.len() - 1]);
        levels = (0..count).map(|level| low + (high - low) * (level as f32 + 0.5) / count as f32).collect();
        let mut sums = vec![0.0_f64];
        sums.extend(sorted.iter().scan(0.0, |sum, &value| {
            *sum += f64::from(value);
            Some(*sum)
        }));
        for _ in 0..LLOYD_ROUNDS {
            let mut start = 0;
            for level in 0..count {
                let border = levels.get(level + 1).map_or(f32::INFINITY, |next| levels[level].midpoint(*next));
                let end = sorted.partition_point(|&value| value <= border).max(start);
                if end > start {
                    levels[level] = ((sums[end] - sums[start]) / (end - start) as f64) as f32;
                }
                start = end;
            }
        }
        Self { levels }
    }

    /// The code of the level nearest to `value`.
    pub fn encode(&self, value: f32) -> u8 {
        let above = self.levels.partition_point(|&level| level < value).min(self.levels.len() - 1);
        let below_is_nearer = above > 0 && value - self.levels[above - 1] < self.levels[above] - value;
        (above - usize::from(below_is_nearer)) as u8
    }

    /// The level that `code` stands for. A code that `encode` never gives reads as zero.
    #[inline]
    pub fn decode(&self, code: u8) -> f32 {
        self.levels.get(usize::from(code)).copied().unwrap_or(0.0)
    }
}

impl<'de> Deserialize<'de> for Quantiser {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let levels = Vec::<f32>::deserialize(deserializer)?;
        if (1..=256).contains(&levels.len()) && levels.iter().all(|level| level.is_finite()) {
            Ok(Self { levels })
        } else {
            Err(D::Error::custom("a quantiser's levels are not 1 to 256 finite numbers"))
        }
    }
}

/// A read-only array of finite reals at one byte each, which compresses to `bits` each or fewer.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct QuantisedFloats {
    quantiser: Quantiser,
    #[serde(with = "serde_bytes")]
    codes: Vec<u8>,
}

impl QuantisedFloats {
    /// Rounds `values` to at most `2^bits` levels.
    pub fn new(values: &[f32], bits: u32) -> Self {
        let quantiser = Quantiser::fit(values, bits);
        Self { codes: values.iter().map(|&value| quantiser.encode(value)).collect(), quantiser }
    }

    /// The number of values.
    pub fn len(&self) -> usize {
        self.codes.len()
    }

    /// Whether there are no values.
    pub fn is_empty(&self) -> bool {
        self.codes.is_empty()
    }

    /// The value at `index`. Panics past the end, like a slice.
    #[inline]
    pub fn get(&self, index: usize) -> f32 {
        self.quantiser.decode(self.codes[index])
    }
}
