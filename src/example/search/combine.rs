//! Combines rules from the leaves up, keeping a beam for each node (cube pruning: Chiang 2007).

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use smallvec::SmallVec;

use super::Search;
use super::features::{Feature, Values};
use super::joints::Joint;
use super::rule::{Hole, Item, Output, Outside, Rule, When};
use crate::example::analysis::Role;
use crate::lm::{State, Symbol};
use crate::pack::Arrange;
use crate::syntax::{atom, mix};

const MOST_RULES: usize = 40;
/// How many combinations are tried for a node, beyond the first of each rule.
const POPS: usize = 80;
const BEAM: usize = 16;

/// A translation of a node's whole subtree.
#[derive(Clone, Debug)]
pub struct Hypothesis<'r> {
    /// The words, without the connectors that tie them to the parent.
    pub words: Vec<&'r Output<'r>>,
    pub rule: &'r Rule<'r>,
    pub outside: Outside,
    pub joints: SmallVec<[Joint; 3]>,
    pub score: f32,
    /// The language model's log probability of `words`.
    pub fluency: f32,
}

/// A rule and a choice of joint for each of its holes.
struct Corner {
    estimate: f32,
    rule: usize,
    ranks: SmallVec<[u8; 8]>,
    /// The hole whose rank was raised last. Raising only later ones reaches each corner once.
    raised: usize,
}

impl Ord for Corner {
    fn cmp(&self, other: &Self) -> Ordering {
        self.estimate.total_cmp(&other.estimate).then_with(|| (other.rule, &other.ranks).cmp(&(self.rule, &self.ranks)))
    }
}

impl PartialOrd for Corner {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Corner {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Corner {}

impl Search<'_> {
    /// A rule's score before its holes are filled.
    pub(super) fn promise(&self, rule: &Rule) -> f32 {
        let insertions = rule.holes.iter().filter(|hole| matches!(hole, Hole::Insertion { .. })).count();
        rule.values.dot(&self.weights) + self.weights.get(Feature::Inserted) * insertions as f32
    }

    /// The best distinct hypotheses for `node`, best first, given the `beams` of the nodes below it.
    pub(super) fn combine<'r>(
        &self,
        node: usize,
        rules: &'r [Rule<'r>],
        beams: &[Vec<Hypothesis<'r>>],
    ) -> Vec<Hypothesis<'r>> {
        let fillers = |hole: &Hole| hole.child().map_or(&[][..], |child| &beams[child]);
        let outlook = |rule: &Rule| {
            self.promise(rule) + rule.holes.iter().filter_map(|hole| Some(fillers(hole).first()?.score)).sum::<f32>()
        };
        let mut ranked: Vec<(f32, &Rule)> = rules.iter().map(|rule| (outlook(rule), rule)).collect();
        ranked.best_first(|found| found.0);
        ranked.truncate(MOST_RULES);
        let joints: Vec<Vec<Vec<Joint>>> = ranked
            .iter()
            .map(|(_, rule)| rule.holes.iter().map(|hole| self.joints(hole, fillers(hole))).collect())
            .collect();

