//! The HMM's model of word order: how far the link moves from one produced word to the next.
//!
//! The distance depends on the classes of those two produced words, so that the model can learn, say,
//! that a noun stays beside its article while anything may happen after a comma.

use serde::{Deserialize, Serialize};

/// The most word classes that a model of word order may have.
pub const MAX_CLASSES: usize = 64;
/// Jumps of this many words or more share one bucket each way.
const REACH: usize = 10;
const BUCKETS: usize = 2 * REACH + 1;
/// The number of distances over which an outermost bucket's probability is taken to spread.
#[cfg(not(target_arch = "wasm32"))]
const FAR_SPREAD: f32 = 6.0;
/// How many observations the distribution over all classes is worth beside a class pair's own.
#[cfg(not(target_arch = "wasm32"))]
const SMOOTHING: f32 = 50.0;

/// The weight of each distance, for each pair of classes. The sentence boundary is one more class.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Jumps {
    classes: usize,
    weights: Vec<[f32; BUCKETS]>,
}

impl Jumps {
    /// Whether these are sane weights for this many classes.
    pub fn fits(&self, classes: usize) -> bool {
        let are_sane = self.weights.as_flattened().iter().all(|weight| (1e-5..=1.0).contains(weight));
        self.classes == classes && self.weights.len() == (classes + 1) * (classes + 1) && are_sane
    }

    /// The context of the jump to word `to` of a sentence with these classes, or to its end.
    pub fn context(&self, classes: &[u8], to: usize) -> usize {
        let class = |at: usize| classes.get(at).map_or(self.classes, |&class| usize::from(class));
        class(to.wrapping_sub(1)) * (self.classes + 1) + class(to)
    }

    /// Fills `kernel` with the weights of the distances from `1 - given` upwards.
    pub fn unroll(&self, context: usize, given: usize, kernel: &mut [f32]) {
        let weights = &self.weights[context];
        let (before, skipped) = ((given - 1).saturating_sub(REACH), REACH.saturating_sub(given - 1));
        let (far_back, rest) = kernel.split_at_mut(before);
        let (near, far_ahead) = rest.split_at_mut((BUCKETS - skipped).min(rest.len()));
        far_back.fill(weights[0]);
        near.copy_from_slice(&weights[skipped..][..near.len()]);
        far_ahead.fill(weights[BUCKETS - 1]);
    }
}

/// Expected numbers of jumps.
#[derive(Clone, Debug)]
pub struct JumpCounts(Jumps);

impl JumpCounts {
    #[cfg(not(target_arch = "wasm32"))]
    pub fn new(classes: usize) -> Self {
        Self(Jumps { classes, weights: vec![[0.0; BUCKETS]; (classes + 1) * (classes + 1)] })
    }

    /// Adds counts that are laid out as [`Jumps::unroll`] lays out weights.
    pub fn add(&mut self, context: usize, given: usize, counts: impl Iterator<Item = f32>) {
        let buckets = &mut self.0.weights[context];
        for (at, count) in counts.enumerate() {
            buckets[(at + 1 + REACH).saturating_sub(given).min(BUCKETS - 1)] += count;
        }
    }

    #[cfg(not(target_arch = "wasm32"))]
    pub fn merge(&mut self, other: &Self) {
        let pairs = self.0.weights.as_flattened_mut().iter_mut().zip(other.0.weights.as_flattened());
        pairs.for_each(|(sum, count)| *sum += count);
    }

    /// Smoothed relative frequencies.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn estimate(mut self) -> Jumps {
        let mut overall = [1.0; BUCKETS];
        for counts in &self.0.weights {
            overall.iter_mut().zip(counts).for_each(|(sum, count)| *sum += count);
        }
        let prior = SMOOTHING / overall.iter().sum::<f32>();
        for counts in &mut self.0.weights {
            let total = counts.iter().sum::<f32>() + SMOOTHING;
            for (count, overall) in counts.iter_mut().zip(overall) {
                *count = ((*count + prior * overall) / total).max(1e-4);
            }
            counts[0] /= FAR_SPREAD;
            counts[BUCKETS - 1] /= FAR_SPREAD;
        }
        self.0
    }
}
