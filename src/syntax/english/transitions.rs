//! Arc-standard shift-reduce parsing with a beam (Zhang and Clark 2008), on features after Huang
//! and Sagae (2010) and Zhang and Nivre (2011). Arcs are labelled afterwards, which is far faster.

use std::cmp::Reverse;

use super::tagger::Word;
use crate::pack::Arrange;
use crate::syntax::linear::{Classifier, Features, conjoin};

const BEAM: usize = 8;
/// A state this far behind the best hardly ever recovers. The mean weight is 5.
const MAX_LAG: i64 = 120;
const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Action {
    Shift,
    /// The second subtree on the stack becomes a dependent of the top one.
    Left,
    /// The top subtree becomes a dependent of the second.
    Right,
}

/// A subtree on the stack. Children are listed outermost first.
#[derive(Clone, Copy)]
struct Subtree {
    head: u32,
    start: u32,
    left: [u32; 2],
    right: [u32; 2],
    valency: [u32; 2],
}

impl Subtree {
    fn leaf(head: u32) -> Self {
        Self { head, start: head, left: [NONE; 2], right: [NONE; 2], valency: [0; 2] }
    }
}

/// A parser configuration. Stacks share their tails, so a step takes constant time.
#[derive(Clone, Copy)]
pub struct State {
    top: Subtree,
    /// The state whose `top` is second on this one's stack.
    below: usize,
    next_word: u32,
    pub score: i64,
    pub previous: usize,
    pub action: Action,
}

/// Every state reached in one sentence. State 0 is the start.
pub struct Search<'a> {
    words: &'a [Word],
    pub states: Vec<State>,
    /// The states of the latest step, best first.
    pub beam: Vec<usize>,
    features: Features,
}

impl<'a> Search<'a> {
    pub fn new(words: &'a [Word]) -> Self {
        let start =
            State { top: Subtree::leaf(NONE), below: 0, next_word: 0, score: 0, previous: 0, action: Action::Shift };
        Self { words, states: vec![start], beam: vec![0], features: Features::default() }
    }

    /// Extends the beam by one action, and drops the states that trail the best by more than `lag`.
    pub fn advance(&mut self, model: &impl Classifier, lag: i64) {
        let mut options = Vec::with_capacity(3 * BEAM);
        for from in std::mem::take(&mut self.beam) {
            let state = self.states[from];
            let scores = model.scores::<4>(self.describe(from));
            let (can_shift, can_reduce) = ((state.next_word as usize) < self.words.len(), state.below != 0);
            for (action, allowed) in
                [(Action::Shift, can_shift), (Action::Left, can_reduce), (Action::Right, can_reduce)]
            {
                if allowed {
                    options.push((Reverse(state.score + i64::from(scores[action as usize])), from, action));
                }
            }
        }
        options.arrange();
        let Reverse(highest) = options[0].0;
        options.retain(|(Reverse(score), ..)| highest - score <= lag);
        self.beam = options.iter().take(BEAM).map(|&(score, from, action)| self.apply(from, action, score.0)).collect();
    }

    /// Adds the state that `action` leads to.
    pub fn apply(&mut self, from: usize, action: Action, score: i64) -> usize {
        let state = self.states[from];
        let (top, State { top: second, below, .. }) = (state.top, self.states[state.below]);
        let (top, below) = match action {
            Action::Shift => (Subtree::leaf(state.next_word), from),
            Action::Left => {
                let valency = [top.valency[0] + 1, top.valency[1]];
                (Subtree { start: second.start, left: [second.head, top.left[0]], valency, ..top }, below)
            }
            Action::Right => {
                let valency = [second.valency[0], second.valency[1] + 1];
                (Subtree { right: [top.head, second.right[0]], valency, ..second }, below)
            }
        };
        let next_word = state.next_word + u32::from(action == Action::Shift);
        self.states.push(State { top, below, next_word, score, previous: from, action });
        self.states.len() - 1
    }

