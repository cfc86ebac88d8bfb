//! Translations of one content word: what its examples say, then what the dictionary says (section 3.1).

use std::borrow::Cow;

use super::Search;
use super::features::Feature;
use super::retrieval::Example;
use super::rule::{Hole, Item, Output, Outside, Rule, When};
use super::template::edge_gaps;
use crate::example::Evidence;
use crate::example::analysis::{Grammar, JOINER, Marks, Part, Person};
use crate::example::base::Set;
use crate::lexicon::{Origin, Suggestion};
use crate::pack::Arrange;
use crate::syntax::atom;
use crate::text::{Pos, TokenKind};

/// A word with fewer usable examples than this is looked up in the dictionary too.
const ENOUGH_EXAMPLES: f32 = 4.0;
const MOST_CHOICES: usize = 4;

pub fn floored_log(probability: f32) -> f32 {
    libm::logf(probability + 0.01)
}

/// A translation of a content word by itself.
#[derive(Clone, Debug)]
pub struct Choice {
    /// In its dictionary form, with spaces; or, if it must not be inflected, as joined tokens.
    pub text: String,
    pub inflects: bool,
    pub pos: Pos,
    pub paradigm: u8,
    pub count: f32,
    pub origin: Origin,
}

/// How one input node's content word was translated in the examples that were retrieved for it.
#[derive(Clone, Debug, Default)]
pub struct WordTable {
    /// Target lemmas in the word's correspondence, by hash.
    counts: Vec<(u32, f32)>,
    untranslated: f32,
    total: f32,
    /// The likeliest first.
    pub choices: Vec<Choice>,
}

impl WordTable {
    pub fn probability(&self, lemma: u32) -> f32 {
        self.counts.iter().find(|entry| entry.0 == lemma).map_or(0.0, |entry| (entry.1 / (self.total + 0.5)).min(1.0))
    }

    /// The log probability that the word is one of `lemmas`, or goes untranslated.
    pub fn log_coverage(&self, lemmas: impl Iterator<Item = u32>) -> f32 {
        floored_log(lemmas.map(|lemma| self.probability(lemma)).fold(self.untranslated / (self.total + 0.5), f32::max))
    }

    pub fn log_share(&self, choice: &Choice) -> f32 {
        floored_log((choice.count / (self.total + 0.5)).min(1.0))
    }

    fn count(&mut self, lemma: u32, weight: f32) {
        match self.counts.iter_mut().find(|entry| entry.0 == lemma) {
            Some(entry) => entry.1 += weight,
            None => self.counts.push((lemma, weight)),
        }
    }

    fn offer(&mut self, choice: Choice) {
        match self.choices.iter_mut().find(|known| known.text == choice.text && known.pos == choice.pos) {
            Some(known) => known.count += choice.count,
            None => self.choices.push(choice),
        }
    }

    fn learn(&mut self, example: &Example, is_own: bool, weight: f32) {
        let Example { source, target, origin, .. } = example;
        let node = &source.nodes[origin.place.node()];
        let group = Set::of(node.group);
        let aligned =
            || target.in_groups(group).iter().filter(|&other| target.nodes[other].evidence != Evidence::Merged);
        self.total += weight;
        if node.evidence == Evidence::Merged || aligned().next().is_none() {
            self.untranslated += weight;
            return;
        }
        aligned().for_each(|other| self.count(target.head(other).lemma_hash, weight));
        let lexical: Set = aligned().filter(|&other| target.nodes[other].evidence.is_lexical()).collect();
        let is_alone =
            source.in_groups(group).iter().filter(|&other| source.nodes[other].evidence.is_lexical()).count() == 1;
        if let Some(only) = lexical.first().filter(|_| lexical.len() == 1 && is_alone && node.evidence.is_lexical()) {
            let words = target.words.iter().filter(|(word, owner)| *owner == only && word.class.part.is_content());
            let text = words.map(|(word, _)| &*word.lemma).collect::<Vec<_>>().join(" ");
            let (class, origin) = (target.head(only).class, if is_own { Origin::Memory } else { Origin::Example });
            self.offer(Choice {
                text,
                inflects: true,
                pos: class.pos,
                paradigm: class.paradigm,
                count: weight,
                origin,
            });
        }
    }
}

