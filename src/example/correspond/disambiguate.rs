//! Chooses among correspondences that claim the same node, by the support of their neighbours (section 2.4).

use super::Proposal;
use crate::example::analysis::Analysis;

impl Proposal {
    fn conflicts_with(&self, other: &Self) -> bool {
        (0..2).any(|side| self.nodes[side].iter().any(|node| other.nodes[side].contains(node)))
    }

    fn contains(&self, other: &Self) -> bool {
        self.nodes != other.nodes
            && (0..2).all(|side| other.nodes[side].iter().all(|node| self.nodes[side].contains(node)))
    }

    /// `1/n + 1/m`, where `n` and `m` are the distances to `other` in the two trees.
    fn support_from(&self, other: &Self, sides: &[Analysis; 2]) -> f32 {
        let closeness = |side: usize| {
            let pairs = self.nodes[side].iter().flat_map(|&a| other.nodes[side].iter().map(move |&b| (a, b)));
            1.0 / pairs.map(|(a, b)| distance(&sides[side], a, b)).min().unwrap_or(1).max(1) as f32
        };
        closeness(0) + closeness(1)
    }
}

fn distance(tree: &Analysis, a: usize, b: usize) -> usize {
    let mut meetings = tree
        .ancestry(a)
        .enumerate()
        .filter_map(|(up, above)| Some(up + tree.ancestry(b).position(|node| node == above)?));
    meetings.next().unwrap_or(tree.nodes.len())
}

/// A correspondence of several nodes replaces those inside it, unless they account for all its nodes.
pub(super) fn without_nested(proposals: &[Proposal]) -> Vec<Proposal> {
    let is_sum_of_parts = |whole: &Proposal| {
        let parts = proposals.iter().filter(|part| whole.contains(part));
        (0..2)
            .all(|side| whole.nodes[side].iter().all(|node| parts.clone().any(|part| part.nodes[side].contains(node))))
    };
    let kept: Vec<&Proposal> = proposals.iter().filter(|whole| !is_sum_of_parts(whole)).collect();
    kept.iter()
        .filter(|part| !kept.iter().any(|whole| whole.contains(part)))
        .map(|&proposal| proposal.clone())
        .collect()
}

/// The proposals that are accepted. No two of them share a node.
pub(super) fn resolve(mut open: Vec<Proposal>, sides: &[Analysis; 2]) -> Vec<Proposal> {
    let mut support: Vec<f32> = open.iter().map(|proposal| proposal.prior).collect();
    let mut accepted = Vec::new();
    while !open.is_empty() {
        let is_unambiguous = |&at: &usize| open.iter().filter(|other| other.conflicts_with(&open[at])).count() == 1;
        let best_supported = || (0..open.len()).rev().max_by(|&a, &b| support[a].total_cmp(&support[b]));
        let winner = open[(0..open.len()).find(is_unambiguous).or_else(best_supported).unwrap_or(0)].clone();
        let survivors = open.into_iter().zip(support).filter(|(proposal, _)| !proposal.conflicts_with(&winner));
        (support, open) =
            survivors.map(|(proposal, sum)| (sum + proposal.support_from(&winner, sides), proposal)).unzip();
        accepted.push(winner);
    }
    accepted
}
