//! Decides which phrase pairs are worth their bytes.
//!
//! A pair's worth is the log of how often it is expected to recur, by Good-Turing among pairs of
//! its length, corrected for whether smaller pairs could stand in for it. That follows the idea of
//! relative-entropy pruning (Zens, Stanton and Xu 2012) without its search for the best stand-ins.

use super::Settings;
use crate::phrase::{MAX_PHRASE_LEN, PhraseEntry};

/// Good-Turing corrects counts below this.
const RELIABLE_COUNT: usize = 4;

/// What a pair's inner alignment says about it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Shape {
    /// Whether some cut of the source splits the links into two blocks.
    pub divisible: bool,
    /// Unlinked words at the four edges.
    pub loose_edges: u32,
}

impl Shape {
    pub fn of(pair: &PhraseEntry) -> Self {
        let links = &pair.target.links;
        let linked = links.iter().fold(0, |all, links| all | links);
        if linked == 0 {
            return Self { divisible: false, loose_edges: 0 };
        }
        let is_loose = |links: &&u32| **links == 0;
        let loose_target = links.iter().take_while(is_loose).count() + links.iter().rev().take_while(is_loose).count();
        let loose_source = linked.trailing_zeros() + (pair.source.len() as u32).saturating_sub(linked.ilog2() + 1);
        let divisible = (1..links.len()).any(|cut| {
            let [before, after] =
                [&links[..cut], &links[cut..]].map(|part| part.iter().fold(0_u32, |all, links| all | links));
            before != 0
                && after != 0
                && (before.ilog2() < after.trailing_zeros() || after.ilog2() < before.trailing_zeros())
        });
        Self { divisible, loose_edges: loose_target as u32 + loose_source }
    }
}

pub(super) struct Worth<'a> {
    /// By source length, how many pairs have each count.
    seen: [[u32; RELIABLE_COUNT + 2]; MAX_PHRASE_LEN + 1],
    settings: &'a Settings,
}

impl<'a> Worth<'a> {
    /// Takes every pair's source length and count.
    pub fn new(pairs: impl Iterator<Item = (usize, usize)>, settings: &'a Settings) -> Self {
        let mut seen = [[1; RELIABLE_COUNT + 2]; MAX_PHRASE_LEN + 1];
        pairs.for_each(|(len, count)| seen[len][count.min(RELIABLE_COUNT + 1)] += 1);
        Self { seen, settings }
    }

    /// The worth of the translation at `rank` among those of its source phrase.
    pub fn of(&self, pair: &PhraseEntry, shape: Shape, rank: usize) -> f32 {
        // Without its best translation, a known word would be untranslatable.
        if pair.source.len() == 1 && rank == 0 {
            return f32::INFINITY;
        }
        let (seen, count) = (&self.seen[pair.source.len()], pair.target.count as usize);
        let expected = if count < RELIABLE_COUNT {
            (count + 1) as f32 * seen[count + 1] as f32 / seen[count] as f32
        } else {
            count as f32 - 1.0
        };
        let bonus = if shape.divisible { 0.0 } else { self.settings.indivisible_bonus };
        let words = (pair.source.len() + pair.target.words.len()) as f32;
        let plausibility = (pair.target.scores.lexical_forward + pair.target.scores.lexical_backward) / words;
        libm::logf(expected.min(count as f32) / (1.0 + rank as f32 / 4.0)) + bonus + 0.2 * plausibility
            - self.settings.loose_edge_penalty * shape.loose_edges as f32
    }
}

/// The `limit` items of most worth, in their given order.
pub(super) fn most_worthy<T>(items: Vec<(f32, T)>, limit: usize) -> Vec<T> {
    let mut worths: Vec<f32> = items.iter().map(|item| item.0).collect();
    let first_dropped = (limit < worths.len()).then(|| *worths.select_nth_unstable_by(limit, |a, b| b.total_cmp(a)).1);
    let is_kept =
        |worth: f32| limit > 0 && first_dropped.is_none_or(|dropped| worth > dropped || worth == f32::INFINITY);
    items.into_iter().filter(|item| is_kept(item.0)).map(|item| item.1).collect()
}