impl<'a> Search<'a> {
    /// The table of a node, and the suggestions that cover its content word.
    pub(super) fn look_up(&self, node: usize, examples: &[Example]) -> (WordTable, Vec<Cow<'a, Suggestion>>) {
        let (mut table, head) = (WordTable::default(), self.input.head(node));
        let is_of_word =
            |example: &&Example| example.source.nodes[example.origin.place.node()].key == self.input.nodes[node].key;
        examples
            .iter()
            .filter(is_of_word)
            .for_each(|example| table.learn(example, self.is_own(example.origin), self.votes(example.origin)));
        if head.class.marks.has(Marks::NUMBER) || head.class.kind == TokenKind::Protected {
            table.choices.clear();
        }
        let tokens = &self.analysis.tokens[self.input.nodes[node].head];
        let covers = |suggestion: &Suggestion| {
            !tokens.is_empty() && suggestion.source.start <= tokens.start && tokens.end <= suggestion.source.end
        };
        let mut suggestions: Vec<_> =
            self.suggestions.iter().filter(|suggestion| covers(suggestion)).map(Cow::Borrowed).collect();
        let is_rare = table.choices.iter().map(|choice| choice.count).sum::<f32>() < ENOUGH_EXAMPLES;
        if is_rare && !tokens.is_empty() && !suggestions.iter().any(|suggestion| suggestion.forced) {
            if suggestions.is_empty() {
                suggestions.extend(self.fallback(node).into_iter().filter(covers).map(Cow::Owned));
            }
            self.offer_glosses(node, &mut table);
        }
        if suggestions.iter().any(|suggestion| suggestion.forced) {
            suggestions.retain(|suggestion| suggestion.forced);
        } else if !self.options.methods.transliteration {
            suggestions.retain(|suggestion| suggestion.origin != Origin::Transliteration);
        }
        let content = self.content_tokens(Set::of(node));
        let is_nominal = !matches!(head.class.pos, Pos::Verb | Pos::Adj | Pos::Aux | Pos::Adv);
        for suggestion in
            suggestions.iter().filter(|suggestion| is_nominal && suggestion.source.clone().eq(content.iter().copied()))
        {
            let is_guess = suggestion.origin == Origin::Unknown || suggestion.origin == Origin::Transliteration;
            let count = libm::expf(suggestion.log_prob) * if is_guess && table.total > 0.0 { 0.1 } else { 1.0 };
            let is_name = suggestion.words.first().is_some_and(|first| !first.starts_with(char::is_lowercase));
            let pos = match self.engine.source.grammar {
                _ if head.class.pos == Pos::Num => Pos::Num,
                Grammar::Japanese if is_name => Pos::Propn,
                _ => Pos::Noun,
            };
            suggestion.words.iter().for_each(|word| table.count(atom(word), count));
            let text = suggestion.words.join(&JOINER.to_string());
            table.offer(Choice { text, inflects: false, pos, paradigm: 0, count, origin: suggestion.origin });
        }
        table.total += f32::from(is_rare);
        table.choices.best_first(|found| found.count);
        table.choices.truncate(MOST_CHOICES);
        (table, suggestions)
    }

    /// The lexicon's suggestions for a node's words, as if no model knew them.
    fn fallback(&self, node: usize) -> Vec<Suggestion> {
        let content = self.content_tokens(Set::of(node));
        let mut found = self.engine.lexicon.fallback(self.tokens, |token| !content.contains(&token));
        let numbers = self.engine.lexicon.numbers(self.tokens).into_iter().filter(|_| self.options.methods.numerals);
        found.extend(numbers.map(|number| Suggestion { forced: false, ..number }));
        found
    }

    /// English verbs and adjectives in their dictionary forms, which a frame can inflect.
    fn offer_glosses(&self, node: usize, table: &mut WordTable) {
        let head = self.input.head(node);
        let Some(dictionary) = self.dictionary.filter(|_| self.engine.source.grammar == Grammar::Japanese) else {
            return;
        };
        let glosses = dictionary.english(&head.lemma);
        let fitting = glosses.iter().filter(|gloss| gloss.class.pos() == head.class.pos && head.class.pos != Pos::Noun);
        for (gloss, share) in fitting.zip([0.5, 0.3, 0.2]) {
            table.count(atom(gloss.text), share);
            let (text, pos) = (gloss.text.to_owned(), head.class.pos);
            table.offer(Choice { text, inflects: true, pos, paradigm: 0, count: share, origin: Origin::Dictionary });
        }
    }

    fn content_tokens(&self, nodes: Set) -> Vec<usize> {
        self.tokens_of(nodes, Part::is_content)
    }

