//! Taggers and dependency parsers: averaged perceptrons over hashed features. See `docs/parsers.md`.

#[cfg(not(target_arch = "wasm32"))]
mod accuracy;
mod conllu;
mod english;
mod japanese;
mod linear;
mod parser;
#[cfg(not(target_arch = "wasm32"))]
mod perceptron;
mod tree;
#[cfg(not(target_arch = "wasm32"))]
mod treebank;

pub use conllu::to_conllu;
pub(crate) use linear::{atom, mix};
pub use parser::Parser;
pub use tree::{Relation, Tree};
#[cfg(not(target_arch = "wasm32"))]
pub use {
    accuracy::Accuracy,
    english::wordnet::WordList,
    treebank::{GoldSentence, TreebankError, read_treebank},
};