        let is_root = self.input.nodes[node].parent.is_none();
        let mut found = Vec::new();
        let mut visit = |corner: Corner, queue: &mut BinaryHeap<Corner>| {
            let joints = &joints[corner.rule];
            let chosen = joints.iter().zip(&corner.ranks).map(|(joints, &rank)| joints[usize::from(rank)]).collect();
            let hypothesis = self.assemble(ranked[corner.rule].1, chosen, beams, is_root);
            for (hole, joints) in joints.iter().enumerate().skip(corner.raised) {
                if let [this, next, ..] = joints[usize::from(corner.ranks[hole])..] {
                    let mut ranks = corner.ranks.clone();
                    ranks[hole] += 1;
                    queue.push(Corner {
                        estimate: hypothesis.score + next.score - this.score,
                        ranks,
                        raised: hole,
                        ..corner
                    });
                }
            }
            found.push(hypothesis);
        };
        let mut queue = BinaryHeap::new();
        for (rule, joints) in joints.iter().enumerate() {
            visit(Corner { estimate: 0.0, rule, ranks: SmallVec::from_elem(0, joints.len()), raised: 0 }, &mut queue);
        }
        let wanted = if is_root { self.options.nbest.max(1) } else { BEAM };
        for _ in 0..POPS.max(4 * wanted) {
            let Some(corner) = queue.pop() else { break };
            visit(corner, &mut queue);
        }
        best_distinct(found, wanted, is_root)
    }

    fn assemble<'r>(
        &self,
        rule: &'r Rule<'r>,
        joints: SmallVec<[Joint; 3]>,
        beams: &[Vec<Hypothesis<'r>>],
        is_root: bool,
    ) -> Hypothesis<'r> {
        let filler = |hole: usize| Some(&beams[rule.holes[hole].child()?][joints[hole].filler?]);
        let is_filled = |hole: usize| filler(hole).is_some_and(|filler| !filler.words.is_empty());
        let place = |hole: usize, words: &mut Vec<&'r Output<'r>>| {
            let Some(filler) = filler(hole).filter(|_| is_filled(hole)) else { return };
            let connectors = |when| filler.rule.words(when).filter(|_| joints[hole].connects_itself);
            words.extend(
                connectors(When::Leading).chain(filler.words.iter().copied()).chain(connectors(When::Trailing)),
            );
        };
        let insertions = self.insertion_order(rule, &joints);
        let is_determined = |article: &Output| {
            insertions.iter().any(|&(_, _, hole)| {
                let parent = rule.holes[hole].child().and_then(|child| self.input.nodes[child].parent);
                parent.is_some_and(|parent| article.nodes.has(parent))
                    && filler(hole).is_some_and(|filler| filler.outside.role == Role::Determiner)
            })
        };
        let mut words = Vec::with_capacity(rule.items.len() + 8);
        let mut pending = insertions.iter().peekable();
        for (at, item) in rule.items.iter().enumerate() {
            while let Some(&(_, _, hole)) = pending.next_if(|insertion| insertion.0 <= at) {
                place(hole, &mut words);
            }
            match item {
                Item::Slot(hole) => place(*hole, &mut words),
                Item::Word(word, when) => words.extend(Some(word).filter(|_| match *when {
                    When::Always => true,
                    When::Connecting(hole) => joints[hole].keeps || is_filled(hole) && !joints[hole].connects_itself,
                    When::Kept(hole) => joints[hole].keeps,
                    When::Agreeing(hole, person) => person == filler(hole).and_then(|subject| subject.outside.person),
                    When::Undetermined => !is_determined(word),
                    When::Leading | When::Trailing => false,
                })),
            }
        }
        pending.for_each(|&(_, _, hole)| place(hole, &mut words));

        // The fillers' words are scored again, now in their context.
        let fillers = || (0..joints.len()).filter_map(filler);
        let fluency = self.fluency(&words, is_root.then(|| self.ending(rule)));
        let gain = fluency - fillers().map(|filler| filler.fluency).sum::<f32>();
        let added = words.len() - fillers().map(|filler| filler.words.len()).sum::<usize>();
        let score = rule.values.dot(&self.weights)
            + joints.iter().map(|joint| joint.score).sum::<f32>()
            + self.weights.get(Feature::LanguageModel) * gain
            + self.weights.get(Feature::Words) * added as f32;
        Hypothesis { words, rule, outside: rule.outside, joints, score, fluency }
    }

    /// The insertions as gap, order within it, and hole. What was nearer its head in the input stays nearer.
    fn insertion_order(&self, rule: &Rule, joints: &[Joint]) -> SmallVec<[(usize, isize, usize); 3]> {
        let describe = |(hole, joint): (usize, &Joint)| {
            let (gap, child) = (joint.gap?, rule.holes[hole].child()?);
            let node = &self.input.nodes[child];
            let is_first = node.role == Role::Subject || node.role == Role::Determiner;
            let distance = (node.parent?.abs_diff(child) + 2 * usize::from(is_first)) as isize;
            // In one gap, what follows an earlier word comes before what precedes a later one.
            Some((gap.at, if gap.placement.is_before { 1000 - distance } else { distance }, hole))
        };
        let mut order: SmallVec<[_; 3]> = joints.iter().enumerate().filter_map(describe).collect();
        order.arrange();
        order
    }

    /// The language model's log probability. A whole sentence has an `ending`, which may be empty.
    fn fluency(&self, words: &[&Output], ending: Option<&[Output]>) -> f32 {
        let Some(ngrams) = self.model.map(|model| model.ngrams()) else { return 0.0 };
        let words = words.iter().copied().chain(ending.into_iter().flatten()).map(|word| word.symbol);
        let start = if ending.is_some() { ngrams.start() } else { State::default() };
        ngrams.score_all(start, words.chain(ending.filter(|ending| !ending.is_empty()).map(|_| Symbol::END))).0
    }

    /// The features of a hypothesis, summed over all its pieces.
    pub(super) fn values(&self, hypothesis: &Hypothesis, beams: &[Vec<Hypothesis>]) -> Values {
        let mut values = Values::ZERO;
        values.add(Feature::LanguageModel, hypothesis.fluency);
        values.add(Feature::Words, hypothesis.words.len() as f32);
        let mut pending = vec![hypothesis];
        while let Some(piece) = pending.pop() {
            values.add_all(&piece.rule.values);
            for (hole, joint) in piece.rule.holes.iter().zip(&piece.joints) {
                let filler = hole.child().zip(joint.filler).map(|(child, filler)| &beams[child][filler]);
                self.describe_joint(hole, joint, filler, |feature, value| values.add(feature, value));
                pending.extend(filler);
            }
        }
        values
    }
}

fn best_distinct(mut found: Vec<Hypothesis>, wanted: usize, is_root: bool) -> Vec<Hypothesis> {
    found.best_first(|found| found.score);
    let mut seen = Vec::new();
    found.retain(|Hypothesis { words, outside, .. }| {
        let side = outside.placement.map_or(2, |placement| placement.is_before.into());
        let seed =
            if is_root { 0 } else { mix(outside.connector, &[outside.role as u32, outside.is_connected.into(), side]) };
        let identity =
            (seen.len() < wanted).then(|| words.iter().fold(seed, |hash, word| mix(hash, &[atom(&word.text)])));
        identity.filter(|identity| !seen.contains(identity)).map(|identity| seen.push(identity)).is_some()
    });
    found
}
