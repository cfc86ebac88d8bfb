//! The loop that decodes, merges the n-best lists and optimises.

use serde::{Deserialize, Serialize};

use super::{Candidate, Pool, expected_bleu, max_entropy, mert};
use crate::metrics::{BleuStats, References};

/// Och and Ney's error rate settles after about this many.
const GIS_ITERATIONS: usize = 4000;

/// A way to choose weights from n-best lists.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub enum Tuner {
    /// Expected BLEU, annealed: error-driven, and steady with many features
    #[default]
    ExpectedBleu,
    /// Minimum error rate training on BLEU
    Mert,
    /// Maximum class posterior by Generalized Iterative Scaling, as in Och and Ney (slow)
    Gis,
    /// Maximum class posterior by L-BFGS: the optimum of gis, much sooner
    Lbfgs,
}

impl Tuner {
    /// Better weights for `pool` than `start`. A feature that varies in no list keeps its weight, up to scale.
    pub fn optimise(self, pool: &Pool, start: &[f32]) -> Vec<f32> {
        assert_eq!(start.len(), pool.dimensions, "there must be one weight for each feature");
        match self {
            Self::ExpectedBleu => expected_bleu::optimise(pool, start),
            Self::Mert => mert::optimise(pool, start),
            Self::Gis => max_entropy::gis(pool, start, GIS_ITERATIONS, |_, _| {}),
            Self::Lbfgs => max_entropy::optimise(pool, start),
        }
    }
}

/// One decoding of the development set.
#[derive(Clone, Debug, PartialEq)]
pub struct Round {
    /// How many optimisations came before it.
    pub number: usize,
    /// The weights that it used.
    pub weights: Vec<f32>,
    /// The counts of its best translations.
    pub bleu: BleuStats,
    /// How many of its candidates no earlier round had.
    pub new_candidates: usize,
}

/// The outcome of tuning.
#[derive(Clone, Debug)]
pub struct Tuned {
    /// The round whose weights to use: that of highest BLEU, or the last when BLEU is not the criterion.
    pub best: Round,
    /// Every candidate seen.
    pub pool: Pool,
}

/// Optimises up to `rounds` times, decoding before the first and after each, and stops early once the
/// lists stop growing. `decode` gives each sentence's n-best list, best first, for the weights given.
pub fn tune(
    tuner: Tuner,
    rounds: usize,
    references: &[References],
    start: &[f32],
    mut decode: impl FnMut(&[f32]) -> Vec<Vec<Candidate>>,
    mut report: impl FnMut(&Round),
) -> Tuned {
    let mut pool = Pool::new(references, start.len());
    let mut run = |number: usize, weights: Vec<f32>, pool: &mut Pool| {
        let lists = decode(&weights);
        let firsts = lists.iter().map(|list| list.first().map_or(&[][..], |first| &first.words));
        let bleu = firsts.zip(references).map(|(words, references)| references.bleu_stats(words)).sum();
        let round = Round { number, weights, bleu, new_candidates: pool.add(&lists) };
        report(&round);
        round
    };
    let mut latest = run(0, start.to_vec(), &mut pool);
    let mut best = latest.clone();
    while latest.number < rounds && latest.new_candidates > 0 {
        latest = run(latest.number + 1, tuner.optimise(&pool, &latest.weights), &mut pool);
        if matches!(tuner, Tuner::Gis | Tuner::Lbfgs) || latest.bleu.score() >= best.bleu.score() {
            best = latest.clone();
        }
    }
    Tuned { best, pool }
}
