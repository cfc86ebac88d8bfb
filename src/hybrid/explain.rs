//! Word links and phrases for a candidate whose engine gave none.

use std::ops::Range;

use super::Hybrid;
use super::clause::{Clause, Entry, overlap};
use crate::align::{Alignment, Hint, Link};
use crate::decode::PhrasePair;
use crate::lexicon::Origin;
use crate::pack::Arrange;

/// Longer blocks would hide the word order that they are there to show.
const MAX_BLOCK_WORDS: usize = 5;
const DICTIONARY_HINT: f32 = 0.7;

/// A phrase pair in the making.
#[derive(Clone, Debug, PartialEq)]
struct Block {
    /// Source and target positions.
    spans: [Range<usize>; 2],
    /// Where its filler came from, if it is a slot, which nothing may join.
    slot: Option<Origin>,
}

impl Hybrid {
    /// An entry's links, and its phrases in target order.
    pub(super) fn explain(&self, clause: &Clause, entry: &Entry) -> (Alignment, Vec<PhrasePair>) {
        if let (Some(links), false) = (&entry.links, entry.phrases.is_empty()) {
            return (links.clone(), entry.phrases.clone());
        }
        let source: Vec<_> = clause.tokens.iter().map(|token| token.form.as_str()).collect();
        let target: Vec<_> = entry.words.iter().map(String::as_str).collect();
        let (mut slots, mut sure) = (Vec::new(), Vec::new());
        for (slot, placed) in clause.slots.iter().zip(&entry.placed) {
            let Some(placed) = placed else { continue };
            let filler = slot.fillers.iter().find(|filler| filler.words == entry.words[placed.clone()]);
            sure.extend(slot.source.clone().flat_map(|from| placed.clone().map(move |to| (from, to))));
            slots.push(Block {
                spans: [slot.source.clone(), placed.clone()],
                slot: Some(filler.map_or(entry.origin, |filler| filler.origin)),
            });
        }
        let found = entry.links.clone().unwrap_or_else(|| {
            let hint = |strength| move |(from, to)| Hint { link: Link::new(from, to), strength };
            let likely = self.dictionary_links(&clause.tokens, &target).into_iter().map(hint(DICTIONARY_HINT));
            self.aligner
                .links(&source, &target, &likely.chain(sure.iter().copied().map(hint(1.0))).collect::<Vec<_>>())
                .posterior
        });
        let is_free = |&(from, to): &(usize, usize)| {
            !slots.iter().any(|slot| slot.spans[0].contains(&from) || slot.spans[1].contains(&to))
        };
        let probabilities = self.aligner.probabilities(&source, &target);
        let strength = |&(from, to): &(usize, usize)| {
            probabilities(from, to).target_given_source * probabilities(from, to).source_given_target
        };
        let mut links: Vec<_> = found.pairs().filter(is_free).collect();
        links.best_first(strength);

        // Japanese particles follow their word, where the articles and prepositions of most languages lead it.
        let blocks = blocks(slots, &links, [source.len(), target.len()], self.cues.map(|cues| cues.is_japanese));
        let phrases =
            blocks.into_iter().map(|Block { spans: [from, to], slot }| (from, to, slot.unwrap_or(entry.origin)));
        (links.into_iter().chain(sure).collect(), self.decoder.describe_phrases(&clause.tokens, &target, phrases))
    }
}

/// Blocks that cover every word of both sides once, in target order. `links` come strongest first.
fn blocks(mut blocks: Vec<Block>, links: &[(usize, usize)], lens: [usize; 2], leans_back: [bool; 2]) -> Vec<Block> {
    for &(from, to) in links {
        let link = [from..from + 1, to..to + 1];
        let touches =
            |block: &Block, spans: &[Range<usize>; 2]| (0..2).any(|side| overlap(&block.spans[side], &spans[side]));
        let joined = blocks.iter().filter(|block| touches(block, &link)).fold(link.clone(), |spans, block| {
            [0, 1]
                .map(|side| spans[side].start.min(block.spans[side].start)..spans[side].end.max(block.spans[side].end))
        });
        let swallows_another = blocks.iter().any(|block| touches(block, &joined) && !touches(block, &link));
        if !swallows_another && joined.iter().all(|span| span.len() <= MAX_BLOCK_WORDS) {
            blocks.retain(|block| !touches(block, &link));
            blocks.push(Block { spans: joined, slot: None });
        }
    }
    for side in [1, 0] {
        let is_covered = |blocks: &[Block], at: usize| blocks.iter().any(|block| block.spans[side].contains(&at));
        while let Some(start) = (0..lens[side]).find(|&at| !is_covered(&blocks, at)) {
            let end = (start..lens[side]).find(|&at| is_covered(&blocks, at)).unwrap_or(lens[side]);
            let before = blocks.iter().position(|block| block.slot.is_none() && block.spans[side].end == start);
            let after = blocks.iter().position(|block| block.slot.is_none() && block.spans[side].start == end);
            if let Some(host) = if leans_back[side] { before.or(after) } else { after.or(before) } {
                let span = &mut blocks[host].spans[side];
                *span = span.start.min(start)..span.end.max(end);
            } else {
                // Between slots: a phrase with nothing on its other side.
                let neighbour = blocks.iter().find(|block| block.spans[side].end == start);
                let at = neighbour.map_or(0, |block| block.spans[1 - side].end);
                let mut spans = [at..at, at..at];
                spans[side] = start..end;
                blocks.push(Block { spans, slot: None });
            }
        }
    }
    blocks.arrange_by_key(|block| (block.spans[1].start, block.spans[1].end));
    blocks
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn blocks_cover_every_word_once_and_leave_a_slot_alone(links in prop::collection::vec((0..9_usize, 0..7_usize), 0..12)) {
            let slot = Block { spans: [3..5, 2..3], slot: Some(Origin::Glossary) };
            let links: Vec<_> = links.into_iter().filter(|&(from, to)| !(3..5).contains(&from) && to != 2).collect();
            let found = blocks(vec![slot.clone()], &links, [9, 7], [true, false]);
            prop_assert!(found.contains(&slot));
            let words = |side: usize| found.iter().flat_map(|block| block.spans[side].clone()).collect::<Vec<_>>();
            let mut source = words(0);
            source.arrange();
            prop_assert_eq!((source, words(1)), ((0..9).collect(), (0..7).collect()));
        }
    }
}
