//! The features that ask whether a candidate says what the source says, no more and no less.

use super::Hybrid;
use super::clause::{Clause, Entry, occurrences};
use super::features::Feature;
use crate::lexicon::{Origin, correspondences};
use crate::neural::Side;
use crate::text::{Span, Token, Vocabulary};

/// Stands in for the empty word of IBM Model 1.
const LEAST_PROBABILITY: f32 = 1e-4;

/// How much meaning a word carries, from 0 for the 20 commonest to 1 beyond the 500 commonest.
pub fn content(word: &str, side: &Side) -> f32 {
    side.frequency(word).map_or(1.0, |(rank, _)| log_ramp(rank as f32, 20.0, 500.0))
}

fn log_ramp(value: f32, low: f32, high: f32) -> f32 {
    libm::logf(value.clamp(low, high) / low) / libm::logf(high / low)
}

/// What is known of one source word and one target word.
#[derive(Clone, Copy, Default)]
struct Tie {
    forward: f32,
    backward: f32,
    /// From 0 to 1: how surely they translate each other.
    strength: f32,
    in_dictionary: bool,
}

/// Every distinct word of a clause's candidates, against every source word.
struct Ties {
    words: Vocabulary,
    /// By target word, then source position.
    ties: Vec<Vec<Tie>>,
}

impl Hybrid {
    /// Sets every feature that needs neither the network nor the other candidates.
    pub(super) fn measure_support(&self, clause: &mut Clause) {
        let source: Vec<_> = clause.tokens.iter().map(|token| token.form.as_str()).collect();
        let ties = self.ties(clause, &source);
        let source_content: Vec<_> = source.iter().map(|word| content(word, self.network.source())).collect();
        let (is_negative, is_question) = (self.cues[0].is_negative(&source), self.cues[0].is_question(&source));
        let is_past = self.cues[0].ends_in_past(&clause.tokens);
        for entry in &mut clause.entries {
            let mut open = vec![true; source.len()];
            for (slot, _) in clause.slots.iter().zip(&entry.placed).filter(|(_, placed)| placed.is_some()) {
                open[slot.source.clone()].fill(false);
            }
            self.measure_words(entry, &ties, &source_content, &open);

            let words: Vec<_> = entry.words.iter().map(String::as_str).collect();
            let differs =
                |first: Option<bool>, second: Option<bool>| f32::from(first.zip(second).is_some_and(|(a, b)| a != b));
            let mut remembered = vec![entry.origin == Origin::Memory; source.len()];
            for suggestion in clause.suggestions.iter().filter(|suggestion| suggestion.origin == Origin::Memory) {
                if occurrences(&entry.words, &suggestion.words).next().is_some() {
                    remembered[suggestion.source.clone()].fill(true);
                }
            }
            let values = &mut entry.values;
            values[Feature::LanguageModel] = self.decoder.language_model().score_words(&words);
            values[Feature::Words] = words.len() as f32;
            values[Feature::Characters] = words.iter().map(|word| word.chars().count()).sum::<usize>() as f32 / 10.0;
            values[Feature::Negation] = differs(is_negative, self.cues[1].is_negative(&words));
            values[Feature::Question] = differs(is_question, self.cues[1].is_question(&words));
            values[Feature::Tense] = f32::from(is_past && self.cues[1].lacks_past(&words));
            values[Feature::Numbers] = self.lexicon.lost_numbers(&clause.tokens, &words) as f32;
            values[Feature::Memory] = remembered.iter().filter(|&&remembered| remembered).count() as f32;
        }
    }

    /// `open` tells the source words that no filled slot accounts for.
    fn measure_words(&self, entry: &mut Entry, ties: &Ties, source_content: &[f32], open: &[bool]) {
        let free = entry.words.iter().enumerate().filter(|&(at, _)| !entry.is_placed(at));
        let rows: Vec<_> =
            free.filter_map(|(_, word)| Some((word, &ties.ties[ties.words.id(word)?.index()]))).collect();
        let (values, side) = (&mut entry.values, self.network.target());
        let log_mean = |sum: f32, count: usize| libm::logf(LEAST_PROBABILITY + sum / (count + 1) as f32);
        for (at, &(word, row)) in rows.iter().enumerate() {
            let (row, content) = (row.iter().zip(open).filter(|tie| *tie.1).map(|tie| tie.0), content(word, side));
            values[Feature::Lexical] += log_mean(row.clone().map(|tie| tie.forward).sum(), open.len());
            values[Feature::Unsupported] += content * (1.0 - row.clone().fold(0.0, |best, tie| tie.strength.max(best)));
            let earlier = rows[..at].iter().filter(|other| other.0 == word).count();
            if earlier >= row.filter(|tie| tie.strength > 0.7).count().max(1) {
                values[Feature::Repetition] += content.max(0.2);
            }
            let is_new = side.frequency(word).is_none() && self.decoder.language_model().symbol(word).word().is_none();
            values[Feature::Invented] += f32::from(is_new && entry.origin == Origin::Neural);
        }
        for at in (0..open.len()).filter(|&at| open[at]) {
            let column = rows.iter().map(|(_, row)| row[at]);
            values[Feature::LexicalReverse] += log_mean(column.clone().map(|tie| tie.backward).sum(), rows.len());
            values[Feature::Uncovered] +=
                source_content[at] * (1.0 - column.clone().fold(0.0, |best, tie| tie.strength.max(best)));
            values[Feature::Dictionary] += source_content[at] * f32::from(column.clone().any(|tie| tie.in_dictionary));
        }
    }

    fn ties(&self, clause: &Clause, source: &[&str]) -> Ties {
        let mut words = Vocabulary::default();
        for word in clause.entries.iter().flat_map(|entry| &entry.words) {
            words.intern(word);
        }
        let target: Vec<_> = words.words().collect();
        let probabilities = self.aligner.probabilities(source, &target);
        let tie = |from: usize, to: usize| {
            let both = probabilities(from, to);
            let (forward, backward) = (both.target_given_source, both.source_given_target);
            let strength =
                if source[from] == target[to] { 1.0 } else { log_ramp((forward * backward).sqrt(), 0.003, 0.15) };
            Tie { forward, backward, strength, in_dictionary: false }
        };
        let mut ties: Vec<Vec<_>> =
            (0..target.len()).map(|to| (0..source.len()).map(|from| tie(from, to)).collect()).collect();
        for (from, to) in self.dictionary_links(&clause.tokens, &target) {
            ties[to][from] = Tie { strength: 1.0, in_dictionary: true, ..ties[to][from] };
        }
        drop(probabilities);
        Ties { words, ties }
    }

    /// The source and target positions that the dictionary, sound or value ties together.
    pub(super) fn dictionary_links(&self, source: &[Token], target: &[&str]) -> Vec<(usize, usize)> {
        let Some(dictionary) = self.lexicon.dictionary() else { return Vec::new() };
        let into_japanese = self.cues[1].is_japanese;
        let analyse = |word: &&str| {
            let analysed = if into_japanese { self.target.tokenize(word) } else { Vec::new() };
            <[Token; 1]>::try_from(analysed).map_or_else(|_| Token::plain(word, Span::default()), |[token]| token)
        };
        let target: Vec<_> = target.iter().map(analyse).collect();
        let (japanese, english) = if into_japanese { (&target[..], source) } else { (source, &target[..]) };
        let mut links = Vec::new();
        for found in correspondences(Some(dictionary), japanese, english) {
            let (from, to) =
                if into_japanese { (found.english, found.japanese) } else { (found.japanese, found.english) };
            links.extend(from.flat_map(|from| to.clone().map(move |to| (from, to))));
        }
        links
    }
}
