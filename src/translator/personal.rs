//! The user's glossary and memory, which stand above every engine.

use super::{ExampleUse, Input, PhrasePair, Rendering, Translator, Word};
use crate::align::Alignment;
use crate::example::memory::{AlignedPair, Memory};
use crate::lexicon::{Glossary, Origin, Suggestion};
use crate::reorder::Pattern;
use crate::text::{Span, Token};

/// The most sentences that one remembered text may have, if its translation cannot be cut to match.
const MOST_SENTENCES_JOINED: usize = 6;

impl Translator {
    /// The terms that every translation obeys.
    pub fn glossary_mut(&mut self) -> &mut Glossary {
        &mut self.glossary
    }

    /// The user's own translations. After [`Translator::load_engine`], fill it and then call
    /// [`Translator::refresh`], which gives it the aligner.
    pub fn memory_mut(&mut self) -> &mut Memory {
        &mut self.memory
    }

    /// The sentences of `text`, with those that are remembered only together made one.
    pub(super) fn remembered_sentences(&self, text: &str) -> Vec<Span> {
        let sentences = self.source.sentences(text);
        if self.memory.is_empty() {
            return sentences;
        }
        let (mut joined, mut rest) = (Vec::new(), sentences.as_slice());
        while let Some(first) = rest.first() {
            let up_to = |count: usize| Span::new(first.start, rest[count - 1].end);
            let is_whole = |&count: &usize| {
                let text = up_to(count).of(text);
                !text.contains('\n') && self.memory.exact(text).is_some()
            };
            let count = (2..=rest.len().min(MOST_SENTENCES_JOINED)).rfind(is_whole).unwrap_or(1);
            joined.push(up_to(count));
            rest = &rest[count..];
        }
        joined
    }

    /// The phrases of remembered sentences that are like this one.
    pub(super) fn remembered_phrases(&self, sentence: &str, tokens: &[Token]) -> Vec<Suggestion> {
        let is_known = |form: &str| self.decoder.knows(form);
        self.memory.similar(sentence, tokens).iter().flat_map(|found| found.suggest(tokens, &is_known)).collect()
    }

    /// Puts the memory's translation before an engine's `renderings`, if it has this sentence or nearly.
    pub(super) fn recall(&self, sentence: &str, input: &Input, renderings: &mut Vec<Rendering>) {
        let is_steered = input.suggestions.iter().any(|suggestion| suggestion.origin == Origin::Chosen);
        if self.memory.is_empty() || is_steered {
            return;
        }
        let Some(best) = renderings.first() else { return };
        let exact = self.memory.exact(sentence).map(|pair| (pair.1.to_owned(), pair, 1.0));
        let Some((text, (source, target), similarity)) = exact.or_else(|| {
            let draft = self.as_pair(sentence, input, best);
            self.memory.similar(sentence, &input.tokens).into_iter().find_map(|found| {
                let text = found.patch(&draft).filter(|text| keeps_terms(input, text))?;
                Some((text, (found.pair.source.as_str(), found.pair.target.as_str()), found.similarity))
            })
        }) else {
            return;
        };
        let pair = self.memory.align(sentence, &text);
        let (source_words, target_words) = (0..input.tokens.len(), 0..pair.target_tokens.len());
        let [ours, targets] = [&input.tokens, &pair.target_tokens].map(|tokens| spans(tokens));
        let rendering = Rendering {
            links: carry_over(&pair.links, [&spans(&pair.source_tokens), &targets], [&ours, &targets]),
            words: pair.target_tokens.into_iter().map(|token| Word { form: token.form, span: token.span }).collect(),
            phrases: vec![PhrasePair {
                source: source_words.clone(),
                target: target_words.clone(),
                origin: Origin::Memory,
                pattern: Pattern::MonotoneAdjacent,
                pattern_probability: None,
            }],
            features: Vec::new(),
            score: best.score,
            origin: Origin::Memory,
            examples: vec![ExampleUse {
                id: None,
                source: source.to_owned(),
                target: target.to_owned(),
                source_words: source_words.collect(),
                target_words: target_words.collect(),
                score: similarity,
            }],
            text,
        };
        renderings.insert(0, rendering);
    }

    fn as_pair(&self, sentence: &str, input: &Input, rendering: &Rendering) -> AlignedPair {
        let (sources, target_tokens) = (spans(&input.tokens), self.target.tokenize(&rendering.text));
        let words: Vec<_> = rendering.words.iter().map(|word| word.span).collect();
        AlignedPair {
            source: sentence.to_owned(),
            target: rendering.text.clone(),
            source_tokens: input.tokens.clone(),
            links: carry_over(&rendering.links, [&sources, &words], [&sources, &spans(&target_tokens)]),
            target_tokens,
        }
    }
}

/// Whether `text` has a translation of each glossary term and protected span.
fn keeps_terms(input: &Input, text: &str) -> bool {
    let text = text.to_lowercase().replace(' ', "");
    let is_there = |term: &Suggestion| text.contains(&term.words.concat().to_lowercase().replace(' ', ""));
    let terms = input.suggestions.iter().filter(|term| matches!(term.origin, Origin::Glossary | Origin::Protected));
    terms.clone().all(|term| terms.clone().any(|other| other.source == term.source && is_there(other)))
}

fn spans(tokens: &[Token]) -> Vec<Span> {
    tokens.iter().map(|token| token.span).collect()
}

/// `links` between words cut one way, as links between the words that overlap them when cut another way.
fn carry_over(links: &Alignment, old: [&[Span]; 2], new: [&[Span]; 2]) -> Alignment {
    let overlapping = |side: usize, word: usize| {
        let span = old[side].get(word).copied().unwrap_or_default();
        new[side].partition_point(|other| other.end <= span.start)
            ..new[side].partition_point(|other| other.start < span.end)
    };
    let pairs = links.pairs().map(|(source, target)| (overlapping(0, source), overlapping(1, target)));
    pairs
        .flat_map(|(sources, targets)| {
            sources.flat_map(move |source| targets.clone().map(move |target| (source, target)))
        })
        .collect()
}
