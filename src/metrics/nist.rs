//! The NIST score (Doddington 2002): n-gram matches weighted by how informative they are.

use rustc_hash::FxHashMap;

const ORDER: usize = 5;

/// How often each n-gram occurs in all the references. The empty one counts the words.
pub(super) struct Information<'a>(FxHashMap<&'a [String], u32>);

impl<'a> Information<'a> {
    pub(super) fn new(references: impl Iterator<Item = &'a Vec<String>>) -> Self {
        let mut counts = FxHashMap::<&[String], u32>::default();
        for reference in references {
            *counts.entry(&[]).or_default() += reference.len() as u32;
            for ngram in (1..=ORDER).flat_map(|order| reference.windows(order)) {
                *counts.entry(ngram).or_default() += 1;
            }
        }
        Self(counts)
    }

    /// The matched bits of each order, the n-grams of each order, then the mean reference length.
    pub(super) fn counts(&self, hypothesis: &[String], references: &[Vec<String>]) -> Vec<f64> {
        let matched_bits = |order: usize| {
            let mut used = FxHashMap::<&[String], usize>::default();
            let mut bits = 0.0;
            for ngram in hypothesis.windows(order) {
                let Some(&count) = self.0.get(ngram) else { continue };
                let uses = used.entry(ngram).or_default();
                *uses += 1;
                if references.iter().any(|words| words.windows(order).filter(|&other| other == ngram).count() >= *uses)
                {
                    bits += libm::log2(f64::from(self.0[&ngram[..order - 1]]) / f64::from(count));
                }
            }
            bits
        };
        let totals = (1..=ORDER).map(|order| hypothesis.windows(order).len() as f64);
        let mean_length = references.iter().map(Vec::len).sum::<usize>() as f64 / references.len() as f64;
        (1..=ORDER).map(matched_bits).chain(totals).chain([mean_length]).collect()
    }
}

/// The score, from counts laid out as [`Information::counts`] lays them out.
pub(super) fn score(counts: &[f64]) -> f64 {
    let (bits, totals, reference_length) = (&counts[..ORDER], &counts[ORDER..2 * ORDER], counts[2 * ORDER]);
    if totals[0] == 0.0 {
        return 0.0;
    }
    // The penalty is one half when the hypothesis has two thirds of the reference's length.
    let shortness = libm::log((totals[0] / reference_length).min(1.0)) / libm::log(2.0 / 3.0);
    let penalty = libm::exp2(-shortness * shortness);
    penalty * bits.iter().zip(totals).map(|(bits, total)| bits / total.max(1.0)).sum::<f64>()
}
