//! Finds a corpus's phrase pairs, scores them and keeps the best.
//!
//! Lexical weights are those of Koehn, Och and Marcu (2003, section 4.4), from the pair's commonest
//! inner alignment.

use std::sync::{Mutex, PoisonError};

use rayon::prelude::*;
use smallvec::SmallVec;

use super::counts::{Counts, Estimate, Occurrence};
use super::pruning::{MostWorthy, Shape, Worth};
use super::{Block, Settings, consistent_blocks};
use crate::align::Alignment;
use crate::phrase::{MAX_PHRASE_LEN, PhraseEntry, PhraseScores, TargetPhrase, WordLexicon, linked_positions};
use crate::spill::{Shards, SpillError, Workspace};
use crate::text::{Bitext, WordId};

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

/// A pair in few bytes: a place where it has its commonest inner alignment, and what only counting can tell.
#[derive(Clone, Copy)]
struct Summary {
    sentence: u32,
    block: Block,
    count: u32,
    forward: f32,
    backward: f32,
}

/// The pairs that pruning keeps, in the order of the corpus.
pub(super) fn score_pairs(
    bitext: &Bitext,
    alignments: &[Alignment],
    evidence: Evidence,
    settings: &Settings,
    workspace: &Workspace,
) -> Result<Vec<PhraseEntry>, SpillError> {
    let (lexicon, source_counts) = (WordLexicon::estimate(bitext, alignments, 0.0), bitext.source.counts());
    let is_deletable = |word: WordId| {
        let share = lexicon.probabilities(Some(word), None).0;
        settings.deletions && share >= DELETABLE.1 && share * source_counts[word.index()] as f32 >= DELETABLE.0 as f32
    };
    let deletable: Vec<bool> = (0..source_counts.len() as u32).map(WordId).map(is_deletable).collect();
    let max_len = settings.max_length.clamp(1, MAX_PHRASE_LEN);
    let occurrences = Shards::of(workspace, bitext.len(), |sentence, found| {
        let (pair, alignment) = (bitext.pair(sentence), &alignments[sentence]);
        let blocks = weighted_blocks(bitext, alignment, sentence, evidence, max_len);
        let blocks = blocks.into_iter().chain(deletions(pair.0, alignment, &deletable));
        found.extend(blocks.map(|(block, weight)| Occurrence::new(sentence, pair, block, weight)));
    })?;

    let counts = Counts::new(occurrences, workspace)?;
    let (worth, kept) = (Worth::new(&counts.by_length, settings), Mutex::new(MostWorthy::new(settings.max_pairs)));
    let entry = |summary: Summary| entry(bitext, alignments, &lexicon, summary);
    counts.estimate(|source_phrases| {
        let mut ranked = Vec::new();
        for translations in source_phrases {
            let summaries = translations.iter().map(|estimate| summarise(alignments, estimate));
            let mut pairs: Vec<_> = summaries.map(|summary| (entry(summary), summary)).collect();
            pairs.sort_by(|a, b| b.0.target.scores.merit().total_cmp(&a.0.target.scores.merit()));
            let best = pairs.iter().take(settings.max_translations).enumerate();
            ranked.extend(best.map(|(rank, (pair, summary))| (worth.of(pair, Shape::of(pair), rank), *summary)));
        }
        kept.lock().unwrap_or_else(PoisonError::into_inner).offer(ranked);
    })?;
    let mut kept = kept.into_inner().unwrap_or_else(PoisonError::into_inner).finish();
    kept.par_sort_unstable_by_key(|summary| (summary.sentence, summary.block));
    Ok(kept.into_par_iter().map(entry).collect())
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

fn summarise(alignments: &[Alignment], &Estimate { occurrences, forward, backward }: &Estimate) -> Summary {
    let mut typical = &occurrences[0];
    if occurrences.len() > 2 {
        let sample = occurrences.iter().step_by(occurrences.len().div_ceil(ALIGNMENT_SAMPLE));
        let sample: Vec<_> = sample.map(|at| (at, inner_links(&alignments[at.sentence as usize], at.block))).collect();
        let commonest = sample.iter().max_by_key(|one| sample.iter().filter(|other| other.1 == one.1).count());
        typical = commonest.map_or(typical, |commonest| commonest.0);
    }
    Summary { sentence: typical.sentence, block: typical.block, count: occurrences.len() as u32, forward, backward }
}

fn entry(bitext: &Bitext, alignments: &[Alignment], lexicon: &WordLexicon, summary: Summary) -> PhraseEntry {
    let Summary { sentence, block, count, forward, backward } = summary;
    let (source, target) = bitext.pair(sentence as usize);
    let (source, target) = (&source[block.source()], &target[block.target()]);
    let links = inner_links(&alignments[sentence as usize], block);
    let (lexical_forward, lexical_backward) = lexical_weights(lexicon, source, target, &links);
    let scores = PhraseScores { forward, backward, lexical_forward, lexical_backward };
    PhraseEntry { source: source.into(), target: TargetPhrase { words: target.into(), links, scores, count } }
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
