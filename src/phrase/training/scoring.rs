//! Counts phrase pairs and gives them probabilities.
//!
//! Phrase probabilities are smoothed by Kneser-Ney discounting (Foster, Kuhn and Johnson 2006).
//! Lexical weights are those of Koehn, Och and Marcu (2003, section 4.4), from the pair's commonest
//! inner alignment.

use rayon::prelude::*;
use smallvec::SmallVec;

use super::pruning::{self, Shape};
use super::{Block, Settings, consistent_blocks};
use crate::align::Alignment;
use crate::lm::NgramIndex;
use crate::phrase::{MAX_PHRASE_LEN, PhraseEntry, PhraseScores, TargetPhrase, WordLexicon, linked_positions};
use crate::text::{Bitext, Corpus, WordId};

/// A word may be deleted if it was unlinked at least this often, and this share of the time.
const DELETABLE: (u32, f32) = (50, 0.2);
/// The commonest inner alignment is chosen among this many of a pair's occurrences.
const ALIGNMENT_SAMPLE: usize = 9;

/// Which blocks of the corpus count as phrase pairs.
#[derive(Clone, Copy, Debug)]
pub enum Evidence<'a> {
    /// All that are consistent with the word links.
    WordLinks,
    /// Those in each sentence pair's N best phrase alignments, which share one count equally.
    PhraseAlignments(&'a [Vec<Vec<Block>>]),
}

#[derive(Clone, Copy)]
struct Occurrence {
    source: u32,
    target: u32,
    sentence: u32,
    block: Block,
    weight: f32,
}

/// What the smoothing needs to know of one side's phrase.
#[derive(Clone, Copy, Default)]
struct Marginal {
    total: f32,
    discounted: f32,
    partners: u32,
}

/// The pairs that pruning keeps, in no useful order.
pub(super) fn score_pairs(
    bitext: &Bitext,
    alignments: &[Alignment],
    evidence: Evidence,
    lexicon: &WordLexicon,
    settings: &Settings,
) -> Vec<PhraseEntry> {
    let max_len = settings.max_length.clamp(1, MAX_PHRASE_LEN);
    let index = |corpus: &Corpus| {
        NgramIndex::new(
            corpus.sentences.iter().map(|words| words.iter().map(|word| word.0)),
            corpus.vocabulary.len(),
            max_len,
        )
    };
    let (sources, targets) = rayon::join(|| index(&bitext.source), || index(&bitext.target));
    let source_counts = bitext.source.counts();
    let is_deletable = |word: WordId| {
        let share = lexicon.probabilities(Some(word), None).0;
        settings.deletions && share >= DELETABLE.1 && share * source_counts[word.index()] as f32 >= DELETABLE.0 as f32
    };
    let deletable: Vec<bool> = (0..source_counts.len() as u32).map(WordId).map(is_deletable).collect();

    let mut occurrences: Vec<Occurrence> = (0..bitext.len())
        .into_par_iter()
        .flat_map_iter(|sentence| {
            let (sources, targets) = (&sources, &targets);
            let mut blocks = weighted_blocks(bitext, &alignments[sentence], sentence, evidence, max_len);
            blocks.extend(deletions(bitext.pair(sentence).0, &alignments[sentence], &deletable));
            blocks.into_iter().map(move |(block, weight)| Occurrence {
                source: sources.number(sentence, block.source()),
                target: targets.number(sentence, block.target()),
                sentence: sentence as u32,
                block,
                weight,
            })
        })
        .collect();
    occurrences.par_sort_unstable_by_key(|at| (at.source, at.target, at.sentence, at.block));

    let smoothing = Smoothing::new(&occurrences, sources.ngrams.len(), targets.ngrams.len());
    let worth =
        pruning::Worth::new(same_pairs(&occurrences).map(|same| (same[0].block.source().len(), same.len())), settings);
    let ranked: Vec<(f32, &[Occurrence])> = occurrences
        .par_chunk_by(|a, b| a.source == b.source)
        .flat_map_iter(|same_source| {
            let mut pairs: Vec<_> = same_pairs(same_source)
                .map(|same| (entry(bitext, alignments, lexicon, &smoothing, same), same))
                .collect();
            pairs.sort_by(|a, b| b.0.target.scores.merit().total_cmp(&a.0.target.scores.merit()));
            pairs.truncate(settings.max_translations);
            let worth = &worth;
            pairs
                .into_iter()
                .enumerate()
                .map(move |(rank, (pair, same))| (worth.of(&pair, Shape::of(&pair), rank), same))
        })
        .collect();
    let kept = pruning::most_worthy(ranked, settings.max_pairs);
    kept.into_par_iter().map(|same| entry(bitext, alignments, lexicon, &smoothing, same)).collect()
}

fn same_pairs(occurrences: &[Occurrence]) -> impl Iterator<Item = &[Occurrence]> {
    occurrences.chunk_by(|a, b| (a.source, a.target) == (b.source, b.target))
}

fn weighted_blocks(
    bitext: &Bitext,
    alignment: &Alignment,
    sentence: usize,
    evidence: Evidence,
    max_len: usize,
) -> Vec<(Block, f32)> {
    match evidence {
        Evidence::WordLinks => {
            let (source, target) = bitext.pair(sentence);
            consistent_blocks(alignment, (source.len(), target.len()), max_len)
                .into_iter()
                .map(|block| (block, 1.0))
                .collect()
        }
        Evidence::PhraseAlignments(all) => {
            let fits = |block: &Block| block.source().len().max(block.target().len()) <= max_len;
            let mut blocks: Vec<Block> = all[sentence].iter().flatten().copied().filter(fits).collect();
            blocks.sort_unstable();
            blocks
                .chunk_by(|a, b| a == b)
                .map(|same| (same[0], same.len() as f32 / all[sentence].len() as f32))
                .collect()
        }
    }
}

