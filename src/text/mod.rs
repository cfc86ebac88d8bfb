//! Raw text to tokens and back, keeping offsets.
//!
//! Every language shares the first steps: protected spans are set aside, the rest is normalised,
//! and that is cut into numbers, punctuation and runs of letters. A [`Language`] then cuts the runs
//! into words. Get one from [`load_language`].

mod corpus;
mod english;
mod generic;
mod japanese;
mod join;
mod language;
mod model;
mod normalise;
mod number;
mod protect;
mod scan;
mod script;
mod sentences;
mod strings;
mod token;
mod truecase;
mod vocabulary;

pub use corpus::{Bitext, Corpus};
#[cfg(not(target_arch = "wasm32"))]
pub use japanese::train::{AnalyserError, train_analyser};
pub use language::{Detokenized, Language};
#[cfg(not(target_arch = "wasm32"))]
pub use model::train_language;
pub use model::{TextModel, load_language, part_name};
pub use normalise::normalise;
pub use token::{Pos, Span, Token, TokenKind};
pub use vocabulary::{Vocabulary, WordId};
