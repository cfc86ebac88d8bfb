//! The word translation probabilities while they are being learned: EM's counts and its M-step.
//!
//! Counts are discounted, which acts like the sparse Dirichlet prior of variational Bayes (Riley and
//! Gildea 2012) without its digamma function. A word backs off to its stem, and a stem to frequencies.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::slots::{Cells, Pair, Slots};
use crate::align::Settings;
use crate::align::model::{Grid, Level, TableSide, WordTable, stem};
use crate::text::{Corpus, Vocabulary};

/// No probability is smaller, so that every pair has an alignment and no product underflows.
const FLOOR: f32 = 1e-9;
/// Smaller counts are not worth a write to memory.
const NEGLIGIBLE: f32 = 1e-5;

/// A sum in fixed point, which comes out the same in whatever order threads add to it.
#[derive(Debug, Default)]
struct Count(AtomicU64);

impl Count {
    const ONE: f32 = (1 << 24) as f32;

    #[inline]
    fn add(&self, count: f32) {
        self.0.fetch_add((count * Self::ONE) as i64 as u64, Relaxed);
    }

    fn take(&mut self) -> f32 {
        std::mem::take(self.0.get_mut()) as i64 as f32 / Self::ONE
    }
}

/// Words or stems, with their counts as of the last M-step.
struct Counted {
    slots: Slots,
    counts: Vec<[f32; 2]>,
    /// For each side and item, one over its count as a given item plus `prior`.
    inverse_totals: [Vec<f32>; 2],
    /// For each side and item, its part of the occurrences of what it backs off to.
    shares: [Vec<f32>; 2],
    prior: f32,
    discount: f32,
}

impl Counted {
    fn new(slots: Slots, shares: [Vec<f32>; 2], prior: f32, discount: f32) -> Self {
        let (counts, inverse_totals) = (vec![[0.0; 2]; slots.targets.len()], shares.clone());
        Self { slots, counts, inverse_totals, shares, prior: prior.max(1e-6), discount: discount.max(1e-12) }
    }

    fn sum_totals(&mut self) {
        let mut totals = [0, 1].map(|side| vec![f64::from(self.prior); self.shares[side].len()]);
        for (source, row) in self.slots.rows().enumerate() {
            for (&target, counts) in self.slots.targets[row.clone()].iter().zip(&self.counts[row]) {
                totals[0][source] += f64::from(counts[0]);
                totals[1][target as usize] += f64::from(counts[1]);
            }
        }
        self.inverse_totals = totals.map(|totals| totals.iter().map(|total| total.recip() as f32).collect());
    }

    /// About `count - discount` for a large count, and far less than the count for a small one.
    #[inline]
    fn discounted(&self, count: f32) -> f32 {
        count * count / (count + self.discount)
    }

    /// Writes every slot's probabilities, given those of what each slot backs off to.
    fn estimate(&self, lower: impl Fn(usize) -> [f32; 2], probabilities: &mut [[f32; 2]]) {
        for (source, row) in self.slots.rows().enumerate() {
            for slot in row {
                let (items, lower) = ([source, self.slots.targets[slot] as usize], lower(slot));
                for given in 0..2 {
                    let prior = self.prior * self.shares[1 - given][items[1 - given]] * lower[given];
                    let count = self.discounted(self.counts[slot][given]) + prior;
                    probabilities[slot][given] = (count * self.inverse_totals[given][items[given]]).max(FLOOR);
                }
            }
        }
    }

    fn finish(&self, min_count: f32) -> Level {
        let entry = |(source, slot): (usize, usize)| {
            let (target, counts) = (self.slots.targets[slot], self.counts[slot].map(|count| self.discounted(count)));
            let probability =
                |given: usize| counts[given] * self.inverse_totals[given][[source, target as usize][given]];
            (counts[0].max(counts[1]) >= min_count).then(|| ((source as u32, target), [0, 1].map(probability)))
        };
        let slots = self.slots.rows().enumerate().flat_map(|(source, row)| row.map(move |slot| (source, slot)));
        let entries: Vec<_> = slots.filter_map(entry).collect();
        let side = |side: usize| {
            let backoff: Vec<_> = self.inverse_totals[side].iter().map(|inverse| self.prior * inverse).collect();
            TableSide::new(&backoff, &self.shares[side])
        };
        Level::new(&entries, [0, 1].map(side))
    }
}

/// One side's words grouped by stem.
struct Stems {
    of_word: Vec<u32>,
    word_shares: Vec<f32>,
    stem_shares: Vec<f32>,
}

