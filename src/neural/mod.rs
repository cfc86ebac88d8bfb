//! A small Transformer (Vaswani and others 2017, section 3) that translates both ways.
//!
//! It departs from the paper where that learns more from little computing: inputs of blocks, queries
//! and keys are normalised by their root mean square, positions are rotary, the activation is a squared
//! ReLU, and there are no biases. The two languages share every block, and each has one table for its
//! embeddings and its output scores. Slots stand for words that are translated by other means.

#[cfg(target_arch = "x86_64")]
mod instructions;
mod kernel;
mod linear;
mod math;
mod model;
mod search;
mod shape;
mod subwords;
#[cfg(not(target_arch = "wasm32"))]
pub mod train;
mod tree;
mod wide;

pub(crate) use math::MAX_POSITIONS;
pub(crate) use model::Side;
pub use model::{Network, NeuralModel};
pub(crate) use search::{Reward, Search};
pub use shape::Shape;
pub(crate) use subwords::Piece;
pub(crate) use tree::PrefixTree;
