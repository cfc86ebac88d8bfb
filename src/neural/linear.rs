//! A matrix of weights of up to 8 bits.

use serde::{Deserialize, Serialize};

use super::kernel::{self, PANEL};
use super::math::{self, ROUNDER, vectorised};
use super::wide;

/// Inputs are rounded to 12 bits, so that 2,048 products cannot overflow a sum.
const INPUT_LEVELS: f32 = 2047.0;

/// Maps rows of inputs to rows of outputs.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Linear {
    /// For each output, the size of one step of its weights.
    steps: Vec<f32>,
    /// Signed bytes, in the kernel's order.
    #[serde(with = "serde_bytes")]
    weights: Vec<u8>,
    /// The weights before rounding, output by output, when the cost of rounding is being measured.
    #[cfg(not(target_arch = "wasm32"))]
    #[serde(skip)]
    unrounded: Option<Vec<f32>>,
}

/// Rows of inputs, rounded once for any number of matrices.
pub struct Rows {
    steps: Vec<f32>,
    levels: Vec<i16>,
}

impl Rows {
    pub fn new(values: &[f32], width: usize) -> Self {
        let (mut steps, mut levels) = (vec![0.0; values.len() / width], vec![0; values.len()]);
        vectorised(
            #[inline(always)]
            || {
                for ((values, levels), step) in
                    values.chunks_exact(width).zip(levels.chunks_exact_mut(width)).zip(&mut steps)
                {
                    *step = wide::largest_bits(values, u32::MAX >> 1).max(1e-10) / INPUT_LEVELS;
                    let factor = 1.0 / *step;
                    wide::low_bits(levels, values, |value| value * factor + ROUNDER);
                }
            },
        );
        Self { steps, levels }
    }

    /// The rows of `values`, each scaled to a root mean square of one.
    pub fn normalised(values: &[f32], width: usize) -> Self {
        let mut values = values.to_vec();
        math::normalise_each(&mut values, width);
        Self::new(&values, width)
    }
}

impl Linear {
    /// Rounds `weights`, which are given output by output, to `bits` bits.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn new(weights: &[f32], depth: usize, bits: u32, keep_unrounded: bool) -> Self {
        let levels = ((1 << (bits - 1)) - 1) as f32;
        let step_of = |row: &[f32]| row.iter().fold(1e-10_f32, |peak, weight| peak.max(weight.abs())) / levels;
        let steps: Vec<_> = weights.chunks_exact(depth).map(step_of).collect();
        let mut bytes = vec![0; weights.len()];
        for (at, weight) in weights.iter().enumerate() {
            bytes[place(at / depth, at % depth, depth)] = ((weight / steps[at / depth]).round() as i8).cast_unsigned();
        }
        Self { steps, weights: bytes, unrounded: keep_unrounded.then(|| weights.to_vec()) }
    }

    /// Whether it has these sizes, and steps that keep every result finite.
    pub fn fits(&self, inputs: usize, outputs: usize) -> bool {
        (self.steps.len(), self.weights.len()) == (outputs, inputs * outputs)
            && self.steps.iter().all(|step| (0.0..=1.0).contains(step))
    }

    fn depth(&self) -> usize {
        self.weights.len() / self.steps.len()
    }

    /// Each row's outputs, end to end.
    pub fn apply(&self, rows: &Rows) -> Vec<f32> {
        #[cfg(not(target_arch = "wasm32"))]
        if let Some(weights) = &self.unrounded {
            return self.apply_unrounded(weights, rows);
        }
        let mut outputs = vec![0.0; rows.steps.len() * self.steps.len()];
        kernel::multiply(bytemuck::cast_slice(&self.weights), &rows.levels, self.depth(), &mut outputs);
        vectorised(
            #[inline(always)]
            || {
                for (outputs, &row_step) in outputs.chunks_exact_mut(self.steps.len()).zip(&rows.steps) {
                    wide::combine(outputs, &self.steps, |output, step| output * (step * row_step));
                }
            },
        );
        outputs
    }

    #[cfg(not(target_arch = "wasm32"))]
    fn apply_unrounded(&self, weights: &[f32], rows: &Rows) -> Vec<f32> {
        let mut outputs = Vec::new();
        for (levels, step) in rows.levels.chunks_exact(self.depth()).zip(&rows.steps) {
            let inputs: Vec<_> = levels.iter().map(|&level| f32::from(level) * step).collect();
            outputs.extend(weights.chunks_exact(self.depth()).map(|weights| math::dot(weights, &inputs)));
        }
        outputs
    }

    /// The weights of one output, which in an embedding table are a piece's vector.
    pub fn weights_of(&self, output: usize) -> impl Iterator<Item = f32> {
        let depth = self.depth();
        (0..depth).map(move |input| {
            #[cfg(not(target_arch = "wasm32"))]
            if let Some(weights) = &self.unrounded {
                return weights[output * depth + input];
            }
            f32::from(self.weights[place(output, input, depth)].cast_signed()) * self.steps[output]
        })
    }
}

fn place(output: usize, input: usize, depth: usize) -> usize {
    output / PANEL * PANEL * depth + input / 2 * 2 * PANEL + output % PANEL * 2 + input % 2
}
