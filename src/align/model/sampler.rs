//! Inference in Models 3 and 4, whose sum over all alignments has no short form.
//!
//! Posteriors come from Gibbs sampling and the best alignment from hill climbing by moves and swaps.
//! Both start from the HMM's links and try only those that the HMM finds possible, a few for each word.

use super::fertility::{Cept, Fertility, Shape, null_costs};
use super::grid::Grid;

/// A link with a lower posterior under the HMM is never tried.
const POSSIBLE: f32 = 0.01;
/// Hill climbing ends at a peak long before this many passes.
const MAX_CLIMBS: usize = 20;

/// One direction's model for one pair.
#[derive(Clone, Copy)]
pub struct Problem<'a> {
    pub tables: &'a Fertility,
    pub model4: bool,
    pub shape: Shape<'a>,
}

/// The current alignment and working memory.
#[derive(Debug, Default)]
pub struct Sampler {
    /// For each produced word, the given word that it translates.
    pub links: Vec<Option<usize>>,
    pub cepts: Vec<Cept>,
    /// Every produced word's possible links, with the logarithm of their translation probability.
    options: Vec<(Option<usize>, f32)>,
    starts: Vec<usize>,
    null_costs: Vec<f32>,
    scores: Vec<f32>,
    weights: Vec<f32>,
}

impl Sampler {
    /// Starts from each word's most probable link under the HMM.
    pub fn start(&mut self, words: &Grid, hmm: &Grid, spurious: f32) {
        self.links.clear();
        self.options.clear();
        self.starts.clear();
        self.starts.push(0);
        for at in 0..words.produced() {
            let mut best = (None, hmm.null[at]);
            for (given, &posterior) in hmm.row(at).iter().enumerate().filter(|option| *option.1 > POSSIBLE) {
                self.options.push((Some(given), libm::logf(words.at(at, given))));
                best = if posterior > best.1 { (Some(given), posterior) } else { best };
            }
            if best.0.is_none() || hmm.null[at] > POSSIBLE {
                self.options.push((None, libm::logf(words.null[at])));
            }
            self.links.push(best.0);
            self.starts.push(self.options.len());
        }
        self.null_costs.clear();
        self.null_costs.extend(null_costs(words.produced(), spurious));
    }

    /// The logarithm of the current alignment's probability, without its word translations.
    fn structure(&mut self, problem: Problem) -> f32 {
        let (score, nulls) = problem.tables.score(problem.model4, problem.shape, &self.links, &mut self.cepts);
        score + self.null_costs[nulls]
    }

    fn options(&self, at: usize) -> &[(Option<usize>, f32)] {
        &self.options[self.starts[at]..self.starts[at + 1]]
    }

    /// Redraws every link `sweeps` times, and adds `share` of each link's probability to `posteriors`.
    pub fn sample(&mut self, problem: Problem, sweeps: usize, share: f32, posteriors: &mut Grid) {
        // A fixed seed makes a pair's links independent of every other pair, and of the thread.
        let mut random = fastrand::Rng::with_seed(self.options.len() as u64);
        let mut current = self.structure(problem);
        let produced = self.links.len();
        for at in (0..sweeps).flat_map(|_| 0..produced) {
            let (first, old) = (self.starts[at], self.links[at]);
            self.scores.clear();
            for option in first..self.starts[at + 1] {
                self.links[at] = self.options[option].0;
                let score = if self.links[at] == old { current } else { self.structure(problem) };
                self.scores.push(score);
            }
            self.weights.clear();
            self.weights.extend(self.scores.iter().zip(&self.options[first..]).map(|(score, option)| score + option.1));
            let top = self.weights.iter().copied().fold(f32::MIN, f32::max);
            self.weights.iter_mut().for_each(|weight| *weight = libm::expf(*weight - top));
            let total: f32 = self.weights.iter().sum();
            let mut draw = random.f32() * total;
            for ((&weight, &score), &(link, _)) in self.weights.iter().zip(&self.scores).zip(&self.options[first..]) {
                if let Some(given) = link {
                    *posteriors.at_mut(at, given) += share * weight / (total * sweeps as f32);
                }
                if draw >= 0.0 {
                    (self.links[at], current) = (link, score);
                }
                draw -= weight;
            }
        }
    }

