//! Estimates a [`PatternModel`] by counting events.

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::events::{self, Event};
use super::{Conditioning, Distribution, Labels, PatternModel, Table};
use crate::align::Alignment;
use crate::pack::PackedInts;
use crate::phrase::PhraseEntry;
use crate::phrase::training::{Block, Evidence};
use crate::reorder::Pattern;
use crate::text::{Bitext, WordId};

/// How many observations the shorter context is worth to a longer one.
const SMOOTHING: f32 = 2.0;
/// Below this, distributions are stored exactly. Above it, they are clustered into `CODEBOOK_LEN`.
const MAX_EXACT: usize = 1024;
const CODEBOOK_LEN: usize = 32;
const CLUSTERING_ROUNDS: usize = 8;
/// Sentences are counted this many at a time, so that memory does not grow with the corpus.
const BATCH: usize = 4096;

/// Represents a phrase by a number (section 4.2). `None` is a phrase that it cannot place.
pub type Labeller<'a> = &'a (dyn Fn(&[WordId]) -> Option<u32> + Sync);

/// What a [`PatternModel`] is estimated from.
#[derive(Clone, Copy)]
pub struct PatternData<'a> {
    /// The corpus.
    pub bitext: &'a Bitext,
    /// Its word links.
    pub alignments: &'a [Alignment],
    /// Where events come from. Word links cannot serve a conditioning on two phrase pairs.
    pub evidence: Evidence<'a>,
    /// The entries of the phrase table, in the order of their ids.
    pub entries: &'a [PhraseEntry],
    /// The representation of source phrases and of target phrases.
    pub labellers: [Labeller<'a>; 2],
}

impl PatternModel {
    /// Counts patterns. With `local`, both gaps are one "neutral" pattern, as in section 5.4.
    pub fn estimate(data: PatternData, conditioning: Conditioning, local: bool) -> Self {
        let labels: Vec<Labels> =
            data.entries.par_iter().map(|entry| data.labels(&entry.source, &entry.target.words)).collect();
        let (total, counts) = data.count(conditioning, &labels);
        let merged = |mut counts: [f32; 4]| {
            if local {
                counts[Pattern::MonotoneGap as usize] += std::mem::take(&mut counts[Pattern::ReverseGap as usize]);
            }
            counts
        };
        let prior = smoothed(merged(total), merged([0.25; 4]));
        let distribution = |contexts: &mut dyn Iterator<Item = u64>| {
            let mut probabilities = contexts
                .map_while(|context| counts.get(&context))
                .fold(prior, |shorter, seen| smoothed(merged(seen.counts), shorter));
            if local {
                probabilities[Pattern::ReverseGap as usize] = probabilities[Pattern::MonotoneGap as usize];
            }
            probabilities.map(libm::logf)
        };
        let table = if conditioning.uses_current() && conditioning.uses_previous() {
            let mut contexts: Vec<u64> = counts.keys().copied().collect();
            contexts.sort_unstable();
            let chain = |context: u64| {
                let mut chain: Vec<u64> =
                    std::iter::successors(Some(context), |context| counts[context].shorter).collect();
                chain.reverse();
                distribution(&mut chain.into_iter())
            };
            Table::ByContext {
                source_labels: labels.iter().map(|labels| labels.source).collect(),
                target_labels: labels.iter().map(|labels| labels.target).collect(),
                distributions: contexts.iter().copied().map(chain).collect(),
                contexts,
            }
        } else {
            let by_entry: Vec<_> =
                labels.par_iter().map(|&labels| distribution(&mut conditioning.contexts(labels, labels))).collect();
            let (codes, codebook) = encode(&by_entry);
            Table::ByEntry { codes, codebook }
        };
        Self { conditioning, prior: distribution(&mut std::iter::empty()), table }
    }
}

#[derive(Default)]
struct Seen {
    counts: [f32; 4],
    shorter: Option<u64>,
}

