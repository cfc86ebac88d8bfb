//! One thread's use of a [`Transfer`]: the analysis of a pair, and the similarity of words to candidates.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::foreign::{self, Role};
use super::similarity::Vectors;
use super::sound::{Sounds, romanised_as};
use super::units::is_content;
use super::{Transfer, Translation, Unit};
use crate::lexicon::correspondences;
use crate::lexicon::script::joined;
use crate::syntax::Tree;
use crate::text::Token;

/// How the candidates are found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Depth {
    /// The paper's baseline: every translation of the longest run of words that the dictionary has.
    Dictionary,
    /// With the parse, the rules, transliteration and numerals.
    Rules,
}

/// A sentence pair, analysed.
#[derive(Clone, Debug, Default)]
pub struct Analysis {
    /// The English words, tagged.
    pub english: Vec<Token>,
    /// Their tree, which is empty if there is no parser.
    pub tree: Tree,
    /// The English words and phrases with their candidates.
    pub units: Vec<Unit>,
    /// The foreign words.
    pub foreign: Vec<Token>,
    /// What each foreign word does.
    pub roles: Vec<Role>,
    /// English and foreign words that have the same sound or value.
    pub(super) echoes: Vec<(Range<usize>, Range<usize>)>,
}

/// Analyses pairs. Its results never depend on what it analysed before.
pub struct Session<'a> {
    pub(super) transfer: &'a Transfer,
    pub(super) vectors: Vectors<'a>,
    pub(super) translations: FxHashMap<String, Vec<Translation<'a>>>,
    sounds: Sounds<'a>,
}

impl<'a> Session<'a> {
    pub(super) fn new(transfer: &'a Transfer) -> Self {
        let (mut vectors, mut sounds) = (Vectors::default(), Sounds::default());
        vectors.dictionary = transfer.dictionary.as_deref();
        sounds.dictionary = vectors.dictionary;
        Self { transfer, vectors, sounds, translations: FxHashMap::default() }
    }

    /// Parses both sentences, keeping their words as they are, and leaves the units empty.
    pub fn parse(&self, english: &[&str], foreign: &[&str]) -> Analysis {
        let mut english: Vec<_> = english.iter().map(|word| foreign::plain(word)).collect();
        let tree = self.transfer.parser.as_ref().map(|parser| parser.parse(&mut english)).unwrap_or_default();
        let (foreign, roles) = foreign::analyse(foreign, self.transfer.japanese.as_deref());
        Analysis { english, tree, foreign, roles, ..Analysis::default() }
    }

    /// Parses both sentences and finds the English units with their candidates.
    pub fn analyse(&mut self, english: &[&str], foreign: &[&str], depth: Depth) -> Analysis {
        let mut pair = self.parse(english, foreign);
        pair.units = self.units(&pair.english, &pair.tree, depth);
        if depth == Depth::Rules {
            pair.echoes = self.echoes(&pair);
        }
        for (english, foreign) in &pair.echoes {
            let candidate = joined(&pair.foreign[foreign.clone()]);
            for unit in pair.units.iter_mut().filter(|unit| unit.words.iter().all(|word| english.contains(word))) {
                if !unit.candidates.contains(&candidate) {
                    unit.candidates.insert(0, candidate.clone());
                }
            }
        }
        pair
    }

    fn echoes(&mut self, pair: &Analysis) -> Vec<(Range<usize>, Range<usize>)> {
        let known = correspondences(None, &pair.foreign, &pair.english);
        let mut echoes: Vec<_> = known.into_iter().map(|found| (found.english, found.japanese)).collect();
        let readings: Vec<_> = pair.foreign.iter().map(|token| self.sounds.readings(token)).collect();
        for (at, token) in pair.english.iter().enumerate().filter(|word| is_content(word.1)) {
            let mut found = romanised_as(&token.form, &readings, &pair.roles);
            if found.is_empty() && token.form.contains('-') {
                found.extend(token.form.split('-').flat_map(|part| romanised_as(part, &readings, &pair.roles)));
            }
            echoes.extend(found.into_iter().map(|foreign| (at..at + 1, foreign)));
        }
        echoes
    }

    /// The paper's equation 1: how alike the foreign `words`, taken as a phrase, are to the nearest candidate.
    pub fn similarity(&mut self, pair: &Analysis, words: &[usize], candidates: &[String]) -> f32 {
        let [written, lemma] = pair.spellings(words);
        if !words.is_empty() && candidates.iter().any(|candidate| [&written, &lemma].contains(&candidate)) {
            return 1.0;
        }
        let content = words.iter().filter(|&&at| pair.roles[at] == Role::Content);
        let content: String = content.map(|&at| pair.foreign[at].lemma.as_str()).collect();
        if content.is_empty() {
            return 0.0;
        }
        let vector = self.vectors.phrase(&content);
        // Just short of 1, so that the candidate itself beats its perfect synonyms and its phrases with particles.
        0.99 * candidates.iter().map(|candidate| self.vectors.phrase(candidate).cosine(&vector)).fold(0.0, f32::max)
    }
}

impl Analysis {
    /// Some foreign words joined as they are written, and with the last whole word in its dictionary form.
    pub(super) fn spellings(&self, words: &[usize]) -> [String; 2] {
        let forms = |words: &[usize]| words.iter().map(|&at| self.foreign[at].form.as_str()).collect::<String>();
        let last = words.iter().rposition(|&at| self.roles[at] != Role::Ending);
        [forms(words), last.map_or_else(String::new, |last| forms(&words[..last]) + &self.foreign[words[last]].lemma)]
    }
}
