//! One direction of a model. `www/engine/types.js` describes what each method returns.

use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::offsets::Utf16;
use super::pair::PairAnalyser;
use super::parts::Parts;
use super::readings::readings;
use super::{from_js, text_pairs, to_js};
use crate::document::{translate_html, translate_subtitles};
use crate::text::Token;
use crate::translator::{self, Options, Sentence};

#[wasm_bindgen]
pub struct Translator {
    inner: translator::Translator,
    analyser: PairAnalyser,
}

#[derive(Serialize)]
struct Layout<'a> {
    sentences: Vec<Sentence>,
    after: &'a str,
}

#[wasm_bindgen]
impl Translator {
    #[wasm_bindgen(constructor)]
    pub fn new(parts: &mut Parts, from: &str, to: &str) -> Result<Self, JsError> {
        let inner = translator::Translator::load(&parts.store, from, to)?;
        let analyser = PairAnalyser::load(&parts.store, &inner)?;
        parts.store.release_decoded();
        Ok(Self { inner, analyser })
    }

    pub fn refresh(&mut self, parts: &mut Parts) -> Result<(), JsError> {
        self.inner.refresh(&parts.store)?;
        self.analyser = PairAnalyser::load(&parts.store, &self.inner)?;
        parts.store.release_decoded();
        Ok(())
    }

    pub fn engines(&self) -> Result<JsValue, JsError> {
        to_js(&self.inner.engines())
    }

    pub fn sentences(&self, text: &str) -> Result<JsValue, JsError> {
        let mut sentences = self.inner.sentences(text);
        let after = &text[sentences.last().map_or(0, |last| last.span.end)..];
        let mut offsets = Utf16::of(text);
        for sentence in &mut sentences {
            sentence.span = offsets.span(sentence.span);
        }
        to_js(&Layout { sentences, after })
    }

    #[wasm_bindgen(js_name = translateSentence)]
    pub fn translate_sentence(&self, sentence: &str, options: JsValue) -> Result<JsValue, JsError> {
        let mut result = self.inner.translate_sentence(sentence, &from_js(options)?)?;
        let mut offsets = Utf16::of(sentence);
        for word in &mut result.source_words {
            word.span = offsets.span(word.span);
        }
        result.source_span = offsets.span(result.source_span);
        result.target_span = Utf16::of(&result.renderings[0].text).span(result.target_span);
        for rendering in &mut result.renderings {
            let mut offsets = Utf16::of(&rendering.text);
            for word in &mut rendering.words {
                word.span = offsets.span(word.span);
            }
        }
        to_js(&result)
    }

    /// Only the best text of each sentence, which is far cheaper to hand over than its evidence.
    #[wasm_bindgen(js_name = translateSentences)]
    pub fn translate_sentences(&self, sentences: Vec<String>, options: JsValue) -> Result<Vec<String>, JsError> {
        let options: Options = from_js(options)?;
        let best = |sentence: &String| Ok(self.inner.translate_sentence(sentence, &options)?.renderings.remove(0).text);
        sentences.iter().map(best).collect()
    }

    #[wasm_bindgen(js_name = translateDocument)]
    pub fn translate_document(&self, text: &str, format: &str, options: JsValue) -> Result<String, JsError> {
        let options: Options = from_js(options)?;
        let translate = &mut |plain: &str| self.inner.translate(plain, &options);
        match format {
            "html" => Ok(translate_html(text, translate)?),
            "subtitles" => Ok(translate_subtitles(text, translate)?),
            _ => Err(JsError::new(&format!("{format} is not a format. Use text, html or subtitles"))),
        }
    }

    pub fn alternatives(&self, sentence: &str, start: usize, end: usize) -> Result<JsValue, JsError> {
        let alternatives = self.inner.phrase_alternatives(sentence, start..end);
        to_js(&alternatives.into_iter().map(|alternative| alternative.text).collect::<Vec<_>>())
    }

    pub fn align(&self, source: &str, target: &str, is_tokenized: bool, nbest: usize) -> Result<JsValue, JsError> {
        to_js(&self.analyser.analyse(&self.inner, [source, target], is_tokenized, nbest)?)
    }

    #[wasm_bindgen(js_name = lookUp)]
    pub fn look_up(&self, sentence: &str, offset: usize, is_target: bool) -> Result<JsValue, JsError> {
        let mut offsets = Utf16::of(sentence);
        let token = self.tokens(sentence, is_target).into_iter().find(|token| offsets.span(token.span).end > offset);
        let entries = token.zip(self.inner.lexicon().dictionary()).map(|(token, dictionary)| {
            let entries = dictionary.entries(&token.lemma);
            if entries.is_empty() { dictionary.entries(&token.form) } else { entries }
        });
        to_js(&entries.unwrap_or_default())
    }

    pub fn readings(&self, text: &str, is_target: bool) -> Result<JsValue, JsError> {
        to_js(&readings(text, &self.tokens(text, is_target)))
    }

    #[wasm_bindgen(js_name = similarExamples)]
    pub fn similar_examples(&self, sentence: &str, count: usize) -> Result<JsValue, JsError> {
        to_js(&self.inner.similar_examples(sentence, count))
    }

    #[wasm_bindgen(js_name = setGlossary)]
    pub fn set_glossary(&mut self, terms: JsValue) -> Result<(), JsError> {
        let (terms, glossary) = (text_pairs(terms)?, self.inner.glossary_mut());
        glossary.clear();
        for (source, target) in terms {
            glossary.add(&source, &target);
        }
        Ok(())
    }

    #[wasm_bindgen(js_name = addToMemory)]
    pub fn add_to_memory(&mut self, pairs: JsValue) -> Result<(), JsError> {
        for (source, target) in text_pairs(pairs)? {
            self.inner.memory_mut().add(&source, &target);
        }
        Ok(())
    }

    #[wasm_bindgen(js_name = clearMemory)]
    pub fn clear_memory(&mut self) {
        self.inner.memory_mut().clear();
    }

    fn tokens(&self, text: &str, is_target: bool) -> Vec<Token> {
        if is_target { self.inner.target_language() } else { self.inner.source_language() }.tokenize(text)
    }
}
