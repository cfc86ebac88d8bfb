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
/// Narrow searches come first. Once one finds N alignments, the next can drop whatever promises less than the last
/// of them. A promise is never too low, so that loses nothing, and most pairs need only a sliver of their graph.
const STACKS: [usize; 3] = [12, 100, usize::MAX];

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

/// A candidate as the search tries it.
#[derive(Clone, Copy, Debug)]
struct Move {
    words: u128,
    /// Taking it keeps at most this share of a hypothesis's promise.
    keeps: f64,
    index: u32,
    end: u8,
}

/// The source words at which some candidates begin, at which some end, and that some have alone.
#[derive(Clone, Copy, Debug, Default)]
struct Edges {
    firsts: u128,
    lasts: u128,
    singles: u128,
}

impl Edges {
    fn add(&mut self, words: u128) {
        let (first, last) = (words & !(words << 1), words & !(words >> 1));
        *self = Self { firsts: self.firsts | first, lasts: self.lasts | last, singles: self.singles | first & last };
    }

    /// False if the candidates surely cannot tile the gaps that `left` makes.
    #[inline]
    fn can_fill(&self, left: u128) -> bool {
        let (firsts, lasts) = (left & !(left << 1), left & !(left >> 1));
        firsts & !self.firsts | lasts & !self.lasts | firsts & lasts & !self.singles == 0
    }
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
    /// For each target position, the source words whose bound reaches the floor.
    coverable: Vec<u128>,
    tails: Vec<Tail>,
    /// By first target word, the candidates that keep the most first.
    moves: Vec<Vec<Move>>,
    /// For each target position, those of the candidates from there on.
    edges: Vec<Edges>,
    floor: f64,
    has_overflowed: bool,
}

impl Search {
    /// Unless this is the `last_resort`, the widest search is not tried where the others found nothing.
    pub fn run(&mut self, candidates: &Candidates, settings: &Settings, last_resort: bool) -> Vec<PhraseAlignment> {
        self.look_ahead(candidates);
        self.floor = 0.0;
        let mut found = Vec::new();
        for stack in STACKS {
            if stack == usize::MAX && found.is_empty() && !last_resort {
                break;
            }
            self.has_overflowed = false;
            let wider = self.run_above_floor(candidates, &Settings { stack: stack.min(settings.stack), ..*settings });
            if wider.len() >= found.len() {
                found = wider;
            }
            if !self.has_overflowed || stack >= settings.stack {
                break;
            }
            if let Some(worst) = found.last().filter(|_| found.len() == settings.best) {
                // The margin covers the rounding of the score.
                self.floor = libm::exp(f64::from(worst.score) - candidates.log_total()) * 0.999;
            }
        }
        found
    }

    fn run_above_floor(&mut self, candidates: &Candidates, settings: &Settings) -> Vec<PhraseAlignment> {
        let all = u128::MAX >> (128 - candidates.sources);
        self.coverable.clear();
        self.coverable.extend(self.bounds.chunks_exact(candidates.sources).map(|bounds| {
            bounds
                .iter()
                .rfold(0, |words, &bound| words << 1 | u128::from(bound > 0.0 && f64::from(bound) >= self.floor))
        }));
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
        self.moves.resize_with(self.moves.len().max(candidates.targets), Vec::new);
        self.edges.clear();
        self.edges.resize(candidates.targets + 1, Edges::default());
        for start in (0..candidates.targets).rev() {
            self.edges[start] = self.edges[start + 1];
            self.bounds.copy_within((start + 1) * sources..(start + 2) * sources, start * sources);
            for candidate in &candidates.starting_at[start] {
                self.edges[start].add(candidate.words);
                for word in candidate.block.source.clone() {
                    let bound = &mut self.bounds[start * sources + word];
                    *bound = bound.max(candidates.share(word, start, candidate.block.target.end - 1));
                }
            }
            let (bounds, moves) = (&self.bounds[start * sources..], &mut self.moves[start]);
            moves.clear();
            moves.extend(candidates.starting_at[start].iter().zip(0..).map(|(candidate, index)| {
                let bound: f64 = bounds[candidate.block.source.clone()].iter().copied().map(f64::from).product();
                let keeps = candidate.score / bound.max(f64::MIN_POSITIVE);
                Move { words: candidate.words, keeps, index, end: candidate.block.target.end as u8 }
            }));
            moves.sort_unstable_by_key(|next| (Reverse(next.keeps.to_bits()), next.index));
        }
    }

    fn prune(&mut self, start: usize, settings: &Settings) {
        let promise = |state: u32| self.states[state as usize].best * self.states[state as usize].bound;
        let stack = &mut self.stacks[start].0;
        let least = self.floor.max(stack.iter().map(|&state| promise(state)).fold(0.0, f64::max) * settings.beam);
        stack.retain(|&state| promise(state) >= least);
        if stack.len() > settings.stack {
            stack.select_nth_unstable_by(settings.stack, |&a, &b| promise(b).total_cmp(&promise(a)).then(a.cmp(&b)));
            stack.truncate(settings.stack);
            self.has_overflowed = true;
        }
    }

    fn expand(&mut self, from: u32, start: usize, all: u128, candidates: &Candidates) {
        let state = self.states[from as usize];
        let promise = state.best * state.bound;
        for &Move { words, index, end, .. } in
            self.moves[start].iter().take_while(|next| promise * next.keeps >= self.floor)
        {
            let (covered, end) = (state.covered | words, usize::from(end));
            if state.covered & words != 0 {
                continue;
            }
            let is_stranded = covered | self.coverable[end] != all || (covered == all && end < candidates.targets);
            if is_stranded || !self.edges[end].can_fill(all & !covered) {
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
            to.best = to.best.max(state.best * candidates.starting_at[start][index as usize].score);
            self.arcs.push(Arc { from, start: start as u32, candidate: index, previous: to.last_arc });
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
