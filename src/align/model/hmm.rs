//! The HMM alignment model (Vogel, Ney and Tillmann 1996), with the empty word of Och and Ney (2003).
//!
//! The state is the *place* of the last link: 0 before the sentence, `i + 1` at given word `i`. A word
//! that translates nothing leaves it unchanged. As a jump's weight depends only on its distance, every
//! step is one sliding product of a vector with the weights, and that is computed eight lanes at a time.

use super::grid::Grid;
use super::jumps::{JumpCounts, Jumps};

const LANES: usize = 8;

/// The HMM's working memory, which is reused from pair to pair.
#[derive(Debug, Default)]
pub struct Hmm {
    given: usize,
    /// For each step, the weights of the distances from `1 - given` up.
    kernels: Rows,
    /// For each step and place, the probability of a jump over the total weight of those on offer.
    leaving: Rows,
    /// For each step, the scaled probability of the words before it and of each place.
    places: Rows,
    /// For each step, the scaled probability of the words up to it and of a link to each given word.
    linked: Rows,
    scales: Vec<f32>,
    scratch: [Vec<f32>; 4],
}

#[derive(Debug, Default)]
struct Rows {
    width: usize,
    values: Vec<f32>,
}

impl Rows {
    fn reshape(&mut self, rows: usize, width: usize) {
        self.width = width;
        self.values.resize(rows * width, 0.0);
    }

    #[inline]
    fn row(&self, row: usize) -> &[f32] {
        &self.values[row * self.width..][..self.width]
    }

    #[inline]
    fn row_mut(&mut self, row: usize) -> &mut [f32] {
        &mut self.values[row * self.width..][..self.width]
    }
}

/// `out[k] = combine over n of weights[n] * kernel[n + k]`. `out` is a whole number of lanes long.
#[inline]
fn slide(weights: &[f32], kernel: &[f32], out: &mut [f32], combine: impl Fn(f32, f32) -> f32) {
    for start in (0..out.len() / LANES).map(|block| block * LANES) {
        let (kernel, mut sums) = (&kernel[start..][..weights.len() + LANES - 1], [0.0; LANES]);
        for at in 0..weights.len() {
            let window = &kernel[at..at + LANES];
            for lane in 0..LANES {
                sums[lane] = combine(sums[lane], weights[at] * window[lane]);
            }
        }
        out[start..start + LANES].copy_from_slice(&sums);
    }
}

#[inline]
fn add(a: f32, b: f32) -> f32 {
    a + b
}

