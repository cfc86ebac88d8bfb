//! Phrase extraction (Koehn, Och and Marcu 2003, section 3.1).

use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use serde::{Deserialize, Serialize};

use crate::align::Alignment;

/// A source span and a target span of one sentence pair.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, Pod, Zeroable)]
#[repr(transparent)]
pub struct Block([u16; 4]);

impl Block {
    /// The block of two spans.
    pub fn new(source: Range<usize>, target: Range<usize>) -> Self {
        Self([source.start, source.end, target.start, target.end].map(|position| position as u16))
    }

    /// The source words' positions.
    pub fn source(self) -> Range<usize> {
        self.0[0].into()..self.0[1].into()
    }

    /// The target words' positions.
    pub fn target(self) -> Range<usize> {
        self.0[2].into()..self.0[3].into()
    }
}

/// Every block of at most `max_len` words a side that has a link inside it and none leaving it.
pub fn consistent_blocks(
    alignment: &Alignment,
    (source_len, target_len): (usize, usize),
    max_len: usize,
) -> Vec<Block> {
    let (mut targets_of, mut sources_of) = (vec![None; source_len], vec![None; target_len]);
    for (source, target) in alignment.pairs() {
        targets_of[source] = hull(targets_of[source], Some((target, target)));
        sources_of[target] = hull(sources_of[target], Some((source, source)));
    }
    let mut blocks = Vec::new();
    for start in 0..source_len {
        let mut reach = None;
        for end in start + 1..=source_len.min(start + max_len) {
            reach = hull(reach, targets_of[end - 1]);
            let Some((first, last)) = reach else { continue };
            if last - first >= max_len {
                break;
            }
            if sources_of[first..=last].iter().flatten().any(|&(low, high)| low < start || high >= end) {
                continue;
            }
            let loose_before = sources_of[..first].iter().rev().take_while(|sources| sources.is_none()).count();
            let loose_after = sources_of[last + 1..].iter().take_while(|sources| sources.is_none()).count();
            for from in first - loose_before..=first {
                let ends = last + 1..=(last + 1 + loose_after).min(from + max_len);
                blocks.extend(ends.map(|to| Block::new(start..end, from..to)));
            }
        }
    }
    blocks
}

/// The least inclusive interval around two others.
fn hull(a: Option<(usize, usize)>, b: Option<(usize, usize)>) -> Option<(usize, usize)> {
    a.zip(b).map(|(a, b)| (a.0.min(b.0), a.1.max(b.1))).or(a).or(b)
}
