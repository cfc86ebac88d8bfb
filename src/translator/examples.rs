//! The example engine as the translator uses it, with the user's memory as further examples.

use std::ops::Range;

use super::{Input, Options, PhrasePair, Rendering, Translator};
use crate::decode;
use crate::example::{self, Candidate, ExampleBase, FEATURES, Similar};
use crate::lexicon::Origin;
use crate::reorder::Pattern;

/// A remembered pair that shares fewer of its words with the input is no example for it.
const LOWEST_SIMILARITY: f32 = 0.4;

impl Translator {
    /// At most `count` real sentence pairs that resemble `sentence`, the closest first. None without an example base.
    pub fn similar_examples(&self, sentence: &str, count: usize) -> Vec<Similar> {
        self.examples.as_ref().map_or_else(Vec::new, |engine| engine.similar(&self.tokenize(sentence), count))
    }

    /// The example engine's translations of `sentence`, which [`Translator::prepare`] made `input` of, with
    /// its tree and how the examples were combined. None without an example base.
    pub fn example_candidates(&self, sentence: &str, input: &Input, options: &Options) -> Vec<Candidate> {
        self.search_examples(sentence, input, options, false)
    }

    pub(super) fn search_examples(
        &self,
        sentence: &str,
        input: &Input,
        options: &Options,
        is_brief: bool,
    ) -> Vec<Candidate> {
        let Some(engine) = &self.examples else { return Vec::new() };
        let weights: Vec<f32> = self.example_weights(options).into_iter().map(|(_, weight)| weight).collect();
        let own = self.remembered_examples(sentence, input);
        let own = Some(&own).filter(|own| !own.is_empty());
        let options = example::Options { nbest: options.nbest, own, weights: &weights, is_brief, ..Default::default() };
        engine.translate(&input.tokens, &input.suggestions, &options)
    }

    pub(super) fn by_examples(&self, sentence: &str, input: &Input, options: &Options) -> Vec<Rendering> {
        let weights = self.example_weights(options);
        let render = |found: Candidate| {
            let phrases = phrases_of(&found);
            let Candidate { words, links, features: values, score, examples, .. } = found;
            let candidate = decode::Candidate { words, links, phrases, values, score };
            Rendering { examples, ..self.render(candidate, &weights, Origin::Example) }
        };
        self.example_candidates(sentence, input, options).into_iter().map(render).collect()
    }

    fn example_weights(&self, options: &Options) -> Vec<(&'static str, f32)> {
        let tuned = self.examples.iter().flat_map(|engine| engine.weights());
        FEATURES
            .iter()
            .zip(tuned)
            .map(|(&name, weight)| (name, *options.weights.get(name).unwrap_or(&weight)))
            .collect()
    }

    fn remembered_examples(&self, sentence: &str, input: &Input) -> ExampleBase {
        let mut base = ExampleBase::default();
        let Some(aligner) = &self.node_aligner else { return base };
        for found in self.memory.similar(sentence, &input.tokens) {
            let (source, target) = (&found.pair.source, &found.pair.target);
            let (japanese, english) = if self.source.code() == "ja" { (source, target) } else { (target, source) };
            if found.similarity >= LOWEST_SIMILARITY {
                base.push(&aligner.align(japanese, english), None);
            }
        }
        base
    }
}

/// The runs of output words that come from the same input nodes in the same way.
pub(super) fn phrases_of(found: &Candidate) -> Vec<PhrasePair> {
    let hull = |a: Range<usize>, b: Range<usize>| if a.is_empty() { b } else { a.start.min(b.start)..a.end.max(b.end) };
    let mut node_spans = vec![0..0; found.tree.iter().map(|node| node.tokens.len()).sum()];
    for node in &found.tree {
        let span = node.tokens.iter().map(|&token| token..token + 1).fold(0..0, hull);
        node.tokens.iter().for_each(|&token| node_spans[token] = span.clone());
    }
    let mut sources = vec![0..0; found.words.len()];
    for (token, word) in found.links.pairs() {
        sources[word] = hull(sources[word].clone(), node_spans[token].clone());
    }
    let mut phrases = Vec::<PhrasePair>::new();
    for (word, (source, &origin)) in sources.into_iter().zip(&found.origins).enumerate() {
        match phrases.last_mut() {
            Some(last) if last.origin == origin && last.source == source => last.target.end += 1,
            last => {
                let previous = last.map_or(0..0, |last| last.source.clone());
                // A pronoun that was supplied has no source, and sits where the last phrase ended.
                let source = if source.is_empty() { previous.end..previous.end } else { source };
                let pattern = Pattern::between(&previous, &source);
                phrases.push(PhrasePair { source, target: word..word + 1, origin, pattern, pattern_probability: None });
            }
        }
    }
    phrases
}
