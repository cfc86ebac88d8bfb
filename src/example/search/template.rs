//! Reads a rule off the target side of a matched example (section 3.3).

use smallvec::SmallVec;

use super::Search;
use super::bonds::{Fate, Layout, is_same_bond};
use super::features::Feature;
use super::matching::{Match, Pair};
use super::retrieval::Example;
use super::rule::{Gap, Hole, Item, Outside, Placement, Rule, When};
use crate::example::Evidence;
use crate::example::analysis::{Grammar, Marks, Part, Person, Role};
use crate::example::base::{Sentence, Set};

use crate::syntax::mix;
use crate::text::Pos;

/// For each item of a rule, the position of its word in the example's target side.
pub(super) type Positions = SmallVec<[usize; 16]>;

impl<'a> Search<'a> {
    /// The rule that a match gives. In a frame, the top node's content word is yet to be replaced.
    pub(super) fn extract(&self, found: &Match, example: &Example<'a>) -> Option<Rule<'a>> {
        let mut rule = Rule { source: Some(example.origin), ..Rule::new(found.inputs()) };
        let layout = self.lay_out(found, example, &mut rule);
        let positions = self.write(found, example, &layout, &mut rule)?;
        if example.is_frame && rule.model.is_none() {
            return None;
        }
        self.describe_outside(found.0[0], example, &layout, &positions, &mut rule);
        for &(child, pair) in &layout.loose {
            let group = example.target.in_groups(example.source.groups_of(pair.examples));
            rule.holes.push(Hole::Insertion { child, gaps: gaps(&example.target, group, &positions, &rule.items) });
        }
        self.score_match(found, example, &layout, &mut rule);
        Some(rule)
    }

    /// Sets apart the connectors at the rule's edges, and notes its parent bond.
    fn describe_outside(
        &self,
        top: Pair,
        example: &Example<'a>,
        layout: &Layout,
        positions: &[usize],
        rule: &mut Rule<'a>,
    ) {
        let Example { source, target, .. } = example;
        let inside: Set = (0..target.nodes.len()).filter(|&node| layout.fates[node] != Fate::Outside).collect();
        let is_edge = |position: usize| {
            let (word, node) = target.words[position];
            let hangs_outside = target.nodes[node].parent.is_some_and(|parent| !inside.has(parent));
            word.class.part.is_outer() && layout.fates[node] == Fate::Written && hangs_outside
        };
        let leading = positions.iter().take_while(|&&position| is_edge(position)).count();
        let trailing = positions[leading..].iter().rev().take_while(|&&position| is_edge(position)).count();
        let mut connector = 0;
        for (at, item) in
            rule.items.iter_mut().enumerate().filter(|(at, _)| !(leading..positions.len() - trailing).contains(at))
        {
            if let Item::Word(_, when) = item {
                *when = if at < leading { When::Leading } else { When::Trailing };
            }
            let word = target.words[positions[at]].0;
            connector = if word.class.part == Part::Connector { mix(connector, &[word.form_hash]) } else { connector };
        }
        let (ours, theirs) = (&self.input.nodes[top.input], &source.nodes[top.example]);
        rule.outside =
            Outside { role: ours.role, connector, is_connected: is_same_bond(ours, theirs), ..Outside::default() };
        if let (Some(head), Some(&first), Some(&last)) = (target.top(inside), positions.first(), positions.last()) {
            rule.outside.role = target.nodes[head].role;
            rule.outside.is_pronoun = target.head(head).class.pos == Pos::Pron;
            rule.outside.person = Person::of(target, head).filter(|_| self.engine.source.grammar == Grammar::Japanese);
            let is_fragment = target.nodes[head].parent.is_some() && rule.outside.role != Role::Clause;
            let is_main = ours.parent.is_none();
            rule.values.add(Feature::Unfinished, is_main && is_fragment);
            rule.values.add(
                Feature::OtherMood,
                is_main && ours.marks.has(Marks::QUESTION) != target.nodes[head].marks.has(Marks::QUESTION),
            );
            rule.outside.placement = target.nodes[head].parent.map(|parent| placement(target, parent, inside));
            let mut between = target.words[first..last].iter();
            rule.values
                .add(Feature::Torn, between.any(|&(word, node)| !inside.has(node) && word.class.part == Part::Head));
        }
        if ours.parent.is_none() && theirs.parent.is_none() && source.ending().eq(self.input.ending()) {
            rule.ending = target.ending().last();
        }
    }

    fn score_match(&self, found: &Match, example: &Example, layout: &Layout, rule: &mut Rule) {
        let Example { source, target, .. } = example;
        let (top, values) = (found.0[0], &mut rule.values);
        values.add(Feature::Pieces, 1.0);
        values.add(Feature::Frames, example.is_frame);
        values.add(Feature::OtherBond, self.input.nodes[top.input].bond() != source.nodes[top.example].bond());
        if let (Some(ours), Some(theirs)) = (self.input.nodes[top.input].parent, source.nodes[top.example].parent) {
            values.add(Feature::ParentSimilarity, self.similarity(ours, example, theirs));
        }
        let is_replaced = |node: usize| {
            example.is_frame
                && target.nodes[node].group == source.nodes[top.example].group
                && target.nodes[node].evidence.is_lexical()
        };
        let written: Set =
            (0..target.nodes.len()).filter(|&node| layout.fates[node] == Fate::Written && !is_replaced(node)).collect();
        let lemmas = || written.iter().map(|node| target.head(node).lemma_hash);
        let mut negatives = 0_i32;
        for (index, pair) in found.0.iter().enumerate() {
            let (ours, theirs) = (&self.input.nodes[pair.input], &source.nodes[pair.example]);
            let is_same_word = ours.key == theirs.key;
            rule.size += if index == 0 && example.is_frame { 0.0 } else { pair.score * pair.inputs.len() as f32 };
            values.add(Feature::Own, self.is_own(example.origin) && is_same_word);
            values.add(Feature::Paraphrases, if pair.score < 1.0 { 2.0 - pair.score } else { 0.0 });
            values.add(Feature::UnalignedSource, theirs.evidence == Evidence::Merged);
            values.add(
                Feature::OtherSpelling,
                ours.spelling != theirs.spelling || index > 0 && ours.connector != theirs.connector,
            );
            values.add(Feature::OtherModality, ours.senses != theirs.senses);
            if index > 0 || !example.is_frame {
                values.add(Feature::SourceWords, self.tables[pair.input].log_coverage(lemmas()));
            }
            negatives += i32::from(ours.marks.has(Marks::NEGATIVE));
        }
        for lemma in lemmas() {
            let likeliest = rule.nodes.iter().map(|node| self.tables[node].probability(lemma)).fold(0.0, f32::max);
            values.add(Feature::TargetWords, super::words::floored_log(likeliest));
            rule.content = rule.content.wrapping_add(lemma);
        }
        let is_kept = |node: usize| match layout.fates[node] {
            Fate::Heads(hole) => matches!(rule.holes[hole], Hole::Spare { .. }),
            fate => fate == Fate::Written,
        };
        let is_negative =
            (0..target.nodes.len()).any(|node| is_kept(node) && target.nodes[node].marks.has(Marks::NEGATIVE));
        values.add(Feature::Negation, is_negative != (negatives > 0));
    }
}

/// How the phrase made of `nodes` lies beside `parent`.
fn placement(target: &Sentence, parent: usize, nodes: Set) -> Placement {
    let family = target.nodes[parent].subtree;
    let counts = |&(word, node): &(&crate::example::analysis::Word, usize)| {
        nodes.has(node)
            || family.has(node) && !word.is_unsaid() && !word.class.part.is_outer() && word.class.part != Part::Ending
    };
    let head = target.nodes[parent].head;
    let is_before = nodes.first().is_some_and(|first| first < parent);
    let side = if is_before { &target.words[..head] } else { &target.words[head + 1..] };
    let is_ours = |word: Option<&(_, usize)>| word.is_some_and(|word| nodes.has(word.1));
    let [first, last] = [side.iter().find(|word| counts(word)), side.iter().rfind(|word| counts(word))].map(is_ours);
    let (is_outermost, is_innermost) = if is_before { (first, last) } else { (last, first) };
    Placement { is_before, is_innermost, is_outermost }
}

/// The places where another child of the target nodes in `group` can go: between their words and their children.
fn gaps(target: &Sentence, group: Set, positions: &[usize], items: &[Item]) -> SmallVec<[Gap; 4]> {
    let is_core = |at: &usize| !matches!(items[*at], Item::Word(_, When::Leading | When::Trailing));
    let family = target.top(group).map_or(Set::EMPTY, |top| target.nodes[top].subtree).or(group);
    let node = |at: usize| target.words[positions[at]].1;
    let is_outer = |at: usize| group.has(node(at)) && target.words[positions[at]].0.class.part.is_outer();
    let is_head = |at: usize| group.has(node(at)) && target.nodes[node(at)].head == positions[at];
    let members = || (0..items.len()).filter(is_core).filter(|&at| family.has(node(at)) && !is_outer(at));
    let (Some(start), Some(last)) = (members().next(), members().next_back()) else {
        let start = (0..items.len()).find(is_core).unwrap_or(0);
        return edge_gaps(start, (0..items.len()).rfind(is_core).map_or(start, |last| last + 1));
    };
    let heads =
        [members().find(|&at| is_head(at)).unwrap_or(start), members().rfind(|&at| is_head(at)).unwrap_or(last)];
    let branch = |at: usize| target.fringe(group).iter().find(|&child| target.nodes[child].subtree.has(node(at)));
    let divides =
        |at: usize| positions[at - 1] != positions[at] && (branch(at).is_none() || branch(at - 1) != branch(at));
    let mut gaps = SmallVec::new();
    for at in (start..=last + 1).filter(|&at| at == start || at > last || divides(at)) {
        if at <= heads[1] {
            gaps.push(Gap {
                at,
                placement: Placement { is_before: true, is_innermost: is_head(at), is_outermost: at == start },
            });
        }
        if at > heads[0] {
            gaps.push(Gap {
                at,
                placement: Placement { is_before: false, is_innermost: is_head(at - 1), is_outermost: at > last },
            });
        }
    }
    gaps
}

/// The gaps before and after a phrase whose inside is unknown.
pub fn edge_gaps(start: usize, end: usize) -> SmallVec<[Gap; 4]> {
    let gap = |at, is_before| Gap { at, placement: Placement { is_before, is_innermost: true, is_outermost: true } };
    SmallVec::from_slice(&[gap(start, true), gap(end, false)])
}
