//! The phrases that a sentence shares with a remembered pair, as suggestions.

use std::ops::Range;

use super::Match;
use super::pair::{counterpart, is_content};
use crate::lexicon::{Origin, Suggestion};
use crate::text::{Pos, Token};

/// From here a pair is about the same thing as the sentence, and its words are likely meant in the same sense.
const RELATED: f32 = 0.45;
const LONGEST_PHRASE: usize = 16;

impl Match<'_> {
    /// The pair's translations of the phrases that `tokens` also have. A pair that is not much like the
    /// sentence gives only its longer phrases, and its words that fail `is_known`.
    pub fn suggest(&self, tokens: &[Token], is_known: &dyn Fn(&str) -> bool) -> Vec<Suggestion> {
        let theirs = &self.pair.source_tokens;
        let mut suggestions = Vec::new();
        for (start, their_start) in
            (0..tokens.len()).flat_map(|ours| (0..theirs.len()).map(move |theirs| (ours, theirs)))
        {
            let shared = tokens[start..].iter().zip(&theirs[their_start..]).take_while(|(a, b)| a.form == b.form);
            for length in 1..=shared.take(LONGEST_PHRASE).count() {
                let content = tokens[start..start + length].iter().filter(|token| is_content(token));
                let is_telling = content.clone().count() >= if self.similarity >= RELATED { 1 } else { 2 };
                let is_noun =
                    tokens[start..start + length].iter().all(|token| matches!(token.pos, Pos::Noun | Pos::Propn));
                let fits = is_noun
                    || modality(tokens, start..start + length).eq(modality(theirs, their_start..their_start + length));
                if fits && (is_telling || content.clone().any(|token| !is_known(&token.form))) {
                    suggestions.extend(self.translation(their_start..their_start + length).map(|words| Suggestion {
                        source: start..start + length,
                        words,
                        origin: Origin::Memory,
                        forced: false,
                        log_prob: libm::logf(self.similarity.max(0.01)),
                    }));
                }
            }
        }
        suggestions
    }

    fn translation(&self, source: Range<usize>) -> Option<Vec<String>> {
        let pair = self.pair;
        let is_linked = |at: usize| pair.links.pairs().any(|link| link.0 == at);
        // A content word with no link may have been translated elsewhere, and would be lost.
        source.clone().all(|at| is_linked(at) || !is_content(&pair.source_tokens[at])).then_some(())?;
        let whole = (source.len() == pair.source_tokens.len()).then_some(0..pair.target_tokens.len());
        let target = whole.or_else(|| counterpart(&pair.links, &source))?;
        Some(pair.target_tokens[target].iter().map(|token| token.form.clone()).collect())
    }
}

/// The negation before a phrase and the auxiliaries after it. Its translation takes in what they say,
/// so it serves only where they are the same: the 飼ってい of 飼っています is not that of 飼っていません.
fn modality(tokens: &[Token], phrase: Range<usize>) -> impl Iterator<Item = &str> {
    let before = tokens[..phrase.start].last().filter(|token| matches!(token.form.as_str(), "not" | "n't" | "never"));
    let is_ending = |token: &&Token| {
        token.pos == Pos::Aux
            || token.lemma == "する"
            || matches!(token.form.as_str(), "て" | "で") && token.pos == Pos::Sconj
    };
    before.into_iter().chain(tokens[phrase.end..].iter().take_while(is_ending)).map(|token| token.form.as_str())
}
