//! Gathers the examples for one input node, and turns them into its best rules (sections 3.1 and 3.2).

use rustc_hash::FxHashMap;

use super::Search;
use super::features::Feature;
use super::matching::Pair;
use super::rule::{Item, Output, Rule, Source};
use super::words::Choice;
use crate::example::analysis::{JOINER, Marks};
use crate::example::base::{Place, Sentence, Set, sample};
use crate::lexicon::Origin;
use crate::pack::Arrange;
use crate::text::Pos;

/// No more descriptions are tried for a node once it has this many examples.
const ENOUGH_PLACES: usize = 100;
const FROM_EACH_CHILD: usize = 16;
const FROM_EACH_PARAPHRASE: usize = 6;
const MOST_FRAMES: usize = 40;
/// A node with this many examples that have its function words needs no frame or paraphrase.
const WELL_ATTESTED: usize = 6;
const RULES_FOR_SAME_NODES: usize = 16;
const FRAMES_FOR_SAME_NODES: usize = 6;

/// A decoded example, with the node that was retrieved.
pub struct Example<'a> {
    pub origin: Source,
    pub source: Sentence<'a>,
    pub target: Sentence<'a>,
    /// Whether it was retrieved for its function words, and has another content word.
    pub is_frame: bool,
}

impl<'a> Search<'a> {
    /// The rules whose top is `node`. Its children must have been retrieved before it.
    pub(super) fn retrieve(&mut self, node: usize) -> Vec<Rule<'a>> {
        let (ours, head) = (self.input.nodes[node], self.input.head(node));
        let enough = if self.options.is_brief { ENOUGH_PLACES / 2 } else { ENOUGH_PLACES };
        let mut sources = self.sources(node, head.lemma_hash, ours.key, enough);
        ours.children.iter().for_each(|child| sources.extend(std::mem::take(&mut self.leads[child])));
        let mut examples = self.decode(sources, false);

        let is_alike = |example: &&Example| {
            let theirs = &example.source.nodes[example.origin.place.node()];
            (theirs.key, theirs.modality(), theirs.bond()) == (ours.key, ours.modality(), ours.bond())
        };
        let is_scarce = examples.iter().filter(is_alike).count() < WELL_ATTESTED;
        if let Some(dictionary) = self.dictionary.filter(|_| is_scarce && self.options.methods.flexible_matching) {
            self.paraphrases[node] = self.find_paraphrases(node, dictionary);
            let sources = self.paraphrases[node]
                .iter()
                .flat_map(|other| self.sources(node, other.lemma_hash, other.key, FROM_EACH_PARAPHRASE));
            examples.extend(self.decode(sources.collect(), false));
        }
        let (table, suggestions) = self.look_up(node, &examples);
        self.tables[node] = table;
        if is_scarce
            && self.options.methods.frames
            && !self.tables[node].choices.is_empty()
            && !head.class.marks.has(Marks::INTERROGATIVE)
        {
            examples.extend(self.decode(self.frames(node), true));
        }

