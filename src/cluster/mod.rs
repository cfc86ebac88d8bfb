//! Word and phrase classes, found by the exchange algorithm.

#[cfg(not(target_arch = "wasm32"))]
mod exchange;

use serde::{Deserialize, Serialize};

#[cfg(not(target_arch = "wasm32"))]
pub use exchange::{bilingual_classes, word_classes};

use crate::text::WordId;

/// The number of a class of words or phrases.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct ClassId(pub u16);

impl ClassId {
    /// The number as an array index.
    #[inline]
    pub fn index(self) -> usize {
        usize::from(self.0)
    }
}

/// The class of every word of a vocabulary.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Classes {
    count: usize,
    by_word: Vec<ClassId>,
}

impl Classes {
    /// The class of `word`. Panics on an id from a larger vocabulary.
    #[inline]
    pub fn of(&self, word: WordId) -> ClassId {
        self.by_word[word.index()]
    }

    /// Every word's class, in the order of their ids.
    pub fn by_word(&self) -> &[ClassId] {
        &self.by_word
    }

    /// The number of classes. Every class id is below it.
    pub fn count(&self) -> usize {
        self.count
    }
}
