//! The `<language>.text` part, and the choice of a [`Language`] for it.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::english::English;
use super::generic::Generic;
use super::japanese::{Dictionary, Japanese};
use super::script::Scripts;
use super::truecase::Truecaser;
use super::{Detokenized, Language, Span, Token};
use crate::pack::{PackError, Part, Store};

/// What tokenizing a language needs: its scripts and truecaser, or the Japanese dictionary.
#[derive(Debug, Serialize, Deserialize)]
pub struct TextModel(pub(super) Contents);

#[derive(Debug, Serialize, Deserialize)]
pub(super) enum Contents {
    Words(Scripts, Truecaser),
    Japanese(Box<Dictionary>),
}

impl Part for TextModel {
    const KIND: &'static [u8; 4] = b"TEXT";
    const COMPRESSION: i32 = 11;

    fn validate(&self) -> Result<(), String> {
        let is_valid = match &self.0 {
            Contents::Words(_, truecaser) => truecaser.is_valid(),
            Contents::Japanese(dictionary) => dictionary.is_valid(),
        };
        if is_valid { Ok(()) } else { Err("its tables do not match each other".to_owned()) }
    }
}

impl TextModel {
    /// The tokenizer of the language `code` that uses this model.
    pub fn language(self: Arc<Self>, code: &str) -> Arc<dyn Language> {
        Arc::new(Loaded { code: code.to_owned(), model: self })
    }
}

/// Owns a model that both directions of translation share, and lends it to the language's rules.
struct Loaded {
    code: String,
    model: Arc<TextModel>,
}

impl Loaded {
    fn with<T>(&self, action: impl FnOnce(&dyn Language) -> T) -> T {
        match &self.model.0 {
            Contents::Japanese(dictionary) => action(&Japanese { dictionary }),
            Contents::Words(_, truecaser) if self.code == "en" => action(&English { truecaser }),
            Contents::Words(scripts, truecaser) => action(&Generic { code: &self.code, scripts: *scripts, truecaser }),
        }
    }
}

impl Language for Loaded {
    fn code(&self) -> &str {
        &self.code
    }

    fn sentences(&self, text: &str) -> Vec<Span> {
        self.with(|language| language.sentences(text))
    }

    fn tokenize(&self, sentence: &str) -> Vec<Token> {
        self.with(|language| language.tokenize(sentence))
    }

    fn detokenize(&self, words: &[Token]) -> Detokenized {
        self.with(|language| language.detokenize(words))
    }

    fn sentence_separator(&self) -> &'static str {
        self.with(|language| language.sentence_separator())
    }

    fn script_share(&self, text: &str) -> f32 {
        self.with(|language| language.script_share(text))
    }
}

/// The name of a language's part, such as `ja.text`.
pub fn part_name(code: &str) -> String {
    format!("{code}.text")
}

/// The language `code`. If `store` has no part for it, case is left as written and Japanese is cut
/// into characters.
pub fn load_language(code: &str, store: &Store) -> Result<Arc<dyn Language>, PackError> {
    let untrained = || Arc::new(TextModel(Contents::Words(Scripts::ALL, Truecaser::default())));
    Ok(store.shared_optional(&part_name(code))?.unwrap_or_else(untrained).language(code))
}

/// The sealed part for the language `code`, learned from raw sentences.
///
/// Japanese cannot be learned from raw text, so its part is copied from `shipped`.
#[cfg(not(target_arch = "wasm32"))]
pub fn train_language(code: &str, sentences: &[&str], shipped: &Store) -> Result<Vec<u8>, PackError> {
    if code == "ja" {
        return Ok(shipped.sealed(&part_name(code))?.into_owned());
    }
    let scripts = Scripts::used_in(sentences);
    let cut = |sentence: &&str| {
        if code == "en" { English::cut(sentence, &|_| true) } else { Generic::cut(sentence, scripts) }
    };
    Ok(crate::pack::seal(&TextModel(Contents::Words(scripts, Truecaser::train(sentences.iter().map(cut))))))
}
