//! How much of a candidate an engine's whole list agrees with.

use rustc_hash::FxHashMap;

const LONGEST: usize = 4;

/// The probability that a translation drawn from a list has each n-gram.
pub struct Consensus<'a>(FxHashMap<&'a [String], f32>);

impl<'a> Consensus<'a> {
    /// Translations are drawn in proportion to `exp(score)`.
    pub fn new(translations: &[(&'a [String], f32)]) -> Self {
        let mut chances = FxHashMap::default();
        let scores: Vec<_> = translations.iter().map(|&(_, score)| score).collect();
        for (&(words, _), share) in translations.iter().zip(shares(&scores)) {
            for gram in (1..=LONGEST).flat_map(|len| distinct(words, len)) {
                *chances.entry(gram).or_default() += share;
            }
        }
        Self(chances)
    }

    pub fn chance(&self, gram: &[String]) -> f32 {
        self.0.get(gram).copied().unwrap_or(0.0)
    }

    /// The expected matches of single words, of bigrams, and of longer n-grams.
    pub fn matches(&self, words: &[String]) -> [f32; 3] {
        let of_length = |len| distinct(words, len).map(|gram| self.chance(gram)).sum::<f32>();
        [of_length(1), of_length(2), (3..=LONGEST).map(of_length).sum()]
    }
}

fn distinct(words: &[String], len: usize) -> impl Iterator<Item = &[String]> {
    let is_first = move |&(at, gram): &(usize, &[String])| !words.windows(len).take(at).any(|earlier| earlier == gram);
    words.windows(len).enumerate().filter(is_first).map(|(_, gram)| gram)
}

/// Scores as probabilities.
pub fn shares(scores: &[f32]) -> Vec<f32> {
    let best = scores.iter().fold(f32::MIN, |best, &score| best.max(score));
    let odds: Vec<_> = scores.iter().map(|score| libm::expf(score - best)).collect();
    let total: f32 = odds.iter().sum();
    odds.into_iter().map(|odds| odds / total).collect()
}
