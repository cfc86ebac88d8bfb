//! Puts dictionary words into the form that a sentence needs, and takes English words back out of it.

mod english;
mod irregular;
mod japanese;

pub use english::{EnglishForm, english_lemmas, inflect_english};
pub use japanese::{JapaneseForm, inflect_japanese};
