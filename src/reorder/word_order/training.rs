//! Fits the word order models by AdaGrad, one sentence a step.

use serde::{Deserialize, Serialize};

use super::clues::SentenceClues;
use super::{Annotation, Attachment, LANES, WEIGHT_STEP, WordOrder, target_order};
use crate::align::Alignment;
use crate::phrase::ClassMap;
use crate::text::Corpus;

const RATE: f32 = 0.07;
/// Keeps the first steps small, as AdaGrad's accumulator starts here.
const INITIAL_SQUARES: f32 = 1.0;
/// Pairs that are predicted this well are not worth a step.
const NEGLIGIBLE: f32 = 0.02;
/// The cost of a sentence is quadratic in its length, and long ones are aligned badly.
const MAX_WORDS: usize = 50;

/// How a [`WordOrder`] model is trained.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Settings {
    /// The number of source word classes.
    pub classes: usize,
    /// The table has at most `2^bits` features.
    pub bits: u32,
    /// Passes over the corpus.
    pub epochs: usize,
}

impl Default for Settings {
    fn default() -> Self {
        Self { classes: 64, bits: 19, epochs: 2 }
    }
}

/// A feature's weights and summed squared gradients, each padded to a vector register.
#[derive(Clone, Copy)]
#[repr(align(32))]
struct Cell {
    weights: [f32; 4],
    squares: [f32; 4],
}

/// One pair of a sentence: its run of features and its scores, which become its gradients.
struct Pair {
    left: usize,
    right: usize,
    features: std::ops::Range<usize>,
    lanes: [f32; 4],
}

impl WordOrder {
    /// Learns from the source side of an aligned corpus.
    pub fn estimate(
        source: &Corpus,
        annotations: &[Vec<Annotation>],
        alignments: &[Alignment],
        classes: ClassMap,
        attachment: Attachment,
        settings: &Settings,
    ) -> Self {
        // A small corpus has few features, and should have a small model.
        let bits = settings.bits.clamp(8, 26).min(source.sentences.len().max(1).ilog2() + 8);
        let mut cells = vec![Cell { weights: [0.0; 4], squares: [INITIAL_SQUARES; 4] }; 1 << bits];
        let is_usable =
            |&index: &usize| source.sentences[index].len() <= MAX_WORDS && alignments[index].links().len() > 1;
        let mut order: Vec<usize> = (0..source.sentences.len()).filter(is_usable).collect();
        let mut random = fastrand::Rng::with_seed(1);
        let (mut pairs, mut features) = (Vec::new(), Vec::new());
        for _ in 0..settings.epochs {
            random.shuffle(&mut order);
            for &index in &order {
                let words = &source.sentences[index];
                let clues =
                    SentenceClues::new(words, words.iter().map(|&word| classes.of(word, "")), &annotations[index]);
                pairs.clear();
                features.clear();
                clues.for_each_pair(bits, |left, right, found| {
                    let sum = |sum: [f32; 4], &feature: &u32| {
                        std::array::from_fn(|lane| sum[lane] + cells[feature as usize].weights[lane])
                    };
                    pairs.push(Pair {
                        left,
                        right,
                        features: features.len()..features.len() + found.len(),
                        lanes: found.iter().fold([0.0; 4], sum),
                    });
                    features.extend_from_slice(found);
                });
                to_gradients(&mut pairs, &target_order(words.len(), alignments[index].pairs(), attachment));
                for pair in pairs.iter().filter(|pair| pair.lanes.iter().any(|gradient| gradient.abs() > NEGLIGIBLE)) {
                    features[pair.features.clone()]
                        .iter()
                        .for_each(|&feature| cells[feature as usize].step(pair.lanes));
                }
            }
        }
        let quantise = |weight: f32| ((weight / WEIGHT_STEP).round() as i8).cast_unsigned();
        let weights = cells.iter().flat_map(|cell| cell.weights[..LANES].iter().copied().map(quantise)).collect();
        Self { classes, attachment, weights }
    }
}

impl Cell {
    fn step(&mut self, gradients: [f32; 4]) {
        self.squares = std::array::from_fn(|lane| self.squares[lane] + gradients[lane] * gradients[lane]);
        self.weights =
            std::array::from_fn(|lane| self.weights[lane] - RATE * gradients[lane] / self.squares[lane].sqrt());
    }
}

/// Replaces each pair's scores by the gradients of the negative log likelihood of `order`.
fn to_gradients(pairs: &mut [Pair], order: &[u16]) {
    let mut rank = vec![0; order.len() + 1];
    order.iter().zip(1..).for_each(|(&word, place)| rank[usize::from(word) + 1] = place);
    // A jump can only go to a word not yet translated, so each pair offers exactly one.
    let jump = |pair: &Pair| {
        if rank[pair.left] < rank[pair.right] { (pair.left, pair.right, 1) } else { (pair.right, pair.left, 2) }
    };
    let mut totals = vec![0.0_f32; rank.len()];
    for pair in pairs.iter_mut() {
        let (from, _, lane) = jump(pair);
        pair.lanes[lane] = libm::expf(pair.lanes[lane].clamp(-30.0, 30.0));
        totals[from] += pair.lanes[lane];
    }
    for pair in pairs {
        let (from, to, lane) = jump(pair);
        let mut gradients = [0.0; 4];
        gradients[lane] = pair.lanes[lane] / totals[from] - f32::from(rank[to] == rank[from] + 1);
        if pair.left > 0 {
            gradients[0] = 1.0 / (1.0 + libm::expf(-pair.lanes[0])) - f32::from(from == pair.right);
        }
        pair.lanes = gradients;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_final_verb_is_learnt_to_come_before_its_object() {
        let corpus = Corpus::new(
            ["he fish eats", "she rice cooks", "he rice eats"].repeat(60).iter().map(|text| text.split(' ')),
        );
        let annotations = vec![vec![Annotation::default(); 3]; corpus.sentences.len()];
        let alignments = vec![[(0, 0), (1, 2), (2, 1)].into_iter().collect::<Alignment>(); corpus.sentences.len()];
        let classes = ClassMap::new(&crate::cluster::word_classes(&corpus, 3), &corpus.vocabulary);
        let model =
            WordOrder::estimate(&corpus, &annotations, &alignments, classes, Attachment::Next, &Settings::default());

        let unseen = ["she", "fish", "cooks"];
        let preferences =
            model.read(&unseen.map(|word| corpus.vocabulary.id(word).unwrap()), unseen.into_iter(), &annotations[0]);
        assert!(preferences.before(0, 1) > 1.0 && preferences.before(2, 1) > 1.0);
        assert!(preferences.jump(None, 0) > preferences.jump(None, 2));
        assert!(preferences.jump(Some(0), 2) > preferences.jump(Some(0), 1));
    }
}