impl Stems {
    fn new(corpus: &Corpus, length: usize) -> Self {
        let mut stems = Vocabulary::default();
        let of_word: Vec<_> = corpus.vocabulary.words().map(|word| stems.intern(stem(word, length)).0).collect();
        let (counts, mut totals) = (corpus.counts(), vec![0_u32; stems.len()]);
        of_word.iter().zip(&counts).for_each(|(&stem, count)| totals[stem as usize] += count);
        let all = totals.iter().copied().map(u64::from).sum::<u64>().max(1) as f32;
        let share = |(&stem, &count): (&u32, &u32)| count as f32 / totals[stem as usize].max(1) as f32;
        let word_shares = of_word.iter().zip(&counts).map(share).collect();
        Self { word_shares, stem_shares: totals.iter().map(|&total| total as f32 / all).collect(), of_word }
    }
}

/// Both directions' probabilities, and the counts for the next ones.
pub struct Translations {
    cells: Cells,
    words: Counted,
    stems: Counted,
    stem_of: [Vec<u32>; 2],
    stem_slots: Vec<u32>,
    probabilities: Vec<[f32; 2]>,
    stem_probabilities: Vec<[f32; 2]>,
    counts: Vec<[Count; 2]>,
    /// For each side, p(word | nothing).
    null: [Vec<f32>; 2],
    null_counts: [Vec<Count>; 2],
    agreement: f32,
}

impl Translations {
    /// Starts with every translation equally likely.
    pub fn new(corpora: [&Corpus; 2], pairs: &[Pair], settings: &Settings) -> Self {
        let sizes = corpora.map(|corpus| corpus.vocabulary.len());
        let [source, target] = corpora.map(|corpus| Stems::new(corpus, settings.stem_length));
        let (slots, cells) = Slots::of_words(pairs, sizes);
        let stem_counts = [source.stem_shares.len(), target.stem_shares.len()];
        let (stems, stem_slots) = slots.of_stems([&source.of_word, &target.of_word], stem_counts);
        Self {
            probabilities: vec![[1.0; 2]; slots.targets.len()],
            stem_probabilities: vec![[1.0; 2]; stems.targets.len()],
            counts: slots.targets.iter().map(|_| Default::default()).collect(),
            null: sizes.map(|size| vec![1.0; size]),
            null_counts: sizes.map(|size| (0..size).map(|_| Count::default()).collect()),
            words: Counted::new(
                slots,
                [source.word_shares, target.word_shares],
                settings.stem_weight,
                settings.discount,
            ),
            stems: Counted::new(stems, [source.stem_shares, target.stem_shares], settings.smoothing, settings.discount),
            stem_of: [source.of_word, target.of_word],
            agreement: settings.agreement.clamp(0.0, 1.0),
            cells,
            stem_slots,
        }
    }

    /// Looks up each direction's probabilities for the pair at `index`.
    pub fn fill(&self, index: usize, pair: Pair, grids: &mut [Grid; 2]) {
        for (given, grid) in grids.iter_mut().enumerate() {
            grid.reshape(pair[given].len(), pair[1 - given].len());
            let null = &self.null[1 - given];
            grid.null.iter_mut().zip(pair[1 - given]).for_each(|(out, word)| *out = null[word.index()]);
        }
        let [forward, backward] = grids;
        for (source, slots) in self.cells.of(index).chunks_exact(pair[1].len()).enumerate() {
            for (target, (&slot, backward)) in slots.iter().zip(backward.row_mut(source)).enumerate() {
                [*forward.at_mut(target, source), *backward] = self.probabilities[slot as usize];
            }
        }
    }

    /// Counts the links of the pair at `index`. What the directions do not agree on counts as null.
    ///
    /// With full agreement a link's count is the product of its posteriors (Liang, Taskar and Klein 2006).
    pub fn count(&self, index: usize, pair: Pair, [forward, backward]: &mut [Grid; 2]) {
        let support = |other: f32| self.agreement * other + (1.0 - self.agreement);
        forward.null.fill(1.0);
        backward.null.fill(1.0);
        for (source, slots) in self.cells.of(index).chunks_exact(pair[1].len()).enumerate() {
            for (target, &slot) in slots.iter().enumerate() {
                let (there, back) = (forward.at(target, source), backward.at(source, target));
                let counts = [there * support(back), back * support(there)];
                if counts[0] + counts[1] > NEGLIGIBLE {
                    self.counts[slot as usize][0].add(counts[0]);
                    if self.agreement < 1.0 {
                        self.counts[slot as usize][1].add(counts[1]);
                    }
                    forward.null[target] -= counts[0];
                    backward.null[source] -= counts[1];
                }
            }
        }
        for (side, grid) in [backward, forward].into_iter().enumerate() {
            let words = pair[side].iter().zip(&grid.null);
            words.for_each(|(word, null)| self.null_counts[side][word.index()].add(null.max(0.0)));
        }
    }

