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

/// By source length, how many pairs have each count. The last count stands for all higher ones too.
#[derive(Clone)]
pub(super) struct CountsByLength([[u64; RELIABLE_COUNT + 2]; MAX_PHRASE_LEN + 1]);

impl CountsByLength {
    /// Takes pairs' source lengths and counts.
    pub fn new(pairs: impl IntoIterator<Item = (usize, usize)>) -> Self {
        let mut seen = [[0; RELIABLE_COUNT + 2]; MAX_PHRASE_LEN + 1];
        pairs.into_iter().for_each(|(len, count)| seen[len][count.min(RELIABLE_COUNT + 1)] += 1);
        Self(seen)
    }

    pub fn merged(mut self, other: Self) -> Self {
        self.0.as_flattened_mut().iter_mut().zip(other.0.as_flattened()).for_each(|(sum, seen)| *sum += seen);
        self
    }

    pub fn of_all_lengths(&self) -> [u64; RELIABLE_COUNT + 2] {
        std::array::from_fn(|count| self.0.iter().map(|seen| seen[count]).sum())
    }
}

pub(super) struct Worth<'a> {
    seen: CountsByLength,
    settings: &'a Settings,
}

impl<'a> Worth<'a> {
    pub fn new(seen: &CountsByLength, settings: &'a Settings) -> Self {
        Self { seen: seen.clone(), settings }
    }

    /// The worth of the translation at `rank` among those of its source phrase.
    pub fn of(&self, pair: &PhraseEntry, shape: Shape, rank: usize) -> f32 {
        // Without its best translation, a known word would be untranslatable.
        if pair.source.len() == 1 && rank == 0 {
            return f32::INFINITY;
        }
        let (seen, count) = (&self.seen.0[pair.source.len()], pair.target.count as usize);
        let expected = if count < RELIABLE_COUNT {
            (count + 1) as f32 * (seen[count + 1] + 1) as f32 / (seen[count] + 1) as f32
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

/// Keeps the `limit` items of most worth, and all of infinite worth, whatever order they come in.
pub(super) struct MostWorthy<T> {
    items: Vec<(f32, T)>,
    limit: usize,
    /// The worth of the best item that has been dropped.
    floor: f32,
}

impl<T> MostWorthy<T> {
    pub fn new(limit: usize) -> Self {
        Self { items: Vec::new(), limit, floor: f32::NEG_INFINITY }
    }

    pub fn offer(&mut self, items: Vec<(f32, T)>) {
        self.items.extend(items.into_iter().filter(|item| is_kept(item.0, self.floor)));
        if self.items.len() > self.limit.saturating_mul(2) {
            self.prune();
        }
    }

    /// The items, in no useful order.
    pub fn finish(mut self) -> Vec<T> {
        self.prune();
        self.items.into_iter().filter(|_| self.limit > 0).map(|item| item.1).collect()
    }

    fn prune(&mut self) {
        if self.items.len() > self.limit {
            self.floor = self.items.select_nth_unstable_by(self.limit, |a, b| b.0.total_cmp(&a.0)).1.0;
            self.items.retain(|item| is_kept(item.0, self.floor));
        }
    }
}

fn is_kept(worth: f32, floor: f32) -> bool {
    worth > floor || worth == f32::INFINITY
}
