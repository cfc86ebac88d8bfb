//! The averaged perceptron (Collins 2002), pruned and rounded to bytes when it is finished.

use super::linear::{Classifier, Features, MAX_CLASSES, Weights, best};

/// How many levels the mean surviving weight is rounded to. More cost space and gain nothing.
const LEVELS_OF_MEAN: f32 = 5.0;

/// Weights that are being learnt.
pub struct Perceptron {
    bits: u32,
    weights: Vec<i32>,
    history: Vec<History>,
    steps: i64,
}

#[derive(Clone, Copy, Default)]
struct History {
    /// The sum of each change times the step that made it, from which the average follows.
    timed_changes: i64,
    updates: u32,
}

impl Perceptron {
    pub fn new(bits: u32) -> Self {
        let len = (1 << bits) + MAX_CLASSES;
        Self { bits, weights: vec![0; len], history: vec![History::default(); len], steps: 1 }
    }

    /// Counts one example towards the average.
    pub fn step(&mut self) {
        self.steps += 1;
    }

    pub fn update(&mut self, features: &Features, class: usize, change: i32) {
        for place in features.places(self.bits) {
            self.weights[place + class] += change;
            let history = &mut self.history[place + class];
            history.timed_changes += self.steps * i64::from(change);
            history.updates += 1;
        }
    }

    /// Learns that `truth` must beat the other classes by `margin`, and returns the class it had preferred.
    pub fn learn(&mut self, features: &Features, scores: &mut [i32], truth: usize, margin: i32) -> usize {
        let guess = best(scores);
        scores[truth] -= margin;
        let rival = best(scores);
        if rival != truth {
            self.update(features, truth, 1);
            self.update(features, rival, -1);
        }
        self.step();
        guess
    }

    /// Averages the weights and keeps at most `kept`: the largest, with a preference for the often used.
    pub fn finish(self, kept: usize) -> Weights {
        let average = |(&weight, history): (&i32, &History)| {
            (f64::from(weight) - history.timed_changes as f64 / self.steps as f64) as f32
        };
        let averages: Vec<f32> = self.weights.iter().zip(&self.history).map(average).collect();
        let worth = |place: usize| averages[place].abs() * (self.history[place].updates as f32).sqrt();
        let mut places: Vec<usize> = (0..averages.len()).filter(|&place| averages[place] != 0.0).collect();
        places.sort_by(|&a, &b| worth(b).total_cmp(&worth(a)));
        places.truncate(kept);

        let mean = places.iter().map(|&place| f64::from(averages[place].abs())).sum::<f64>() / places.len() as f64;
        let mut table = vec![0; averages.len()];
        for place in places {
            table[place] = (averages[place] * LEVELS_OF_MEAN / mean as f32).round() as i8;
        }
        Weights { bits: self.bits, table }
    }
}

impl Classifier for Perceptron {
    #[inline]
    fn scores<const N: usize>(&self, features: &Features) -> [i32; N] {
        let mut scores = [0; N];
        for place in features.places(self.bits) {
            let weights = &self.weights[place..place + N];
            for class in 0..N {
                scores[class] += weights[class];
            }
        }
        scores
    }
}

/// Every item `epochs` times, in an order that is shuffled anew for each epoch but the same on every run.
pub fn shuffled<T>(items: &[T], epochs: usize) -> impl Iterator<Item = &T> {
    (0..epochs).flat_map(move |epoch| {
        let mut order: Vec<&T> = items.iter().collect();
        fastrand::Rng::with_seed(epoch as u64).shuffle(&mut order);
        order
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::linear::conjoin;

    #[test]
    fn a_conjunction_learns_exclusive_or_and_survives_storage() {
        let features = |a: u32, b: u32| {
            let mut features = Features::default();
            conjoin! { features; [a], [b], [a, b] }
            features
        };
        let cases = [(0, 0), (0, 1), (1, 0), (1, 1)];
        let mut perceptron = Perceptron::new(12);
        for &(a, b) in shuffled(&cases, 20) {
            let mut scores = perceptron.scores::<2>(&features(a, b));
            perceptron.learn(&features(a, b), &mut scores, (a ^ b) as usize, 1);
        }
        let stored = postcard::to_allocvec(&perceptron.finish(100)).unwrap();
        let weights: Weights = postcard::from_bytes(&stored).unwrap();
        for (a, b) in cases {
            assert_eq!(best(&weights.scores::<2>(&features(a, b))), (a ^ b) as usize);
        }
    }
}