    /// The M-step: new probabilities from the counts, which start again from zero.
    pub fn estimate(&mut self) {
        self.stems.counts.fill([0.0; 2]);
        for ((counts, taken), &stem) in self.counts.iter_mut().zip(&mut self.words.counts).zip(&self.stem_slots) {
            let forward = counts[0].take();
            *taken = [forward, if self.agreement < 1.0 { counts[1].take() } else { forward }];
            let stem = &mut self.stems.counts[stem as usize];
            *stem = [stem[0] + taken[0], stem[1] + taken[1]];
        }
        self.words.sum_totals();
        self.stems.sum_totals();
        self.stems.estimate(|_| [1.0; 2], &mut self.stem_probabilities);
        self.words.estimate(|slot| self.stem_probabilities[self.stem_slots[slot] as usize], &mut self.probabilities);
        for (null, counts) in self.null.iter_mut().zip(&mut self.null_counts) {
            null.iter_mut().zip(counts).for_each(|(null, count)| *null = count.take());
            let total = null.iter().copied().map(f64::from).sum::<f64>() as f32 + FLOOR;
            null.iter_mut().for_each(|null| *null = (*null / total).max(FLOOR));
        }
    }

    /// The probabilities in the form that is kept.
    pub fn finish(&self, min_count: f32) -> WordTable {
        let (stem_of, null) = (self.stem_of.each_ref().map(Vec::as_slice), self.null.each_ref().map(Vec::as_slice));
        WordTable::new(self.words.finish(min_count), self.stems.finish(min_count), stem_of, null)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::Bitext;

    /// p(x | a), p(y | a), p(x | b), p(y | b) after some rounds of Model 1, without null, on "a b / x y" and "a / x".
    fn model1(rounds: usize, settings: &Settings) -> Vec<f32> {
        let bitext = Bitext::from_spaced(&[("a b", "x y"), ("a", "x")]);
        let pairs: Vec<Pair> = (0..2).map(|index| bitext.pair(index).into()).collect();
        let mut translations = Translations::new([&bitext.source, &bitext.target], &pairs, settings);
        let (mut words, mut posteriors) = <([Grid; 2], [Grid; 2])>::default();
        for _ in 0..rounds {
            for (index, &pair) in pairs.iter().enumerate() {
                translations.fill(index, pair, &mut words);
                (0..2).for_each(|given| words[given].model1_posteriors(0.0, &mut posteriors[given]));
                translations.count(index, pair, &mut posteriors);
            }
            translations.estimate();
        }
        translations.probabilities.iter().map(|both| both[0]).collect()
    }

    fn assert_near(found: &[f32], expected: [f32; 4]) {
        assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-4), "{found:?} is not {expected:?}");
    }

    #[test]
    fn model_1_gives_the_values_worked_out_by_hand() {
        // Round 1 counts a-x 1/2 + 1 and the others 1/2. Round 2: a-x 3/5 + 1, a-y 1/3, b-x 2/5, b-y 2/3.
        assert_near(&model1(1, &Settings::plain()), [0.75, 0.25, 0.5, 0.5]);
        assert_near(&model1(2, &Settings::plain()), [24.0 / 29.0, 5.0 / 29.0, 3.0 / 8.0, 5.0 / 8.0]);
    }

    #[test]
    fn agreement_counts_the_product_of_the_posteriors() {
        // a-x counts 1/4 + 1, the others 1/4.
        assert_near(&model1(1, &Settings { agreement: 1.0, ..Settings::plain() }), [5.0 / 6.0, 1.0 / 6.0, 0.5, 0.5]);
    }

    #[test]
    fn the_discount_takes_most_from_small_counts() {
        // 3/2 becomes 9/8 and 1/2 becomes 1/4, over the same totals 2 and 1.
        assert_near(&model1(1, &Settings { discount: 0.5, ..Settings::plain() }), [9.0 / 16.0, 0.125, 0.25, 0.25]);
    }
}
