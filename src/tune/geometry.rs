//! How the features vary within n-best lists. Features are strongly correlated and differ in scale,
//! so the optimisers move in whitened coordinates, where every direction changes scores equally.

use super::pool::{List, Pool};

/// Added to every variance, so that a feature that seldom varies seldom moves.
const RIDGE: f64 = 0.02;

pub(super) struct Geometry {
    covariance: Vec<Vec<f64>>,
    /// The lower Cholesky factor of the covariance plus the ridge.
    factor: Vec<Vec<f64>>,
    /// Each feature's covariance with the number of words.
    with_length: Vec<f64>,
}

impl Geometry {
    pub(super) fn of(pool: &Pool) -> Self {
        let size = pool.dimensions;
        let moments = pool.map(moments);
        let mean = scaled(&sum(&moments, size * (size + 1)), 1.0 / moments.len().max(1) as f64);
        let covariance: Vec<_> = (0..size).map(|row| mean[row * size..][..size].to_vec()).collect();
        let mut factor = vec![vec![0.0; size]; size];
        for row in 0..size {
            for column in 0..=row {
                let rest = covariance[row][column] - dot(&factor[row][..column], &factor[column][..column]);
                factor[row][column] =
                    if row == column { (rest.max(0.0) + RIDGE).sqrt() } else { rest / factor[column][column] };
            }
        }
        Self { covariance, factor, with_length: mean[size * size..].to_vec() }
    }

    /// The standard deviation of the scores in a list under `weights`.
    pub(super) fn spread(&self, weights: &[f64]) -> f64 {
        dot(weights, &self.times_covariance(weights)).max(0.0).sqrt()
    }

    pub(super) fn times_covariance(&self, vector: &[f64]) -> Vec<f64> {
        self.covariance.iter().map(|row| dot(row, vector)).collect()
    }

    /// The change of weights for a `step` in whitened coordinates.
    pub(super) fn to_weights(&self, step: &[f64]) -> Vec<f64> {
        let mut change = step.to_vec();
        for row in (0..change.len()).rev() {
            let known: f64 = (row + 1..change.len()).map(|later| self.factor[later][row] * change[later]).sum();
            change[row] = (change[row] - known) / self.factor[row][row];
        }
        change
    }

    /// A `gradient` over weights, in whitened coordinates.
    pub(super) fn whiten(&self, gradient: &[f64]) -> Vec<f64> {
        let mut whitened = Vec::with_capacity(gradient.len());
        for (index, (row, value)) in self.factor.iter().zip(gradient).enumerate() {
            whitened.push((value - dot(row, &whitened)) / row[index]);
        }
        whitened
    }

    /// The change of weights that rewards length and as little else as can be: the word penalty, if there is one.
    pub(super) fn length_direction(&self) -> Vec<f64> {
        self.to_weights(&self.whiten(&self.with_length))
    }
}

/// The covariance matrix of one list's features by rows, then their covariances with length.
fn moments(list: &List) -> Vec<f64> {
    let share = 1.0 / list.bleu.len() as f64;
    let mean = list.mix((0..list.bleu.len()).map(|index| (index, share)));
    let mut moments = vec![0.0; mean.len() * (mean.len() + 1)];
    let mut centred = mean.clone();
    for (row, stats) in list.rows().zip(&list.bleu) {
        centred.iter_mut().zip(row.iter().zip(&mean)).for_each(|(to, (&value, mean))| *to = f64::from(value) - mean);
        let factors = centred.iter().copied().chain([f64::from(stats.totals[0])]);
        for (sums, factor) in moments.chunks_exact_mut(mean.len()).zip(factors) {
            add_scaled(sums, &centred, factor * share);
        }
    }
    moments
}

pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

pub(super) fn add_scaled(sum: &mut [f64], vector: &[f64], factor: f64) {
    sum.iter_mut().zip(vector).for_each(|(sum, value)| *sum += factor * value);
}

/// `from` plus `distance` times `direction`.
pub(super) fn moved(from: &[f64], direction: &[f64], distance: f64) -> Vec<f64> {
    from.iter().zip(direction).map(|(from, direction)| from + distance * direction).collect()
}

pub(super) fn scaled(vector: &[f64], factor: f64) -> Vec<f64> {
    vector.iter().map(|value| value * factor).collect()
}

pub(super) fn sum<V: AsRef<[f64]>>(vectors: impl IntoIterator<Item = V>, size: usize) -> Vec<f64> {
    let mut sum = vec![0.0; size];
    vectors.into_iter().for_each(|vector| add_scaled(&mut sum, vector.as_ref(), 1.0));
    sum
}

pub(super) fn widen(weights: &[f32]) -> Vec<f64> {
    weights.iter().copied().map(f64::from).collect()
}

pub(super) fn narrow(weights: &[f64]) -> Vec<f32> {
    weights.iter().map(|&weight| weight as f32).collect()
}
