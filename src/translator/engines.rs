//! Runs an engine on one sentence, and turns its words into text with evidence.

use super::{Engine, Input, Options, Rendering, SentenceTranslation, TranslateError, Translator, Word};
use crate::decode::{Candidate, FeatureScore, PhrasePair, Request};
use crate::lexicon::Origin;
use crate::reorder::Pattern;
use crate::text::{Span, Token, TokenKind};

impl Translator {
    /// Translates one of [`Translator::sentences`]. Text that is not in the source's script comes back as it is.
    pub fn translate_sentence(&self, sentence: &str, options: &Options) -> Result<SentenceTranslation, TranslateError> {
        let engine = self.choose_engine(options.engine)?;
        let whole = |text: &str| Span::new(0, text.len());
        let mut confidence = None;
        let (source_words, mut renderings) = if self.source.is_in_script(sentence) {
            let input = self.prepare_with(sentence, &options.choices);
            let mut renderings;
            (renderings, confidence) = match (engine, &self.hybrid) {
                (Engine::Hybrid, Some(hybrid)) => self.by_hybrid(hybrid, sentence, &input, options),
                (Engine::Example, _) => (self.by_examples(sentence, &input, options), None),
                _ => (self.by_phrases(&input, options), None),
            };
            let proposed = renderings.len();
            self.recall(sentence, &input, &mut renderings);
            // The confidence was in the engine's rendering, not in a remembered one.
            confidence = confidence.filter(|_| renderings.len() == proposed);
            (input.tokens.into_iter().map(|token| Word { form: token.form, span: token.span }).collect(), renderings)
        } else {
            let rendering = unchanged(sentence);
            (rendering.words.clone(), vec![rendering])
        };
        keep_distinct(&mut renderings, options.nbest.max(1));
        let (source_span, target_span) = (whole(sentence), whole(&renderings[0].text));
        Ok(SentenceTranslation { source_span, target_span, source_words, engine, confidence, renderings })
    }

    pub(super) fn request<'a>(&self, options: &'a Options) -> Request<'a> {
        let search = options.pop_limit.map(|limit| self.decoder.search_settings().with_pop_limit(limit));
        Request { nbest: options.nbest, weights: &options.weights, search }
    }

    fn by_phrases(&self, input: &Input, options: &Options) -> Vec<Rendering> {
        let request = self.request(options);
        let weights = self.decoder.weights(&request);
        let candidates = self.decoder.decode(&input.tokens, &input.suggestions, &request);
        candidates.into_iter().map(|candidate| self.render(candidate, &weights, Origin::Phrase)).collect()
    }

    pub(super) fn render(&self, candidate: Candidate, weights: &[(&str, f32)], origin: Origin) -> Rendering {
        let mut tokens = Token::bare(candidate.words);
        for phrase in &candidate.phrases {
            for token in &mut tokens[phrase.target.clone()] {
                token.kind = match phrase.origin {
                    Origin::Protected | Origin::Glossary => TokenKind::Protected,
                    Origin::Number if token.form.contains(|c: char| c.is_ascii_digit()) => TokenKind::Number,
                    _ => TokenKind::Word,
                };
            }
        }
        let written = self.target.detokenize(&tokens);
        let feature =
            |(&(name, weight), value): (&(&str, f32), f32)| FeatureScore { name: name.to_owned(), value, weight };
        Rendering {
            text: written.text,
            words: tokens.into_iter().zip(written.spans).map(|(token, span)| Word { form: token.form, span }).collect(),
            links: candidate.links,
            phrases: candidate.phrases,
            features: weights.iter().zip(candidate.values).map(feature).collect(),
            score: candidate.score,
            origin,
            examples: Vec::new(),
        }
    }
}

/// Different words can be written the same, as "can not" and "cannot" are.
fn keep_distinct(renderings: &mut Vec<Rendering>, count: usize) {
    let mut seen = rustc_hash::FxHashSet::default();
    renderings.retain(|rendering| seen.len() < count && seen.insert(rendering.text.clone()));
}

fn unchanged(text: &str) -> Rendering {
    let (origin, pattern) = (Origin::Protected, Pattern::MonotoneAdjacent);
    Rendering {
        text: text.to_owned(),
        words: vec![Word { form: text.to_owned(), span: Span::new(0, text.len()) }],
        links: [(0, 0)].into_iter().collect(),
        phrases: vec![PhrasePair { source: 0..1, target: 0..1, origin, pattern, pattern_probability: None }],
        features: Vec::new(),
        score: 0.0,
        origin,
        examples: Vec::new(),
    }
}