    pub fn describe(&mut self, state: usize) -> &Features {
        let state = &self.states[state];
        let second = &self.states[state.below];
        let (s0, s1, s2) = (&state.top, &second.top, &self.states[second.below].top);
        let word = |at: u32| self.words.get(at as usize).map_or([0; 3], |word| [word.form, word.tag, word.pos]);
        // Suffixes: w is the word, t its tag and p its universal part of speech.
        let ([s0w, s0t, s0p], [s1w, s1t, s1p], [s2w, s2t, s2p]) = (word(s0.head), word(s1.head), word(s2.head));
        let [[q0w, q0t, q0p], [q1w, q1t, q1p], [_, _, q2p]] = [0, 1, 2].map(|ahead| word(state.next_word + ahead));
        let ([[s0lw, s0lt, s0lp], [_, _, s0l2p]], [[s0rw, s0rt, s0rp], [_, _, s0r2p]]) =
            (s0.left.map(word), s0.right.map(word));
        let ([[s1lw, s1lt, s1lp], [_, _, s1l2p]], [[s1rw, s1rt, s1rp], [_, _, s1r2p]]) =
            (s1.left.map(word), s1.right.map(word));
        let ([first_w, first_t, _], [_, before_t, _]) = (word(s0.start), word(s0.start.wrapping_sub(1)));
        let ([_, last_t, _], [s1_first_w, ..]) = (word(state.next_word.wrapping_sub(1)), word(s1.start));
        let distance = match s0.head.wrapping_sub(s1.head) {
            near @ 0..5 => near,
            5..10 => 5,
            _ => 6,
        };
        conjoin! { self.features;
            [s0w], [s0t], [s0w, s0t], [s1w], [s1t], [s1w, s1t], [q0w], [q0t], [q0w, q0t], [q1w], [s2w],
            [s0w, s1w], [s0t, s1t], [s0p, s1p], [s0t, q0t], [s0w, s1t], [s0t, s1w], [s0w, s0t, s1t],
            [s0t, s1w, s1t], [s0w, q0w], [s0w, q0t], [s0t, q0w], [s0p, s1p, q0w],
            [s0t, q0t, q1t], [s1t, s0t, q0t], [s0w, q0p, q1p], [s1p, s0w, q0p], [s1w, s0p, q0p], [s0p, q0w, q1p],
            [s0p, q0p, q1w], [s0p, q0p, q1p, q2p], [s1p, s0p, q0p, q1p], [s2t, s1t, s0t], [s2p, s1p, s0p, q0p],
            [s2p, s1w, s0p],
            [s1t, s1lt, s0t], [s1t, s1rt, s0t], [s1t, s0t, s0lt], [s1t, s0t, s0rt], [s1p, s1lp, s0w],
            [s1p, s1rp, s0w], [s1p, s0w, s0lp], [s1w, s0p, s0lw], [s1p, s0t, s0lw], [s1t, s1lw, s0p],
            [s1p, s1rw, s0p], [s1p, s0p, s0rw], [s1p, s1lw, s0p, s0lw], [s1p, s1lp, s0p, s0lp],
            [s0t, s0lt, q0t], [s0t, s0rt, q0t], [s0p, s0lw, q0p], [s2p, s1p, s0p, s0lw], [s0w, s0lw],
            [s0t, s0lp, s0l2p], [s0t, s0rp, s0r2p], [s1t, s1lp, s1l2p], [s1t, s1rp, s1r2p],
            [s1p, s0p, s0lp, s0l2p], [s1p, s1lp, s1l2p, s0p],
            [distance, s0t, s1t], [distance, s0w], [distance, s1w], [distance, s0p, s1p, s0lp],
            [s0t, s0.valency[0]], [s0t, s0.valency[1]], [s1t, s1.valency[0]], [s1t, s1.valency[1]],
            [s0w, s0.valency[0]], [s1w, s1.valency[1]],
            [first_w, s0p, s1p], [before_t, first_t, s0p, s1p], [last_t, q0t, s0p], [s1_first_w, s1p, s0p],
        }
        &self.features
    }
}

/// Each word's head in the best tree found. Takes time linear in the number of words.
pub fn parse(model: &impl Classifier, words: &[Word]) -> Vec<Option<usize>> {
    let mut search = Search::new(words);
    for _ in 1..2 * words.len() {
        search.advance(model, MAX_LAG);
    }
    let mut heads = vec![None; words.len()];
    let mut state = search.states[search.beam[0]];
    while state.next_word > 1 {
        match state.action {
            Action::Shift => {}
            Action::Left => heads[state.top.left[0] as usize] = Some(state.top.head as usize),
            Action::Right => heads[state.top.right[0] as usize] = Some(state.top.head as usize),
        }
        state = search.states[state.previous];
    }
    heads
}