impl PatternData<'_> {
    fn labels(&self, source: &[WordId], target: &[WordId]) -> Labels {
        let [source, target] =
            [self.labellers[0](source), self.labellers[1](target)].map(|label| label.unwrap_or(u32::MAX));
        Labels { source, target }
    }

    /// The counts of all events, and of those in each context that the table can bring about.
    fn count(&self, conditioning: Conditioning, in_table: &[Labels]) -> ([f32; 4], FxHashMap<u64, Seen>) {
        let wanted: FxHashSet<u32> = in_table
            .iter()
            .chain([&Labels::BOUNDARY])
            .flat_map(|labels| [labels.source, labels.target])
            .filter(|&label| label != u32::MAX)
            .collect();
        let max_len =
            self.entries.iter().map(|entry| entry.source.len().max(entry.target.words.len())).max().unwrap_or(1);
        let (mut total, mut counts) = ([0.0_f64; 4], FxHashMap::<u64, Seen>::default());
        for first in (0..self.bitext.len()).step_by(BATCH) {
            let batch = (first..self.bitext.len().min(first + BATCH)).into_par_iter().flat_map_iter(|sentence| {
                let (source, target) = self.bitext.pair(sentence);
                let labels = move |block: Option<Block>| {
                    block
                        .map_or(Labels::BOUNDARY, |block| self.labels(&source[block.source()], &target[block.target()]))
                };
                let (events, weight) = self.events(sentence, conditioning, max_len);
                events
                    .into_iter()
                    .map(move |event| (labels(event.previous), labels(event.current), event.pattern, weight))
            });
            for (previous, current, pattern, weight) in batch.collect::<Vec<_>>() {
                total[pattern as usize] += f64::from(weight);
                let usable = conditioning.factors(previous, current).take_while(|label| wanted.contains(label)).count();
                let mut shorter = None;
                for context in conditioning.contexts(previous, current).take(usable) {
                    counts.entry(context).or_insert(Seen { shorter, ..Seen::default() }).counts[pattern as usize] +=
                        weight;
                    shorter = Some(context);
                }
            }
        }
        (total.map(|count| count as f32), counts)
    }

    /// A sentence pair's events, and what each counts for.
    fn events(&self, sentence: usize, conditioning: Conditioning, max_len: usize) -> (Vec<Event>, f32) {
        let (source, target) = self.bitext.pair(sentence);
        let looks_ahead = conditioning.uses_previous() && !conditioning.uses_current();
        match self.evidence {
            Evidence::WordLinks => (
                events::around_blocks(&self.alignments[sentence], (source.len(), target.len()), max_len, !looks_ahead),
                1.0,
            ),
            Evidence::PhraseAlignments(all) => {
                let events = all[sentence].iter().flat_map(|blocks| events::along(blocks, source.len()));
                (
                    events.filter(|event| if looks_ahead { event.previous } else { event.current }.is_some()).collect(),
                    1.0 / all[sentence].len() as f32,
                )
            }
        }
    }
}

fn smoothed(counts: [f32; 4], shorter: [f32; 4]) -> [f32; 4] {
    let total: f32 = counts.iter().sum();
    std::array::from_fn(|pattern| (counts[pattern] + SMOOTHING * shorter[pattern]) / (total + SMOOTHING))
}

