//! Puts the translations of a sentence's clauses together.

use super::clause::Clause;
use super::features::{Feature, Values};
use super::{Hybrid, Ranked};
use crate::decode::{Candidate, FeatureScore};
use crate::lexicon::Origin;
use crate::pack::Arrange;
use crate::text::Token;

/// The `count` best ways to pick an entry for each clause that depart from the best in at most one.
pub fn best_choices(clauses: &[Clause], weights: &Values, count: usize) -> Vec<Vec<usize>> {
    let (mut best, mut departures) = (Vec::new(), Vec::new());
    for (at, clause) in clauses.iter().enumerate() {
        let scores: Vec<_> = clause.entries.iter().map(|entry| entry.values.dot(weights)).collect();
        let first = (0..scores.len()).fold(0, |first, entry| if scores[entry] > scores[first] { entry } else { first });
        departures.extend(
            (0..scores.len()).filter(|&entry| entry != first).map(|entry| (scores[first] - scores[entry], at, entry)),
        );
        best.push(first);
    }
    departures.arrange_by(|a, b| a.0.total_cmp(&b.0));
    let depart = |(_, at, entry): (f32, usize, usize)| {
        let mut choice = best.clone();
        choice[at] = entry;
        choice
    };
    std::iter::once(best.clone()).chain(departures.into_iter().map(depart)).take(count).collect()
}

/// The features of the chosen entries, summed.
pub fn values(clauses: &[Clause], choice: &[usize]) -> Values {
    let chosen = clauses.iter().zip(choice).map(|(clause, &entry)| clause.entries[entry].values);
    chosen.fold(Values::default(), |sums, values| Values(Feature::ALL.map(|feature| sums[feature] + values[feature])))
}

impl Hybrid {
    /// The words of the chosen entries, with the commas that were cut at put back.
    pub(super) fn words(&self, clauses: &[Clause], choice: &[usize]) -> Vec<String> {
        let mut words = Vec::new();
        for (clause, &entry) in clauses.iter().zip(choice) {
            let entry = &clause.entries[entry];
            words.extend_from_slice(&entry.words);
            let ends_in_stop = entry
                .words
                .last()
                .is_some_and(|last| last == self.cues[1].full_stop && !entry.is_placed(entry.words.len() - 1));
            if let Some(last) = words.last_mut().filter(|_| clause.continues && ends_in_stop) {
                self.cues[1].clause_end.clone_into(last);
            }
        }
        words
    }

    pub(super) fn join(&self, tokens: &[Token], clauses: &[Clause], choice: &[usize], weights: &Values) -> Ranked {
        let (mut links, mut phrases, mut written) = (Vec::new(), Vec::new(), 0);
        let mut longest = (0, Origin::Phrase, None);
        for (clause, &entry) in clauses.iter().zip(choice) {
            let (entry, start) = (&clause.entries[entry], clause.start);
            let (own_links, own_phrases) = self.explain(clause, entry);
            links.extend(own_links.pairs().map(|(source, target)| (start + source, written + target)));
            phrases.extend(own_phrases.into_iter().map(|mut phrase| {
                phrase.source = start + phrase.source.start..start + phrase.source.end;
                phrase.target = written + phrase.target.start..written + phrase.target.end;
                phrase
            }));
            written += entry.words.len();
            if entry.words.len() > longest.0 {
                longest = (entry.words.len(), entry.origin, entry.proposal);
            }
        }
        let (words, values) = (self.words(clauses, choice), values(clauses, choice));
        if clauses.len() > 1 {
            phrases = self.decoder.describe_phrases(
                tokens,
                &words,
                phrases.into_iter().map(|phrase| (phrase.source, phrase.target, phrase.origin)),
            );
        }
        let score = |feature: Feature| FeatureScore {
            name: feature.name().to_owned(),
            value: values[feature],
            weight: weights[feature],
        };
        Ranked {
            candidate: Candidate {
                words,
                links: links.into_iter().collect(),
                phrases,
                values: values.0.to_vec(),
                score: values.dot(weights),
            },
            features: Feature::ALL.map(score).to_vec(),
            origin: longest.1,
            proposal: longest.2,
        }
    }
}
