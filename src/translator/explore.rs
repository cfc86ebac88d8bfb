//! Questions that a reader of a translation asks about its words.

use std::ops::Range;

use super::Translator;
use crate::lexicon::Origin;
use crate::text::Token;

/// Another way to translate a phrase.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
pub struct Alternative {
    /// The target text, fit to be a [`Choice`](super::Choice).
    pub text: String,
    /// Where it came from.
    pub origin: Origin,
    /// Its probability among the alternatives of the same origin.
    pub probability: f32,
}

impl Translator {
    /// The translations of the words at `source` in a sentence: the table's, then the dictionary's.
    pub fn phrase_alternatives(&self, sentence: &str, source: Range<usize>) -> Vec<Alternative> {
        let tokens = self.tokenize(sentence);
        let from_table = self.decoder.translations_of(tokens.get(source.clone()).unwrap_or_default());
        let suggested = self.lexicon.fallback(&tokens, |at| !source.contains(&at)).into_iter();
        let suggested =
            suggested.filter(|suggestion| suggestion.source == source && suggestion.origin == Origin::Dictionary);
        let found = (from_table.into_iter().map(|(words, probability)| (words, Origin::Phrase, probability)))
            .chain(suggested.map(|suggestion| (suggestion.words, suggestion.origin, libm::expf(suggestion.log_prob))));
        let mut alternatives: Vec<Alternative> = Vec::new();
        for (words, origin, probability) in found {
            let text = self.write_fragment(&words);
            if !text.is_empty() && alternatives.iter().all(|seen| seen.text != text) {
                alternatives.push(Alternative { text, origin, probability });
            }
        }
        alternatives
    }

    /// Joins words as the middle of a sentence, with no capital added to the first.
    fn write_fragment(&self, words: &[String]) -> String {
        let text = self.target.detokenize(&Token::bare(words)).text;
        let mut rest = text.chars();
        match (words.first().and_then(|word| word.chars().next()), rest.next()) {
            (Some(first), Some(_)) if first.is_lowercase() => format!("{first}{}", rest.as_str()),
            _ => text,
        }
    }
}
