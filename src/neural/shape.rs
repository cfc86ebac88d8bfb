//! The network's sizes, and the order of its blocks and matrices.

use serde::{Deserialize, Serialize};

use super::math::HEAD;

/// Every matrix dimension is a multiple of this, so that no kernel needs a ragged edge.
pub const ALIGNMENT: usize = 32;

/// The sizes of the network.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Shape {
    /// The width of a piece's vector: a multiple of 64.
    pub width: usize,
    /// The width inside a feed-forward block: a multiple of 32.
    pub hidden: usize,
    /// The number of encoder layers.
    pub encoder_layers: usize,
    /// The number of decoder layers.
    pub decoder_layers: usize,
}

impl Default for Shape {
    fn default() -> Self {
        Self { width: 256, hidden: 512, encoder_layers: 4, decoder_layers: 2 }
    }
}

/// What a block adds to each piece's vector.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BlockKind {
    /// Attention to the whole of its own sentence. Matrices: query, key, value, output.
    Surroundings,
    /// Attention to itself and the pieces before it. The same matrices.
    Past,
    /// Attention to the encoded source. The same matrices.
    Source,
    /// Two matrices with a squared ReLU between them.
    FeedForward,
}

/// One residual block.
#[derive(Clone, Copy, Debug)]
pub struct Block {
    pub kind: BlockKind,
    /// The index of its first matrix.
    pub first: usize,
}

impl Shape {
    /// Checks that the kernels can run a network of these sizes.
    pub(super) fn validate(&self) -> Result<(), String> {
        let fits = |size: usize, unit: usize| (unit..=2048).contains(&size) && size.is_multiple_of(unit);
        if !fits(self.width, HEAD) || !fits(self.hidden, ALIGNMENT) {
            return Err(format!("width must be a multiple of {HEAD} and hidden of {ALIGNMENT}, both at most 2048"));
        }
        if ![self.encoder_layers, self.decoder_layers].iter().all(|layers| (1..=24).contains(layers)) {
            return Err("the encoder and the decoder must each have 1 to 24 layers".to_owned());
        }
        Ok(())
    }

    /// The encoder's blocks and the decoder's.
    pub(super) fn blocks(&self) -> [Vec<Block>; 2] {
        use BlockKind::{FeedForward, Past, Source, Surroundings};
        let mut next = 0;
        let stacks = [
            [Surroundings, FeedForward].repeat(self.encoder_layers),
            [Past, Source, FeedForward].repeat(self.decoder_layers),
        ];
        stacks.map(|kinds| {
            let place = |kind| {
                let first = next;
                next += if kind == FeedForward { 2 } else { 4 };
                Block { kind, first }
            };
            kinds.into_iter().map(place).collect()
        })
    }

    /// The inputs and outputs of each block's matrices, in order.
    pub(super) fn matrices(&self) -> Vec<(usize, usize)> {
        let sizes = |block: Block| match block.kind {
            BlockKind::FeedForward => vec![(self.width, self.hidden), (self.hidden, self.width)],
            _ => vec![(self.width, self.width); 4],
        };
        self.blocks().into_iter().flatten().flat_map(sizes).collect()
    }
}