/// A block with no target words for each unlinked word that may be deleted.
fn deletions(source: &[WordId], alignment: &Alignment, deletable: &[bool]) -> Vec<(Block, f32)> {
    let is_loose = |at: usize| !alignment.links().is_empty() && alignment.pairs().all(|link| link.0 != at);
    (0..source.len())
        .filter(|&at| deletable[source[at].index()] && is_loose(at))
        .map(|at| (Block::new(at..at + 1, 0..0), 1.0))
        .collect()
}

struct Smoothing {
    /// For pairs seen once, twice, and more often.
    discounts: [f32; 3],
    sources: Vec<Marginal>,
    targets: Vec<Marginal>,
    pair_count: f32,
}

impl Smoothing {
    fn new(occurrences: &[Occurrence], source_count: usize, target_count: usize) -> Self {
        let mut seen = [0_usize; 6];
        same_pairs(occurrences).for_each(|same| seen[same.len().min(5)] += 1);
        let y = seen[1] as f32 / (seen[1] + 2 * seen[2]) as f32;
        let discounts = [1, 2, 3].map(|count| {
            let estimate = count as f32 - (count + 1) as f32 * y * seen[count + 1] as f32 / seen[count] as f32;
            if estimate > 0.0 && estimate < count as f32 { estimate } else { count as f32 / 2.0 }
        });
        let mut smoothing = Self {
            discounts,
            sources: vec![Marginal::default(); source_count],
            targets: vec![Marginal::default(); target_count],
            pair_count: seen.iter().sum::<usize>() as f32,
        };
        for same in same_pairs(occurrences) {
            let (count, discount) = smoothing.count_and_discount(same);
            for marginal in
                [&mut smoothing.sources[same[0].source as usize], &mut smoothing.targets[same[0].target as usize]]
            {
                *marginal = Marginal {
                    total: marginal.total + count,
                    discounted: marginal.discounted + discount,
                    partners: marginal.partners + 1,
                };
            }
        }
        smoothing
    }

    /// Fractional counts are discounted by the same share as whole ones would be.
    fn count_and_discount(&self, same: &[Occurrence]) -> (f32, f32) {
        let count: f32 = same.iter().map(|occurrence| occurrence.weight).sum();
        (count, self.discounts[same.len().min(3) - 1] * count / same.len() as f32)
    }

    /// The log probabilities forward and backward.
    fn log_probs(&self, same: &[Occurrence]) -> (f32, f32) {
        let (count, discount) = self.count_and_discount(same);
        let (source, target) = (self.sources[same[0].source as usize], self.targets[same[0].target as usize]);
        let smoothed = |given: Marginal, other: Marginal| {
            libm::logf((count - discount + given.discounted * other.partners as f32 / self.pair_count) / given.total)
        };
        (smoothed(source, target), smoothed(target, source))
    }
}

fn entry(
    bitext: &Bitext,
    alignments: &[Alignment],
    lexicon: &WordLexicon,
    smoothing: &Smoothing,
    same: &[Occurrence],
) -> PhraseEntry {
    let (source, target) = bitext.pair(same[0].sentence as usize);
    let (source, target) = (&source[same[0].block.source()], &target[same[0].block.target()]);
    let sample = same.iter().step_by(same.len().div_ceil(ALIGNMENT_SAMPLE));
    let sample: SmallVec<[_; 2]> = sample.map(|at| inner_links(&alignments[at.sentence as usize], at.block)).collect();
    let links = sample
        .iter()
        .max_by_key(|&links| sample.iter().filter(|&other| other == links).count())
        .cloned()
        .unwrap_or_default();
    let (forward, backward) = smoothing.log_probs(same);
    let (lexical_forward, lexical_backward) = lexical_weights(lexicon, source, target, &links);
    let scores = PhraseScores { forward, backward, lexical_forward, lexical_backward };
    PhraseEntry {
        source: source.into(),
        target: TargetPhrase { words: target.into(), links, scores, count: same.len() as u32 },
    }
}

fn inner_links(alignment: &Alignment, block: Block) -> SmallVec<[u32; 6]> {
    let (sources, targets) = (block.source(), block.target());
    let mut links = SmallVec::from_elem(0, targets.len());
    for (source, target) in
        alignment.pairs().filter(|(source, target)| sources.contains(source) && targets.contains(target))
    {
        links[target - targets.start] |= 1 << (source - sources.start);
    }
    links
}

/// Each word's mean probability given the words that it is linked to, or given the empty word.
fn lexical_weights(lexicon: &WordLexicon, source: &[WordId], target: &[WordId], links: &[u32]) -> (f32, f32) {
    let mut by_source = [(0.0_f32, 0.0_f32); MAX_PHRASE_LEN];
    let mut forward = 1.0_f64;
    for (&word, &links) in target.iter().zip(links) {
        let mut sum = 0.0;
        for at in linked_positions(links) {
            let (given_source, given_target) = lexicon.probabilities(Some(source[at]), Some(word));
            sum += given_source;
            by_source[at] = (by_source[at].0 + given_target, by_source[at].1 + 1.0);
        }
        forward *= f64::from(if links == 0 {
            lexicon.probabilities(None, Some(word)).0
        } else {
            sum / links.count_ones() as f32
        });
    }
    let backward = source.iter().zip(by_source).map(|(&word, (sum, links))| {
        f64::from(if links == 0.0 { lexicon.probabilities(Some(word), None).1 } else { sum / links })
    });
    (libm::log(forward) as f32, libm::log(backward.product()) as f32)
}
