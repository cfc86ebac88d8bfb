//! N-best lists merged across rounds, reduced to what the optimisers need.

use std::hash::{Hash, Hasher};

use rayon::prelude::*;
use rustc_hash::{FxHashSet, FxHasher};

use crate::metrics::{BleuStats, References};

/// A candidate this far below the best in log probability has no effect on any sum.
const NEGLIGIBLE: f32 = -18.0;

/// One translation in an n-best list.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Candidate {
    /// Its words, cut as the references are.
    pub words: Vec<String>,
    /// The value of every feature, in the order of the weights.
    pub features: Vec<f32>,
}

/// Every distinct candidate seen so far for each sentence of a development set.
#[derive(Clone, Debug)]
pub struct Pool {
    pub(super) dimensions: usize,
    lists: Vec<List>,
}

/// One sentence's candidates.
#[derive(Clone, Debug, Default)]
pub(super) struct List {
    references: References,
    seen: FxHashSet<u64>,
    /// The first candidate's features. Only differences matter, and storing them keeps precision.
    origin: Vec<f32>,
    features: Vec<f32>,
    pub(super) bleu: Vec<BleuStats>,
    /// The edit distance to the nearest reference.
    pub(super) errors: Vec<u32>,
}

impl Pool {
    /// An empty pool for sentences with these `references`, and candidates with `dimensions` features.
    pub fn new(references: &[References], dimensions: usize) -> Self {
        let empty = |references: &References| List { references: references.clone(), ..List::default() };
        Self { dimensions, lists: references.iter().map(empty).collect() }
    }

    /// Merges in an n-best list for each sentence, and returns how many candidates were new. Those with
    /// a feature that is not finite are left out. Panics on the wrong number of lists or features.
    pub fn add(&mut self, lists: &[Vec<Candidate>]) -> usize {
        assert_eq!(lists.len(), self.lists.len(), "there must be one n-best list for each sentence");
        assert!(lists.iter().flatten().all(|new| new.features.len() == self.dimensions), "wrong number of features");
        let merge = |(list, new): (&mut List, &Vec<Candidate>)| new.iter().filter(|new| list.add(new)).count();
        self.lists.par_iter_mut().zip(lists).map(merge).sum()
    }

    /// The BLEU counts of the candidates that `weights` rank first.
    pub fn bleu(&self, weights: &[f32]) -> BleuStats {
        self.map(|list| list.bleu[list.best(weights)]).into_iter().sum()
    }

    /// The percentage of sentences for which `weights` rank first something other than a reference.
    pub fn sentence_error_rate(&self, weights: &[f32]) -> f64 {
        let right = self.map(|list| list.errors[list.best(weights)] == 0).into_iter().filter(|&right| right).count();
        100.0 * (1.0 - right as f64 / self.lists.len().max(1) as f64)
    }

    /// The lists that have candidates.
    pub(super) fn lists(&self) -> Vec<&List> {
        self.lists.iter().filter(|list| !list.bleu.is_empty() && self.dimensions > 0).collect()
    }

    /// Works on [`Pool::lists`] in parallel. Callers add up the results in order, so threads change nothing.
    pub(super) fn map<T: Send>(&self, work: impl Fn(&List) -> T + Sync + Send) -> Vec<T> {
        self.lists().into_par_iter().with_min_len(32).map(work).collect()
    }
}

impl List {
    fn add(&mut self, candidate: &Candidate) -> bool {
        let mut hasher = FxHasher::default();
        candidate.words.hash(&mut hasher);
        // Rounding hides the noise of adding the same values in another order.
        candidate.features.iter().for_each(|value| hasher.write_i64((value * 256.0).round() as i64));
        if !candidate.features.iter().all(|value| value.is_finite()) || !self.seen.insert(hasher.finish()) {
            return false;
        }
        if self.origin.is_empty() {
            self.origin.clone_from(&candidate.features);
        }
        self.features.extend(candidate.features.iter().zip(&self.origin).map(|(value, origin)| value - origin));
        self.bleu.push(self.references.bleu_stats(&candidate.words));
        self.errors.push(self.references.word_errors(&candidate.words).min().unwrap_or(0) as u32);
        true
    }

    pub(super) fn rows(&self) -> std::slice::ChunksExact<'_, f32> {
        self.features.chunks_exact(self.origin.len())
    }

    pub(super) fn scores(&self, weights: &[f32]) -> Vec<f32> {
        self.rows().map(|row| dot(row, weights)).collect()
    }

    fn best(&self, weights: &[f32]) -> usize {
        let scores = self.scores(weights).into_iter().enumerate().rev();
        scores.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(index, _)| index)
    }

    /// The candidates that have any probability under `weights`, and the log of the normaliser.
    pub(super) fn posterior(&self, weights: &[f32]) -> (Vec<(usize, f64)>, f64) {
        let scores = self.scores(weights);
        let best = scores.iter().copied().fold(f32::MIN, f32::max);
        let likely = scores.iter().map(|score| score - best).enumerate().filter(|&(_, score)| score > NEGLIGIBLE);
        let mut posterior: Vec<_> = likely.map(|(index, score)| (index, f64::from(libm::expf(score)))).collect();
        let total: f64 = posterior.iter().map(|entry| entry.1).sum();
        posterior.iter_mut().for_each(|entry| entry.1 /= total);
        (posterior, f64::from(best) + libm::log(total))
    }

    /// The sum of the given candidates' features, each times its share.
    pub(super) fn mix(&self, shares: impl IntoIterator<Item = (usize, f64)>) -> Vec<f64> {
        let mut sum = vec![0.0; self.origin.len()];
        for (index, share) in shares {
            let row = &self.features[index * self.origin.len()..][..self.origin.len()];
            sum.iter_mut().zip(row).for_each(|(sum, &value)| *sum += share * f64::from(value));
        }
        sum
    }
}

/// Sums in four lanes, which the compiler may turn into vector instructions.
fn dot(a: &[f32], b: &[f32]) -> f32 {
    let ((a_chunks, a_rest), (b_chunks, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let mut lanes = [0.0; 4];
    for (a, b) in a_chunks.iter().zip(b_chunks) {
        lanes = std::array::from_fn(|lane| lanes[lane] + a[lane] * b[lane]);
    }
    lanes.iter().sum::<f32>() + a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum::<f32>()
}
