//! Distinct n-best lists from the search graph (Ueffing, Och and Ney 2002).
//!
//! Every path is the best path into some edge, followed by a tail that an earlier path fixed.
//! Taking a path queues the detours into each recombined edge before its tail.

use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::ranked::Ranked;
use super::search::Graph;
use crate::pack::mix_all;

/// Most paths only segment the same words differently. At most this many are tried for each one wanted.
const PATHS_PER_TRANSLATION: usize = 30;

/// The best path of each of the `count` best distinct translations, as option numbers in target order.
pub(super) fn distinct_paths<P>(graph: &Graph<P>, count: usize) -> Vec<Vec<u32>> {
    // A tail is an option and the rest of the tail. Number 0 is the empty one.
    let mut tails = vec![(0_u32, 0_u32)];
    let edge = |number: u32| graph.edges[number as usize];
    let mut queue: BinaryHeap<_> =
        graph.complete.iter().map(|&last| Ranked(edge(last).score, (last, 0_u32, true))).collect();
    let (mut seen, mut paths) = (FxHashSet::default(), Vec::new());
    for _ in 0..count.saturating_mul(PATHS_PER_TRANSLATION) {
        let Some(Ranked(score, (mut at, mut tail, mut is_winner))) = queue.pop() else { break };
        while at != 0 {
            let mut loser = if is_winner && count > 1 { edge(at).next_loser } else { 0 };
            while loser != 0 {
                queue.push(Ranked(score - edge(at).score + edge(loser).score, (loser, tail, false)));
                loser = edge(loser).next_loser;
            }
            tails.push((edge(at).option, tail));
            (at, tail, is_winner) = (edge(at).previous, tails.len() as u32 - 1, true);
        }
        let links =
            std::iter::successors(Some(tail), |&tail| Some(tails[tail as usize].1)).take_while(|&tail| tail != 0);
        let path = links.map(|tail| tails[tail as usize].0);
        let words = path.clone().flat_map(|option| &graph.options[option as usize].option.target.words);
        if seen.insert(mix_all(words.map(|word| word.0.into()))) {
            paths.push(path.collect());
            if paths.len() == count {
                break;
            }
        }
    }
    paths
}
