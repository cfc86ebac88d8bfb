//! The forward and backward passes over a batch of examples.

use std::ops::Range;

use rayon::prelude::*;

use super::attention::{Attention, Windows};
use super::layers::{self, Dropout, Normalised};
use super::matrix::Matrix;
use super::product::{Operand, Precision, add_product, add_transposed_product, product};
use super::softmax::Softmax;
use crate::neural::math::{self, EMBEDDING_SCALE};
use crate::neural::shape::{Block, BlockKind, Shape};
use crate::neural::subwords::Piece;

/// A source and a target sentence, each ending in the boundary piece.
pub type Example = [Vec<Piece>; 2];

/// Sentences of one language, end to end.
#[derive(Default)]
struct Sequences {
    pieces: Vec<Piece>,
    positions: Vec<usize>,
    /// For each piece, its own sentence: all of a source, or a target up to that piece.
    own: Vec<Range<usize>>,
    /// For each target piece, its source sentence.
    source: Vec<Range<usize>>,
}

/// Examples of one direction.
pub struct Batch {
    /// Which of the two languages is the source.
    from: usize,
    source: Sequences,
    target: Sequences,
    pub expected: Vec<Piece>,
}

impl Batch {
    pub fn new(from: usize, examples: &[Example]) -> Self {
        let (mut source, mut target, mut expected) = (Sequences::default(), Sequences::default(), Vec::new());
        for [input, output] in examples {
            let (window, start) = (source.pieces.len()..source.pieces.len() + input.len(), target.pieces.len());
            source.pieces.extend(input);
            source.positions.extend(0..input.len());
            source.own.extend(vec![window.clone(); input.len()]);
            target.pieces.push(Piece::BOUNDARY);
            target.pieces.extend(&output[..output.len() - 1]);
            target.positions.extend(0..output.len());
            target.own.extend((1..=output.len()).map(|len| start..start + len));
            target.source.extend(vec![window; output.len()]);
            expected.extend(output);
        }
        Self { from, source, target, expected }
    }
}

impl Sequences {
    fn view(&self, kind: BlockKind) -> (&Windows, Option<&[usize]>) {
        if kind == BlockKind::Source { (&self.source, None) } else { (&self.own, Some(&self.positions)) }
    }
}

/// What a block keeps for the backward pass.
struct Trace {
    input: Normalised,
    attention: Option<Attention>,
    /// The input of its last matrix.
    inner: Matrix,
}

/// The weights, laid out for one step. The blocks' matrices come first, then the two embedding tables.
pub struct Network<'a> {
    weights: &'a [Matrix],
    blocks: [Vec<Block>; 2],
    /// For the blocks, and for the output layer.
    precision: [Precision; 2],
    plain: Vec<Operand>,
    transposed: Vec<Operand>,
}

impl<'a> Network<'a> {
    pub fn new(shape: &Shape, weights: &'a [Matrix], precision: [Precision; 2]) -> Self {
        let lay_out = |matrix| (precision[0].operand(matrix), precision[0].operand(&Matrix::transposed(matrix)));
        let (plain, transposed) = weights[..weights.len() - 2].par_iter().map(lay_out).unzip();
        Self { weights, blocks: shape.blocks(), precision, plain, transposed }
    }

