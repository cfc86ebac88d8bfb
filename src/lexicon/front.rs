//! The lexicon as the translator sees it: tokens in, suggestions out.

use std::sync::Arc;

use super::fallback::{self, Proposal};
use super::numerals::{self, NumberPhrase};
use super::{Dictionary, Origin, Suggestion};
use crate::pack::{Arrange, PackError, Store};
use crate::text::{Language, Token, TokenKind, load_language};

const MOST_ALTERNATIVES: usize = 10;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Direction {
    IntoEnglish,
    IntoJapanese,
    /// A pair for which there are no rules: numbers and unknown words are copied.
    Other,
}

/// Suggests translations for numbers, and for words that an engine does not know.
#[derive(Clone)]
pub struct Lexicon {
    direction: Direction,
    target: Arc<dyn Language>,
    dictionary: Option<Arc<Dictionary>>,
}

impl Lexicon {
    /// A lexicon for any pair. Without the dictionary it still romanises kana and converts numbers.
    pub fn new(source: Arc<dyn Language>, target: Arc<dyn Language>, dictionary: Option<Arc<Dictionary>>) -> Self {
        let direction = match (source.code(), target.code()) {
            ("ja", "en") => Direction::IntoEnglish,
            ("en", "ja") => Direction::IntoJapanese,
            _ => Direction::Other,
        };
        Self { direction, target, dictionary: dictionary.filter(|_| direction != Direction::Other) }
    }

    /// The lexicon between two languages, with the store's dictionary if it has one.
    pub fn load(from: &str, to: &str, store: &Store) -> Result<Self, PackError> {
        Ok(Self::new(load_language(from, store)?, load_language(to, store)?, Dictionary::load(store)?))
    }

    /// The dictionary, if there is one for this pair.
    pub fn dictionary(&self) -> Option<&Arc<Dictionary>> {
        self.dictionary.as_ref()
    }

    /// Changes each word that fails `is_known` to a spelling that passes, if it has one: 珈琲 to コーヒー.
    /// Also rejoins katakana names that were cut into shorter words.
    pub fn respell(&self, tokens: &mut Vec<Token>, is_known: impl Fn(&str) -> bool) {
        if let (Direction::IntoEnglish, Some(dictionary)) = (self.direction, &self.dictionary) {
            fallback::join_katakana(dictionary, tokens);
        }
        if self.direction != Direction::Other {
            tokens.iter_mut().for_each(|token| fallback::respell(self.dictionary.as_deref(), token, &is_known));
        }
    }

    /// Numbers, dates and times. All are forced but everyday numbers, which [`Lexicon::lost_numbers`] guards.
    pub fn numbers(&self, tokens: &[Token]) -> Vec<Suggestion> {
        let mut suggestions = Vec::new();
        for phrase in self.number_phrases(tokens) {
            let weights = std::iter::successors(Some(1.0), |weight| Some(weight / 2.0));
            let proposals = Proposal::each(phrase.tokens, Origin::Number, phrase.texts.into_iter().zip(weights));
            suggestions.extend(self.suggestions(&mut proposals.collect::<Vec<_>>(), phrase.everyday.is_none()));
        }
        suggestions
    }

    /// How many of the everyday numbers in `tokens`, from two up, the `target` words do not say in any way.
    pub fn lost_numbers(&self, tokens: &[Token], target: &[impl AsRef<str>]) -> usize {
        let target: Vec<_> = target.iter().map(AsRef::as_ref).collect();
        let values = self.number_phrases(tokens).into_iter().filter_map(|phrase| phrase.everyday);
        values.filter(|&value| value > 1 && !numerals::mentions(&target, value)).count()
    }

    /// At least one suggestion for each token that fails `is_known`, by itself, and any for compounds.
    /// They come from the dictionary, else from the word's sound; else the word is copied as unknown.
    pub fn fallback(&self, tokens: &[Token], is_known: impl Fn(usize) -> bool) -> Vec<Suggestion> {
        self.fall_back(tokens, &(0..tokens.len()).map(is_known).collect::<Vec<_>>())
    }

