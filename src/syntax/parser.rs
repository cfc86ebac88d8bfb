//! The one type through which every language is tagged and parsed.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Tree, english::English, japanese::Japanese};
use crate::pack::{PackError, Part, Store};
use crate::text::Token;

/// A trained tagger and dependency parser for one language.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Parser(Model);

#[derive(Clone, Debug, Serialize, Deserialize)]
enum Model {
    English(Box<English>),
    Japanese(Japanese),
}

impl Parser {
    /// The name of a language's parser in a model folder.
    pub fn part_name(code: &str) -> String {
        format!("{code}.parser")
    }

    /// The parser for a language, if the store has one.
    pub fn load(code: &str, store: &Store) -> Result<Option<Arc<Self>>, PackError> {
        store.shared_optional(&Self::part_name(code))
    }

    /// Fills in each token's lemma and tags. Japanese tokens have theirs from the tokenizer.
    pub fn tag(&self, tokens: &mut [Token]) {
        if let Model::English(english) = &self.0 {
            english.tag(tokens);
        }
    }

    /// Tags a sentence and finds its tree, in time linear in its length.
    pub fn parse(&self, tokens: &mut [Token]) -> Tree {
        match &self.0 {
            Model::English(english) => english.parse(tokens),
            Model::Japanese(japanese) => japanese.parse(tokens),
        }
    }
}

#[cfg(not(target_arch = "wasm32"))]
mod training {
    use super::{Model, Parser};
    use crate::syntax::{GoldSentence, TreebankError, WordList, english, japanese};
    use crate::text::Language;

    impl Parser {
        /// Learns English from Universal Dependencies trees, some of which must have Penn tags.
        pub fn train_english(treebank: &[GoldSentence], words: &WordList) -> Result<Self, TreebankError> {
            Ok(Self(Model::English(Box::new(english::train::train(treebank, words)?))))
        }

        /// Learns Japanese as `language` cuts it. Some of the trees must have bunsetsu.
        pub fn train_japanese(treebank: &[GoldSentence], language: &dyn Language) -> Result<Self, TreebankError> {
            Ok(Self(Model::Japanese(japanese::train::train(treebank, language)?)))
        }
    }
}

impl Part for Parser {
    const KIND: &'static [u8; 4] = b"PARS";
    const COMPRESSION: i32 = 11;

    fn validate(&self) -> Result<(), String> {
        match &self.0 {
            Model::English(english) => english.validate(),
            Model::Japanese(_) => Ok(()),
        }
    }
}
