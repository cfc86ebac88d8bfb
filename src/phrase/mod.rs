//! What translates what: phrase tables, alignment templates and word co-occurrence.
//!
//! The types here only answer queries. Their estimation is in [`training`].

mod class_map;
mod cooccurrence;
mod table;
mod templates;
#[cfg(not(target_arch = "wasm32"))]
pub mod training;
mod word_lexicon;

pub use class_map::ClassMap;
pub use cooccurrence::{Cooccurrence, Expectations};
pub use table::{
    EntryId, MAX_PHRASE_LEN, PhraseEntry, PhraseScores, PhraseTable, TargetPhrase, Words, linked_positions,
};
pub use templates::{Instance, Templates};
pub use word_lexicon::WordLexicon;
