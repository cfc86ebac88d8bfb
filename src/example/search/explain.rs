//! Turns a finished hypothesis into a candidate with its links, its examples and how they were joined.

use super::Search;
use super::combine::Hypothesis;
use super::rule::{Hole, Item, Output, Rule, When};
use crate::example::analysis::Part;
use crate::example::base::Set;
use crate::example::{Attachment, Candidate, Piece, UsedExample};

impl Search<'_> {
    pub(super) fn explain(&self, best: &Hypothesis, beams: &[Vec<Hypothesis>]) -> Candidate {
        let words: Vec<&Output> = best.words.iter().copied().chain(self.ending(best.rule)).collect();
        let links = words.iter().enumerate().flat_map(|(at, word)| {
            self.linked_tokens(word, at >= best.words.len()).into_iter().map(move |token| (token, at))
        });
        let mut candidate = Candidate {
            words: words.iter().map(|word| word.text.to_string()).collect(),
            origins: words.iter().map(|word| word.origin).collect(),
            links: links.collect(),
            score: best.score,
            features: self.values(best, beams).0.to_vec(),
            tree: self.analysis.view(),
            ..Candidate::default()
        };
        let mut pending = std::collections::VecDeque::from([(best, None, Attachment::Root)]);
        while let Some((hypothesis, parent, attachment)) = pending.pop_front() {
            let rule = hypothesis.rule;
            let is_ours = |word: &Output| {
                rule.items.iter().any(|item| matches!(item, Item::Word(own, _) if std::ptr::eq(own, word)))
            };
            let target_words: Vec<usize> = (0..words.len()).filter(|&at| is_ours(words[at])).collect();
            let example = self.used_example(rule, &target_words).map(|example| {
                candidate.examples.push(example);
                candidate.examples.len() - 1
            });
            for (hole, joint) in rule.holes.iter().zip(&hypothesis.joints) {
                let Some(filler) = hole.child().zip(joint.filler).map(|(child, filler)| &beams[child][filler]) else {
                    continue;
                };
                let attachment = match hole {
                    Hole::Bond { .. } => Attachment::ChildBond,
                    _ if filler.outside.placement.is_some() => Attachment::ParentBond,
                    _ => Attachment::Heuristic,
                };
                pending.push_back((filler, Some(candidate.pieces.len()), attachment));
            }
            let nodes = rule.nodes.iter().collect();
            candidate.pieces.push(Piece { nodes, pattern: pattern(rule), target_words, example, parent, attachment });
        }
        candidate
    }

    /// A content word is linked to its nodes' content words, and a function word to their function words.
    fn linked_tokens(&self, word: &Output, is_ending: bool) -> Vec<usize> {
        if is_ending {
            return self.tokens_of(self.input.all(), |part| part == Part::Ending);
        }
        let alike = self.tokens_of(word.nodes, |part| {
            if word.is_content { part.is_content() } else { matches!(part, Part::Inner | Part::Connector) }
        });
        if alike.is_empty() { self.tokens_of(word.nodes, Part::is_content) } else { alike }
    }

    /// An example that only gave an estimated pronoun is not worth showing.
    fn used_example(&self, rule: &Rule, target_words: &[usize]) -> Option<UsedExample> {
        let source_words = self.tokens_of(rule.nodes, |part| part != Part::Ending);
        let origin = rule.source.filter(|_| !source_words.is_empty())?;
        let (base, sentence) = (self.bases[origin.base], origin.place.sentence());
        let [source, target] = base.texts(sentence, [&*self.engine.source.language, &*self.engine.target]);
        Some(UsedExample {
            id: base.id(sentence),
            source,
            target,
            source_words,
            target_words: target_words.to_vec(),
            score: rule.merit(),
        })
    }

    /// The tokens of those words of `nodes` that play a part which `counts`.
    pub(super) fn tokens_of(&self, nodes: Set, counts: impl Fn(Part) -> bool) -> Vec<usize> {
        let words = self.input.words.iter().zip(&self.analysis.tokens);
        words
            .filter(|((word, node), _)| nodes.has(*node) && counts(word.class.part))
            .flat_map(|(_, tokens)| tokens.clone())
            .collect()
    }
}

/// A rule's words, with each child bond as its input node's number in square brackets and optional words in round ones.
fn pattern(rule: &Rule) -> String {
    let show = |item: &Item| match item {
        Item::Slot(hole) => format!("[{}]", rule.holes[*hole].child().unwrap_or(0)),
        Item::Word(word, When::Always | When::Undetermined | When::Connecting(_) | When::Agreeing(..)) => {
            word.text.to_string()
        }
        Item::Word(word, _) => format!("({})", word.text),
    };
    let is_variant = |item: &&Item| matches!(item, Item::Word(_, When::Agreeing(_, Some(_))));
    rule.items.iter().filter(|item| !is_variant(item)).map(show).collect::<Vec<_>>().join(" ")
}
