//! Raw text to tokens and back, keeping offsets.

mod corpus;
mod language;
mod token;
mod vocabulary;

pub use corpus::{Bitext, Corpus};
pub use language::{Detokenized, Language};
pub use token::{Pos, Span, Token, TokenKind};
pub use vocabulary::{Vocabulary, WordId};
