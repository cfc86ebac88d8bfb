//! A whole text as its sentences, and their translations as a text again.

use super::{Options, TranslateError, Translation, Translator};
use crate::text::Span;

/// A sentence of a source text.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
pub struct Sentence {
    /// Where it is.
    pub span: Span,
    /// What goes before its translation: the source's line breaks and indentation, or the target's separator.
    pub before: String,
}

impl Translator {
    /// Cuts a text into sentences. Whatever follows the last one is white space, and is kept as it is.
    pub fn sentences(&self, text: &str) -> Vec<Sentence> {
        let mut previous: Option<Span> = None;
        let sentences = self.remembered_sentences(text).into_iter().map(|span| {
            let gap = &text[previous.map_or(0, |previous| previous.end)..span.start];
            let is_layout = gap.contains(|c| c != ' ' && c != '\u{3000}' && c != '\u{a0}');
            let passes_through = |span: Span| !self.source.is_in_script(span.of(text));
            let keeps_gap = previous.replace(span).is_none_or(|previous| {
                is_layout || !gap.is_empty() && (passes_through(previous) || passes_through(span))
            });
            Sentence { span, before: if keeps_gap { gap } else { self.target.sentence_separator() }.to_owned() }
        });
        sentences.collect()
    }

    /// Translates a text of any length, keeping its paragraphs and line breaks.
    pub fn translate(&self, text: &str, options: &Options) -> Result<Translation, TranslateError> {
        self.choose_engine(options.engine)?;
        let (mut translation, mut end) = (Translation::default(), 0);
        for Sentence { span, before } in self.sentences(text) {
            let mut sentence = self.translate_sentence(span.of(text), options)?;
            translation.text += &before;
            (sentence.source_span, sentence.target_span) = (span, sentence.target_span.shifted(translation.text.len()));
            translation.text += &sentence.renderings[0].text;
            translation.sentences.push(sentence);
            end = span.end;
        }
        translation.text += &text[end..];
        Ok(translation)
    }
}

impl Translation {
    /// The text, then the text with every sentence's second rendering where it has one, and so on.
    pub fn alternatives(&self) -> Vec<String> {
        let count = self.sentences.iter().map(|sentence| sentence.renderings.len()).max().unwrap_or(1);
        let with_rank = |rank: usize| {
            let (mut text, mut end) = (String::new(), 0);
            for sentence in &self.sentences {
                text += &self.text[end..sentence.target_span.start];
                text += &sentence.renderings.get(rank).unwrap_or(&sentence.renderings[0]).text;
                end = sentence.target_span.end;
            }
            text + &self.text[end..]
        };
        (0..count).map(with_rank).collect()
    }
}
