//! Pairs the phrases just below a match with those of the input: the child bonds of section 3.3.

use smallvec::SmallVec;

use super::Search;
use super::features::Feature;
use super::matching::{Match, Pair};
use super::retrieval::Example;
use super::rule::{Hole, Rule};
use crate::example::Evidence;
use crate::example::analysis::Role;
use crate::example::base::{MAX_NODES, Node, Set};
use crate::text::Pos;

/// What becomes of a target node of the example.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    /// It translates something above or beside the match.
    Outside,
    Written,
    Deleted,
    /// It heads the phrase in this hole.
    Heads(usize),
    /// It is lower down in that phrase.
    Fills(usize),
}

pub struct Layout {
    pub fates: [Fate; MAX_NODES],
    /// The input's children that have no bond, each with the pair that it hangs on.
    pub loose: SmallVec<[(usize, Pair); 2]>,
}

impl Layout {
    fn assign(&mut self, nodes: Set, fate: Fate) {
        nodes.iter().for_each(|node| self.fates[node] = fate);
    }

    fn open(&mut self, rule: &mut Rule, hole: Hole, nodes: Set, top: usize) {
        self.assign(nodes, Fate::Fills(rule.holes.len()));
        self.fates[top] = Fate::Heads(rule.holes.len());
        rule.holes.push(hole);
    }
}

/// Whether two phrases hang on their parents in ways that mean the same.
pub fn is_same_bond(ours: &Node, theirs: &Node) -> bool {
    ours.role == theirs.role && (ours.connector == theirs.connector || ours.role == Role::Subject)
}

impl Search<'_> {
    /// Decides the fate of each target node, and opens the holes of `rule` that need no gap.
    pub(super) fn lay_out(&self, found: &Match, example: &Example, rule: &mut Rule) -> Layout {
        let Example { source, target, .. } = example;
        let mut layout = Layout { fates: [Fate::Outside; MAX_NODES], loose: SmallVec::new() };
        let mut taken = source.groups_of(found.examples());
        let written = target.in_groups(taken);
        layout.assign(written, Fate::Written);
        for pair in &found.0 {
            let mut ours = self.input.fringe(pair.inputs).minus(rule.nodes);
            let mut theirs = source.fringe(pair.examples).minus(found.examples());
            let translation =
                |child: usize, taken: Set| target.in_groups(source.groups_of(source.nodes[child].subtree).minus(taken));
            // Bonds with the same particle are paired before those that only have the same role.
            for wants_same in [true, false] {
                for child in ours.iter() {
                    let node = &self.input.nodes[child];
                    let fits = |&bond: &usize| {
                        let bond = &source.nodes[bond];
                        let is_alike = node.role == bond.role && (!wants_same || node.connector == bond.connector);
                        node.asks == bond.asks && (is_alike || pair.is_phrase() && !wants_same)
                    };
                    let mut bonds = theirs.iter().filter(fits);
                    let Some((bond, top)) = bonds.find_map(|bond| Some((bond, target.top(translation(bond, taken))?)))
                    else {
                        continue;
                    };
                    let hole = Hole::Bond {
                        child,
                        role: target.nodes[top].role,
                        connector: target.nodes[top].connector,
                        is_exact: is_same_bond(node, &source.nodes[bond]) || pair.is_phrase(),
                        may_stay: self.input.head(child).is_unsaid() && target.head(top).class.pos == Pos::Pron,
                    };
                    layout.open(rule, hole, translation(bond, taken), top);
                    rule.values.add(Feature::LooseBond, !wants_same);
                    rule.values.add(Feature::ChildSimilarity, self.similarity(child, example, bond));
                    taken = taken.or(source.groups_of(source.nodes[bond].subtree));
                    (ours, theirs) = (ours.minus(Set::of(child)), theirs.minus(Set::of(bond)));
                }
            }
            for bond in theirs.iter() {
                let nodes = translation(bond, taken);
                match nodes.first().filter(|&top| nodes.len() == 1 && target.head(top).class.pos == Pos::Pron) {
                    Some(top) if !source.nodes[bond].asks => {
                        layout.open(rule, Hole::Spare { is_bond: true, is_pronoun: true }, nodes, top)
                    }
                    _ => layout.assign(nodes, Fate::Deleted),
                }
                rule.values.add(
                    Feature::Deleted,
                    u8::from(!source.head(bond).is_unsaid()) + 2 * u8::from(source.nodes[bond].asks),
                );
            }
            layout.loose.extend(ours.iter().map(|child| (child, *pair)));
        }
        for node in written.iter().filter(|&node| target.nodes[node].evidence == Evidence::Merged) {
            let is_pronoun = target.head(node).class.pos == Pos::Pron;
            if target.nodes[node].children.is_empty() && !target.head(node).is_unsaid() {
                layout.open(rule, Hole::Spare { is_bond: false, is_pronoun }, Set::of(node), node);
            } else {
                rule.values.add(Feature::UnalignedTarget, !is_pronoun);
            }
        }
        layout
    }

    /// From 0 to 1, how alike the thesaurus finds an input node and an example's.
    pub(super) fn similarity(&self, input: usize, example: &Example, at: usize) -> f32 {
        if self.input.nodes[input].key == example.source.nodes[at].key {
            return 1.0;
        }
        let theirs = self
            .dictionary
            .and_then(|dictionary| self.bases[example.origin.base].meaning(example.source.head(at), dictionary));
        theirs.map_or(0.0, |theirs| self.meanings[input].similarity(theirs))
    }
}
