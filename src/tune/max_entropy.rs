//! Maximum class posterior training on n-best lists (Och and Ney 2002, section 4).
//!
//! The candidates with the fewest word errors against any reference stand in for the references.
//! GIS needs features that are not negative and have a bounded sum, so each is measured from its
//! least value in the list, which leaves the posterior as it is. The slack feature is left out,
//! as Curran and Clark (2003) show that it may be.

use super::geometry::{Geometry, add_scaled, dot, moved, narrow, scaled, sum, widen};
use super::lbfgs;
use super::pool::{List, Pool};

/// Keeps the update finite for a feature that no stand-in has, without moving the fixed point.
const FLOOR: f64 = 1e-9;

/// The training criterion: the mean log posterior of a sentence's stand-in references.
pub fn log_posterior(pool: &Pool, weights: &[f32]) -> f64 {
    criterion(pool, &observed(pool), weights).0
}

/// Runs Generalized Iterative Scaling, and shows `each_iteration` its number, from 1, and its weights.
pub fn gis(pool: &Pool, start: &[f32], iterations: usize, mut each_iteration: impl FnMut(usize, &[f32])) -> Vec<f32> {
    let size = start.len();
    let least = pool.map(|list| {
        (0..size)
            .map(|feature| list.rows().map(|row| row[feature]).fold(f32::MAX, f32::min).into())
            .collect::<Vec<f64>>()
    });
    let mean_least = mean(&least, size);
    let typical = moved(&mean(&pool.map(|list| list.mix(evenly(0..list.bleu.len()))), size), &mean_least, -1.0);
    // In units of its typical size, no one feature makes the bound large and every step small.
    let units: Vec<_> = typical.iter().map(|&size| if size > FLOOR { 1.0 / size.max(0.5) } else { 0.0 }).collect();
    let lists = pool.lists();
    let totals = lists
        .iter()
        .zip(&least)
        .flat_map(|(list, least)| list.rows().map(|row| dot(&moved(&widen(row), least, -1.0), &units)));
    let bound = totals.fold(FLOOR, f64::max);

    let observed = observed(pool);
    let wanted = moved(&observed, &mean_least, -1.0);
    let mut weights = widen(start);
    for iteration in 1..=iterations {
        let (_, shortfall) = criterion(pool, &observed, &narrow(&weights));
        for (feature, weight) in weights.iter_mut().enumerate() {
            let expected = wanted[feature] - shortfall[feature];
            *weight += units[feature] / bound * libm::log(wanted[feature].max(FLOOR) / expected.max(FLOOR));
        }
        each_iteration(iteration, &narrow(&weights));
    }
    narrow(&weights)
}

/// Maximises the same criterion as [`gis`] with L-BFGS, in tens of passes where that takes thousands.
pub(super) fn optimise(pool: &Pool, start: &[f32]) -> Vec<f32> {
    let (geometry, observed) = (Geometry::of(pool), observed(pool));
    let at = |step: &[f64]| narrow(&moved(&widen(start), &geometry.to_weights(step), 1.0));
    at(&lbfgs::maximise(vec![0.0; start.len()], 100, 1e-8, |step| {
        let (value, gradient) = criterion(pool, &observed, &at(step));
        (value, geometry.whiten(&gradient))
    }))
}

/// The criterion and its gradient, which is the observed features less the expected.
fn criterion(pool: &Pool, observed: &[f64], weights: &[f32]) -> (f64, Vec<f64>) {
    let lists = pool.map(|list| {
        let (posterior, log_total) = list.posterior(weights);
        (log_total, list.mix(posterior))
    });
    let share = 1.0 / lists.len().max(1) as f64;
    let (mut value, mut gradient) = (dot(observed, &widen(weights)), observed.to_vec());
    for (log_total, expected) in lists {
        value -= share * log_total;
        add_scaled(&mut gradient, &expected, -share);
    }
    (value, gradient)
}

/// The mean features of the stand-in references.
fn observed(pool: &Pool) -> Vec<f64> {
    let stand_ins = |list: &List| {
        let fewest = list.errors.iter().min();
        list.mix(evenly((0..list.errors.len()).filter(|&index| Some(&list.errors[index]) == fewest)))
    };
    mean(&pool.map(stand_ins), pool.dimensions)
}

fn evenly(candidates: impl Iterator<Item = usize> + Clone) -> impl Iterator<Item = (usize, f64)> {
    let share = 1.0 / candidates.clone().count() as f64;
    candidates.map(move |index| (index, share))
}

fn mean(vectors: &[Vec<f64>], size: usize) -> Vec<f64> {
    scaled(&sum(vectors, size), 1.0 / vectors.len().max(1) as f64)
}
