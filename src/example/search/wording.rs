//! Copies an example's target words into a rule, changing those that the input changes: numbers
//! (section 3.4), and the verbs and pronouns that agree with the subject.

use std::borrow::Cow;

use smallvec::SmallVec;

use super::Search;
use super::bonds::{Fate, Layout};
use super::matching::{Match, Pair};
use super::retrieval::Example;
use super::rule::{Hole, Item, Output, Rule, When};
use super::template::Positions;
use crate::example::Evidence;
use crate::example::analysis::{Grammar, Marks, Part, Person, Role, Word, agreeing_verb, referring_to};
use crate::example::base::Set;
use crate::lexicon::{NumeralType, Origin};
use crate::text::{Pos, TokenKind};

impl<'a> Search<'a> {
    /// Fills in the rule's items. `None` if a number or a frame's content word has no place in them.
    pub(super) fn write(
        &self,
        found: &Match,
        example: &Example<'a>,
        layout: &Layout,
        rule: &mut Rule<'a>,
    ) -> Option<Positions> {
        let Example { source, target, .. } = example;
        let origin = if self.is_own(example.origin) { Origin::Memory } else { Origin::Example };
        let verbs = self.agreeing_verbs(example, layout, rule);
        let replaceable = found.0.iter().skip(example.is_frame.into());
        let mut numbers: SmallVec<[&Pair; 2]> =
            replaceable.filter(|pair| self.is_other_number(pair, example)).collect();
        let renumbered = source.groups_of(numbers.iter().map(|pair| pair.example).collect());
        let mut positions = Positions::new();
        rule.items.reserve(target.words.len());
        for (position, &(word, node)) in target.words.iter().enumerate() {
            let (part, fate, group) = (word.class.part, layout.fates[node], target.nodes[node].group);
            if let (Fate::Heads(hole), Part::Head) = (fate, part)
                && rule.holes[hole].child().is_some()
            {
                rule.items.push(Item::Slot(hole));
                positions.push(position);
            }
            let Some((when, child)) = self.condition(word, fate, &rule.holes) else { continue };
            let in_group = |pair: &&Pair| source.nodes[pair.example].group == group;
            let nodes = child.map_or_else(
                || found.0.iter().filter(in_group).fold(Set::EMPTY, |all, pair| all.or(pair.inputs)),
                Set::of,
            );
            let item = |text: Cow<'a, str>, when, origin| {
                Item::Word(Output::new(text, nodes, part.is_content(), origin), when)
            };
            let evidence = if fate == Fate::Written { target.nodes[node].evidence } else { Evidence::Merged };
            if example.is_frame && evidence.is_lexical() && part.is_content() && nodes.has(found.0[0].input) {
                // A frame must have one word to replace.
                if part == Part::Stem || rule.model.replace((word, rule.items.len())).is_some() {
                    return None;
                }
                rule.items.push(item(Cow::Borrowed(&word.form), when, origin));
            } else if let (Evidence::Numeral(kind), Part::Head, true) = (evidence, part, renumbered.has(group)) {
                // The number's first word becomes the whole new number, and its other words go.
                if let Some(pair) = numbers.iter().position(in_group).map(|at| numbers.remove(at)) {
                    let forms = self.spell_number(pair.input, kind)?;
                    rule.items.extend(forms.into_iter().map(|form| item(form.into(), when, Origin::Number)));
                }
            } else if let Some((hole, _, forms)) = verbs.iter().find(|verb| verb.1 == position && fate == Fate::Written)
            {
                rule.items.push(item(Cow::Borrowed(&word.form), When::Agreeing(*hole, None), origin));
                let forms = forms.iter().cloned().zip(Person::ALL);
                rule.items.extend(forms.map(|(form, person)| item(form, When::Agreeing(*hole, Some(person)), origin)));
            } else if let Some(form) = self.referring_form(word, nodes, evidence) {
                rule.items.push(item(form.into(), when, origin));
            } else {
                rule.items.extend(word.forms().map(|form| item(form.into(), when, origin)));
            }
            positions.resize(rule.items.len(), position);
        }
        numbers.is_empty().then_some(positions)
    }

    /// When a word is written, if ever, and the input child whose bond it belongs to.
    fn condition(&self, word: &Word, fate: Fate, holes: &[Hole]) -> Option<(When, Option<usize>)> {
        let part = word.class.part;
        if part == Part::Ending || word.encloses() && !self.input.words.iter().any(|(word, _)| word.encloses()) {
            return None;
        }
        match fate {
            Fate::Written => Some((if part == Part::Article { When::Undetermined } else { When::Always }, None)),
            Fate::Heads(hole) => match holes[hole] {
                Hole::Bond { child, .. } if part.is_outer() => Some((When::Connecting(hole), Some(child))),
                Hole::Bond { child, may_stay, .. } => {
                    (may_stay && part == Part::Head).then_some((When::Kept(hole), Some(child)))
                }
                _ => Some((When::Kept(hole), None)),
            },
            _ => None,
        }
    }

    /// For each subject that is a child bond: its hole, its verb's position and the verb's forms.
    fn agreeing_verbs(
        &self,
        example: &Example<'a>,
        layout: &Layout,
        rule: &Rule,
    ) -> Vec<(usize, usize, [Cow<'a, str>; 3])> {
        let verb_of = |node: usize| match layout.fates[node] {
            Fate::Heads(hole)
                if rule.holes[hole].child().is_some() && self.engine.source.grammar == Grammar::Japanese =>
            {
                agreeing_verb(&example.target, node).map(|(position, forms)| (hole, position, forms))
            }
            _ => None,
        };
        (0..example.target.nodes.len()).filter_map(verb_of).collect()
    }

    /// A possessive or reflexive that translates nothing, or only 自分, belongs to the input's subject.
    fn referring_form(&self, word: &Word, nodes: Set, evidence: Evidence) -> Option<&'static str> {
        let node = nodes.first().filter(|_| word.class.pos == Pos::Pron)?;
        if evidence != Evidence::Merged
            && !nodes.iter().any(|node| self.engine.source.grammar.is_reflexive(self.input.head(node)))
        {
            return None;
        }
        let mut clauses = std::iter::successors(Some(node), |&node| self.input.nodes[node].parent);
        let is_subject = |&child: &usize| self.input.nodes[child].role == Role::Subject && !nodes.has(child);
        let subject = clauses.find_map(|clause| self.input.nodes[clause].children.iter().find(is_subject))?;
        referring_to(word, |pronoun| self.tables[subject].probability(pronoun) > 0.5)
    }

    fn is_other_number(&self, pair: &Pair, example: &Example) -> bool {
        let ours = self.input.head(pair.input);
        ours.class.marks.has(Marks::NUMBER) && ours.value() != example.source.head(pair.example).value()
    }

    /// An input number in the example's type. One that has a forced suggestion keeps its words, so its ordinal is 13th.
    fn spell_number(&self, node: usize, kind: NumeralType) -> Option<Vec<String>> {
        let kind = if self.engine.source.grammar == Grammar::Japanese { kind } else { NumeralType::Digits };
        if self.input.head(node).class.kind == TokenKind::Protected {
            let tokens = &self.analysis.tokens[self.input.nodes[node].head];
            let mut given = self.suggestions.iter().filter(|given| given.forced && given.source == *tokens);
            let has_digits =
                |words: &[String]| words.iter().any(|word| word.starts_with(|first: char| first.is_ascii_digit()));
            let alike = given.clone().find(|given| has_digits(&given.words) == (kind != NumeralType::Cardinal));
            let words = &alike.or(given.next())?.words;
            return match (kind, &words[..]) {
                (NumeralType::Ordinal | NumeralType::OrdinalDigits, [digits]) => {
                    let ordinal = NumeralType::OrdinalDigits.write(digits.parse().ok()?)?;
                    Some(vec![digits.clone(), ordinal.strip_prefix(digits.as_str())?.to_owned()])
                }
                (NumeralType::Ordinal | NumeralType::OrdinalDigits, _) => None,
                _ => Some(words.clone()),
            };
        }
        let text = kind.write(self.input.head(node).value()?)?;
        Some(self.engine.target.tokenize(&text).into_iter().map(|token| token.form).collect())
    }
}
