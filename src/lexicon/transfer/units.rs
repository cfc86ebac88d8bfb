//! Cuts an English sentence into units and selects their candidates.

use super::session::{Depth, Session};
use super::similarity::feature;
use super::{Translation, Unit};
use crate::lexicon::script::capitalised;
use crate::pack::Arrange;
use crate::syntax::Tree;
use crate::text::{Pos, Token, TokenKind};

const LONGEST_PHRASE: usize = 4;
const MOST_CANDIDATES: usize = 10;
/// How much likelier a sense becomes if its translations mention a word that is attached to this one.
const CONTEXT_FACTOR: f32 = 4.0;

pub(super) fn is_content(token: &Token) -> bool {
    token.kind == TokenKind::Word
        && matches!(token.pos, Pos::Noun | Pos::Propn | Pos::Verb | Pos::Adj | Pos::Adv | Pos::Num | Pos::X)
}

/// Whether a dictionary word may translate an English word of this part of speech.
fn suits(translation: Pos, english: Pos) -> bool {
    match english {
        Pos::Verb => translation == Pos::Verb,
        Pos::Noun | Pos::Propn => matches!(translation, Pos::Noun | Pos::Propn | Pos::X),
        Pos::Adj | Pos::Adv => translation != Pos::Verb,
        _ => true,
    }
}

impl<'a> Session<'a> {
    /// The units of a sentence, in order. Every word is in exactly one.
    pub(super) fn units(&mut self, tokens: &[Token], tree: &Tree, depth: Depth) -> Vec<Unit> {
        let (mut units, mut taken) = (Vec::new(), vec![false; tokens.len()]);
        let rules = if depth == Depth::Rules { self.transfer.rules.0.as_slice() } else { &[] };
        for wants_phrases in [true, false] {
            let mut take = |unit: Unit, taken: &mut [bool]| {
                unit.words.iter().for_each(|&word| taken[word] = true);
                units.push(unit);
            };
            for rule in rules.iter().filter(|rule| rule.is_phrase() == wants_phrases) {
                for start in 0..tokens.len() {
                    let words = rule.find(tokens, tree, start, &taken);
                    if let Some(unit) = words.and_then(|words| self.apply(&rule.candidates, words, tokens)) {
                        take(unit, &mut taken);
                    }
                }
            }
            for start in 0..tokens.len() {
                let free = taken[start..].iter().take(LONGEST_PHRASE).take_while(|taken| !**taken).count();
                let unit = match free {
                    0 => None,
                    _ if wants_phrases => {
                        (2..=free).rev().find_map(|length| self.phrase(start..start + length, tokens, tree, depth))
                    }
                    _ => Some(self.word(start, tokens, tree, depth)),
                };
                unit.into_iter().for_each(|unit| take(unit, &mut taken));
            }
        }
        units.arrange_by_key(|unit| unit.words[0]);
        units
    }

    /// The unit that a rule makes of `words`, unless the rule rests on the dictionary and that has nothing.
    fn apply(&mut self, listed: &[String], mut words: Vec<usize>, tokens: &[Token]) -> Option<Unit> {
        let mut candidates = Vec::new();
        for candidate in listed {
            match candidate.strip_prefix('@') {
                None => candidates.push(candidate.clone()),
                Some("") => candidates.extend(best(&self.look_up(&words, tokens))),
                Some(key) => candidates.extend(best(&self.translations(&key.replace('_', " ")))),
            }
        }
        words.arrange();
        (listed != ["@"] || !candidates.is_empty()).then_some(Unit { words, candidates })
    }

    /// A phrase of the dictionary. With rules, its words must also hang together in the tree.
    fn phrase(&mut self, range: std::ops::Range<usize>, tokens: &[Token], tree: &Tree, depth: Depth) -> Option<Unit> {
        let words: Vec<_> = range.clone().collect();
        if depth == Depth::Rules && !tree.is_empty() {
            let is_preposition_of_next = |at: usize| at + 1 == range.end && tokens[at].pos == Pos::Adp;
            let hangs_outside =
                |&&at: &&usize| !tree.head(at).is_some_and(|head| range.contains(&head)) && !is_preposition_of_next(at);
            let has_article = tokens[range.start].pos == Pos::Det && range.len() == 2;
            if words.iter().filter(hangs_outside).count() > 1 || has_article || !tokens[range].iter().any(is_content) {
                return None;
            }
        }
        let candidates = best(&self.look_up(&words, tokens));
        (!candidates.is_empty()).then_some(Unit { words, candidates })
    }

    /// One word. With rules, only its senses of the right part of speech, and first those that suit its neighbours.
    fn word(&mut self, at: usize, tokens: &[Token], tree: &Tree, depth: Depth) -> Unit {
        let mut senses = self.look_up(&[at], tokens);
        if depth == Depth::Dictionary {
            return Unit { words: vec![at], candidates: senses.iter().map(|sense| sense.text.to_owned()).collect() };
        }
        if senses.iter().any(|sense| suits(sense.pos, tokens[at].pos)) {
            senses.retain(|sense| suits(sense.pos, tokens[at].pos));
        }
        senses.truncate(2 * MOST_CANDIDATES);
        if !tree.is_empty() {
            let attached =
                tree.children(at).chain(tree.head(at)).map(|other| &tokens[other]).filter(|token| is_content(token));
            let context: Vec<_> = attached.map(|token| feature(&token.lemma.to_lowercase())).collect();
            for sense in &mut senses {
                let vector = self.vectors.entry(sense.text);
                if context.iter().any(|&word| vector.weight(word) > 0.0) {
                    sense.weight *= CONTEXT_FACTOR;
                }
            }
        }
        senses.best_first(|found| found.weight);
        Unit { words: vec![at], candidates: best(&senses) }
    }

    /// The translations of some words as written, and with the first or the last in its dictionary form.
    fn look_up(&mut self, words: &[usize], tokens: &[Token]) -> Vec<Translation<'a>> {
        let spell = |lemma_at: Option<&usize>| {
            let word = |at: &usize| if Some(at) == lemma_at { tokens[*at].lemma.as_str() } else { &tokens[*at].form };
            words.iter().map(word).collect::<Vec<_>>().join(" ").to_lowercase()
        };
        let mut keys = vec![spell(words.first()), spell(None), spell(words.last())];
        keys.arrange();
        keys.dedup();
        keys.iter().flat_map(|key| self.translations(key)).collect()
    }

    /// The translations of lower-case English, which the dictionary may have with capitals.
    fn translations(&mut self, english: &str) -> Vec<Translation<'a>> {
        let Some(dictionary) = self.vectors.dictionary else { return Vec::new() };
        if let Some(known) = self.translations.get(english) {
            return known.clone();
        }
        let mut found = dictionary.foreign(english);
        found.extend(dictionary.foreign(&english.split(' ').map(capitalised).collect::<Vec<_>>().join(" ")));
        // Most runs of words are no phrase and never come again, so they are not worth the memory.
        if !found.is_empty() || !english.contains(' ') {
            self.translations.insert(english.to_owned(), found.clone());
        }
        found
    }
}

fn best(translations: &[Translation]) -> Vec<String> {
    let mut texts: Vec<String> = Vec::new();
    for translation in translations {
        if texts.len() < MOST_CANDIDATES && !texts.iter().any(|text| text == translation.text) {
            texts.push(translation.text.to_owned());
        }
    }
    texts
}
