//! chrF (Popović 2015) with sacreBLEU's defaults: character 6-grams, no white space, beta 2.

use rustc_hash::FxHashMap;

const ORDER: usize = 6;
const BETA_SQUARED: f64 = 4.0;

/// For each order, the n-grams of the hypothesis, of its best reference, and of both.
pub(super) fn counts(hypothesis: &str, references: &[String]) -> Vec<f64> {
    let hypothesis = letters(hypothesis);
    let against = references.iter().rev().map(|reference| counts_against(&hypothesis, &letters(reference)));
    against.max_by(|a, b| score(a).total_cmp(&score(b))).unwrap_or_else(|| vec![0.0; 3 * ORDER])
}

/// chrF, from 0 to 100.
pub(super) fn score(counts: &[f64]) -> f64 {
    let (mut precision, mut recall, mut orders) = (0.0, 0.0, 0.0);
    for order in counts.chunks_exact(3).filter(|order| order[0] > 0.0 && order[1] > 0.0) {
        precision += order[2] / order[0];
        recall += order[2] / order[1];
        orders += 1.0;
    }
    if precision == 0.0 {
        return 0.0;
    }
    100.0 * (1.0 + BETA_SQUARED) * precision * recall / (BETA_SQUARED * precision + recall) / orders
}

fn letters(text: &str) -> Vec<char> {
    text.chars().filter(|c| !c.is_whitespace()).collect()
}

fn counts_against(hypothesis: &[char], reference: &[char]) -> Vec<f64> {
    let of_order = |order: usize| {
        let mut unused = FxHashMap::<&[char], u32>::default();
        reference.windows(order).for_each(|ngram| *unused.entry(ngram).or_default() += 1);
        let mut matches = 0;
        for ngram in hypothesis.windows(order) {
            if let Some(left @ 1..) = unused.get_mut(ngram) {
                *left -= 1;
                matches += 1;
            }
        }
        let proposed = if unused.is_empty() { 0 } else { hypothesis.windows(order).len() };
        [proposed, reference.windows(order).len(), matches].map(|count| count as f64)
    };
    (1..=ORDER).flat_map(of_order).collect()
}
