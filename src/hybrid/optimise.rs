//! Finds the weights with the highest expected gain, under a Gaussian prior around the untuned ones.
//!
//! The tuners of [`crate::tune`] have no prior. On lists as short as the hybrid's they give features
//! that seldom vary large weights of either sign, which suit only the development set.

use super::consensus::shares;
use super::features::{Feature, Values};

/// How much a gain of one, a perfect sentence instead of a worthless one, counts against the prior.
const TRUST: f32 = 12.0;
const ITERATIONS: usize = 200;
/// More evidence makes all tuned weights larger. They are shrunk until the network's two sum to at most
/// this, so that the fixed weights and the search's margin keep their meaning.
const MAX_NEURAL_WEIGHT: f32 = 1.7;
/// These matter to users, and a development set seldom or never has them.
const FIXED: [Feature; 3] = [Feature::Numbers, Feature::Memory, Feature::Attested];
/// The others measure something good or something bad, and keep the sign that says which.
const EITHER_SIGN: [Feature; 5] =
    [Feature::Words, Feature::Characters, Feature::FromPhrases, Feature::FromExamples, Feature::FromNeural];

/// Rival candidates, each with its features and its gain.
pub type List = Vec<(Values, f32)>;

/// Climbs by the sign of the slope, in steps that shrink to nothing.
pub fn optimise(lists: &[List], prior: &Values) -> Values {
    let mut weights = *prior;
    for iteration in 0..ITERATIONS {
        let mut slope = Values::default();
        for list in lists {
            let shares = shares(&list.iter().map(|(values, _)| values.dot(&weights)).collect::<Vec<_>>());
            let expected: f32 = list.iter().zip(&shares).map(|((_, gain), share)| gain * share).sum();
            for ((values, gain), share) in list.iter().zip(&shares) {
                let pull = TRUST * share * (gain - expected);
                slope.0.iter_mut().zip(&values.0).for_each(|(slope, value)| *slope += pull * value);
            }
        }
        for feature in Feature::ALL.into_iter().filter(|feature| !FIXED.contains(feature)) {
            let (weight, mean) = (weights[feature], prior[feature]);
            let deviation = 0.7 * mean.abs().max(0.6);
            let direction = (slope[feature] - (weight - mean) / (deviation * deviation)).clamp(-1.0, 1.0);
            let moved = weight + direction * 0.1 * deviation * (1.0 - iteration as f32 / ITERATIONS as f32);
            weights[feature] = if moved * mean < 0.0 && !EITHER_SIGN.contains(&feature) { 0.0 } else { moved };
        }
    }
    let shrink = (MAX_NEURAL_WEIGHT / (weights[Feature::Neural] + weights[Feature::NeuralReverse])).min(1.0);
    Values(Feature::ALL.map(|feature| weights[feature] * if FIXED.contains(&feature) { 1.0 } else { shrink }))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn evidence_moves_a_weight_but_never_rewards_a_fault() {
        let list = |feature| {
            let mut values = Values::default();
            values[feature] = 1.0;
            vec![(values, 1.0), (Values::default(), 0.0)]
        };
        let lists: Vec<_> = [Feature::FromNeural, Feature::Repetition].repeat(50).into_iter().map(list).collect();
        let (prior, tuned) = (Feature::UNTUNED[0], optimise(&lists, &Feature::UNTUNED[0]));
        assert!(tuned[Feature::FromNeural] > 0.9 && tuned[Feature::Repetition] <= 0.0);
        assert_eq!(tuned[Feature::Negation], prior[Feature::Negation]);
    }
}
