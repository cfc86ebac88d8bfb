//! An n-gram model together with its words.

use serde::{Deserialize, Serialize};

use super::{NgramModel, Symbol};
use crate::pack::{Part, ensure};
use crate::text::Vocabulary;

/// A word n-gram model: the part `<from>-<to>.lm`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LanguageModel {
    pub(super) vocabulary: Vocabulary,
    pub(super) ngrams: NgramModel,
}

impl LanguageModel {
    /// The name of the part that models the output of a direction.
    pub fn part_name(from: &str, to: &str) -> String {
        format!("{from}-{to}.lm")
    }

    /// The words that the model knows.
    pub fn vocabulary(&self) -> &Vocabulary {
        &self.vocabulary
    }

    /// The model over symbols, for scoring a word at a time.
    pub fn ngrams(&self) -> &NgramModel {
        &self.ngrams
    }

    /// The symbol of `word`, or [`Symbol::UNKNOWN`].
    pub fn symbol(&self, word: &str) -> Symbol {
        self.vocabulary.id(word).map_or(Symbol::UNKNOWN, Symbol::of)
    }

    /// The natural-log probability of a whole sentence, its end included.
    pub fn score_words(&self, words: &[impl AsRef<str>]) -> f32 {
        let symbols = words.iter().map(|word| self.symbol(word.as_ref())).chain([Symbol::END]);
        self.ngrams.score_all(self.ngrams.start(), symbols).0
    }
}

impl Part for LanguageModel {
    const KIND: &'static [u8; 4] = b"NGRM";
    const COMPRESSION: i32 = 10;

    fn validate(&self) -> Result<(), String> {
        let symbols = self.vocabulary.len() + Symbol::MARKERS as usize;
        ensure(self.ngrams.children(0).len() == symbols, "the words do not match the unigrams")
    }
}
