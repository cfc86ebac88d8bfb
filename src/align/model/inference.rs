//! From a pair's word translation probabilities to its links: the part that training and use share.

use serde::{Deserialize, Serialize};

#[cfg(not(target_arch = "wasm32"))]
use super::fertility::FertilityCounts;
use super::fertility::{Fertility, Shape};
use super::grid::Grid;
use super::hmm::Hmm;
use super::jumps::{JumpCounts, Jumps, MAX_CLASSES};
use super::sampler::{Problem, Sampler};
use crate::align::{Alignment, Link};

/// Sweeps of the sampler when it finds a pair's final links.
const FINAL_SWEEPS: usize = 5;
/// The part of a posterior that comes from Model 3 or 4. The HMM errs in other ways, and gives the rest.
const SAMPLED_SHARE: f32 = 0.5;
/// What a sure hint adds to a translation probability: a constant, and a multiple of the probability.
const HINT_LIFT: f32 = 0.1;
const HINT_BOOST: f32 = 2.0;

/// A model in the chain that training goes through.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Stage {
    Model1,
    Hmm,
    Model3,
    Model4,
}

/// Outside evidence for a link, such as a dictionary's.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hint {
    /// The two words.
    pub link: Link,
    /// From 0 to 1: how sure the evidence is.
    pub strength: f32,
}

/// What the statistical models make of one pair.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Links {
    /// The best alignment in which each target word has at most one source word.
    pub forward: Alignment,
    /// The best alignment in which each source word has at most one target word.
    pub backward: Alignment,
    /// The links that the two directions together find probable.
    pub posterior: Alignment,
}

/// Everything in the models but the word translations.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Ordering {
    pub stage: Stage,
    pub classes: usize,
    pub null_probability: f32,
    pub same_spelling: f32,
    pub threshold: f32,
    pub jumps: [Jumps; 2],
    pub fertility: [Fertility; 2],
}

impl Ordering {
    /// Whether inference is safe with these values.
    pub fn is_sound(&self) -> bool {
        (1..=MAX_CLASSES).contains(&self.classes)
            && (1e-4..=0.99).contains(&self.null_probability)
            && (1e-3..=1e3).contains(&self.same_spelling)
            && self.jumps.iter().all(|jumps| jumps.fits(self.classes))
            && self.fertility.iter().all(|fertility| fertility.fits(self.classes))
    }
}

/// The counts from which one direction's part of an [`Ordering`] is estimated.
#[cfg(not(target_arch = "wasm32"))]
#[derive(Clone, Debug)]
pub struct OrderingCounts {
    pub jumps: JumpCounts,
    pub fertility: FertilityCounts,
}

#[cfg(not(target_arch = "wasm32"))]
impl OrderingCounts {
    pub fn new(classes: usize) -> Self {
        Self { jumps: JumpCounts::new(classes), fertility: FertilityCounts::new(classes) }
    }

    pub fn merge(&mut self, other: &Self) {
        self.jumps.merge(&other.jumps);
        self.fertility.merge(&other.fertility);
    }
}

/// The pair at hand, and working memory. The caller fills `words`, `ranks` and `classes`; no side may be empty.
#[derive(Debug, Default)]
pub struct Inference {
    /// For each direction, the word translation probabilities.
    pub words: [Grid; 2],
    /// For each side, every word's frequency rank and class.
    pub ranks: [Vec<u32>; 2],
    pub classes: [Vec<u8>; 2],
    pub posteriors: [Grid; 2],
    hmm: Hmm,
    sampler: Sampler,
}

fn shape<'a>(ranks: &'a [Vec<u32>; 2], classes: &'a [Vec<u8>; 2], given: usize) -> Shape<'a> {
    Shape { ranks: &ranks[given], given_classes: &classes[given], produced_classes: &classes[1 - given] }
}

impl Inference {
    /// Multiplies the probabilities that two words translate each other.
    pub fn favour(&mut self, source: usize, target: usize, factor: f32) {
        *self.words[0].at_mut(target, source) *= factor;
        *self.words[1].at_mut(source, target) *= factor;
    }

