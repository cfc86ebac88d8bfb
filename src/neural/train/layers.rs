//! The row-wise operations of the network, each with its derivative.

use super::matrix::Matrix;
use crate::neural::math::{self, vectorised};

/// A matrix whose groups of values each have a root mean square of one.
pub struct Normalised {
    pub values: Matrix,
    factors: Vec<f32>,
}

impl Normalised {
    pub fn new(mut values: Matrix, group: usize) -> Self {
        let mut factors = vec![0.0; values.len() / group];
        vectorised(
            #[inline(always)]
            || {
                for (group, factor) in values.chunks_exact_mut(group).zip(&mut factors) {
                    *factor = math::normalise(group);
                }
            },
        );
        Self { values, factors }
    }

    /// Turns the gradient of the result into that of the input.
    pub fn backward(&self, gradient: &mut Matrix) {
        let group = self.values.len() / self.factors.len();
        vectorised(
            #[inline(always)]
            || {
                for (index, gradient) in gradient.chunks_exact_mut(group).enumerate() {
                    let (values, factor) = (&self.values[index * group..][..group], self.factors[index]);
                    let along = math::dot(gradient, values) / group as f32;
                    for (gradient, value) in gradient.iter_mut().zip(values) {
                        *gradient = (*gradient - along * value) * factor;
                    }
                }
            },
        );
    }
}

/// A random mask, which is computed again from its seed instead of being stored.
#[derive(Clone, Copy, Default)]
pub struct Dropout {
    pub rate: f32,
    pub seed: u32,
}

impl Dropout {
    /// An independent mask for another place in the network.
    pub fn at(self, place: usize) -> Self {
        Self { seed: fastrand::Rng::with_seed(u64::from(self.seed) << 16 | place as u64).u32(..), ..self }
    }

    /// Masks values or, being its own derivative, their gradients.
    pub fn apply(self, values: &mut [f32]) {
        if self.rate == 0.0 {
            return;
        }
        let (threshold, boost) = ((self.rate * u32::MAX as f32) as u32, 1.0 / (1.0 - self.rate));
        vectorised(
            #[inline(always)]
            || {
                for (index, value) in values.iter_mut().enumerate() {
                    let hash = (index as u32).wrapping_add(self.seed).wrapping_mul(0x9E37_79B1);
                    let hash = (hash ^ hash >> 15).wrapping_mul(0x85EB_CA6B);
                    *value *= if hash < threshold { 0.0 } else { boost };
                }
            },
        );
    }
}

pub fn squared_relu_backward(gradient: &mut [f32], outputs: &[f32]) {
    vectorised(
        #[inline(always)]
        || {
            for (gradient, output) in gradient.iter_mut().zip(outputs) {
                *gradient *= 2.0 * output.sqrt();
            }
        },
    );
}
