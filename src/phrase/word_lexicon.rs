//! Word translation probabilities, as relative frequencies of links (Koehn, Och and Marcu 2003, section 4.4).

use serde::{Deserialize, Serialize};

use crate::pack::{QuantisedFloats, SortedLists, ensure};
use crate::text::WordId;

/// The probability of a pair of words that were never linked.
const UNSEEN: f32 = 1e-7;

/// The probabilities of linked words given each other. `None` is the empty word.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct WordLexicon {
    /// Both sides number the empty word 0 and the others from 1.
    targets: SortedLists,
    log_forward: QuantisedFloats,
    log_backward: QuantisedFloats,
}

fn number(word: Option<WordId>) -> u32 {
    word.map_or(0, |word| word.0.saturating_add(1))
}

impl WordLexicon {
    /// The probability of `target` given `source`, then of `source` given `target`.
    pub fn probabilities(&self, source: Option<WordId>, target: Option<WordId>) -> (f32, f32) {
        let row = number(source) as usize;
        let found = (row < self.targets.len()).then(|| self.targets.find(row, number(target))).flatten();
        found.map_or((UNSEEN, UNSEEN), |at| {
            (libm::expf(self.log_forward.get(at)), libm::expf(self.log_backward.get(at)))
        })
    }

    /// The words that `source` was linked to, each with its log probability.
    pub fn translations(&self, source: Option<WordId>) -> impl Iterator<Item = (WordId, f32)> {
        let row = number(source) as usize;
        let items = if row < self.targets.len() { self.targets.range(row) } else { 0..0 };
        items.filter_map(|at| Some((WordId(self.targets.items().get(at).checked_sub(1)?), self.log_forward.get(at))))
    }

    pub(super) fn validate(&self, target_vocabulary_len: usize) -> Result<(), String> {
        let items = self.targets.items();
        ensure(
            [self.log_forward.len(), self.log_backward.len()] == [items.len(); 2]
                && items.all_below(target_vocabulary_len + 1),
            "the word lexicon does not match its vocabulary",
        )
    }

    /// Counts links, an unlinked word's with the empty word. Keeps pairs at least `least` likely forward.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn estimate(bitext: &crate::text::Bitext, alignments: &[crate::align::Alignment], least: f32) -> Self {
        let mut counts = rustc_hash::FxHashMap::<(u32, u32), u32>::default();
        let mut count = |source, target| *counts.entry((number(source), number(target))).or_default() += 1;
        for (index, alignment) in alignments.iter().enumerate().filter(|(_, alignment)| !alignment.links().is_empty()) {
            let (source, target) = bitext.pair(index);
            let (mut loose_source, mut loose_target): (Vec<_>, Vec<_>) =
                (source.iter().copied().map(Some).collect(), target.iter().copied().map(Some).collect());
            for (s, t) in alignment.pairs() {
                count(Some(source[s]), Some(target[t]));
                (loose_source[s], loose_target[t]) = (None, None);
            }
            loose_source.into_iter().flatten().for_each(|word| count(Some(word), None));
            loose_target.into_iter().flatten().for_each(|word| count(None, Some(word)));
        }
        let mut pairs: Vec<_> = counts.into_iter().collect();
        pairs.sort_unstable();
        let mut source_totals = vec![0_u32; bitext.source.vocabulary.len() + 1];
        let mut target_totals = vec![0_u32; bitext.target.vocabulary.len() + 1];
        for &((source, target), count) in &pairs {
            source_totals[source as usize] += count;
            target_totals[target as usize] += count;
        }
        let (mut kept, mut forward, mut backward) = (Vec::new(), Vec::new(), Vec::new());
        for ((source, target), count) in pairs {
            let count = count as f32;
            let probability = count / source_totals[source as usize] as f32;
            if probability >= least {
                kept.push((source, target));
                forward.push(libm::logf(probability));
                backward.push(libm::logf(count / target_totals[target as usize] as f32));
            }
        }
        Self {
            targets: SortedLists::from_pairs(source_totals.len(), kept),
            log_forward: QuantisedFloats::new(&forward, 8),
            log_backward: QuantisedFloats::new(&backward, 8),
        }
    }
}