/// Each distribution's code, and the codebook: exact if there are few, else by k-means.
fn encode(distributions: &[Distribution]) -> (PackedInts, Vec<Distribution>) {
    let mut codebook = distributions.to_vec();
    codebook.par_sort_unstable_by_key(|distribution| distribution.map(f32::to_bits));
    codebook.dedup();
    let nearest = |codebook: &[Distribution], point: &Distribution| {
        let distance =
            |code: &usize| codebook[*code].iter().zip(point).map(|(a, b)| (a - b) * (a - b)).sum::<f32>().to_bits();
        (0..codebook.len()).min_by_key(distance).unwrap_or(0)
    };
    if codebook.len() <= MAX_EXACT {
        let exact = |point: &Distribution| {
            codebook.partition_point(|other| other.map(f32::to_bits) < point.map(f32::to_bits)) as u32
        };
        return (distributions.iter().map(exact).collect(), codebook);
    }
    codebook = codebook.iter().copied().step_by(codebook.len().div_ceil(CODEBOOK_LEN)).collect();
    for _ in 0..CLUSTERING_ROUNDS {
        let mut sums = vec![([0.0_f32; 4], 0.0_f32); codebook.len()];
        for point in distributions.iter().step_by(distributions.len().div_ceil(50_000)) {
            let (sum, count) = &mut sums[nearest(&codebook, point)];
            *sum = std::array::from_fn(|pattern| sum[pattern] + point[pattern]);
            *count += 1.0;
        }
        codebook = sums.into_iter().filter(|sum| sum.1 > 0.0).map(|(sum, count)| sum.map(|sum| sum / count)).collect();
    }
    (
        PackedInts::new(&distributions.par_iter().map(|point| nearest(&codebook, point) as u32).collect::<Vec<_>>()),
        codebook,
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::phrase::{EntryId, TargetPhrase};

    /// "a b" becomes "y x" three times and "x y" once. Entry 0 is a-x and entry 1 is b-y.
    fn model(conditioning: &str, local: bool, from_links: bool) -> PatternModel {
        let bitext = Bitext::from_spaced(&[("a b", "y x"), ("a b", "y x"), ("a b", "y x"), ("a b", "x y")]);
        let swapped = vec![vec![Block::new(1..2, 0..1), Block::new(0..1, 1..2)]];
        let blocks =
            [swapped.clone(), swapped.clone(), swapped, vec![vec![Block::new(0..1, 0..1), Block::new(1..2, 1..2)]]];
        let alignments = blocks
            .each_ref()
            .map(|best| best[0].iter().map(|block| (block.source().start, block.target().start)).collect());
        let word = |id: u32| [WordId(id)].into_iter().collect();
        let entries = [0, 1].map(|id| PhraseEntry {
            source: word(id),
            target: TargetPhrase { words: word(id), ..TargetPhrase::default() },
        });
        let labeller = |words: &[WordId]| Some(words[0].0);
        let evidence = if from_links { Evidence::WordLinks } else { Evidence::PhraseAlignments(&blocks) };
        let data = PatternData {
            bitext: &bitext,
            alignments: &alignments,
            evidence,
            entries: &entries,
            labellers: [&labeller, &labeller],
        };
        PatternModel::estimate(data, conditioning.to_owned().try_into().unwrap(), local)
    }

    fn probabilities(model: &PatternModel, previous: u32, current: u32) -> [f32; 4] {
        let previous = model.conditioning().remembered(model.labels(Some(EntryId(previous))));
        Pattern::ALL.map(|pattern| model.log_prob(pattern, previous, model.labels(Some(EntryId(current)))).exp())
    }

    fn assert_near(found: [f32; 4], expected: [f32; 4]) {
        assert!(
            found.iter().zip(expected).all(|(found, expected)| (found - expected).abs() < 1e-5),
            "{found:?}, not {expected:?}"
        );
    }

    #[test]
    fn frequencies_are_smoothed_towards_shorter_contexts() {
        // Of eight events, two are MA, three MG and three RA.
        assert_near(probabilities(&model("none", false, false), 1, 0), [0.25, 0.35, 0.35, 0.05]);
        // "a" is MA once and RA three times.
        let given_a = [1.5 / 6.0, 0.7 / 6.0, 3.7 / 6.0, 0.1 / 6.0];
        assert_near(probabilities(&model("f[0]", false, false), 1, 0), given_a);
        // After "y" it is always RA; after "x" it was never seen.
        let both = model("e[-1]f[0]", false, false);
        assert_near(probabilities(&both, 1, 0), [0.1, 0.7 / 15.0, (3.0 + 3.7 / 3.0) / 5.0, 0.1 / 15.0]);
        assert_near(probabilities(&both, 0, 0), given_a);
    }

    #[test]
    fn the_local_model_does_not_tell_the_gaps_apart() {
        assert_near(probabilities(&model("none", true, false), 1, 0), [0.25, 0.4, 0.35, 0.4]);
    }

    #[test]
    fn word_links_give_the_same_events_where_they_allow_one_segmentation() {
        for conditioning in ["e[0]f[0]", "e[-1]f[-1]"] {
            assert_eq!(model(conditioning, false, true), model(conditioning, false, false));
        }
    }
}
