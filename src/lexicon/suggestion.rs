//! Translations of single spans that reach every engine from outside its own model.

use std::ops::Range;

use serde::{Deserialize, Serialize};

/// Where a piece of a translation came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Origin {
    /// The phrase table.
    Phrase,
    /// An alignment template over word classes.
    Template,
    /// A sentence of the example base.
    Example,
    /// The neural model.
    Neural,
    /// The user's translation memory.
    Memory,
    /// The user's glossary.
    Glossary,
    /// The user's choice among the alternatives for a phrase.
    Chosen,
    /// The dictionary.
    Dictionary,
    /// A guess from the word's sound.
    Transliteration,
    /// A number, rewritten by rule.
    Number,
    /// Text that comes through byte for byte.
    Protected,
    /// A word with no translation, copied as it is.
    Unknown,
}

/// A translation for a run of source tokens.
#[derive(Clone, Debug, PartialEq)]
pub struct Suggestion {
    /// The source tokens that it translates.
    pub source: Range<usize>,
    /// Target words, cut as the target language's tokenizer would cut them.
    pub words: Vec<String>,
    /// Where it came from.
    pub origin: Origin,
    /// Whether these tokens may be translated in no other way than by a forced suggestion. Forced
    /// suggestions either have the same `source`, and are then alternatives, or do not overlap.
    pub forced: bool,
    /// Its natural-log probability among the suggestions for the same tokens.
    pub log_prob: f32,
}