#[inline]
fn larger(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

impl Hmm {
    /// Sets up for a pair of `given` words, at least one, and produced words of these `classes`.
    pub fn prepare(&mut self, jumps: &Jumps, null_probability: f32, given: usize, classes: &[u8]) {
        let steps = classes.len() + 1;
        self.given = given;
        self.kernels.reshape(steps, 2 * given + 1 + LANES);
        self.leaving.reshape(steps, given + 1);
        self.places.reshape(steps, given + 1);
        self.linked.reshape(steps, given.next_multiple_of(LANES));
        self.scales.resize(steps, 0.0);
        for step in 0..steps {
            let kernel = self.kernels.row_mut(step);
            jumps.unroll(jumps.context(classes, step), given, kernel);
            let mut total: f64 = kernel[..given].iter().copied().map(f64::from).sum();
            for (at, leaving) in self.leaving.row_mut(step).iter_mut().rev().enumerate() {
                *leaving = (1.0 - null_probability) / total as f32;
                total += f64::from(kernel[at + given]) - f64::from(kernel[at]);
            }
        }
    }

    /// The forward pass: over all paths with `add`, or along the best with `larger`.
    fn advance(&mut self, words: &Grid, null_probability: f32, combine: impl Fn(f32, f32) -> f32 + Copy) {
        let (given, reversed) = (self.given, &mut self.scratch[0]);
        self.places.row_mut(0).fill(0.0);
        self.places.row_mut(0)[0] = 1.0;
        for step in 0..words.produced() {
            let (before, after) = self.places.values[step * (given + 1)..].split_at_mut(given + 1);
            reversed.clear();
            reversed.extend(before.iter().zip(self.leaving.row(step)).rev().map(|(place, leaving)| place * leaving));
            let linked = self.linked.row_mut(step);
            slide(reversed, self.kernels.row(step), linked, combine);
            linked.iter_mut().zip(words.row(step)).for_each(|(linked, word)| *linked *= word);

            // The places before sum to at most 1, so this scale keeps those after at most 1 too.
            let stay = null_probability * words.null[step];
            let scale = 1.0 / linked[..given].iter().fold(stay, |total, &linked| combine(total, linked));
            after[0] = before[0] * stay * scale;
            for ((after, before), linked) in after[1..=given].iter_mut().zip(&before[1..]).zip(linked) {
                *after = flush(combine(before * stay, *linked) * scale);
                *linked *= scale;
            }
            after[0] = flush(after[0]);
            self.scales[step] = scale;
        }
    }

    /// The weight of the jump from each place to the end of the sentence.
    fn endings(&self, steps: usize) -> impl Iterator<Item = f32> {
        self.kernels.row(steps)[self.given..=2 * self.given].iter().rev().copied()
    }

    /// Each link's posterior probability, by the forward-backward algorithm.
    ///
    /// `count` receives each step's expected jumps if it is given, with the model and the produced classes.
    pub fn posteriors(
        &mut self,
        words: &Grid,
        null_probability: f32,
        posteriors: &mut Grid,
        mut count: Option<(&mut JumpCounts, &Jumps, &[u8])>,
    ) {
        let (given, steps) = (self.given, words.produced());
        self.advance(words, null_probability, add);
        posteriors.reshape(given, steps);
        let [mut departing, mut rest, mut arriving, mut sums] = std::mem::take(&mut self.scratch);
        let total: f32 = self.endings(steps).zip(self.places.row(steps)).map(|(end, place)| end * place).sum();
        rest.clear();
        rest.extend(self.endings(steps).map(|end| end / total));
        if let Some((counts, jumps, classes)) = &mut count {
            let ends = rest.iter().zip(self.places.row(steps)).rev().map(|(rest, place)| rest * place);
            counts.add(jumps.context(classes, steps), given, std::iter::repeat_n(0.0, given).chain(ends));
        }
        // Zeros on both sides let the counting slide run off the ends.
        arriving.clear();
        arriving.resize(3 * given + LANES, 0.0);
        sums.resize((2 * given).next_multiple_of(LANES), 0.0);
        for step in (0..steps).rev() {
            let (kernel, leaving, scale) = (self.kernels.row(step), self.leaving.row(step), self.scales[step]);
            let row = posteriors.row_mut(step);
            row.iter_mut().zip(self.linked.row(step)).zip(&rest[1..]).for_each(|((out, a), b)| *out = a * b);
            posteriors.null[step] = (1.0 - row.iter().sum::<f32>()).max(0.0);

            let arrivals = arriving[given..].iter_mut().zip(words.row(step)).zip(&rest[1..]);
            arrivals.for_each(|((out, word), rest)| *out = flush(word * rest * scale));
            if let Some((counts, jumps, classes)) = &mut count {
                departing.clear();
                departing.extend(self.places.row(step).iter().zip(leaving).map(|(place, leaving)| place * leaving));
                slide(&departing, &arriving, &mut sums, add);
                let expected = sums[..2 * given].iter().zip(kernel).map(|(sum, weight)| sum * weight);
                counts.add(jumps.context(classes, step), given, expected);
            }
            slide(&arriving[given..2 * given], kernel, &mut sums[..(given + 1).next_multiple_of(LANES)], add);
            let stay = null_probability * words.null[step] * scale;
            for ((rest, leaving), onward) in rest.iter_mut().zip(leaving).zip(sums[..=given].iter().rev()) {
                *rest = flush(*rest * stay + leaving * onward);
            }
        }
        self.scratch = [departing, rest, arriving, sums];
    }

    /// The most probable alignment: for each produced word, the given word that it translates.
    pub fn viterbi(&mut self, words: &Grid, null_probability: f32) -> Vec<Option<usize>> {
        let (given, steps) = (self.given, words.produced());
        self.advance(words, null_probability, larger);
        let mut place = best(self.endings(steps).zip(self.places.row(steps)).map(|(end, place)| end * place));
        let mut links = vec![None; steps];
        for step in (0..steps).rev() {
            let before = self.places.row(step);
            let stay = before[place] * null_probability * words.null[step] * self.scales[step];
            if place > 0 && self.linked.row(step)[place - 1] >= stay {
                links[step] = Some(place - 1);
                let weights = self.kernels.row(step)[place - 1..place + given].iter().rev();
                place = best(before.iter().zip(self.leaving.row(step)).zip(weights).map(|((a, b), c)| a * b * c));
            }
        }
        links
    }
}

/// Rounds what is negligible to zero, before it becomes a subnormal number and a hundred times slower.
#[inline]
fn flush(value: f32) -> f32 {
    if value > 1e-12 { value } else { 0.0 }
}

/// The index of the first largest value.
fn best(values: impl Iterator<Item = f32>) -> usize {
    values.enumerate().fold((0, f32::MIN), |best, next| if next.1 > best.1 { next } else { best }).0
}

#[cfg(test)]
mod tests {
    use super::*;

    const NULL: f32 = 0.2;

    /// Jumps whose weights for the distances -1, 0, 1, 2 are as 1 : 2 : 4 : 1.
    fn jumps() -> Jumps {
        let mut counts = JumpCounts::new(1);
        (0..4).for_each(|context| counts.add(context, 2, [1e6, 2e6, 4e6, 1e6, 1e6].into_iter()));
        counts.estimate()
    }

    /// The probability of one alignment, straight from the model's definition.
    fn probability(words: &Grid, jumps: &Jumps, links: &[Option<usize>]) -> f32 {
        let given = words.given;
        let mut kernel = vec![0.0; 2 * given + 1];
        jumps.unroll(0, given, &mut kernel);
        let weight = |from: usize, to: usize| kernel[to + given - from];
        let (mut place, mut product) = (0, 1.0);
        for (step, link) in links.iter().enumerate() {
            product *= link.map_or(NULL * words.null[step], |to| {
                let total: f32 = (0..given).map(|other| weight(place, other)).sum();
                (1.0 - NULL) * weight(place, to) / total * words.at(step, to)
            });
            place = link.map_or(place, |to| to + 1);
        }
        product * weight(place, given)
    }

    #[test]
    fn one_word_has_the_posteriors_worked_out_by_hand() {
        // Start, word, end: 0.8 * 4/5 * 0.5 * 1 = 0.32; 0.8 * 1/5 * 0.25 * 4 = 0.16; null 0.2 * 0.1 * 1 = 0.02.
        let words = Grid { given: 2, values: vec![0.5, 0.25], null: vec![0.1] };
        let (mut hmm, mut posteriors) = (Hmm::default(), Grid::default());
        hmm.prepare(&jumps(), NULL, 2, &[0]);
        hmm.posteriors(&words, NULL, &mut posteriors, None);
        for (found, expected) in posteriors.values.iter().chain(&posteriors.null).zip([0.64, 0.32, 0.04]) {
            assert!((found - expected).abs() < 1e-4, "{posteriors:?}");
        }
    }

    #[test]
    fn posteriors_and_the_best_path_agree_with_listing_every_alignment() {
        let (mut random, jumps, mut hmm) = (fastrand::Rng::with_seed(1), jumps(), Hmm::default());
        for (given, produced) in [(1_usize, 3), (3, 4), (13, 3), (8, 2), (2, 5)] {
            let mut numbers = |count| (0..count).map(|_| random.f32() + 0.01).collect::<Vec<_>>();
            let words = Grid { given, values: numbers(given * produced), null: numbers(produced) };
            let link = |code: usize, step| (code / (given + 1).pow(step as u32) % (given + 1)).checked_sub(1);
            let all: Vec<Vec<_>> = (0..(given + 1).pow(produced as u32))
                .map(|code| (0..produced).map(|step| link(code, step)).collect())
                .collect();
            let score = |links: &Vec<_>| probability(&words, &jumps, links);
            let total: f32 = all.iter().map(score).sum();

            let mut posteriors = Grid::default();
            hmm.prepare(&jumps, NULL, given, &vec![0; produced]);
            hmm.posteriors(&words, NULL, &mut posteriors, None);
            for (step, to) in (0..produced).flat_map(|step| (0..given).map(move |to| (step, to))) {
                let expected = all.iter().filter(|links| links[step] == Some(to)).map(score).sum::<f32>() / total;
                assert!((posteriors.at(step, to) - expected).abs() < 1e-4);
            }
            assert_eq!(hmm.viterbi(&words, NULL), all[best(all.iter().map(score))]);
        }
    }
}
