//! Counts phrase pairs, in three shuffles: by source phrase, by target phrase, and by source phrase again.
//!
//! A phrase is known by a 64-bit hash of its words, so that no list of all phrases is ever held.
//! Probabilities are smoothed by Kneser-Ney discounting (Foster, Kuhn and Johnson 2006).

use bytemuck::{Pod, Zeroable};

use super::Block;
use super::pruning::CountsByLength;
use crate::pack::mix_all;
use crate::spill::{Record, Shards, SpillError, Workspace};
use crate::text::WordId;

/// A float as its bits, which can be sorted and spilled.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Pod, Zeroable)]
#[repr(transparent)]
struct Amount(u32);

impl Amount {
    fn get(self) -> f32 {
        f32::from_bits(self.0)
    }
}

impl From<f32> for Amount {
    fn from(value: f32) -> Self {
        Self(value.to_bits())
    }
}

/// A phrase pair at one place of the corpus.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Occurrence {
    source: u64,
    target: u64,
    pub sentence: u32,
    pub block: Block,
    weight: Amount,
}

impl Occurrence {
    pub fn new(sentence: usize, (source, target): (&[WordId], &[WordId]), block: Block, weight: f32) -> Self {
        let hash = |words: &[WordId]| mix_all(words.iter().map(|word| word.0.into()));
        let (source, target) = (hash(&source[block.source()]), hash(&target[block.target()]));
        Self { source, target, sentence: sentence as u32, block, weight: weight.into() }
    }
}

/// All the occurrences of a pair.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Pod, Zeroable)]
#[repr(C)]
struct Pair {
    target: u64,
    source: u64,
    occurrences: u32,
    count: Amount,
}

impl Pair {
    fn of(same: &[Occurrence]) -> Self {
        let count: f32 = same.iter().map(|occurrence| occurrence.weight.get()).sum();
        Self { target: same[0].target, source: same[0].source, occurrences: same.len() as u32, count: count.into() }
    }
}

/// What the smoothing needs to know of one side's phrase.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Pod, Zeroable)]
#[repr(C)]
struct Marginal {
    total: Amount,
    discounted: Amount,
    partners: u64,
}

/// A pair whose target phrase has other partners. For the rest, the pair itself tells the marginal.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Pod, Zeroable)]
#[repr(C)]
struct SharedTarget {
    source: u64,
    target: u64,
    marginal: Marginal,
}

impl Record for Occurrence {
    fn key(&self) -> u64 {
        self.source
    }
}

impl Record for Pair {
    fn key(&self) -> u64 {
        self.target
    }
}

impl Record for SharedTarget {
    fn key(&self) -> u64 {
        self.source
    }
}

/// A pair's occurrences, and its log probabilities.
pub(super) struct Estimate<'a> {
    pub occurrences: &'a [Occurrence],
    pub forward: f32,
    pub backward: f32,
}

/// The counts of a whole corpus.
pub(super) struct Counts<'a> {
    pub by_length: CountsByLength,
    occurrences: Shards<'a, Occurrence>,
    targets: Shards<'a, SharedTarget>,
    smoothing: Smoothing,
}

impl<'a> Counts<'a> {
    pub fn new(found: Shards<Occurrence>, workspace: &'a Workspace) -> Result<Self, SpillError> {
        let (occurrences, pairs, targets) = (Shards::new(workspace), Shards::new(workspace), Shards::new(workspace));
        let by_shard = found.reduce(|_, found| {
            pairs.add(&same_pairs(found).map(Pair::of).collect::<Vec<_>>())?;
            occurrences.add(found)?;
            Ok(CountsByLength::new(same_pairs(found).map(|same| (same[0].block.source().len(), same.len()))))
        })?;
        let by_length = by_shard.into_iter().fold(CountsByLength::new([]), CountsByLength::merged);
        let smoothing = Smoothing::new(by_length.of_all_lengths());
        pairs.reduce(|_, pairs| {
            let mut shared = Vec::new();
            for partners in pairs.chunk_by(|a, b| a.target == b.target).filter(|partners| partners.len() > 1) {
                let marginal = smoothing.marginal(partners);
                shared.extend(partners.iter().map(|&Pair { source, target, .. }| SharedTarget {
                    source,
                    target,
                    marginal,
                }));
            }
            targets.add(&shared)
        })?;
        Ok(Self { by_length, occurrences, targets, smoothing })
    }

    /// Gives `visit` each shard's source phrases, each as the list of its translations.
    pub fn estimate(self, visit: impl Fn(&mut dyn Iterator<Item = Vec<Estimate>>) + Sync) -> Result<(), SpillError> {
        let Self { occurrences, targets, smoothing, .. } = self;
        let visited = occurrences.reduce(|shard, occurrences| {
            let mut shared = targets.take(shard)?.into_iter().peekable();
            visit(&mut occurrences.chunk_by(|a, b| a.source == b.source).map(|same_source| {
                let pairs: Vec<_> = same_pairs(same_source).map(Pair::of).collect();
                let source = smoothing.marginal(&pairs);
                let estimates = same_pairs(same_source).zip(pairs).map(|(occurrences, pair)| {
                    let found = shared.next_if(|next| (next.source, next.target) == (pair.source, pair.target));
                    let target = found.map_or_else(|| smoothing.marginal(&[pair]), |found| found.marginal);
                    let [forward, backward] = [(source, target), (target, source)]
                        .map(|(given, other)| smoothing.log_prob(&pair, given, other));
                    Estimate { occurrences, forward, backward }
                });
                estimates.collect()
            }));
            Ok(())
        });
        visited.map(drop)
    }
}

fn same_pairs(occurrences: &[Occurrence]) -> impl Iterator<Item = &[Occurrence]> {
    occurrences.chunk_by(|a, b| (a.source, a.target) == (b.source, b.target))
}

struct Smoothing {
    /// For pairs seen once, twice, and more often.
    discounts: [f32; 3],
    pair_count: f32,
}

impl Smoothing {
    /// `seen` is how many pairs have each count, the last standing for all higher ones too.
    fn new(seen: [u64; 6]) -> Self {
        let y = seen[1] as f32 / (seen[1] + 2 * seen[2]) as f32;
        let discounts = [1, 2, 3].map(|count| {
            let estimate = count as f32 - (count + 1) as f32 * y * seen[count + 1] as f32 / seen[count] as f32;
            if estimate > 0.0 && estimate < count as f32 { estimate } else { count as f32 / 2.0 }
        });
        Self { discounts, pair_count: seen.iter().sum::<u64>() as f32 }
    }

    /// Fractional counts are discounted by the same share as whole ones would be.
    fn discount(&self, pair: &Pair) -> f32 {
        self.discounts[pair.occurrences.min(3) as usize - 1] * pair.count.get() / pair.occurrences as f32
    }

    fn marginal(&self, partners: &[Pair]) -> Marginal {
        Marginal {
            total: partners.iter().map(|pair| pair.count.get()).sum::<f32>().into(),
            discounted: partners.iter().map(|pair| self.discount(pair)).sum::<f32>().into(),
            partners: partners.len() as u64,
        }
    }

    fn log_prob(&self, pair: &Pair, given: Marginal, other: Marginal) -> f32 {
        let backed_off = given.discounted.get() * other.partners as f32 / self.pair_count;
        libm::logf((pair.count.get() - self.discount(pair) + backed_off) / given.total.get())
    }
}
