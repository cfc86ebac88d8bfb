//! All the evidence that an analysis holds for single links, to guide the statistical models.

use super::Role;
use super::session::{Analysis, Session};
use super::similarity::feature;
use super::units::is_content;
use crate::lexicon::english_lemmas;
use crate::text::TokenKind;

/// The most foreign words that are tried as one.
const LONGEST_RUN: usize = 4;
/// Function words recur within a sentence, so that a match says less.
const FUNCTION_WORD: f32 = 0.2;
/// The strength of a match with one of a word's rarest glosses.
const WEAKEST_GLOSS: f32 = 0.3;
/// A word of a phrase is as likely to go with one word of the other phrase as with all.
const PHRASE_TO_PHRASE: f32 = 0.3;

impl Session<'_> {
    /// English and foreign positions that may be linked, each with a strength from 0 to 1.
    pub fn matches(&mut self, pair: &Analysis) -> Vec<(usize, usize, f32)> {
        let width = pair.foreign.len();
        let mut strengths = vec![0.0_f32; pair.english.len() * width];
        let mut note = |english: &[usize], foreign: &[usize], strength: f32| {
            let strength = strength * if english.len().min(foreign.len()) > 1 { PHRASE_TO_PHRASE } else { 1.0 };
            for cell in english.iter().flat_map(|english| foreign.iter().map(move |foreign| english * width + foreign))
            {
                strengths[cell] = strengths[cell].max(strength);
            }
        };
        for (english, foreign) in &pair.echoes {
            note(&english.clone().collect::<Vec<_>>(), &foreign.clone().collect::<Vec<_>>(), 1.0);
        }
        let features = english_features(pair);
        for start in (0..width).filter(|&start| pair.roles[start] != Role::Ending) {
            let is_word = pair.roles[start] == Role::Content;
            for end in start + 1..=width.min(start + LONGEST_RUN) {
                let run: Vec<_> = (start..end).collect();
                let spellings = pair.spellings(&run);
                for unit in pair.units.iter().filter(|unit| unit.candidates.iter().any(|one| spellings.contains(one))) {
                    let is_telling =
                        |&at: &usize| is_content(&pair.english[at]) || pair.english[at].kind != TokenKind::Word;
                    note(&unit.words, &run, if unit.words.iter().any(is_telling) { 1.0 } else { FUNCTION_WORD });
                }
                if !is_word || (run.len() > 1 && pair.roles[end - 1] != Role::Content) || run.len() > 3 {
                    continue;
                }
                let vector =
                    if run.len() == 1 { self.vectors.phrase(&spellings[1]) } else { self.vectors.entry(&spellings[1]) };
                let trust = if vector.is_entry { 1.0 / run.len() as f32 } else { 0.5 };
                for &(at, feature) in &features {
                    let weight = vector.weight(feature);
                    if weight > 0.0 {
                        note(&[at], &run, trust * (WEAKEST_GLOSS + (1.0 - WEAKEST_GLOSS) * weight));
                    }
                }
            }
        }
        let cells = strengths.into_iter().enumerate().filter(|cell| cell.1 > 0.0);
        cells.map(|(cell, strength)| (cell / width, cell % width, strength)).collect()
    }
}

/// The words that a gloss might use for each English content word, or for its parts between hyphens.
fn english_features(pair: &Analysis) -> Vec<(usize, u32)> {
    let mut features = Vec::new();
    for (at, token) in pair.english.iter().enumerate().filter(|word| is_content(word.1)) {
        let parts = token.form.split('-').flat_map(|part| english_lemmas(&part.to_lowercase())).map(|lemma| lemma.0);
        features.extend(parts.chain([token.lemma.to_lowercase()]).map(|lemma| (at, feature(&lemma))));
    }
    features
}
