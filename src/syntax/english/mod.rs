//! English: a tagger, a lemmatizer, a dependency parser and an arc labeller, run in that order.

mod labeller;
mod lemmas;
mod tagger;
#[cfg(not(target_arch = "wasm32"))]
pub mod train;
mod transitions;
#[cfg(not(target_arch = "wasm32"))]
pub mod wordnet;

use serde::{Deserialize, Serialize};

use self::{labeller::Arcs, lemmas::Lemmatizer, tagger::Word};
use super::{Tree, linear::Weights};
use crate::pack::ensure;
use crate::text::{Pos, Token, TokenKind};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct English {
    tags: Vec<(String, Pos)>,
    lemmatizer: Lemmatizer,
    tagger: Weights,
    parser: Weights,
    labeller: Weights,
}

impl English {
    pub fn validate(&self) -> Result<(), String> {
        let is_valid = (1..=tagger::MAX_TAGS).contains(&self.tags.len()) && self.lemmatizer.is_valid();
        ensure(is_valid, "its tags or its word list have an impossible size")
    }

    pub fn tag(&self, tokens: &mut [Token]) -> Vec<Word> {
        let mut words: Vec<_> = tokens.iter().map(|token| Word::new(token, &self.lemmatizer)).collect();
        tagger::tag(&self.tagger, &universal(&self.tags), &mut words);
        for (token, word) in tokens.iter_mut().zip(&words) {
            (token.tag, token.pos) = self.tags[word.tag as usize - 1].clone();
            token.lemma = if token.pos == Pos::Propn || token.kind != TokenKind::Word || token.form == "I" {
                token.form.clone()
            } else {
                self.lemmatizer.lemma(&tagger::spelling(token), &token.tag)
            };
        }
        words
    }

    pub fn parse(&self, tokens: &mut [Token]) -> Tree {
        let words = self.tag(tokens);
        let heads = transitions::parse(&self.parser, &words);
        let relations = Arcs::new(&words, &heads).label(&self.labeller);
        Tree { heads, relations, chunk_starts: Vec::new() }
    }
}

fn universal(tags: &[(String, Pos)]) -> Vec<u32> {
    tags.iter().map(|(_, pos)| *pos as u32 + 1).collect()
}
