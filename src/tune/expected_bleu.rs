//! Annealed minimum-risk training (Smith and Eisner 2006) of the BLEU of expected counts (Rosti et al. 2011).
//!
//! Temperature is set by holding the spread of scores fixed, not by an entropy term. A prior keeps
//! the weights near those that made the lists, since the lists say little about anywhere else.

use rayon::prelude::*;

use super::geometry::{Geometry, add_scaled, dot, moved, narrow, scaled, sum, widen};
use super::{Pool, lbfgs, mert};

/// The standard deviation of log probabilities within a list, at each stage of annealing.
const SHARPNESS: [f64; 3] = [2.0, 5.0, 12.0];
const STEPS_PER_STAGE: usize = 20;
/// The cost in log BLEU of a unit squared step in whitened coordinates.
const PRIOR: f64 = 0.02;
/// The range of length ratios over which the corner of the brevity penalty is rounded.
const CORNER: f64 = 0.004;
const COUNTS: usize = 9;

pub(super) fn optimise(pool: &Pool, start: &[f32]) -> Vec<f32> {
    let geometry = Geometry::of(pool);
    let start_spread = Some(geometry.spread(&widen(start))).filter(|&spread| spread > 1e-9).unwrap_or(1.0);
    let centre = scaled(&widen(start), 1.0 / start_spread);
    let at = |step: &[f64]| moved(&centre, &geometry.to_weights(step), 1.0);

    let mut step = vec![0.0; start.len()];
    if geometry.spread(&centre) < 0.5 {
        // Weights that rank nothing have no direction to hold on to, so take one from the gradient.
        step = geometry.whiten(&log_bleu(pool, start).1);
        step = scaled(&step, 1.0 / dot(&step, &step).sqrt().max(1e-12));
    }
    for sharpness in SHARPNESS {
        step = lbfgs::maximise(step, STEPS_PER_STAGE, 1e-5, |step| {
            let weights = at(step);
            let spread = geometry.spread(&weights).max(1e-9);
            let (value, mut gradient) = log_bleu(pool, &narrow(&scaled(&weights, sharpness / spread)));
            let outward = dot(&gradient, &weights) / (spread * spread);
            add_scaled(&mut gradient, &geometry.times_covariance(&weights), -outward);
            let gradient = geometry.whiten(&scaled(&gradient, sharpness / spread));
            (value - PRIOR * dot(step, step), moved(&gradient, step, -2.0 * PRIOR))
        });
    }
    // The expected length is not quite that of the best candidates, so settle length on the true BLEU.
    let weights = mert::line_search(pool, &at(&step), &geometry.length_direction());
    mert::with_spread_of(start, &weights, &geometry)
}

/// The log of the BLEU of the counts expected under `weights`, and its gradient.
fn log_bleu(pool: &Pool, weights: &[f32]) -> (f64, Vec<f64>) {
    let expectations = pool.map(|list| {
        let (posterior, _) = list.posterior(weights);
        let mut counts = [0.0; COUNTS];
        posterior.iter().for_each(|&(index, share)| add_scaled(&mut counts, &list.bleu[index].to_array(), share));
        (posterior, counts)
    });
    let (value, slopes) = smooth_log_bleu(&sum(expectations.iter().map(|list| list.1), COUNTS));
    let gradients: Vec<_> = (pool.lists().into_par_iter().zip(&expectations).with_min_len(32))
        .map(|(list, (posterior, counts))| {
            let mean_gain = dot(&slopes, counts);
            let advantage = |index: usize| dot(&slopes, &list.bleu[index].to_array()) - mean_gain;
            list.mix(posterior.iter().map(|&(index, share)| (index, share * advantage(index))))
        })
        .collect();
    (value, sum(gradients, weights.len()))
}

/// Log BLEU of matches, totals and reference length, and its slope in each.
fn smooth_log_bleu(counts: &[f64]) -> (f64, [f64; COUNTS]) {
    let counts: Vec<_> = counts.iter().map(|count| count + 0.1).collect();
    let (mut value, mut slopes) = (0.0, [0.0; COUNTS]);
    for order in 0..4 {
        value += libm::log(counts[order] / counts[4 + order]) / 4.0;
        slopes[order] = 0.25 / counts[order];
        slopes[4 + order] = -0.25 / counts[4 + order];
    }
    let (length, reference_length) = (counts[4], counts[8]);
    let shortfall = reference_length / length - 1.0;
    let rounded = libm::hypot(shortfall, CORNER);
    let steepness = (1.0 + shortfall / rounded) / 2.0;
    slopes[4] += steepness * reference_length / (length * length);
    slopes[8] = -steepness / length;
    (value - (shortfall + rounded) / 2.0, slopes)
}
