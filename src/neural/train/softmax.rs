//! The loss. For most of a run it scores the common pieces, the expected ones and a sample of the
//! rest, weighted to stand for them all, which takes three quarters off the output layer's cost.

use fastrand::Rng;

use super::matrix::Matrix;
use crate::neural::math::{self, vectorised};
use crate::neural::shape::ALIGNMENT;
use crate::neural::subwords::Piece;

const ALWAYS_ONE_IN: usize = 10;
const SAMPLE_ONE_IN: usize = 6;

/// The pieces that one batch is scored against.
pub struct Softmax {
    pieces: Vec<Piece>,
    /// How many pieces of the whole table each of `pieces` stands for.
    multiples: Vec<f32>,
    /// Where in `pieces` each position's right answer is.
    answers: Vec<usize>,
    /// The probability that label smoothing gives to each piece of the table, and to all together.
    smoothing: (f32, f32),
}

impl Softmax {
    /// Scores the whole of a table of `rows` pieces.
    pub fn exact(expected: &[Piece], rows: usize, smoothing: f32) -> Self {
        let (pieces, answers) =
            ((0..rows as u16).map(Piece).collect(), expected.iter().map(|piece| piece.index()).collect());
        Self { pieces, multiples: vec![1.0; rows], answers, smoothing: (smoothing / rows as f32, smoothing) }
    }

    /// Scores part of a table whose pieces are `ranking`, commonest first.
    pub fn sampled(expected: &[Piece], ranking: &[Piece], smoothing: f32, random: &mut Rng) -> Self {
        let (mut pieces, mut places) = (Vec::new(), vec![None; ranking.len()]);
        let mut place_of = |&piece: &Piece| {
            *places[piece.index()].get_or_insert_with(|| {
                pieces.push(piece);
                pieces.len() - 1
            })
        };
        let mut answers: Vec<_> =
            expected.iter().chain(&ranking[..ranking.len() / ALWAYS_ONE_IN]).map(&mut place_of).collect();
        answers.truncate(expected.len());
        let mut rest: Vec<_> = ranking.iter().copied().filter(|piece| places[piece.index()].is_none()).collect();
        random.shuffle(&mut rest);
        let total = (pieces.len() + rest.len().div_ceil(SAMPLE_ONE_IN)).next_multiple_of(ALIGNMENT);
        let mut multiples = vec![1.0; pieces.len()];
        multiples.resize(total, rest.len() as f32 / (total - pieces.len()) as f32);
        pieces.extend(&rest[..total - pieces.len()]);
        Self { pieces, multiples, answers, smoothing: (smoothing / ranking.len() as f32, smoothing) }
    }

    /// The rows of `table` that are scored.
    pub fn gather(&self, table: &Matrix) -> Matrix {
        let mut rows = Matrix::scratch(self.pieces.len(), table.columns);
        for (row, piece) in self.pieces.iter().enumerate() {
            rows.row_mut(row).copy_from_slice(table.row(piece.index()));
        }
        rows
    }

    /// Adds the gradient of the gathered rows to that of the table.
    pub fn scatter(&self, rows: &Matrix, table: &mut Matrix) {
        for (row, piece) in self.pieces.iter().enumerate() {
            math::add(table.row_mut(piece.index()), rows.row(row));
        }
    }

    /// Replaces `scores` with the gradient of the label-smoothed loss. Returns the unsmoothed loss, summed.
    pub fn loss(&self, scores: &mut Matrix) -> f64 {
        let (floor, smoothing) = self.smoothing;
        let mut loss = 0.0;
        vectorised(
            #[inline(always)]
            || {
                for (row, &answer) in self.answers.iter().enumerate() {
                    let scores = scores.row_mut(row);
                    let peak = math::peak(scores);
                    let right = scores[answer] - peak;
                    for (score, multiple) in scores.iter_mut().zip(&self.multiples) {
                        *score = math::exp(*score - peak) * multiple;
                    }
                    let total = math::sum(scores);
                    loss += f64::from(libm::logf(total) - right);
                    let share = 1.0 / total;
                    for (score, multiple) in scores.iter_mut().zip(&self.multiples) {
                        *score = *score * share - floor * multiple;
                    }
                    scores[answer] -= 1.0 - smoothing;
                }
            },
        );
        loss
    }
}