    fn fall_back(&self, tokens: &[Token], known: &[bool]) -> Vec<Suggestion> {
        let mut proposals = match (self.direction, self.dictionary.as_deref()) {
            (Direction::IntoEnglish, dictionary) => fallback::into_english(dictionary, tokens, known),
            (Direction::IntoJapanese, Some(dictionary)) => fallback::into_japanese(dictionary, tokens, known),
            _ => Vec::new(),
        };
        proposals.arrange_by_key(|proposal| (proposal.source.start, proposal.source.end));
        let groups = proposals.chunk_by_mut(|a, b| a.source == b.source);
        let mut suggestions: Vec<_> = groups.flat_map(|group| self.suggestions(group, false)).collect();

        let mut covered = known.to_vec();
        suggestions.iter().filter(|found| found.source.len() == 1).for_each(|found| covered[found.source.start] = true);
        for (at, token) in tokens.iter().enumerate().filter(|&(at, _)| !covered[at]) {
            let (word, origin) = match token.kind {
                TokenKind::Word => (token.form.as_str(), Origin::Unknown),
                TokenKind::Number => (token.form.as_str(), Origin::Number),
                TokenKind::Punctuation => (self.punctuation(&token.form), Origin::Dictionary),
                TokenKind::Protected => (token.form.as_str(), Origin::Protected),
            };
            suggestions.push(Suggestion {
                source: at..at + 1,
                words: vec![word.to_owned()],
                origin,
                forced: false,
                log_prob: 0.0,
            });
        }
        suggestions
    }

    fn punctuation<'a>(&self, mark: &'a str) -> &'a str {
        const MARKS: [(&str, &str); 12] = [
            ("。", "."),
            ("、", ","),
            ("「", "“"),
            ("」", "”"),
            ("『", "“"),
            ("』", "”"),
            ("【", "["),
            ("】", "]"),
            ("《", "“"),
            ("》", "”"),
            ("・", "/"),
            ("〜", "-"),
        ];
        let found = match self.direction {
            Direction::IntoEnglish => MARKS.iter().find(|pair| pair.0 == mark).map(|pair| pair.1),
            Direction::IntoJapanese => MARKS[..4].iter().find(|pair| pair.1 == mark).map(|pair| pair.0),
            Direction::Other => None,
        };
        found.unwrap_or(mark)
    }

    fn number_phrases(&self, tokens: &[Token]) -> Vec<NumberPhrase> {
        match self.direction {
            Direction::IntoEnglish => numerals::to_english(tokens),
            Direction::IntoJapanese => numerals::to_japanese(tokens),
            Direction::Other => {
                let numbers = tokens.iter().enumerate().filter(|(_, token)| token.kind == TokenKind::Number);
                let copy = |(at, token): (usize, &Token)| NumberPhrase {
                    tokens: at..at + 1,
                    texts: vec![token.form.clone()],
                    everyday: None,
                };
                numbers.map(copy).collect()
            }
        }
    }

    /// The best distinct proposals for one span, cut into words.
    fn suggestions(&self, proposals: &mut [Proposal], forced: bool) -> Vec<Suggestion> {
        proposals.best_first(|found| found.weight);
        let is_first =
            |&(at, proposal): &(usize, &Proposal)| proposals[..at].iter().all(|other| other.text != proposal.text);
        let kept: Vec<_> =
            proposals.iter().enumerate().filter(is_first).map(|(_, kept)| kept).take(MOST_ALTERNATIVES).collect();
        let total: f32 = kept.iter().map(|proposal| proposal.weight).sum();
        let suggest = |proposal: &Proposal| Suggestion {
            source: proposal.source.clone(),
            words: cut_phrase(&*self.target, &proposal.text),
            origin: proposal.origin,
            forced,
            log_prob: libm::logf((proposal.weight / total).max(1e-6)),
        };
        kept.into_iter().map(suggest).filter(|suggestion| !suggestion.words.is_empty()).collect()
    }
}

/// Cuts a phrase as `language` would in the middle of a sentence, where its case is taken as given.
pub(super) fn cut_phrase(language: &dyn Language, phrase: &str) -> Vec<String> {
    let (before, after) = if language.sentence_separator().is_empty() { ("", "") } else { ("within ", " within") };
    let tokens = language.tokenize(&[before, phrase, after].concat()).into_iter();
    tokens
        .filter(|token| (before.len()..before.len() + phrase.len()).contains(&token.span.start))
        .map(|token| token.form)
        .collect()
}