    /// The summed loss of `batch`. Its gradient, with label smoothing, is added to `gradients` if given.
    pub fn run(&self, batch: &Batch, dropout: Dropout, softmax: &Softmax, gradients: Option<&mut [Matrix]>) -> f64 {
        let tables = [batch.from, 1 - batch.from].map(|language| self.weights.len() - 2 + language);
        let (encoder, encoded) = self.forward(0, tables[0], &batch.source, None, dropout);
        let (decoder, decoded) = self.forward(1, tables[1], &batch.target, Some(&encoded.values), dropout);
        let table = softmax.gather(&self.weights[tables[1]]);
        let mut scores = product(&decoded.values, &self.precision[1].operand(&table.transposed()));
        let loss = softmax.loss(&mut scores);
        let Some(gradients) = gradients else { return loss };

        let mut to_table = Matrix::zeros(table.rows, table.columns);
        add_transposed_product(&mut to_table, &scores, &self.precision[1].operand(&decoded.values));
        softmax.scatter(&to_table, &mut gradients[tables[1]]);
        let mut to_target = product(&scores, &self.precision[1].operand(&table));
        let mut to_source = Matrix::zeros(encoded.values.rows, encoded.values.columns);
        let mut pass = Backward { network: self, gradients, dropout };
        decoded.backward(&mut to_target);
        for (&block, trace) in self.blocks[1].iter().zip(decoder).rev() {
            let source = (block.kind == BlockKind::Source).then_some((&encoded.values, &mut to_source));
            pass.block(block, &trace, &batch.target, source, &mut to_target);
        }
        pass.embedding(tables[1], &batch.target, to_target);
        encoded.backward(&mut to_source);
        for (&block, trace) in self.blocks[0].iter().zip(encoder).rev() {
            pass.block(block, &trace, &batch.source, None, &mut to_source);
        }
        pass.embedding(tables[0], &batch.source, to_source);
        loss
    }

    fn forward(
        &self,
        stack: usize,
        table: usize,
        sequences: &Sequences,
        encoded: Option<&Matrix>,
        dropout: Dropout,
    ) -> (Vec<Trace>, Normalised) {
        let width = self.weights[table].columns;
        let mut stream = Matrix::zeros(sequences.pieces.len(), width);
        for (row, piece) in sequences.pieces.iter().enumerate() {
            math::add_scaled(stream.row_mut(row), EMBEDDING_SCALE, self.weights[table].row(piece.index()));
        }
        dropout.at(table).apply(&mut stream);
        let run_block = |&Block { kind, first }: &Block| {
            let input = Normalised::new(stream.clone(), width);
            let mut inner = product(&input.values, &self.plain[first]);
            let (mut attention, mut last) = (None, first + 1);
            if kind == BlockKind::FeedForward {
                math::squared_relu(&mut inner);
            } else {
                let seen = encoded.filter(|_| kind == BlockKind::Source).unwrap_or(&input.values);
                let [keys, values] = [1, 2].map(|offset| product(seen, &self.plain[first + offset]));
                let (windows, positions) = sequences.view(kind);
                let (trace, mixed) = Attention::forward([inner, keys, values], windows, positions);
                (attention, inner, last) = (Some(trace), mixed, first + 3);
            }
            let mut output = product(&inner, &self.plain[last]);
            dropout.at(first).apply(&mut output);
            math::add(&mut stream, &output);
            Trace { input, attention, inner }
        };
        let traces = self.blocks[stack].iter().map(run_block).collect();
        (traces, Normalised::new(stream, width))
    }
}

struct Backward<'a> {
    network: &'a Network<'a>,
    gradients: &'a mut [Matrix],
    dropout: Dropout,
}

