//! A beam search that may only write the target sentence, then A* back through its graph (Ueffing et al. 2002).
//!
//! Hypotheses that cover the same words recombine. Each is judged with a bound on what its uncovered source
//! words can still score, which also shows at once that most ways of going on can never be completed.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::candidates::Candidates;
use super::{PhraseAlignment, Settings};

const NONE: u32 = u32::MAX;

/// The source words that some first target words have been aligned to.
#[derive(Clone, Copy, Debug)]
struct State {
    covered: u128,
    /// The score of the best way here.
    best: f64,
    /// No way from here to the end scores more.
    bound: f64,
    last_arc: u32,
}

/// A candidate that leads to a state. The arcs into a state form a list.
#[derive(Clone, Copy, Debug)]
struct Arc {
    from: u32,
    start: u32,
    candidate: u32,
    previous: u32,
}

/// A way from a state to the end: an arc out of it, then the rest.
#[derive(Clone, Copy, Debug)]
struct Tail {
    arc: u32,
    rest: u32,
    score: f64,
}

#[derive(Debug, Default)]
pub struct Search {
    states: Vec<State>,
    arcs: Vec<Arc>,
    /// For each number of target words, its states in order of creation, and by coverage.
    stacks: Vec<(Vec<u32>, FxHashMap<u128, u32>)>,
    /// For each target position and source word, the most that the word gets in a candidate from there on.
    bounds: Vec<f32>,
    /// For each target position, the source words that are in some candidate from there on.
    coverable: Vec<u128>,
    tails: Vec<Tail>,
}

impl Search {
    pub fn run(&mut self, candidates: &Candidates, settings: &Settings) -> Vec<PhraseAlignment> {
        let all = u128::MAX >> (128 - candidates.sources);
        self.look_ahead(candidates);
        if self.coverable[0] != all {
            return Vec::new();
        }
        self.stacks.resize_with(self.stacks.len().max(candidates.targets + 1), Default::default);
        for (stack, index) in &mut self.stacks {
            stack.clear();
            index.clear();
        }
        self.arcs.clear();
        self.states.clear();
        self.states.push(State { covered: 0, best: 1.0, bound: 1.0, last_arc: NONE });
        self.stacks[0].0.push(0);
        for start in 0..candidates.targets {
            self.prune(start, settings);
            (0..self.stacks[start].0.len())
                .for_each(|at| self.expand(self.stacks[start].0[at], start, all, candidates));
        }
        let end = self.stacks[candidates.targets].0.first().copied();
        end.map(|end| self.best_paths(end, candidates, settings.best)).unwrap_or_default()
    }

    fn look_ahead(&mut self, candidates: &Candidates) {
        let sources = candidates.sources;
        self.bounds.clear();
        self.bounds.resize((candidates.targets + 1) * sources, 0.0);
        self.coverable.clear();
        self.coverable.resize(candidates.targets + 1, 0);
        for start in (0..candidates.targets).rev() {
            self.bounds.copy_within((start + 1) * sources..(start + 2) * sources, start * sources);
            self.coverable[start] = self.coverable[start + 1];
            for candidate in &candidates.starting_at[start] {
                self.coverable[start] |= candidate.words;
                for word in candidate.block.source.clone() {
                    let bound = &mut self.bounds[start * sources + word];
                    *bound = bound.max(candidates.share(word, start, candidate.block.target.end - 1));
                }
            }
        }
    }

    fn prune(&mut self, start: usize, settings: &Settings) {
        let promise = |state: u32| self.states[state as usize].best * self.states[state as usize].bound;
        let stack = &mut self.stacks[start].0;
        let least = stack.iter().map(|&state| promise(state)).fold(0.0, f64::max) * settings.beam;
        stack.retain(|&state| promise(state) >= least);
        if stack.len() > settings.stack {
            stack.select_nth_unstable_by(settings.stack, |&a, &b| promise(b).total_cmp(&promise(a)).then(a.cmp(&b)));
            stack.truncate(settings.stack);
        }
    }

    fn expand(&mut self, from: u32, start: usize, all: u128, candidates: &Candidates) {
        let state = self.states[from as usize];
        for (index, candidate) in candidates.starting_at[start].iter().enumerate() {
            let (covered, end) = (state.covered | candidate.words, candidate.block.target.end);
            let is_stranded = covered | self.coverable[end] != all || (covered == all && end < candidates.targets);
            if state.covered & candidate.words != 0 || is_stranded {
                continue;
            }
            let (stack, by_coverage) = &mut self.stacks[end];
            let to = *by_coverage.entry(covered).or_insert_with(|| {
                let (mut bound, mut left) = (1.0, all & !covered);
                while left != 0 {
                    bound *= f64::from(self.bounds[end * candidates.sources + left.trailing_zeros() as usize]);
                    left &= left - 1;
                }
                self.states.push(State { covered, best: 0.0, bound, last_arc: NONE });
                stack.push(self.states.len() as u32 - 1);
                self.states.len() as u32 - 1
            });
            let to = &mut self.states[to as usize];
            to.best = to.best.max(state.best * candidate.score);
            self.arcs.push(Arc { from, start: start as u32, candidate: index as u32, previous: to.last_arc });
            to.last_arc = self.arcs.len() as u32 - 1;
        }
    }

    /// A* from the end. Its heuristic, the best way to a state, is exact, so paths come out in order.
    fn best_paths(&mut self, end: u32, candidates: &Candidates, count: usize) -> Vec<PhraseAlignment> {
        let candidate = |arc: &Arc| &candidates.starting_at[arc.start as usize][arc.candidate as usize];
        let log_total = candidates.log_total();
        self.tails.clear();
        self.tails.push(Tail { arc: NONE, rest: NONE, score: 1.0 });
        // Positive floats are ordered as their bits are. Of equals the newest goes first, to finish a path soon.
        let mut queue = BinaryHeap::from([(0_u64, 0_u32, Reverse(end))]);
        let mut found = Vec::new();
        while let Some((_, at, Reverse(state))) = queue.pop().filter(|_| found.len() < count) {
            let tail = self.tails[at as usize];
            if state == 0 {
                let tails = std::iter::successors(Some(&tail), |tail| self.tails.get(tail.rest as usize));
                let arcs = tails.filter_map(|tail| self.arcs.get(tail.arc as usize));
                let blocks = arcs.map(|arc| candidate(arc).block.clone()).collect();
                let score = libm::log(tail.score.max(f64::MIN_POSITIVE)) + log_total;
                found.push(PhraseAlignment { blocks, score: score as f32 });
            }
            let mut next = self.states[state as usize].last_arc;
            while let Some(arc) = self.arcs.get(next as usize) {
                let score = tail.score * candidate(arc).score;
                let whole = score * self.states[arc.from as usize].best;
                queue.push((whole.to_bits(), self.tails.len() as u32, Reverse(arc.from)));
                self.tails.push(Tail { arc: next, rest: at, score });
                next = arc.previous;
            }
        }
        found
    }
}