        let mut rules = Vec::new();
        for example in &examples {
            let at = example.origin.place.node();
            let top = if example.is_frame { Some(Pair::new(node, at)) } else { self.pair(node, &example.source, at) };
            let matches = top.map(|top| self.matches(top, &example.source)).unwrap_or_default();
            rules.extend(matches.iter().filter_map(|found| self.extract(found, example)));
            let is_lead = matches.first().is_some_and(|largest| largest.0.len() > 1 || largest.0[0].score < 1.0)
                && !example.is_frame;
            if let (true, Some(ours), Some(theirs)) = (is_lead, ours.parent, example.source.nodes[at].parent)
                && self.input.nodes[ours].key == example.source.nodes[theirs].key
                && self.leads[node].len() < FROM_EACH_CHILD
            {
                self.leads[node]
                    .push(Source { place: Place::new(example.origin.place.sentence(), theirs), ..example.origin });
            }
        }
        let mut rules = self.select(rules, node);
        rules.extend(self.plain_rules(node, &suggestions));
        rules
    }

    /// Examples for `node` as if its key were `key`, from the most exact description on until there are `enough`.
    fn sources(&self, node: usize, lemma_hash: u32, key: u32, enough: usize) -> Vec<Source> {
        let mut found = Vec::new();
        for (base, postings) in
            self.bases.iter().enumerate().filter_map(|(at, base)| Some((at, base.postings(lemma_hash)?)))
        {
            let limit = found.len() + enough;
            let descriptions = self.input.descriptions(node, key);
            let always = if enough <= FROM_EACH_PARAPHRASE { 0 } else { descriptions.len() - 3 };
            for (rank, description) in descriptions.into_iter().enumerate() {
                if found.len() < limit || rank < always {
                    let places: Vec<Place> = postings.find(description).collect();
                    found.extend(sample(places.len(), enough).map(|at| Source { base, place: places[at] }));
                }
            }
        }
        found
    }

    fn frames(&self, node: usize) -> Vec<Source> {
        let mut found = Vec::new();
        for (base, directed) in self.bases.iter().enumerate() {
            let postings = directed.index.frames(directed.source);
            let [with_children, with_bond, loose] =
                self.input.frame_descriptions(node).map(|description| postings.find(description));
            let is_unseen = with_bond.len() < 3;
            let places = with_children.chain(with_bond).chain(loose.filter(|_| is_unseen));
            found.extend(places.take(MOST_FRAMES).map(|place| Source { base, place }));
        }
        found
    }

    fn decode(&self, mut sources: Vec<Source>, is_frame: bool) -> Vec<Example<'a>> {
        sources.arrange();
        sources.dedup();
        let decode = |origin: Source| {
            let (base, sentence) = (self.bases[origin.base], origin.place.sentence());
            Some(Example {
                origin,
                source: base.source.sentence(sentence)?,
                target: base.target.sentence(sentence)?,
                is_frame,
            })
        };
        sources.into_iter().filter_map(decode).collect()
    }

    /// Counts how often the examples of the same nodes agree, and keeps the best distinct rules for each set of nodes.
    fn select(&self, mut rules: Vec<Rule<'a>>, node: usize) -> Vec<Rule<'a>> {
        let kind = |rule: &Rule| (rule.nodes, rule.model.is_some());
        let keys: Vec<[_; 3]> = rules
            .iter()
            .map(|rule| [(kind(rule), 0, 0), (kind(rule), 1, rule.content), (kind(rule), 2, rule.pattern())])
            .collect();
        let mut counts = FxHashMap::<_, f32>::default();
        for (rule, keys) in rules.iter().zip(&keys) {
            let votes = rule.source.map_or(1.0, |source| self.votes(source));
            keys.iter().for_each(|&key| *counts.entry(key).or_default() += votes);
        }
        let mut ranked = Vec::with_capacity(rules.len());
        for (at, (rule, keys)) in rules.iter_mut().zip(&keys).enumerate() {
            let [total, content, pattern] = keys.map(|key| counts[&key]);
            rule.values.add(Feature::ContentShare, libm::logf(content / (total + 1.0)));
            rule.values.add(Feature::PatternShare, libm::logf(pattern / (total + 1.0)));
            rule.values.add(Feature::Rarity, 1.0 / content);
            ranked.push((kind(rule), self.promise(rule), at));
        }
        ranked.arrange_by(|a, b| a.0.cmp(&b.0).then(b.1.total_cmp(&a.1)));

        let mut kept = Vec::new();
        for rivals in ranked.chunk_by(|a, b| a.0 == b.0) {
            let (is_frame, mut seen) = (rivals[0].0.1, Vec::new());
            for &(_, _, at) in rivals {
                let identity = rules[at].identity();
                if seen.len() == if is_frame { FRAMES_FOR_SAME_NODES } else { RULES_FOR_SAME_NODES } {
                    break;
                } else if seen.contains(&identity) {
                    continue;
                }
                let rule = std::mem::replace(&mut rules[at], Rule::new(Set::EMPTY));
                let before = kept.len();
                if is_frame {
                    kept.extend(
                        self.tables[node].choices.iter().filter_map(|choice| self.fill_frame(&rule, node, choice)),
                    );
                } else {
                    kept.push(rule);
                }
                seen.extend((kept.len() > before).then_some(identity));
            }
        }
        kept
    }

    /// Puts a translation of the input's content word in the place of the example's.
    fn fill_frame(&self, frame: &Rule<'a>, node: usize, choice: &Choice) -> Option<Rule<'a>> {
        let (model, at) = frame.model?;
        let is_copied = choice.origin == Origin::Unknown;
        if choice.pos != model.class.pos && !(is_copied && model.category() == Pos::Noun) {
            return None;
        }
        let text = match choice.inflects {
            true => self
                .engine
                .source
                .grammar
                .other()
                .inflect(&choice.text, choice.paradigm, model)?
                .replace(' ', &JOINER.to_string()),
            // A plural frame would need a word that can be inflected.
            false if model.form != model.lemma && model.class.pos == Pos::Noun => return None,
            false => choice.text.clone(),
        };
        let words = text.split(JOINER).map(|word| Output::new(word.to_owned(), Set::of(node), true, choice.origin));
        let mut rule = frame.clone();
        rule.items.splice(at..=at, words.map(|word| Item::Word(word, super::rule::When::Always)));
        let added = rule.items.len() - frame.items.len();
        for hole in &mut rule.holes {
            if let super::rule::Hole::Insertion { gaps, .. } = hole {
                gaps.iter_mut().filter(|gap| gap.at > at).for_each(|gap| gap.at += added);
            }
        }
        rule.values.add(Feature::WordChoice, self.tables[node].log_share(choice));
        rule.values.add(Feature::Unknown, is_copied);
        rule.values.add(Feature::Own, choice.origin == Origin::Memory);
        Some(rule)
    }
}