impl Backward<'_> {
    /// Takes the gradient of the residual stream from after a block to before it.
    fn block(
        &mut self,
        block: Block,
        trace: &Trace,
        sequences: &Sequences,
        source: Option<(&Matrix, &mut Matrix)>,
        to_stream: &mut Matrix,
    ) {
        let (first, input) = (block.first, &trace.input.values);
        let mut to_output = to_stream.clone();
        self.dropout.at(first).apply(&mut to_output);
        let mut to_input;
        if let Some(attention) = &trace.attention {
            let to_mixed = product(&to_output, self.linear(first + 3, &trace.inner, &to_output));
            let (windows, positions) = sequences.view(block.kind);
            let [to_queries, to_keys, to_values] = attention.backward(&trace.inner, &to_mixed, windows, positions);
            to_input = product(&to_queries, self.linear(first, input, &to_queries));
            let (seen, to_seen) = source.unwrap_or((input, &mut to_input));
            add_product(to_seen, &to_keys, self.linear(first + 1, seen, &to_keys));
            add_product(to_seen, &to_values, self.linear(first + 2, seen, &to_values));
        } else {
            let mut to_inner = product(&to_output, self.linear(first + 1, &trace.inner, &to_output));
            layers::squared_relu_backward(&mut to_inner, &trace.inner);
            to_input = product(&to_inner, self.linear(first, input, &to_inner));
        }
        trace.input.backward(&mut to_input);
        math::add(to_stream, &to_input);
    }

    /// Adds to a matrix's gradient, and returns the operand that carries `to_output` back to its input.
    fn linear(&mut self, matrix: usize, input: &Matrix, to_output: &Matrix) -> &Operand {
        add_transposed_product(&mut self.gradients[matrix], input, &self.network.precision[0].operand(to_output));
        &self.network.transposed[matrix]
    }

    fn embedding(&mut self, table: usize, sequences: &Sequences, mut to_stream: Matrix) {
        self.dropout.at(table).apply(&mut to_stream);
        for (row, piece) in sequences.pieces.iter().enumerate() {
            math::add_scaled(self.gradients[table].row_mut(piece.index()), EMBEDDING_SCALE, to_stream.row(row));
        }
    }
}

/// Random weights for a network whose embedding tables have `table_rows` rows.
pub fn initial_weights(shape: &Shape, table_rows: [usize; 2], seed: u64) -> Vec<Matrix> {
    let random = &mut fastrand::Rng::with_seed(seed);
    let matrices = shape.matrices().into_iter().map(|(inputs, outputs)| (inputs, outputs, inputs));
    let tables = table_rows.map(|rows| (rows, shape.width, shape.width));
    matrices
        .chain(tables)
        .map(|(rows, columns, fan)| Matrix::random(rows, columns, 0.6 / (fan as f32).sqrt(), random))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_gradient_matches_a_finite_difference() {
        let shape = Shape { width: 128, hidden: 32, encoder_layers: 1, decoder_layers: 2 };
        let mut weights = initial_weights(&shape, [32, 96], 7);
        let sentence = |pieces: &[u16]| pieces.iter().map(|&piece| Piece(piece)).collect::<Vec<_>>();
        let examples =
            [[sentence(&[5, 9, 20, 0]), sentence(&[40, 3, 0])], [sentence(&[7, 0]), sentence(&[8, 8, 61, 0])]];
        let (batch, dropout) = (Batch::new(0, &examples), Dropout { rate: 0.2, seed: 3 });
        let ranking: Vec<_> = (0..96).map(Piece).collect();
        let softmax = Softmax::sampled(&batch.expected, &ranking, 0.0, &mut fastrand::Rng::with_seed(5));
        let mut gradients: Vec<_> = weights.iter().map(|matrix| Matrix::zeros(matrix.rows, matrix.columns)).collect();
        Network::new(&shape, &weights, [Precision::Single; 2]).run(&batch, dropout, &softmax, Some(&mut gradients));

        let random = &mut fastrand::Rng::with_seed(1);
        for (index, gradient) in gradients.iter().enumerate() {
            // Noise alone would be nearly orthogonal to the gradient, and the slope lost in rounding.
            let length = math::dot(gradient, gradient).sqrt();
            let mut direction = Matrix::random(gradient.rows, gradient.columns, 0.02, random);
            math::add_scaled(&mut direction, 1.0 / length, gradient);
            let mut loss_after = |step: f32| {
                math::add_scaled(&mut weights[index], step, &direction);
                Network::new(&shape, &weights, [Precision::Single; 2]).run(&batch, dropout, &softmax, None)
            };
            let measured = (loss_after(0.002) - loss_after(-0.004)) as f32 / 0.004;
            math::add_scaled(&mut weights[index], 0.002, &direction);
            let computed = math::dot(gradient, &direction);
            assert!((measured / computed - 1.0).abs() < 0.01, "matrix {index}: {measured} is not {computed}");
        }
    }
}
