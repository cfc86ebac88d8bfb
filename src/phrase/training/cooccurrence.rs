//! Fits the co-occurrence weights by AdaGrad.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::pack::SortedLists;
use crate::phrase::Cooccurrence;
use crate::phrase::cooccurrence::{WEIGHT_STEP, clues};
use crate::spill::{Shards, SpillError, Workspace};
use crate::text::Bitext;

/// Each clue takes 2 kB while it is learnt, so a large corpus keeps only its most frequent.
const MAX_CLUES: usize = 100_000;
const EPOCHS: usize = 2;
const RATE: f32 = 0.2;
/// Keeps the first steps small, as AdaGrad's accumulator starts here.
const INITIAL_SQUARES: f32 = 0.3;

/// The size of a [`Cooccurrence`] model.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct CooccurrenceSettings {
    /// How many of the most frequent target words are predicted.
    pub target_words: usize,
    /// How many sentences a source clue must occur in.
    pub min_count: u32,
    /// Weights nearer to zero than this are dropped.
    pub min_weight: f32,
}

impl Default for CooccurrenceSettings {
    fn default() -> Self {
        Self { target_words: 256, min_count: 15, min_weight: 0.3 }
    }
}

/// The weights of one clue for every target word, with their summed squared gradients.
#[derive(Clone)]
struct Row {
    weights: Vec<f32>,
    squares: Vec<f32>,
}

impl Row {
    fn step(&mut self, gradients: &[f32]) {
        for ((weight, squares), gradient) in self.weights.iter_mut().zip(&mut self.squares).zip(gradients) {
            *squares += gradient * gradient;
            *weight -= RATE * gradient / squares.sqrt();
        }
    }

    /// Zeroes the small weights, and stops them from learning.
    fn prune(&mut self, min_weight: f32) {
        for (weight, squares) in self.weights.iter_mut().zip(&mut self.squares).filter(|pair| pair.0.abs() < min_weight)
        {
            (*weight, *squares) = (0.0, f32::INFINITY);
        }
    }
}

impl Cooccurrence {
    /// Learns from a corpus. Small weights go after the first epoch, so that the rest can make up for them.
    pub fn estimate(
        bitext: &Bitext,
        settings: &CooccurrenceSettings,
        workspace: &Workspace,
    ) -> Result<Self, SpillError> {
        let width = settings.target_words.min(bitext.target.vocabulary.len());
        let known = frequent_clues(bitext, settings.min_count, workspace)?;
        let row_of: FxHashMap<u32, usize> = known.iter().copied().zip(0..).collect();

        let blank = Row { weights: vec![0.0; width], squares: vec![INITIAL_SQUARES; width] };
        let mut rows = vec![blank.clone(); known.len()];
        let log_share = |&count: &u32| libm::logf(count as f32 / bitext.len() as f32);
        let mut bias = Row { weights: bitext.target.counts()[..width].iter().map(log_share).collect(), ..blank };
        let mut order: Vec<usize> = (0..bitext.len()).collect();
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..EPOCHS {
            random.shuffle(&mut order);
            for (source, target) in order.iter().map(|&index| bitext.pair(index)) {
                let active: Vec<usize> = clues(source).iter().filter_map(|clue| row_of.get(clue).copied()).collect();
                let mut gradients = bias.weights.clone();
                for &row in &active {
                    gradients.iter_mut().zip(&rows[row].weights).for_each(|(sum, weight)| *sum += weight);
                }
                gradients.iter_mut().for_each(|log_odds| *log_odds = 1.0 / (1.0 + libm::expf(-log_odds.max(-20.0))));
                for word in target.iter().filter(|word| word.index() < width) {
                    // A repeated word has already been brought to zero or below.
                    gradients[word.index()] -= f32::from(gradients[word.index()] > 0.0);
                }
                bias.step(&gradients);
                active.iter().for_each(|&row| rows[row].step(&gradients));
            }
            rows.iter_mut().for_each(|row| row.prune(settings.min_weight));
        }
        Ok(Self::pack(bias.weights, &known, &rows))
    }

    fn pack(biases: Vec<f32>, known: &[u32], rows: &[Row]) -> Self {
        let (mut kept, mut targets, mut weights) = (Vec::new(), Vec::new(), Vec::new());
        for (&clue, row) in known.iter().zip(rows).filter(|(_, row)| row.weights.iter().any(|&weight| weight != 0.0)) {
            for (&weight, target) in row.weights.iter().zip(0..).filter(|pair| *pair.0 != 0.0) {
                targets.push((kept.len() as u32, target));
                weights.push((weight / WEIGHT_STEP).round() as i8);
            }
            kept.push((0, clue));
        }
        Self {
            biases,
            targets: SortedLists::from_pairs(kept.len(), targets),
            clues: SortedLists::from_pairs(1, kept),
            weights,
        }
    }
}

/// The clues that occur in at least `min_count` sentences, in order.
fn frequent_clues(bitext: &Bitext, min_count: u32, workspace: &Workspace) -> Result<Vec<u32>, SpillError> {
    let all = Shards::of(workspace, bitext.len(), |sentence, found| found.extend(clues(bitext.pair(sentence).0)))?;
    let frequent = all.reduce(|_, clues| {
        let frequent = clues.chunk_by(|a, b| a == b).filter(|same| same.len() >= min_count as usize);
        Ok(frequent.map(|same| (std::cmp::Reverse(same.len()), same[0])).collect::<Vec<_>>())
    });
    let mut frequent = frequent?.concat();
    frequent.sort_unstable();
    let mut known: Vec<u32> = frequent.iter().take(MAX_CLUES).map(|clue| clue.1).collect();
    known.sort_unstable();
    Ok(known)
}
