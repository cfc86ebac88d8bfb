//! Lays a subtree of the input over an example (section 3.1).

use smallvec::SmallVec;

use super::Search;
use super::bonds::is_same_bond;
use crate::example::Evidence;
use crate::example::analysis::Marks;
use crate::example::base::{Sentence, Set};
use crate::lexicon::NumeralType;
use crate::text::TokenKind;

/// An input node and the example node that it matches.
#[derive(Clone, Copy, Debug)]
pub struct Pair {
    pub input: usize,
    pub example: usize,
    /// The two nodes, each with its modifier if it is matched as a phrase.
    pub inputs: Set,
    pub examples: Set,
    /// The SYNGRAPH node score: 1 for the same word.
    pub score: f32,
}

impl Pair {
    pub fn new(input: usize, example: usize) -> Self {
        Self { input, example, inputs: Set::of(input), examples: Set::of(example), score: 1.0 }
    }

    pub fn is_phrase(&self) -> bool {
        self.inputs.len() + self.examples.len() > 2
    }
}

/// Connected nodes of the input, laid over whole correspondences of an example. The first pair is the top.
#[derive(Clone, Debug)]
pub struct Match(pub SmallVec<[Pair; 4]>);

impl Match {
    pub fn inputs(&self) -> Set {
        self.0.iter().fold(Set::EMPTY, |all, pair| all.or(pair.inputs))
    }

    pub fn examples(&self) -> Set {
        self.0.iter().fold(Set::EMPTY, |all, pair| all.or(pair.examples))
    }

    /// The largest part of this match, within `allowed`, that splits no correspondence.
    fn within(&self, mut allowed: Set, example: &Sentence) -> Option<Self> {
        // A node that was merged into its parent's correspondence can be missing; the others cannot.
        let is_required = |&node: &usize| {
            let node = &example.nodes[node];
            node.evidence != Evidence::Merged
                || node.parent.is_none_or(|parent| example.nodes[parent].group != node.group)
        };
        allowed = allowed.and(self.examples());
        loop {
            let missing: Set = example.all().minus(allowed).iter().filter(is_required).collect();
            let split = example.in_groups(example.groups_of(missing));
            let pairs = self
                .0
                .iter()
                .filter(|pair| !pair.examples.and(split).is_empty() || !pair.examples.minus(allowed).is_empty());
            let kept = pairs.fold(allowed, |kept, pair| kept.minus(example.nodes[pair.example].subtree));
            if kept == allowed {
                let pairs = self.0.iter().filter(|pair| kept.has(pair.example));
                return kept.has(self.0[0].example).then(|| Self(pairs.copied().collect()));
            }
            allowed = kept;
        }
    }
}

impl Search<'_> {
    /// How an input node matches an example node, if it does. Negation, tense and question must agree.
    pub(super) fn pair(&self, input: usize, example: &Sentence, at: usize) -> Option<Pair> {
        let (ours, theirs) = (&self.input.nodes[input], &example.nodes[at]);
        let is_given = self.input.head(input).class.kind == TokenKind::Protected;
        if ours.marks.essential() != theirs.marks.essential() || is_given && !ours.marks.has(Marks::NUMBER) {
            return None;
        }
        if ours.key == theirs.key {
            let generalises = matches!(theirs.evidence, Evidence::Numeral(kind) if kind != NumeralType::NonNumeral);
            let is_same = !is_given && self.input.head(input).value() == example.head(at).value();
            return (is_same || generalises && self.options.methods.numerals).then(|| Pair::new(input, at));
        }
        self.paraphrases[input].iter().filter(|paraphrase| paraphrase.key == theirs.key).find_map(|paraphrase| {
            let mut pair = Pair { score: paraphrase.score, ..Pair::new(input, at) };
            pair.inputs = pair.inputs.or(paraphrase.input_modifier.into_iter().collect());
            if let Some(key) = paraphrase.example_modifier {
                pair.examples.add(theirs.children.iter().find(|&child| example.nodes[child].key == key)?);
            }
            Some(pair)
        })
    }

    /// The matches that start from `top`: the largest, the largest less each branch, and the smallest.
    pub(super) fn matches(&self, top: Pair, example: &Sentence) -> SmallVec<[Match; 3]> {
        let mut found = SmallVec::<[Match; 3]>::new();
        let Some(largest) = self.grow(top, example).within(example.all(), example) else { return found };
        let branches = example.fringe(top.examples).and(largest.examples());
        let own_group = example.in_groups(example.groups_of(top.examples));
        let smaller =
            branches.iter().map(|branch| example.all().minus(example.nodes[branch].subtree)).chain([own_group]);
        found.push(largest);
        for allowed in smaller.filter(|_| !branches.is_empty()) {
            let is_new = |new: &Match| found.iter().all(|known| known.examples() != new.examples());
            if let Some(new) = found[0].within(allowed, example).filter(is_new) {
                found.push(new);
            }
        }
        found
    }

    fn grow(&self, top: Pair, example: &Sentence) -> Match {
        let mut pairs: SmallVec<[Pair; 4]> = SmallVec::from_slice(&[top]);
        let mut next = 0;
        while let Some(&parent) = pairs.get(next) {
            let mut free = example.fringe(parent.examples);
            for input in self.input.fringe(parent.inputs).iter() {
                let ours = &self.input.nodes[input];
                let hangs_alike = |pair: &Pair| {
                    let theirs = &example.nodes[pair.example];
                    // A phrase and its one-word synonym take other particles: ホテルに一番近い, ホテルの最寄りの.
                    ours.senses == theirs.senses
                        && (is_same_bond(ours, theirs) || parent.is_phrase() || pair.is_phrase())
                };
                if let Some(pair) = free.iter().filter_map(|at| self.pair(input, example, at)).find(hangs_alike) {
                    free = free.minus(pair.examples);
                    pairs.push(pair);
                }
            }
            next += 1;
        }
        Match(pairs)
    }
}
