//! N-gram language models.
//!
//! [`NgramModel`] answers queries over numbered symbols, and [`LanguageModel`] adds the words.
//! Estimation (modified Kneser-Ney) is kept apart from querying and stays out of the wasm build.

#[cfg(not(target_arch = "wasm32"))]
mod counts;
#[cfg(not(target_arch = "wasm32"))]
mod entries;
#[cfg(not(target_arch = "wasm32"))]
mod kneser_ney;
mod ngrams;
mod words;

#[cfg(not(target_arch = "wasm32"))]
pub use entries::Entry;
#[cfg(not(target_arch = "wasm32"))]
pub use kneser_ney::Settings;
pub use ngrams::{NgramModel, State, Symbol};
pub use words::LanguageModel;
