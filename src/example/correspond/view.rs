//! An aligned pair as plain data, for people to look at.

use serde::Serialize;

use super::{AlignedPair, Evidence};
use crate::example::analysis::{Analysis, Role};

/// Both trees of a sentence pair, and their basic correspondences.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct PairView {
    /// The Japanese tree.
    pub japanese: NodeTree,
    /// The English tree.
    pub english: NodeTree,
    /// Every node is in exactly one.
    pub correspondences: Vec<NodeCorrespondence>,
}

/// The nodes of a sentence, in the order of their content words.
pub type NodeTree = Vec<TreeNode>;

/// A content word with its function words.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct TreeNode {
    /// Its words, or for an inserted node the word that was estimated, in brackets.
    pub words: Vec<String>,
    /// The positions of its tokens in the sentence.
    pub tokens: Vec<usize>,
    /// The node that it depends on, or `None` for the root.
    pub parent: Option<usize>,
    /// What it is to its parent.
    pub role: Role,
    /// Whether it stands for a word that was left unsaid.
    pub inserted: bool,
    /// Why it is in its correspondence. `None` in a sentence that is being translated.
    pub evidence: Option<Evidence>,
}

/// Nodes that translate each other.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct NodeCorrespondence {
    /// Positions in the Japanese tree.
    pub japanese: Vec<usize>,
    /// Positions in the English tree. Empty for an estimated pronoun that English leaves unsaid too.
    pub english: Vec<usize>,
    /// What it was founded on.
    pub evidence: Evidence,
}

impl Analysis {
    pub(in crate::example) fn view(&self) -> NodeTree {
        let describe = |(index, node): (usize, &crate::example::analysis::Node)| {
            let members = || (0..self.words.len()).filter(move |&word| self.node_of[word] == index);
            let head = self.head(index);
            let estimated = head.is_unsaid().then(|| format!("({})", head.lemma.trim_matches(['(', ')'])));
            TreeNode {
                words: estimated
                    .into_iter()
                    .chain(members().flat_map(|word| self.words[word].forms()).map(str::to_owned))
                    .collect(),
                tokens: members().flat_map(|word| self.tokens[word].clone()).collect(),
                parent: node.parent,
                role: node.role,
                inserted: head.is_unsaid(),
                evidence: None,
            }
        };
        self.nodes.iter().enumerate().map(describe).collect()
    }
}

impl AlignedPair {
    /// The trees and their correspondences.
    pub fn view(&self) -> PairView {
        let [japanese, english] = [0, 1].map(|side| {
            let nodes = self.sides[side].view().into_iter().zip(&self.members[side]);
            nodes.map(|(node, &(_, evidence))| TreeNode { evidence: Some(evidence), ..node }).collect()
        });
        let all = || self.members.iter().flatten();
        let describe = |number: usize| {
            let [japanese, english] =
                self.members.each_ref().map(|side| (0..side.len()).filter(|&node| side[node].0 == number).collect());
            let reasons = all().filter(|member| member.0 == number).map(|member| member.1);
            let evidence = reasons.max_by_key(|reason| Evidence::ALL.iter().position(|known| known == reason));
            NodeCorrespondence { japanese, english, evidence: evidence.unwrap_or_default() }
        };
        let count = all().map(|member| member.0 + 1).max().unwrap_or(0);
        PairView { japanese, english, correspondences: (0..count).map(describe).collect() }
    }
}
