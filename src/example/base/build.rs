//! Makes an example base from a corpus, on all cores.

use rayon::prelude::*;

use super::ExampleBase;
use crate::example::PairAligner;

/// Pairs are aligned this many at a time, which bounds the memory.
const BATCH: usize = 2000;
/// A longer side has too many nodes to be kept, so it is not worth parsing.
const MAX_BYTES: usize = 1000;

impl ExampleBase {
    /// Aligns Japanese-English `pairs` and keeps those that [`ExampleBase::push`] accepts. `ids` may be
    /// empty. `progress` is told how many pairs are done.
    pub fn build(aligner: &PairAligner, pairs: &[(String, String)], ids: &[u32], progress: impl Fn(usize)) -> Self {
        let mut base = Self::default();
        for (batch, start) in pairs.chunks(BATCH).zip((0..).step_by(BATCH)) {
            let align = |(japanese, english): &(String, String)| {
                (japanese.len().max(english.len()) <= MAX_BYTES).then(|| aligner.align(japanese, english))
            };
            for (pair, at) in batch.par_iter().map(align).collect::<Vec<_>>().iter().zip(start..) {
                if let Some(pair) = pair {
                    base.push(pair, ids.get(at).copied());
                }
            }
            progress(start + batch.len());
        }
        let [renumbered, _] = base.sides.each_mut().map(super::Side::compact);
        base.phrases = base.phrases.iter().map(|phrase| phrase.map(|word| renumbered[word as usize] as u32)).collect();
        base
    }
}
