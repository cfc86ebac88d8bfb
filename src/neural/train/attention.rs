//! Attention and its derivative, over sentences that lie end to end with no padding.

use std::ops::Range;

use super::layers::Normalised;
use super::matrix::Matrix;
use crate::neural::math::{self, ATTENTION_SCALE, HEAD, vectorised};

/// For each query row, the key rows that it sees.
pub type Windows = [Range<usize>];

/// What the backward pass needs of one attention block.
pub struct Attention {
    queries: Normalised,
    keys: Normalised,
    values: Matrix,
    /// By query, then head, then key.
    weights: Vec<f32>,
}

impl Attention {
    /// Mixes the values. `positions` are given when queries and keys are of the same sentences.
    pub fn forward(
        [queries, keys, values]: [Matrix; 3],
        windows: &Windows,
        positions: Option<&[usize]>,
    ) -> (Self, Matrix) {
        let [queries, keys] = [queries, keys].map(|mut matrix| {
            rotate(&mut matrix, positions, 1.0);
            Normalised::new(matrix, HEAD)
        });
        let heads = values.columns / HEAD;
        let mut weights = vec![0.0; windows.iter().map(|window| window.len() * heads).sum()];
        let mut mixed = Matrix::scratch(windows.len(), values.columns);
        vectorised(
            #[inline(always)]
            || {
                let (query_heads, key_heads, value_heads) =
                    (split(&queries.values), split(&keys.values), split(&values));
                let mut rest = weights.as_mut_slice();
                for (at, query) in query_heads.iter().enumerate() {
                    let (window, head) = (windows[at / heads].clone(), at % heads);
                    let scores = rest.split_off_mut(..window.len()).expect("there is a weight for each key");
                    for (score, key) in scores.iter_mut().zip(window) {
                        *score = math::dot(query, &key_heads[key * heads + head]);
                    }
                }
                for weight in &mut weights {
                    *weight = math::exp(*weight * ATTENTION_SCALE);
                }
                let mut rest = weights.as_mut_slice();
                for (at, mixed) in mixed.as_chunks_mut::<HEAD>().0.iter_mut().enumerate() {
                    let (window, head) = (windows[at / heads].clone(), at % heads);
                    let weights = rest.split_off_mut(..window.len()).expect("there is a weight for each key");
                    let share = 1.0 / weights.iter().sum::<f32>();
                    let mut sum = [0.0; HEAD];
                    for (weight, key) in weights.iter_mut().zip(window) {
                        *weight *= share;
                        math::add_scaled(&mut sum, *weight, &value_heads[key * heads + head]);
                    }
                    *mixed = sum;
                }
            },
        );
        (Self { queries, keys, values, weights }, mixed)
    }

    /// The gradients of the queries, keys and values, given the result and its gradient.
    pub fn backward(
        &self,
        mixed: &Matrix,
        gradient: &Matrix,
        windows: &Windows,
        positions: Option<&[usize]>,
    ) -> [Matrix; 3] {
        let (width, heads) = (self.values.columns, self.values.columns / HEAD);
        let mut to_queries = Matrix::scratch(windows.len(), width);
        let [mut to_keys, mut to_values] = [(); 2].map(|()| Matrix::zeros(self.values.rows, width));
        vectorised(
            #[inline(always)]
            || {
                let (queries, keys, values) =
                    (split(&self.queries.values), split(&self.keys.values), split(&self.values));
                let (to_keys, to_values) = (to_keys.as_chunks_mut::<HEAD>().0, to_values.as_chunks_mut::<HEAD>().0);
                let mut weights = self.weights.iter();
                for (at, to_query) in to_queries.as_chunks_mut::<HEAD>().0.iter_mut().enumerate() {
                    let (query, gradient, head) = (queries[at], split(gradient)[at], at % heads);
                    let mean = math::dot(&gradient, &split(mixed)[at]);
                    let mut sum = [0.0; HEAD];
                    for (key, &weight) in windows[at / heads].clone().zip(&mut weights) {
                        let key = key * heads + head;
                        let to_score = weight * (math::dot(&gradient, &values[key]) - mean) * ATTENTION_SCALE;
                        math::add_scaled(&mut to_values[key], weight, &gradient);
                        math::add_scaled(&mut to_keys[key], to_score, &query);
                        math::add_scaled(&mut sum, to_score, &keys[key]);
                    }
                    *to_query = sum;
                }
            },
        );
        for (normalised, gradient) in [(&self.queries, &mut to_queries), (&self.keys, &mut to_keys)] {
            normalised.backward(gradient);
            rotate(gradient, positions, -1.0);
        }
        [to_queries, to_keys, to_values]
    }
}

#[inline(always)]
fn split(matrix: &Matrix) -> &[[f32; HEAD]] {
    matrix.as_chunks().0
}

fn rotate(matrix: &mut Matrix, positions: Option<&[usize]>, direction: f32) {
    vectorised(
        #[inline(always)]
        || {
            for (row, &position) in positions.unwrap_or_default().iter().enumerate() {
                math::rotate(matrix.row_mut(row), position, direction);
            }
        },
    );
}