    /// Moves one link or swaps two for as long as that makes the alignment more probable.
    pub fn climb(&mut self, problem: Problem) {
        let mut current = self.structure(problem);
        for _ in 0..MAX_CLIMBS {
            let mut improved = false;
            for at in 0..self.links.len() {
                for option in self.starts[at]..self.starts[at + 1] {
                    let link = self.options[option].0;
                    improved |= self.try_change(problem, &mut current, &[(at, link)]);
                    for other in at + 1..self.links.len() {
                        if self.links[other] == link {
                            improved |= self.try_change(problem, &mut current, &[(at, link), (other, self.links[at])]);
                        }
                    }
                }
            }
            if !improved {
                break;
            }
        }
    }

    /// Gives one or two words new links if they are possible and better.
    fn try_change(&mut self, problem: Problem, current: &mut f32, changes: &[(usize, Option<usize>)]) -> bool {
        let word = |at, link| self.options(at).iter().find(|option| option.0 == link).map(|option| option.1);
        let gain = |&(at, link): &(usize, _)| {
            Some(word(at, link)? - word(at, self.links[at]).filter(|_| link != self.links[at])?)
        };
        let Some(gain) = changes.iter().map(gain).sum::<Option<f32>>() else { return false };
        let old = [changes[0].0, changes[changes.len() - 1].0].map(|at| (at, self.links[at]));
        changes.iter().for_each(|&(at, link)| self.links[at] = link);
        let changed = self.structure(problem);
        let is_better = changed + gain > *current + 1e-4;
        if is_better {
            *current = changed;
        } else {
            old.into_iter().for_each(|(at, link)| self.links[at] = link);
        }
        is_better
    }
}

#[cfg(test)]
mod tests {
    use super::super::fertility::FertilityCounts;
    use super::*;

    #[test]
    fn sampling_and_climbing_agree_with_listing_every_alignment() {
        let shape = Shape { ranks: &[0, 1], given_classes: &[0, 0], produced_classes: &[0, 0, 0] };
        let mut counts = FertilityCounts::new(1);
        (0..9).for_each(|_| counts.add(shape, &[Some(1), Some(1), Some(0)], &mut Vec::new()));
        let tables = counts.estimate();
        let words = Grid { given: 2, values: vec![0.5, 0.2, 0.3, 0.3, 0.1, 0.4], null: vec![0.1; 3] };
        let flat = Grid { given: 2, values: vec![0.4; 6], null: vec![0.2; 3] };
        let all: Vec<_> = (0..27_usize).map(|code| [1, 3, 9].map(|unit| (code / unit % 3).checked_sub(1))).collect();
        for model4 in [false, true] {
            let (problem, mut sampler) = (Problem { tables: &tables, model4, shape }, Sampler::default());
            sampler.start(&words, &flat, 0.2);
            let mut probability = |links: &[Option<usize>; 3]| {
                sampler.links = links.to_vec();
                let word = |at: usize| links[at].map_or(words.null[at], |given| words.at(at, given));
                sampler.structure(problem).exp() * (0..3).map(word).product::<f32>()
            };
            let exact: Vec<_> = all.iter().map(&mut probability).collect();

            let mut posteriors = Grid { values: vec![0.0; 6], ..flat.clone() };
            sampler.start(&words, &flat, 0.2);
            sampler.sample(problem, 20_000, 1.0, &mut posteriors);
            for (at, given) in [(0, 0), (1, 1), (2, 0)] {
                let with_link = all.iter().zip(&exact).filter(|one| one.0[at] == Some(given)).map(|one| one.1);
                let expected = with_link.sum::<f32>() / exact.iter().sum::<f32>();
                assert!((posteriors.at(at, given) - expected).abs() < 0.03, "{posteriors:?}, {expected}");
            }
            sampler.start(&words, &flat, 0.2);
            sampler.climb(problem);
            let best = all.iter().zip(&exact).max_by(|a, b| a.1.total_cmp(b.1)).unwrap().0;
            assert_eq!(sampler.links, best);
        }
    }
}
