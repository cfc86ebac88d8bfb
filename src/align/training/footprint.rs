//! How much memory training takes. Most of it is the table of all pairs of words that occur together.

use rustc_hash::FxHashSet;

use crate::align::Settings;
use crate::pack::mix_all;
use crate::text::Bitext;

/// Bytes for each distinct pair of words, for each source word times target word, and for each running word.
const COSTS: [usize; 3] = [64, 4, 40];
/// Distinct pairs are counted among one in `2^SAMPLE_BITS` of them.
const SAMPLE_BITS: u32 = 6;
/// A smaller part would be aligned too badly to be of use.
const LEAST_PAIRS: usize = 5000;

/// Into how many parts the pairs must be dealt, so that each can be trained on in about `bytes`.
pub fn parts_within(bytes: usize, bitext: &Bitext, settings: &Settings) -> usize {
    let most = bitext.len().div_ceil(LEAST_PAIRS).max(1);
    let mut parts = 1;
    while parts < most {
        let needed = footprint(bitext, parts, settings);
        if needed <= bytes {
            break;
        }
        parts = parts.saturating_mul(needed).div_ceil(bytes.max(1));
    }
    parts.min(most)
}

fn footprint(bitext: &Bitext, parts: usize, settings: &Settings) -> usize {
    let (mut sampled, mut cells, mut words) = (FxHashSet::default(), 0, 0);
    let pairs = (0..bitext.len()).step_by(parts).map(|index| bitext.pair(index));
    for (source, target) in pairs.filter(|pair| pair.0.len().max(pair.1.len()) <= settings.max_words) {
        (cells, words) = (cells + source.len() * target.len(), words + source.len() + target.len());
        for from in source {
            let hashes = target.iter().map(|to| mix_all([from.0.into(), to.0.into()]));
            sampled.extend(hashes.filter(|hash| hash >> (64 - SAMPLE_BITS) == 0));
        }
    }
    [sampled.len() << SAMPLE_BITS, cells, words].into_iter().zip(COSTS).map(|(count, cost)| count * cost).sum()
}
