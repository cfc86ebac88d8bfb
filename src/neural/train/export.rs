//! Turns a checkpoint into the model that translates.

use super::{Checkpoint, Data};
use crate::neural::linear::Linear;
use crate::neural::model::{NeuralModel, Side};
use crate::text::{Corpus, Vocabulary};

impl Checkpoint {
    /// The network with weights of `bits` bits. `data` is what it was trained on, which tells the words that it knows.
    pub fn model(&self, data: Data, bits: u32) -> NeuralModel {
        self.export(data, bits.clamp(2, 8), false)
    }

    /// The network with its 32-bit weights, to measure what rounding costs. Sealing it rounds them.
    pub fn unrounded_model(&self, data: Data) -> NeuralModel {
        self.export(data, 8, true)
    }

    fn export(&self, data: Data, bits: u32, keep_unrounded: bool) -> NeuralModel {
        let (matrices, tables) = self.weights.split_at(self.weights.len() - 2);
        let side = |side: usize| {
            let pairs = data.pairs.iter().chain(data.terms[side]);
            let corpus = Corpus::new(pairs.map(|pair| pair[side].iter().map(|token| &token.form)));
            let (mut words, mut counts) = (Vocabulary::default(), Vec::new());
            for (word, count) in corpus.vocabulary.words().zip(corpus.counts()).take_while(|&(_, count)| count > 1) {
                words.intern(word);
                counts.push(count.min(255) as u8);
            }
            let table = Linear::new(&tables[side], self.shape.width, bits, keep_unrounded);
            Side { subwords: self.subwords[side].clone(), table, words, counts }
        };
        let matrices =
            matrices.iter().map(|matrix| Linear::new(&matrix.transposed(), matrix.rows, bits, keep_unrounded));
        NeuralModel { shape: self.shape, sides: [0, 1].map(side), matrices: matrices.collect() }
    }
}
