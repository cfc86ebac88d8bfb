//! Dictionary, thesaurus, transliteration and numerals.

mod suggestion;
pub mod transfer;

pub use suggestion::{Origin, Suggestion};
