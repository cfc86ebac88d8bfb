//! Minimum error rate training (Och 2003): exact line searches on corpus BLEU.
//!
//! It searches along whitened directions, not single features, and does not restart at random.

use super::geometry::{Geometry, moved, narrow, scaled, widen};
use super::pool::{List, Pool};
use crate::metrics::BleuStats;

const MOST_PASSES: usize = 4;
/// Each search goes no further than this many times its direction, which is about the spread of scores.
const REACH: f64 = 1.0;

pub(super) fn optimise(pool: &Pool, start: &[f32]) -> Vec<f32> {
    let geometry = Geometry::of(pool);
    let axis = |axis: usize| (0..start.len()).map(|index| f64::from(index == axis)).collect::<Vec<_>>();
    let mut directions: Vec<_> = (0..start.len()).map(|index| geometry.to_weights(&axis(index))).collect();
    directions.push(geometry.length_direction());

    let mut weights = widen(start);
    for _ in 0..MOST_PASSES {
        let before = pool.bleu(&narrow(&weights)).score();
        for direction in &directions {
            let spread = Some(geometry.spread(&weights)).filter(|&spread| spread > 1e-9).unwrap_or(1.0);
            weights = line_search(pool, &weights, &scaled(direction, spread));
        }
        if pool.bleu(&narrow(&weights)).score() < before + 0.02 {
            break;
        }
    }
    with_spread_of(start, &weights, &geometry)
}

/// Scales `weights` to spread scores as `start` did, so that a decoder's thresholds keep their meaning.
pub(super) fn with_spread_of(start: &[f32], weights: &[f64], geometry: &Geometry) -> Vec<f32> {
    let (wanted, spread) = (geometry.spread(&widen(start)), geometry.spread(weights));
    narrow(&scaled(weights, if wanted > 1e-9 && spread > 1e-9 { wanted / spread } else { 1.0 }))
}

/// The weights of highest BLEU on the line through `weights` along `direction`.
pub(super) fn line_search(pool: &Pool, weights: &[f64], direction: &[f64]) -> Vec<f64> {
    let (narrow_weights, narrow_direction) = (narrow(weights), narrow(direction));
    let envelopes = pool.map(|list| envelope(list, &narrow_weights, &narrow_direction));
    let mut stats: BleuStats = envelopes.iter().map(|envelope| envelope[0].1).sum();
    let handovers = envelopes.iter().flat_map(|envelope| envelope.windows(2));
    let mut changes: Vec<_> = handovers.map(|pair| (pair[1].0, pair[0].1, pair[1].1)).collect();
    changes.sort_by(|a, b| a.0.total_cmp(&b.0));
    changes.push((REACH, BleuStats::default(), BleuStats::default()));

    let (mut from, mut best) = (-REACH, (f64::MIN, 0.0_f64));
    for (to, leaving, arriving) in changes {
        let distance = if from < 0.0 && to > 0.0 { 0.0 } else { (from + to) / 2.0 };
        let score = stats.score();
        // Rounding would decide whether a narrower interval is hit.
        if to - from > 1e-5 && (score > best.0 || score == best.0 && distance.abs() < best.1.abs()) {
            best = (score, distance);
        }
        (from, stats) = (to, stats + arriving - leaving);
    }
    moved(weights, direction, best.1)
}

/// The candidates that are best somewhere within reach, each with the distance from which it is.
fn envelope(list: &List, weights: &[f32], direction: &[f32]) -> Vec<(f64, BleuStats)> {
    let (heights, slopes) = (widen(&list.scores(weights)), widen(&list.scores(direction)));
    let at_start = |index: usize| heights[index] - REACH * slopes[index];
    let mut best = (0..heights.len()).rev().max_by(|&a, &b| at_start(a).total_cmp(&at_start(b))).unwrap_or(0);
    let mut envelope = vec![(-REACH, list.bleu[best])];
    loop {
        let steeper = (0..heights.len()).filter(|&index| slopes[index] > slopes[best]);
        let crossings = steeper.map(|index| ((heights[best] - heights[index]) / (slopes[index] - slopes[best]), index));
        match crossings.min_by(|a, b| a.0.total_cmp(&b.0)) {
            Some((distance, next)) if distance < REACH => {
                envelope.push((distance.max(envelope[envelope.len() - 1].0), list.bleu[next]));
                best = next;
            }
            _ => return envelope,
        }
    }
}
