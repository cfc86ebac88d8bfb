//! What a training run can be told.

use serde::{Deserialize, Serialize};

use crate::neural::shape::Shape;

/// The recipe of a training run.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Settings {
    /// The network's sizes.
    pub shape: Shape,
    /// The most subword pieces for the first language and for the second.
    pub pieces: [usize; 2],
    /// The number of updates.
    pub steps: u32,
    /// Sentence pairs in an update, half of them in each direction.
    pub batch: usize,
    /// The peak learning rate of the matrices.
    pub matrix_rate: f32,
    /// The peak learning rate of the embeddings.
    pub embedding_rate: f32,
    /// The steps over which the rates rise to their peak.
    pub warm_up: u32,
    /// The share of the steps, at the end, over which the rates fall to zero.
    pub cool_down: f32,
    /// The share of the steps, at the end, that score every piece instead of a sample.
    pub exact_softmax: f32,
    /// The share of each block's output that is dropped.
    pub dropout: f32,
    /// The steps at which dropout starts and stops. Early on it only slows learning, and the last steps
    /// fit the network as it will be used.
    pub dropout_steps: [u32; 2],
    /// Pairs from the word list that are added to each update.
    pub terms: usize,
    /// The step at which the word list joins in.
    pub terms_from: u32,
    /// The bits that each weight is rounded to, from 4 to 8.
    pub bits: u32,
    /// The seed of all that is random.
    pub seed: u64,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            shape: Shape::default(),
            pieces: [5120, 4096],
            steps: 5700,
            batch: 512,
            matrix_rate: 0.01,
            embedding_rate: 0.004,
            warm_up: 100,
            cool_down: 0.54,
            exact_softmax: 0.06,
            dropout: 0.1,
            dropout_steps: [1500, 4300],
            terms: 128,
            terms_from: 3100,
            bits: 7,
            seed: 1,
        }
    }
}

impl Settings {
    /// The default recipe, shortened to about eight passes over a corpus of so many pairs.
    pub fn for_corpus(pairs: usize) -> Self {
        let full = Self::default();
        let batch = (pairs / 256).clamp(64, full.batch);
        let steps = (16 * pairs / batch).clamp(200, full.steps as usize) as u32;
        let shorten = |step: u32| step * steps / full.steps;
        Self {
            steps,
            batch,
            terms: batch / 4,
            dropout_steps: full.dropout_steps.map(shorten),
            terms_from: shorten(full.terms_from),
            ..full
        }
    }

    pub(super) fn validate(&self) -> Result<(), String> {
        self.shape.validate()?;
        let rates = [self.matrix_rate, self.embedding_rate, self.dropout];
        let checks = [
            (self.pieces.iter().all(|pieces| (64..=32_768).contains(pieces)), "pieces must be from 64 to 32768"),
            ((4..=65_536).contains(&self.batch), "batch must be from 4 to 65536"),
            (self.terms <= 65_536, "terms must be at most 65536"),
            ((4..=8).contains(&self.bits), "bits must be from 4 to 8"),
            (self.steps > 0, "steps must be at least 1"),
            (rates.iter().all(|rate| (0.0..1.0).contains(rate)), "rates and dropout must be at least 0 and below 1"),
            ((0.0..=1.0).contains(&self.cool_down), "cool-down must be from 0 to 1"),
        ];
        checks.iter().find(|(holds, _)| !holds).map_or(Ok(()), |(_, rule)| Err((*rule).to_owned()))
    }

    /// Whether `step` scores only a sample of the rarer pieces.
    pub(super) fn samples_softmax(&self, step: u32) -> bool {
        (self.steps - step) as f32 > self.steps as f32 * self.exact_softmax
    }

    /// The share of the peak learning rates that `step` uses.
    pub(super) fn pace(&self, step: u32) -> f32 {
        let rising = (step + 1) as f32 / self.warm_up as f32;
        let falling = (self.steps - step) as f32 / (self.steps as f32 * self.cool_down);
        rising.min(falling).min(1.0)
    }
}