    /// Favours the hinted links, and lifts those that the corpus gave no reason for. Links outside the pair are ignored.
    pub fn take_hints(&mut self, hints: &[Hint]) {
        for Hint { link, strength } in hints {
            let (source, target) = (link.source as usize, link.target as usize);
            if source < self.ranks[0].len() && target < self.ranks[1].len() && *strength > 0.0 {
                let [forward, backward] = &mut self.words;
                for word in [forward.at_mut(target, source), backward.at_mut(source, target)] {
                    *word += strength.min(1.0) * (HINT_LIFT + HINT_BOOST * *word);
                }
            }
        }
    }

    /// Leaves one direction's posteriors in `posteriors`, and its last sample in the sampler.
    fn infer(&mut self, ordering: &Ordering, given: usize, sweeps: usize, counts: Option<&mut JumpCounts>) {
        let (words, posteriors, null) = (&self.words[given], &mut self.posteriors[given], ordering.null_probability);
        if ordering.stage == Stage::Model1 {
            return words.model1_posteriors(null, posteriors);
        }
        let (jumps, shape) = (&ordering.jumps[given], shape(&self.ranks, &self.classes, given));
        self.hmm.prepare(jumps, null, words.given, shape.produced_classes);
        self.hmm.posteriors(words, null, posteriors, counts.map(|counts| (counts, jumps, shape.produced_classes)));
        if ordering.stage > Stage::Hmm {
            self.sampler.start(words, posteriors, null);
            posteriors.values.iter_mut().for_each(|posterior| *posterior *= 1.0 - SAMPLED_SHARE);
            let problem =
                Problem { tables: &ordering.fertility[given], model4: ordering.stage == Stage::Model4, shape };
            self.sampler.sample(problem, sweeps, SAMPLED_SHARE, posteriors);
        }
    }

    /// The E-step. Fertilities are counted only `for_sampling`, when Model 3 or 4 comes next.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn expect(&mut self, ordering: &Ordering, for_sampling: bool, counts: &mut [OrderingCounts; 2]) {
        /// Noise averages out over the corpus, so few sweeps will do.
        const SWEEPS: usize = 2;
        for (given, counts) in counts.iter_mut().enumerate() {
            self.infer(ordering, given, SWEEPS, Some(&mut counts.jumps));
            if for_sampling {
                if ordering.stage <= Stage::Hmm {
                    self.sampler.start(&self.words[given], &self.posteriors[given], ordering.null_probability);
                }
                let Sampler { links, cepts, .. } = &mut self.sampler;
                counts.fertility.add(shape(&self.ranks, &self.classes, given), links, cepts);
            }
        }
    }

    /// The pair's links.
    pub fn decode(&mut self, ordering: &Ordering) -> Links {
        let [forward, backward] = [0, 1].map(|given| {
            self.infer(ordering, given, FINAL_SWEEPS, None);
            let links = self.best_links(ordering, given).into_iter().enumerate();
            links.filter_map(|(at, link)| link.map(|to| if given == 0 { (to, at) } else { (at, to) })).collect()
        });
        let [there, back] = &self.posteriors;
        let cells = (0..there.given).flat_map(|source| (0..back.given).map(move |target| (source, target)));
        let is_probable = |&(source, target): &(usize, usize)| {
            there.at(target, source) + back.at(source, target) > 2.0 * ordering.threshold
        };
        Links { forward, backward, posterior: cells.filter(is_probable).collect() }
    }

    /// The best alignment of the direction that was just inferred.
    fn best_links(&mut self, ordering: &Ordering, given: usize) -> Vec<Option<usize>> {
        if ordering.stage == Stage::Hmm {
            return self.hmm.viterbi(&self.words[given], ordering.null_probability);
        }
        self.posteriors[given].complete_nulls();
        self.sampler.start(&self.words[given], &self.posteriors[given], ordering.null_probability);
        if ordering.stage > Stage::Hmm {
            let shape = shape(&self.ranks, &self.classes, given);
            self.sampler.climb(Problem {
                tables: &ordering.fertility[given],
                model4: ordering.stage == Stage::Model4,
                shape,
            });
        }
        self.sampler.links.clone()
    }
}
