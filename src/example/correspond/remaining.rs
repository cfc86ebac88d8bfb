//! Gives a correspondence to every node that is left: roots, estimated pronouns, the members of
//! base noun phrases, and then all others by their parents (section 2.5).

use super::{Evidence, Membership};
use crate::example::analysis::{Analysis, Marks, Part, Role};
use crate::text::Pos;

struct Merger<'a> {
    members: Membership,
    sides: &'a [Analysis; 2],
    next_number: usize,
}

/// Completes `members`. `links` are the statistical links between words, if any.
pub(super) fn merge(members: Membership, sides: &[Analysis; 2], links: &[[usize; 2]]) -> [Vec<(usize, Evidence)>; 2] {
    let mut merger = Merger { next_number: members[0].len(), members, sides };
    merger.follow_links(links);
    merger.join_roots();
    merger.follow_links(links);
    merger.pair_pronouns();
    for side in 0..2 {
        merger.join_noun_phrases(side);
        merger.join_ancestors(side);
    }
    let mut seen = Vec::new();
    let mut renumbered = |member: Option<(usize, Evidence)>| {
        let (number, evidence) = member.unwrap_or_default();
        if !seen.contains(&number) {
            seen.push(number);
        }
        (seen.iter().position(|&known| known == number).unwrap_or(0), evidence)
    };
    merger.members.map(|side| side.into_iter().map(&mut renumbered).collect())
}

impl Merger<'_> {
    fn number(&self, side: usize, node: usize) -> Option<usize> {
        self.members[side][node].map(|(number, _)| number)
    }

    fn fresh_number(&mut self) -> usize {
        self.next_number += 1;
        self.next_number
    }

    fn remaining(&self, side: usize) -> Vec<usize> {
        (0..self.members[side].len()).filter(|&node| self.members[side][node].is_none()).collect()
    }

    /// The correspondence of a node's nearest ancestor that has one.
    fn inherited(&self, side: usize, node: usize) -> Option<usize> {
        self.sides[side].ancestry(node).skip(1).find_map(|above| self.number(side, above))
    }

    /// Merges a node into the correspondence that its content word is linked to, if it adjoins it.
    fn follow_links(&mut self, links: &[[usize; 2]]) {
        for (link, (side, other)) in links.iter().flat_map(|link| [(link, (0, 1)), (link, (1, 0))]) {
            let (tree, other_tree) = (&self.sides[side], &self.sides[other]);
            let (word, partner) = (&tree.words[link[side]], &other_tree.words[link[other]]);
            let node = tree.node_of[link[side]];
            let Some(number) = self.number(other, other_tree.node_of[link[other]]) else { continue };
            let is_neighbour =
                |near: usize| tree.nodes[node].parent == Some(near) || tree.nodes[near].parent == Some(node);
            let adjoins =
                (0..tree.nodes.len()).any(|near| is_neighbour(near) && self.number(side, near) == Some(number));
            let negates = word.class.marks.has(Marks::NEGATIVE) && partner.class.marks.has(Marks::NEGATIVE);
            let evidence = match partner.class.part {
                _ if self.members[side][node].is_some() || !word.class.part.is_content() => continue,
                _ if negates => Evidence::FunctionWord,
                _ if !adjoins || word.class.pos == Pos::Pron && tree.nodes[node].role == Role::Subject => continue,
                Part::Head | Part::Stem => Evidence::Statistical,
                Part::Inner => Evidence::FunctionWord,
                Part::Connector if side == 0 || word.class.pos != Pos::Verb => Evidence::FunctionWord,
                _ => continue,
            };
            self.members[side][node] = Some((number, evidence));
        }
    }

    fn join_roots(&mut self) {
        let roots = self.sides.each_ref().map(|tree| tree.nodes.iter().position(|node| node.parent.is_none()));
        let known = (0..2).find_map(|side| self.number(side, roots[side]?));
        let number = known.unwrap_or_else(|| self.fresh_number());
        for (members, root) in self.members.iter_mut().zip(roots) {
            if let Some(root) = root {
                members[root].get_or_insert((number, Evidence::Root));
            }
        }
    }

    /// Aligns each estimated pronoun with the unaligned subject of the same clause, or else with nothing.
    fn pair_pronouns(&mut self) {
        let [japanese, english] = self.sides;
        for unsaid in self.remaining(0) {
            if !japanese.head(unsaid).is_unsaid() || japanese.head(unsaid).class.pos != Pos::Pron {
                continue;
            }
            let is_main = |tree: &Analysis, node: usize| tree.ancestry(node).count() == 2;
            let is_subject =
                |&node: &usize| english.head(node).class.pos == Pos::Pron && english.nodes[node].role == Role::Subject;
            let subjects: Vec<usize> = self.remaining(1).into_iter().filter(is_subject).collect();
            let of_same_clause = subjects.iter().find(|&&node| self.inherited(1, node) == self.inherited(0, unsaid));
            let subject = of_same_clause
                .or_else(|| subjects.iter().find(|&&node| is_main(english, node) && is_main(japanese, unsaid)));
            let member = Some((self.fresh_number(), Evidence::Pronoun));
            self.members[0][unsaid] = member;
            if let Some(&subject) = subject {
                self.members[1][subject] = member;
            }
        }
    }

    /// A noun that is left joins its last aligned modifier. Modifiers that are left join it afterwards, as children.
    fn join_noun_phrases(&mut self, side: usize) {
        let tree = &self.sides[side];
        for noun in self.remaining(side) {
            let is_inside = |&node: &usize| {
                let role = tree.nodes[node].role;
                tree.nodes[node].parent == Some(noun) && role.is_adnominal() && role != Role::Determiner
            };
            let number = (0..tree.nodes.len()).rev().filter(is_inside).find_map(|node| self.number(side, node));
            self.members[side][noun] = number.map(|number| (number, Evidence::Merged));
        }
    }

    fn join_ancestors(&mut self, side: usize) {
        for node in self.remaining(side) {
            self.members[side][node] = self.inherited(side, node).map(|number| (number, Evidence::Merged));
        }
    }
}
