//! A sentence as the engines take it: its tokens, and what is known of them from outside the engines.

use super::{Choice, Translator};
use crate::lexicon::{Origin, Suggestion};
use crate::text::{Token, TokenKind};

/// A tokenized sentence with its suggestions.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Input {
    /// The words.
    pub tokens: Vec<Token>,
    /// Translations of protected text, glossary terms, numbers and words that the models lack.
    pub suggestions: Vec<Suggestion>,
}

impl Translator {
    /// Tokenizes a sentence and gathers its suggestions.
    pub fn prepare(&self, sentence: &str) -> Input {
        self.prepare_with(sentence, &[])
    }

    pub(super) fn tokenize(&self, sentence: &str) -> Vec<Token> {
        let mut tokens = self.source.tokenize(sentence);
        self.lexicon.respell(&mut tokens, |form| self.decoder.knows(form));
        self.glossary.split(sentence, &mut tokens);
        tokens
    }

    pub(super) fn prepare_with(&self, sentence: &str, choices: &[Choice]) -> Input {
        let tokens = self.tokenize(sentence);
        let chosen = choices
            .iter()
            .filter(|choice| !choice.source.is_empty() && choice.source.end <= tokens.len())
            .map(|choice| {
                let words = self.target.tokenize(&choice.text).into_iter().map(|token| token.form).collect();
                Suggestion { source: choice.source.clone(), words, origin: Origin::Chosen, forced: true, log_prob: 0.0 }
            });
        let protected =
            tokens.iter().enumerate().filter(|(_, token)| token.kind == TokenKind::Protected).map(|(at, token)| {
                Suggestion {
                    source: at..at + 1,
                    words: vec![token.form.clone()],
                    origin: Origin::Protected,
                    forced: true,
                    log_prob: 0.0,
                }
            });
        let by_precedence = chosen
            .chain(self.glossary.suggest(sentence, &tokens))
            .chain(protected)
            .chain(self.lexicon.numbers(&tokens))
            .chain(self.lexicon.fallback(&tokens, |at| self.decoder.knows_well(&tokens[at].form)))
            .chain(self.remembered_phrases(sentence, &tokens));
        Input { suggestions: without_clashes(by_precedence, tokens.len()), tokens }
    }
}

/// Drops each suggestion that touches an earlier forced one, unless it is an alternative to that one.
fn without_clashes(by_precedence: impl Iterator<Item = Suggestion>, len: usize) -> Vec<Suggestion> {
    let mut kept: Vec<Suggestion> = Vec::new();
    let mut forced_by = vec![None; len];
    for suggestion in by_precedence {
        let is_rival = |&earlier: &usize| {
            let earlier: &Suggestion = &kept[earlier];
            !suggestion.forced || (&earlier.source, earlier.origin) != (&suggestion.source, suggestion.origin)
        };
        if !forced_by[suggestion.source.clone()].iter().flatten().any(is_rival) {
            if suggestion.forced {
                forced_by[suggestion.source.clone()].fill(Some(kept.len()));
            }
            kept.push(suggestion);
        }
    }
    kept
}
