//! Beam search (Koehn 2004) with lazy cube pruning (Huang and Chiang 2007).
//!
//! There is a stack for each number of translated words. Hypotheses that share a frontier, against
//! the options of one span, make a cube. Its cells are ranked by cheap guesses, and only those that
//! reach the top of the queue are scored in full. A hypothesis that loses in recombination stays in
//! the graph for the n-best lists.

use std::collections::BinaryHeap;
use std::collections::hash_map::Entry;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::SearchSettings;
use super::feature::{Feature, Frontier, Positions, Scores};
use super::future_costs::FutureCosts;
use super::options::TranslationOption;
use super::ranked::Ranked;
use crate::pack::Arrange;

/// An option and all that the features say of it alone.
pub(super) struct Scored<'a, P> {
    pub option: &'a TranslationOption,
    pub prepared: P,
    score: f32,
    /// `score` and the guess at what its context will add.
    estimate: f32,
}

/// A partial translation. Number 0 is the empty one.
#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub score: f32,
    pub previous: u32,
    pub option: u32,
    /// The next hypothesis that was recombined into the same one, or 0.
    pub next_loser: u32,
}

/// The search graph.
pub(super) struct Graph<'a, P> {
    pub options: Vec<Scored<'a, P>>,
    pub edges: Vec<Edge>,
    /// The complete hypotheses that won their recombination.
    pub complete: Vec<u32>,
}

/// A hypothesis that can still be extended.
#[derive(Clone, Copy)]
struct Open<S> {
    edge: u32,
    score: f32,
    future: f32,
    frontier: Frontier,
    state: S,
}

struct SpanOptions {
    source: Range<usize>,
    positions: Positions,
    options: Range<usize>,
}

struct Cube {
    /// Indexes of open hypotheses and of options, both best first.
    hypotheses: Range<usize>,
    options: Range<usize>,
    /// What the move adds to any cell's score.
    placement: f32,
    future: f32,
    /// What it adds to any cell's priority.
    outlook: f32,
}

/// Searches for translations of `len` words, given their `options` sorted by span length and start.
pub(super) fn search<'a, F: Feature>(
    features: &F,
    options: &'a [TranslationOption],
    len: usize,
    settings: &SearchSettings,
) -> Graph<'a, F::Prepared> {
    let (options, spans) = score_options(features, options);
    let future = FutureCosts::new(len, spans.iter().map(|span| (&span.source, options[span.options.start].estimate)));
    let root = Open {
        edge: 0,
        score: 0.0,
        future: future.of(0, len),
        frontier: Frontier::start(len),
        state: features.start(),
    };
    let mut search = Search {
        features,
        settings,
        spans,
        future,
        open: vec![root],
        stacks: vec![vec![Range { start: 0, end: 1 }]],
        cubes: Vec::new(),
        winners: FxHashMap::default(),
        graph: Graph {
            options,
            edges: vec![Edge { score: 0.0, previous: 0, option: 0, next_loser: 0 }],
            complete: Vec::new(),
        },
    };
    let mut last = vec![root];
    for translated in 1..=len {
        let queue = search.open_cubes(translated);
        last = search.pop_cells(queue);
        if translated < len {
            search.keep_best(&mut last);
        }
    }
    Graph { complete: last.iter().map(|hypothesis| hypothesis.edge).collect(), ..search.graph }
}

fn score_options<'a, F: Feature>(
    features: &F,
    options: &'a [TranslationOption],
) -> (Vec<Scored<'a, F::Prepared>>, Vec<SpanOptions>) {
    let (mut scored, mut spans) = (Vec::with_capacity(options.len()), Vec::new());
    for same_span in options.chunk_by(|a, b| a.source == b.source) {
        let first = scored.len();
        scored.extend(same_span.iter().map(|option| {
            let mut scores = Scores::default();
            let prepared = features.prepare(option, &mut scores);
            Scored { option, prepared, score: scores.total, estimate: scores.total + scores.guess }
        }));
        scored[first..].best_first(|found| found.estimate);
        let source = same_span[0].source.clone();
        spans.push(SpanOptions { positions: Positions::of(&source), source, options: first..scored.len() });
    }
    (scored, spans)
}

struct Search<'a, 'b, F: Feature> {
    features: &'b F,
    settings: &'b SearchSettings,
    spans: Vec<SpanOptions>,
    future: FutureCosts,
    open: Vec<Open<F::State>>,
    /// By number of translated words, the runs of `open` that share a frontier.
    stacks: Vec<Vec<Range<usize>>>,
    cubes: Vec<Cube>,
    winners: FxHashMap<(Frontier, F::State), usize>,
    graph: Graph<'a, F::Prepared>,
}

/// A cube, a hypothesis and an option.
type Cell = Ranked<(u32, u32, u32)>;

