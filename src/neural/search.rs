//! Beam search, which writes each slot exactly once and can be drawn towards another engine's words.

use super::math::{MAX_POSITIONS, vectorised};
use super::model::Network;
use super::subwords::Piece;
use super::tree::{Prefix, PrefixTree};
use super::wide;
use crate::pack::Arrange;
use crate::text::{Language, Token};

/// A hypothesis this far behind the best, in nats, is given up.
const BEAM_DEPTH: f32 = 5.0;
/// Added for every piece, against the network's liking for short sentences.
const LENGTH_BONUS: f32 = 0.4;
/// Few pieces are likely, so they are looked for in runs of this many at once.
const RUN: usize = 128;

/// A piece that the translation is expected to have.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reward {
    /// The piece that it must follow, if any.
    pub after: Option<Piece>,
    pub piece: Piece,
    /// Added to the score of a hypothesis the first time that it writes the piece.
    pub bonus: f32,
}

/// What to search for.
#[derive(Clone, Copy, Debug)]
pub struct Search<'a> {
    /// The source, whose slots the translation must have too.
    pub source: &'a [Piece],
    /// The number of hypotheses kept, and of translations given.
    pub beam: usize,
    /// A piece that is listed twice can be rewarded twice.
    pub rewards: &'a [Reward],
}

#[derive(Clone)]
struct Hypothesis {
    prefix: Prefix,
    pieces: Vec<Piece>,
    score: f32,
    /// The rewards not yet taken, the slots among them.
    wanted: Vec<Reward>,
}

impl Hypothesis {
    fn find(&self, after: Option<Piece>, piece: Piece) -> Option<usize> {
        self.wanted.iter().position(|reward| (reward.after, reward.piece) == (after, piece))
    }
}

impl Search<'_> {
    /// Translations of the source, which `tree` has encoded, best first. There may be none.
    pub fn run(&self, tree: &mut PrefixTree, text_pieces: usize) -> Vec<Vec<Piece>> {
        /// Without it, hypotheses that put off their slots would crowd out the rest and never finish.
        const SLOT_BONUS: f32 = 2.0;
        let slots = self.source.iter().filter(|piece| piece.is_slot()).map(|&piece| Reward {
            after: None,
            piece,
            bonus: SLOT_BONUS,
        });
        let wanted = slots.chain(self.rewards.iter().copied().filter(|reward| reward.piece.is_text())).collect();
        let mut live = vec![Hypothesis { prefix: PrefixTree::ROOT, pieces: Vec::new(), score: 0.0, wanted }];
        let mut finished: Vec<(f32, Vec<Piece>)> = Vec::new();
        for _ in 0..(2 * self.source.len() + 8).min(MAX_POSITIONS - 1) {
            tree.evaluate();
            let mut steps = Steps { best: Vec::new(), limit: self.beam + 1 };
            for (from, hypothesis) in live.iter().enumerate() {
                self.offer(
                    from,
                    hypothesis,
                    &tree.next(hypothesis.prefix)[..Piece::RESERVED + text_pieces],
                    &mut steps,
                );
            }
            let leader = steps.best.first().map_or(f32::MIN, |step| step.0);
            let floor = finished.iter().fold(leader, |best, done| best.max(done.0)) - BEAM_DEPTH;
            let mut next = Vec::new();
            for (score, from, piece) in steps.best.into_iter().filter(|step| step.0 >= floor) {
                let mut hypothesis = Hypothesis { score, ..live[from].clone() };
                hypothesis.pieces.push(piece);
                if piece == Piece::BOUNDARY {
                    finished.push((score, hypothesis.pieces));
                } else if next.len() < self.beam {
                    for after in [None, live[from].pieces.last().copied()].into_iter().take(hypothesis.pieces.len()) {
                        if let Some(taken) = hypothesis.find(after, piece) {
                            hypothesis.wanted.remove(taken);
                        }
                    }
                    next.push(hypothesis);
                }
            }
            finished.best_first(|found| found.0);
            finished.truncate(self.beam);
            next.retain(|hypothesis| finished.get(self.beam - 1).is_none_or(|worst| hypothesis.score > worst.0));
            for hypothesis in &mut next {
                hypothesis.prefix = tree.extend(hypothesis.prefix, hypothesis.pieces[hypothesis.pieces.len() - 1]);
            }
            live = next;
            if live.is_empty() {
                break;
            }
        }
        finished.into_iter().map(|(_, pieces)| pieces).collect()
    }

    fn offer(&self, from: usize, hypothesis: &Hypothesis, next: &[f32], steps: &mut Steps) {
        let base = hypothesis.score + LENGTH_BONUS;
        if !hypothesis.pieces.is_empty() && !hypothesis.wanted.iter().any(|reward| reward.piece.is_slot()) {
            steps.offer(base + next[Piece::BOUNDARY.index()], from, Piece::BOUNDARY);
        }
        let last = hypothesis.pieces.last().copied();
        for &Reward { piece, .. } in
            hypothesis.wanted.iter().filter(|reward| reward.after.is_none() || reward.after == last)
        {
            let bonus = |after| hypothesis.find(after, piece).map_or(0.0, |at| hypothesis.wanted[at].bonus);
            steps.offer(base + next[piece.index()] + bonus(None) + last.map_or(0.0, |_| bonus(last)), from, piece);
        }
        let mut floor = steps.floor() - base;
        for (run, log_probs) in next[Piece::RESERVED..].chunks(RUN).enumerate() {
            if !vectorised(
                #[inline(always)]
                || wide::any_above(log_probs, floor),
            ) {
                continue;
            }
            for (index, &log_prob) in (Piece::RESERVED + run * RUN..).zip(log_probs) {
                if log_prob > floor {
                    steps.offer(base + log_prob, from, Piece(index as u16));
                    floor = steps.floor() - base;
                }
            }
        }
    }
}

/// The best extensions so far, best first: score, hypothesis and piece.
struct Steps {
    best: Vec<(f32, usize, Piece)>,
    limit: usize,
}

impl Steps {
    fn floor(&self) -> f32 {
        self.best.get(self.limit - 1).map_or(f32::MIN, |step| step.0)
    }

    /// Of two offers of one extension, the first stands.
    fn offer(&mut self, score: f32, from: usize, piece: Piece) {
        if score > self.floor() && !self.best.iter().any(|step| (step.1, step.2) == (from, piece)) {
            self.best.insert(self.best.partition_point(|step| step.0 >= score), (score, from, piece));
            self.best.truncate(self.limit);
        }
    }
}

impl Network {
    /// The network's own best translation, with no slots and no help. Words beyond its 255th piece are lost.
    pub fn translate(&self, tokens: &[Token], language: &dyn Language, beam: usize) -> Vec<String> {
        let mut source = Vec::new();
        tokens.iter().for_each(|token| self.source().subwords.encode(&token.form, &mut source));
        source.truncate(MAX_POSITIONS - 1);
        source.push(Piece::BOUNDARY);
        let (subwords, search) = (&self.target().subwords, Search { source: &source, beam: beam.max(1), rewards: &[] });
        let found = search.run(&mut PrefixTree::new(self, &source), subwords.text_pieces());
        found.first().map_or_else(Vec::new, |pieces| subwords.decode(&pieces[..pieces.len() - 1], language))
    }
}
