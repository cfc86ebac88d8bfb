//! Weight updates: Muon (Jordan and others 2024) for the matrices, AdamW for the embedding tables.

use super::matrix::Matrix;
use super::product::{Precision, add_product, add_transposed_product, product};
use crate::neural::math::{self, vectorised};

const MUON_MOMENTUM: f32 = 0.95;
const MUON_DECAY: f32 = 0.08;
const ADAM_MOMENTA: (f32, f32) = (0.9, 0.99);
const ADAM_DECAY: f32 = 0.1;
/// Odd polynomials `ax + bx^3 + cx^5` that, one after another, take singular values to about one.
const NEWTON_SCHULZ: [[f32; 3]; 4] =
    [[3.9505, -6.3029, 2.6377], [3.7418, -5.5913, 2.3037], [2.8769, -3.1427, 1.2046], [2.8366, -3.0525, 1.2012]];

/// Moves `weights` along the orthogonalised momentum.
pub fn muon(weights: &mut Matrix, momentum: &mut Matrix, gradient: &Matrix, rate: f32, precision: Precision) {
    let mut update = gradient.clone();
    vectorised(
        #[inline(always)]
        || {
            for (momentum, update) in momentum.iter_mut().zip(update.iter_mut()) {
                *momentum = MUON_MOMENTUM * *momentum + *update;
                *update += MUON_MOMENTUM * *momentum;
            }
        },
    );
    let widening = (weights.columns as f32 / weights.rows as f32).max(1.0).sqrt();
    let update = if weights.rows < weights.columns {
        orthogonalise(update.transposed(), precision).transposed()
    } else {
        orthogonalise(update, precision)
    };
    vectorised(
        #[inline(always)]
        || {
            math::scale(weights, 1.0 - rate * MUON_DECAY);
            math::add_scaled(weights, -rate * widening, &update);
        },
    );
}

/// Brings the singular values of a square or tall matrix near one.
fn orthogonalise(mut matrix: Matrix, precision: Precision) -> Matrix {
    let size = matrix.columns;
    for (round, [linear, cubic, quintic]) in NEWTON_SCHULZ.into_iter().enumerate() {
        let mut gram = Matrix::zeros(size, size);
        add_transposed_product(&mut gram, &matrix, &precision.operand(&matrix));
        if round == 0 {
            bound_singular_values(&mut matrix, &mut gram);
        }
        let mut polynomial = gram.clone();
        math::scale(&mut polynomial, cubic / quintic);
        add_product(&mut polynomial, &gram, &precision.operand(&gram));
        math::scale(&mut polynomial, quintic);
        (0..size).for_each(|at| polynomial.row_mut(at)[at] += linear);
        matrix = product(&matrix, &precision.operand(&polynomial));
    }
    matrix
}

/// Scales columns so that no singular value is above one. Gershgorin's bound is tighter than the
/// usual Frobenius norm, which saves a round.
fn bound_singular_values(matrix: &mut Matrix, gram: &mut Matrix) {
    let mut factors = vec![1e-20_f32; gram.columns];
    for row in gram.chunks_exact(gram.columns) {
        factors.iter_mut().zip(row).for_each(|(sum, value)| *sum += value.abs());
    }
    factors.iter_mut().for_each(|sum| *sum = 0.99 / sum.sqrt());
    for row in matrix.chunks_exact_mut(factors.len()).chain(gram.chunks_exact_mut(factors.len())) {
        row.iter_mut().zip(&factors).for_each(|(value, factor)| *value *= factor);
    }
    factors.iter().enumerate().for_each(|(row, &factor)| math::scale(gram.row_mut(row), factor));
}

/// One AdamW update. `moments` has the means in its upper half and the mean squares in its lower.
pub fn adam(weights: &mut [f32], moments: &mut [f32], gradient: &[f32], rate: f32, step: u32) {
    let (first, second) = ADAM_MOMENTA;
    let unbias = |momentum: f32| 1.0 - libm::powf(momentum, (step + 1) as f32);
    let stride = rate * unbias(second).sqrt() / unbias(first);
    let (means, squares) = moments.split_at_mut(weights.len());
    vectorised(
        #[inline(always)]
        || {
            for (((weight, mean), square), gradient) in weights.iter_mut().zip(means).zip(squares).zip(gradient) {
                *mean = first * *mean + (1.0 - first) * gradient;
                *square = second * *square + (1.0 - second) * gradient * gradient;
                *weight = *weight * (1.0 - rate * ADAM_DECAY) - stride * *mean / (square.sqrt() + 1e-6);
            }
        },
    );
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn orthogonalised_columns_are_nearly_orthonormal() {
        let matrix = Matrix::random(96, 32, 50.0, &mut fastrand::Rng::with_seed(2));
        let columns = orthogonalise(matrix, Precision::fine()).transposed();
        for (first, second) in (0..32).flat_map(|first| (0..32).map(move |second| (first, second))) {
            let expected = f32::from(first == second);
            assert!((math::dot(columns.row(first), columns.row(second)) - expected).abs() < 0.15);
        }
    }
}
