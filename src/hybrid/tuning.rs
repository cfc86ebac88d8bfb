//! Learns the hybrid's weights, and calibrates its confidence.

use rayon::prelude::*;

use super::clause::Clause;
use super::features::{Feature, Values};
use super::logistic::Logistic;
use super::optimise::{List, optimise};
use super::{Hybrid, HybridWeights, Sentence, join, signals};
use crate::decode::Request;
use crate::metrics::{Metric, References, TestSet, tokenize_13a};
use crate::text::Token;

/// Candidates kept for each clause.
const FINALISTS: usize = 8;
/// A translation counts as good unless its chrF is among this lowest share of the everyday set's.
const BAD_SHARE: f32 = 0.25;

/// A development sentence.
#[derive(Clone, Copy, Debug)]
pub struct Case<'a> {
    /// What the hybrid is given.
    pub sentence: Sentence<'a>,
    /// A human translation.
    pub reference: &'a str,
}

/// The outcome of tuning.
#[derive(Clone, Debug)]
pub struct Tuning {
    /// The part to store.
    pub weights: HybridWeights,
    /// The translations that the new weights choose, of the everyday and of the formal cases.
    pub translations: [Vec<String>; 2],
    /// The chrF below which a translation counted as bad.
    pub least_good_chrf: f64,
}

/// A case with its candidates.
struct Gathered<'a> {
    case: Case<'a>,
    formality: f32,
    clauses: Vec<Clause>,
}

impl Hybrid {
    /// Tunes one set of weights on `everyday` cases and another on `formal` ones, and learns to tell
    /// the two kinds apart. With no formal cases, the first set serves for all text.
    pub fn tune(&self, everyday: &[Case], formal: &[Case]) -> Tuning {
        let mut weights = HybridWeights { settings: self.weights.settings.clone(), ..HybridWeights::default() };
        if !formal.is_empty() {
            let labelled = everyday.iter().map(|case| (case, false)).chain(formal.iter().map(|case| (case, true)));
            let signals = labelled
                .map(|(case, is_formal)| (signals::of_source(case.sentence.tokens, self.network.source()), is_formal));
            weights.formality = Logistic::fit(&signals.collect::<Vec<_>>());
        }
        let mut wide = weights.clone();
        (wide.settings.finalists, wide.settings.margin) = (FINALISTS, f32::INFINITY);
        let wide = self.with_weights(wide);
        let sets =
            [everyday, formal].map(|cases| cases.par_iter().map(|&case| wide.gather_case(case)).collect::<Vec<_>>());

        let first = self.optimise(&sets[0], &Feature::UNTUNED[0]);
        let second = if formal.is_empty() { first } else { self.optimise(&sets[1], &Feature::UNTUNED[1]) };
        weights.by_feature =
            Feature::ALL.map(|feature| (feature.name().to_owned(), [first[feature], second[feature]])).to_vec();

        let (mut translations, mut judged) = ([Vec::new(), Vec::new()], Vec::new());
        for (set, translations) in sets.iter().zip(&mut translations) {
            for Gathered { case, formality, clauses } in set {
                let choice = &join::best_choices(clauses, &weights.at(*formality), 1)[0];
                let text = self.text(self.words(clauses, choice));
                judged.push((
                    signals::of_translation(&join::values(clauses, choice), clauses, *formality),
                    chrf(&text, case.reference),
                ));
                translations.push(text);
            }
        }
        let mut scores: Vec<_> = judged[..everyday.len()].iter().map(|judged| judged.1).collect();
        scores.sort_by(f64::total_cmp);
        let least_good_chrf = scores.get((scores.len() as f32 * BAD_SHARE) as usize).copied().unwrap_or(0.0);
        let judged: Vec<_> = judged.into_iter().map(|(signals, chrf)| (signals, chrf >= least_good_chrf)).collect();
        weights.confidence = Some(Logistic::fit(&judged));
        Tuning { weights, translations, least_good_chrf }
    }

    fn gather_case<'a>(&self, case: Case<'a>) -> Gathered<'a> {
        let formality = self.formality(case.sentence.tokens);
        let clauses = self.clauses(case.sentence, &Request::best(1), formality, &self.weights.at(formality));
        Gathered { case, formality, clauses }
    }

    fn optimise(&self, set: &[Gathered], prior: &Values) -> Values {
        let length = |gathered: &Gathered| gathered.case.reference.chars().count() as f32;
        let mean_length = set.iter().map(length).sum::<f32>() / set.len() as f32;
        let lists: Vec<_> =
            set.par_iter().map(|gathered| self.lists(gathered, prior, length(gathered) / mean_length)).collect();
        optimise(&lists.concat(), prior)
    }

    /// A list for each clause. A gain is the mean of the whole sentence's BLEU and chrF, with the other
    /// clauses at their best, times `importance`.
    fn lists(&self, Gathered { case, clauses, .. }: &Gathered, weights: &Values, importance: f32) -> Vec<List> {
        let references = References::new([self.scored_words(case.reference)]);
        let best = &join::best_choices(clauses, weights, 1)[0];
        let rival = |clause: usize, entry: usize| {
            let mut choice = best.clone();
            choice[clause] = entry;
            let text = self.text(self.words(clauses, &choice));
            let score = references.bleu_stats(&self.scored_words(&text)).sentence_score() + chrf(&text, case.reference);
            (clauses[clause].entries[entry].values, importance * score as f32 / 200.0)
        };
        (0..clauses.len())
            .map(|clause| (0..clauses[clause].entries.len()).map(|entry| rival(clause, entry)).collect())
            .collect()
    }

    fn text(&self, words: Vec<String>) -> String {
        self.target.detokenize(&Token::bare(words)).text
    }

    /// Scripts with spaces are cut as sacreBLEU cuts them, to get its length ratio.
    fn scored_words(&self, text: &str) -> Vec<String> {
        if self.target.sentence_separator().is_empty() {
            self.target.tokenize(text).into_iter().map(|token| token.form).collect()
        } else {
            tokenize_13a(text)
        }
    }
}

fn chrf(translation: &str, reference: &str) -> f64 {
    let measured = TestSet::new(vec![vec![reference.to_owned()]], tokenize_13a)
        .and_then(|set| set.measure(Metric::Chrf, &[translation]));
    measured.map_or(0.0, |measured| measured.score())
}