impl<F: Feature> Search<'_, '_, F> {
    /// Makes a cube of every move that leads to `translated` words, and queues their best cells.
    fn open_cubes(&mut self, translated: usize) -> BinaryHeap<Cell> {
        let mut cubes = std::mem::take(&mut self.cubes);
        cubes.clear();
        for spans in self.spans.chunk_by(|a, b| a.source.len() == b.source.len()) {
            let Some(before) = translated.checked_sub(spans[0].source.len()) else { break };
            for hypotheses in &self.stacks[before] {
                let best = &self.open[hypotheses.start];
                for span in spans.iter().filter(|span| self.can_move(best.frontier, span)) {
                    let mut scores = Scores::default();
                    let prepared = &self.graph.options[span.options.start].prepared;
                    self.features.place(best.frontier, &span.source, (&best.state, prepared), &mut scores);
                    let future = best.future + self.future.change(best.frontier.remaining, &span.source);
                    let (placement, outlook) = (scores.total, scores.total + scores.guess + future);
                    cubes.push(Cube {
                        hypotheses: hypotheses.clone(),
                        options: span.options.clone(),
                        placement,
                        future,
                        outlook,
                    });
                }
            }
        }
        self.cubes = cubes;
        let corners =
            self.cubes.iter().enumerate().map(|(at, cube)| self.cell(at, cube.hypotheses.start, cube.options.start));
        BinaryHeap::from(corners.collect::<Vec<_>>())
    }

    /// A move must leave the first untranslated word within reach, so that no hypothesis is a dead end.
    #[inline]
    fn can_move(&self, from: Frontier, span: &SpanOptions) -> bool {
        let (first_gap, limit) = (from.remaining.0.trailing_zeros() as usize, self.settings.distortion_limit as usize);
        span.positions.without(from.remaining).0 == 0
            && (span.source.start == first_gap
                || span.source.end - first_gap <= limit && span.source.start.abs_diff(from.last_end) <= limit)
    }

    #[inline]
    fn cell(&self, cube: usize, hypothesis: usize, option: usize) -> Cell {
        let priority = self.open[hypothesis].score + self.graph.options[option].estimate + self.cubes[cube].outlook;
        Ranked(priority, (cube as u32, hypothesis as u32, option as u32))
    }

    /// Scores the most promising cells, and returns those that win their recombination.
    fn pop_cells(&mut self, mut queue: BinaryHeap<Cell>) -> Vec<Open<F::State>> {
        self.winners.clear();
        let mut stack = Vec::new();
        for _ in 0..self.settings.pop_limit {
            let Some(Ranked(_, (cube, hypothesis, option))) = queue.pop() else { break };
            let (cube, hypothesis, option) = (cube as usize, hypothesis as usize, option as usize);
            // Each cell is reached one way only: down the first column, then along its row.
            let Cube { hypotheses, options, .. } = &self.cubes[cube];
            if option == options.start && hypothesis + 1 < hypotheses.end {
                queue.push(self.cell(cube, hypothesis + 1, option));
            }
            if option + 1 < options.end {
                queue.push(self.cell(cube, hypothesis, option + 1));
            }
            let extended = self.extend(cube, hypothesis, option);
            self.recombine(extended, &mut stack);
        }
        stack
    }

    fn extend(&mut self, cube: usize, hypothesis: usize, option: usize) -> Open<F::State> {
        let (cube, from, scored) = (&self.cubes[cube], &self.open[hypothesis], &self.graph.options[option]);
        let mut scores = Scores { total: from.score + cube.placement + scored.score, ..Scores::default() };
        let state = self.features.extend(from.frontier, &from.state, scored.option, &scored.prepared, &mut scores);
        let frontier = from.frontier.after(&scored.option.source);
        if frontier.remaining.0 == 0 {
            self.features.finish(frontier, &state, &mut scores);
        }
        self.graph.edges.push(Edge { score: scores.total, previous: from.edge, option: option as u32, next_loser: 0 });
        Open { edge: self.graph.edges.len() as u32 - 1, score: scores.total, future: cube.future, frontier, state }
    }

    fn recombine(&mut self, new: Open<F::State>, stack: &mut Vec<Open<F::State>>) {
        match self.winners.entry((new.frontier, new.state)) {
            Entry::Vacant(vacant) => {
                vacant.insert(stack.len());
                stack.push(new);
            }
            Entry::Occupied(occupied) => {
                let (old, edges) = (&mut stack[*occupied.get()], &mut self.graph.edges);
                if new.score > old.score {
                    edges[new.edge as usize].next_loser = old.edge;
                    *old = new;
                } else {
                    edges[new.edge as usize].next_loser =
                        std::mem::replace(&mut edges[old.edge as usize].next_loser, new.edge);
                }
            }
        }
    }

    fn keep_best(&mut self, stack: &mut Vec<Open<F::State>>) {
        let beam = self.settings.beam as usize;
        if stack.len() > beam {
            stack.select_nth_unstable_by_key(beam, |open| {
                std::cmp::Reverse(Ranked(open.score + open.future, open.edge))
            });
            stack.truncate(beam);
        }
        stack.sort_unstable_by_key(|open| (open.frontier, std::cmp::Reverse(Ranked(open.score, open.edge))));
        let groups = stack.chunk_by(|a, b| a.frontier == b.frontier).map(|same| {
            self.open.extend_from_slice(same);
            self.open.len() - same.len()..self.open.len()
        });
        let groups = groups.collect();
        self.stacks.push(groups);
    }
}
