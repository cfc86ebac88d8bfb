//! Finds the reordering events of a sentence pair.

use std::ops::Range;

use crate::align::Alignment;
use crate::phrase::training::{Block, consistent_blocks};
use crate::reorder::Pattern;

/// A pattern between two blocks. `None` is the sentence's boundary, or a neighbour that does not matter.
pub(super) struct Event {
    pub previous: Option<Block>,
    pub current: Option<Block>,
    pub pattern: Pattern,
}

/// The events along one phrase alignment, which is in target order. The last leads out of the sentence.
pub(super) fn along(blocks: &[Block], source_len: usize) -> impl Iterator<Item = Event> {
    (0..=blocks.len()).map(move |at| {
        let (previous, current) = (at.checked_sub(1).map(|before| blocks[before]), blocks.get(at).copied());
        let spans = (previous.map_or(0..0, Block::source), current.map_or(source_len..source_len + 1, Block::source));
        Event { previous, current, pattern: Pattern::between(&spans.0, &spans.1) }
    })
}

/// The share of each pattern among consecutive phrases in `alignments`, as in the paper's table 1.
pub fn pattern_shares(alignments: &[Vec<Vec<Block>>]) -> [f64; 4] {
    let mut counts = [0_u64; 4];
    for event in alignments.iter().flatten().flat_map(|blocks| along(blocks, 0)).filter(|event| event.current.is_some())
    {
        counts[event.pattern as usize] += 1;
    }
    let total = counts.iter().sum::<u64>().max(1) as f64;
    counts.map(|count| count as f64 / total)
}

/// For every extractable block, the event that leads into it or else the one that leads out of it.
///
/// No segmentation is chosen: a neighbour counts as adjacent if any consistent block is (Tillmann 2004).
pub(super) fn around_blocks(
    alignment: &Alignment,
    lengths: (usize, usize),
    max_len: usize,
    leading_in: bool,
) -> Vec<Event> {
    let blocks = consistent_blocks(alignment, lengths, max_len);
    let mut neighbours: Vec<Vec<Range<usize>>> = vec![Vec::new(); lengths.1 + 1];
    for block in &blocks {
        neighbours[if leading_in { block.target().end } else { block.target().start }].push(block.source());
    }
    let mut linked = vec![None; lengths.1];
    alignment.pairs().for_each(|(source, target)| linked[target] = Some(source..source + 1));
    let event = |&block: &Block| {
        let (source, target) = (block.source(), block.target());
        let between = |other: &Range<usize>| {
            if leading_in { Pattern::between(other, &source) } else { Pattern::between(&source, other) }
        };
        let (edge, nearest) = if leading_in {
            (target.start, linked[..target.start].iter().flatten().next_back().cloned().unwrap_or(0..0))
        } else {
            (target.end, linked[target.end..].iter().flatten().next().cloned().unwrap_or(lengths.0..lengths.0 + 1))
        };
        let adjacent = neighbours[edge]
            .iter()
            .map(between)
            .find(|pattern| matches!(pattern, Pattern::MonotoneAdjacent | Pattern::ReverseAdjacent));
        Event {
            previous: (!leading_in).then_some(block),
            current: leading_in.then_some(block),
            pattern: adjacent.unwrap_or_else(|| between(&nearest)),
        }
    };
    blocks.iter().map(event).collect()
}