    /// Rules that need no example. At least one covers the node alone, so that no word is ever dropped.
    pub(super) fn plain_rules(&self, node: usize, suggestions: &[Cow<Suggestion>]) -> Vec<Rule<'a>> {
        let (head, table) = (self.input.head(node), &self.tables[node]);
        let mut rules: Vec<_> =
            suggestions.iter().filter_map(|suggestion| self.suggested_rule(node, suggestion)).collect();
        let alone = |text: &str, origin| {
            let words = text.split(if text.contains(JOINER) { JOINER } else { ' ' }).filter(|word| !word.is_empty());
            self.plain_rule(node, Set::of(node), words.map(str::to_owned), origin, 0..0)
        };
        for choice in table.choices.iter().filter(|choice| choice.inflects).take(2) {
            let mut rule = alone(&choice.text, choice.origin);
            rule.values.add(Feature::WordChoice, table.log_share(choice));
            rules.push(rule);
        }
        if rules.iter().all(|rule| rule.nodes.len() > 1) {
            rules.push(match head.value() {
                _ if head.is_unsaid() => alone("", Origin::Example),
                Some(value) => alone(&value.to_string(), Origin::Number),
                None => alone(&head.form, Origin::Unknown),
            });
        }
        rules
    }

    /// The rule for a suggestion, if the nodes that it covers are connected and `node` is their top.
    fn suggested_rule(&self, node: usize, suggestion: &Suggestion) -> Option<Rule<'a>> {
        let is_covered = |&other: &usize| {
            let tokens = &self.analysis.tokens[self.input.nodes[other].head];
            !tokens.is_empty() && suggestion.source.contains(&tokens.start)
        };
        let nodes: Set = self.input.all().iter().filter(is_covered).collect();
        let hangs_inside = |other: usize| self.input.nodes[other].parent.is_some_and(|parent| nodes.has(parent));
        let hides_forced = |other: &Suggestion| other.forced && suggestion.source.contains(&other.source.start);
        if !nodes.minus(Set::of(node)).iter().all(hangs_inside)
            || hangs_inside(node)
            || !suggestion.forced && self.suggestions.iter().any(hides_forced)
        {
            return None;
        }
        // A counter or a particle that the suggestion does not reach gets its own dictionary word.
        let left_out: Vec<usize> =
            self.content_tokens(nodes).into_iter().filter(|token| !suggestion.source.contains(token)).collect();
        let others = if left_out.is_empty() {
            Vec::new()
        } else {
            self.engine.lexicon.fallback(self.tokens, |token| !left_out.contains(&token))
        };
        let gloss = |&token: &usize| {
            others.iter().find(|other| other.source == (token..token + 1) && other.origin == Origin::Dictionary)
        };
        let words = [suggestion]
            .into_iter()
            .chain(left_out.iter().filter_map(gloss))
            .flat_map(|part| part.words.iter().cloned());
        let mut rule = self.plain_rule(node, nodes, words, suggestion.origin, suggestion.source.clone());
        rule.values.add(Feature::WordChoice, suggestion.log_prob);
        rule.values.add(Feature::UnalignedSource, left_out.len() as f32);
        Some(rule)
    }

    /// `words` translate the nodes' content words, and any function words among the `said` tokens.
    fn plain_rule(
        &self,
        top: usize,
        nodes: Set,
        words: impl Iterator<Item = String>,
        origin: Origin,
        said: std::ops::Range<usize>,
    ) -> Rule<'a> {
        let (mut rule, node) = (Rule::new(nodes), &self.input.nodes[top]);
        rule.items.extend(words.map(|word| Item::Word(Output::new(word, nodes, true, origin), When::Always)));
        let gaps = edge_gaps(0, rule.items.len());
        rule.holes.extend(self.input.fringe(nodes).iter().map(|child| Hole::Insertion { child, gaps: gaps.clone() }));
        let says =
            |part: Part| self.tokens_of(Set::of(top), |other| other == part).iter().all(|token| said.contains(token));
        rule.outside = Outside { role: node.role, is_connected: says(Part::Connector), ..Outside::default() };
        rule.outside.person = (self.input.head(top).class.pos == Pos::Propn).then_some(Person::Third);
        let is_bare = !says(Part::Inner);
        rule.values.add(Feature::Unfinished, node.parent.is_none() && !rule.holes.is_empty());
        rule.values.add(Feature::Pieces, 1.0);
        rule.values.add(Feature::Suggested, 1.0);
        rule.values.add(Feature::Unknown, origin == Origin::Unknown);
        rule.values.add(Feature::Own, if origin == Origin::Memory { 2.0 * nodes.len() as f32 } else { 0.0 });
        rule.values.add(Feature::OtherModality, is_bare && (node.senses != 0 || node.marks.essential() != 0));
        rule.values.add(Feature::Negation, is_bare && node.marks.has(Marks::NEGATIVE));
        rule
    }
}
