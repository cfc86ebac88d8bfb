//! Dictionary, thesaurus, transliteration and numerals.
//!
//! A [`Lexicon`] turns these into [`Suggestion`]s, which every engine takes, and a [`Glossary`] does
//! the same for the user's own terms. [`correspondences`] finds the same knowledge in a sentence pair.

mod correspond;
mod dictionary;
mod fallback;
mod front;
mod glossary;
mod inflect;
mod numerals;
mod script;
mod suggestion;
pub mod transfer;
mod transliterate;

pub use correspond::{Correspondence, correspondences};
pub use dictionary::{Concept, ConceptId, Dictionary, Entry, Gloss, Meaning, Relation, Sense, WordClass};
#[cfg(not(target_arch = "wasm32"))]
pub use dictionary::{DictionaryBuilder, SourceError};
pub use front::Lexicon;
pub use glossary::Glossary;
pub use inflect::{EnglishForm, JapaneseForm, english_lemmas, inflect_english, inflect_japanese};
pub use numerals::{NumeralType, read_japanese_number, read_number};
pub use suggestion::{Origin, Suggestion};
pub use transliterate::{romanise, sound_similarity};
