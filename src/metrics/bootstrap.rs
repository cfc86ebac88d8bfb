//! Paired bootstrap resampling (Koehn 2004), as a two-sided test.

use serde::Serialize;

use super::{Measurement, MetricError};

const SAMPLES: usize = 1000;
const SEED: u64 = 2004;

/// How a system differs from a baseline.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub struct Comparison {
    /// The system's score less the baseline's.
    pub difference: f64,
    /// The 95% confidence interval of the difference.
    pub interval: [f64; 2],
    /// The chance of so large a difference between equally good systems.
    pub p_value: f64,
}

impl Comparison {
    /// Whether the difference is significant at the 5% level.
    pub fn is_significant(&self) -> bool {
        self.p_value < 0.05
    }
}

/// Compares two measurements of one metric on 1,000 resamplings of their test set, always the same ones.
pub fn paired_bootstrap(system: &Measurement, baseline: &Measurement) -> Result<Comparison, MetricError> {
    let count = baseline.sentence_count();
    if system.sentence_count() != count {
        return Err(MetricError::Unequal { found: system.sentence_count(), expected: count });
    }
    let mut random = fastrand::Rng::with_seed(SEED);
    let mut differences: Vec<f64> = (0..SAMPLES)
        .map(|_| {
            let sample: Vec<_> = (0..count).map(|_| random.u32(..count as u32) as usize).collect();
            system.score_of(sample.iter().copied()) - baseline.score_of(sample.iter().copied())
        })
        .collect();
    differences.sort_by(f64::total_cmp);
    let difference = system.score() - baseline.score();
    // Moving the samples so that they centre on zero gives the differences that chance alone would cause.
    let as_large = differences.iter().filter(|&&sampled| (sampled - difference).abs() >= difference.abs()).count();
    Ok(Comparison {
        difference,
        interval: [differences[SAMPLES / 40], differences[SAMPLES - 1 - SAMPLES / 40]],
        p_value: (as_large + 1) as f64 / (SAMPLES + 1) as f64,
    })
}
