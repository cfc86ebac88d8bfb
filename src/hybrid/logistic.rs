//! Logistic regression on a few signals.

use serde::{Deserialize, Serialize};

/// A weight for each signal.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Logistic(pub Vec<f32>);

impl Logistic {
    /// The probability of a yes.
    pub fn chance(&self, signals: &[f32]) -> f32 {
        1.0 / (1.0 + libm::expf(-self.0.iter().zip(signals).map(|(weight, signal)| weight * signal).sum::<f32>()))
    }

    /// Maximises the likelihood of `cases`, with a weak pull to zero, by Newton's method.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn fit<const N: usize>(cases: &[([f32; N], bool)]) -> Self {
        const PULL: f64 = 0.05;
        let mut model = Self(vec![0.0; N]);
        for _ in 0..20 {
            let mut slope: [f64; N] = std::array::from_fn(|at| -PULL * f64::from(model.0[at]));
            let mut curvature: [[f64; N]; N] =
                std::array::from_fn(|row| std::array::from_fn(|at| PULL * f64::from(row == at)));
            for (signals, yes) in cases {
                let (chance, signals) = (f64::from(model.chance(signals)), signals.map(f64::from));
                for row in 0..N {
                    slope[row] += (f64::from(*yes) - chance) * signals[row];
                    (0..N).for_each(|at| curvature[row][at] += chance * (1.0 - chance) * signals[row] * signals[at]);
                }
            }
            // The curvature is positive definite, so elimination needs no pivoting.
            for pivot in 0..N {
                for row in (0..N).filter(|&row| row != pivot) {
                    let factor = curvature[row][pivot] / curvature[pivot][pivot];
                    curvature[row] = std::array::from_fn(|at| curvature[row][at] - factor * curvature[pivot][at]);
                    slope[row] -= factor * slope[pivot];
                }
            }
            (0..N).for_each(|at| model.0[at] += (slope[at] / curvature[at][at]) as f32);
        }
        model
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fitted_chances_are_the_observed_shares() {
        let cases: Vec<_> = (0..400).map(|at| ([1.0, (at % 2) as f32], at / 2 % 10 < [2, 9][at % 2])).collect();
        let model = Logistic::fit(&cases);
        assert!((model.chance(&[1.0, 0.0]) - 0.2).abs() < 0.01 && (model.chance(&[1.0, 1.0]) - 0.9).abs() < 0.01);
    }
}
