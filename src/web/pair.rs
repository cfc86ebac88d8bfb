//! All that the alignment page shows of one sentence pair.

use serde::Serialize;
use wasm_bindgen::JsError;

use super::offsets::Utf16;
use super::trees::Trees;
use crate::align::{Aligner, Alignment, Knowledge, Method, phrases};
use crate::example::PairAligner;
use crate::lexicon::Origin;
use crate::pack::{PackError, Store};
use crate::text::{Language, Span, Token};
use crate::translator::{PhrasePair, Translator, Word};

/// More words than this on a side make figures that nobody can read, and take seconds.
const MAX_WORDS: usize = 200;
const MAX_PHRASINGS: usize = 1000;

/// The models that analyse a pair, each once its part has arrived.
pub struct PairAnalyser {
    aligner: Option<Aligner>,
    knowledge: Option<Knowledge>,
    tree_aligner: Option<PairAligner>,
}

#[derive(Serialize)]
pub struct PairAnalysis {
    source_words: Vec<Word>,
    target_words: Vec<Word>,
    statistical: Alignment,
    links: Alignment,
    phrasings: Vec<Phrasing>,
    trees: Option<Trees>,
}

#[derive(Serialize)]
struct Phrasing {
    score: f32,
    blocks: Vec<PhrasePair>,
}

impl PairAnalyser {
    pub fn load(store: &Store, translator: &Translator) -> Result<Self, PackError> {
        let (from, to) = (translator.source_language().code(), translator.target_language().code());
        let has_trees = matches!((from, to), ("ja", "en") | ("en", "ja"));
        Ok(Self {
            aligner: Aligner::load(from, to, store)?,
            knowledge: Knowledge::load(from, to, store)?,
            tree_aligner: if has_trees { PairAligner::load(store)? } else { None },
        })
    }

    pub fn analyse(
        &self,
        translator: &Translator,
        texts: [&str; 2],
        is_tokenized: bool,
        nbest: usize,
    ) -> Result<PairAnalysis, JsError> {
        let no_aligner = || JsError::new("the model's aligner is not loaded. Load the rest of the model, or train one");
        let aligner = self.aligner.as_ref().ok_or_else(no_aligner)?;
        let source = tokens(translator.source_language().as_ref(), texts[0], is_tokenized)?;
        let target = tokens(translator.target_language().as_ref(), texts[1], is_tokenized)?;

        let [source_forms, forms] =
            [&source, &target].map(|side| Vec::from_iter(side.iter().map(|token| &*token.form)));
        let links_by = |method| aligner.align_words(&source_forms, &forms, method, self.knowledge.as_ref());
        let settings = phrases::Settings { best: nbest.min(MAX_PHRASINGS) + 1, ..Default::default() };
        let with_patterns = |found: phrases::PhraseAlignment| {
            let blocks = found.blocks.into_iter().map(|block| (block.source, block.target, Origin::Phrase));
            Phrasing { score: found.score, blocks: translator.decoder().describe_phrases(&source, &forms, blocks) }
        };
        let mut phrasings = aligner.phrases(&source, &target, &settings);
        // The whole pair as one block often scores best, and shows nothing.
        if phrasings.len() > 1 {
            phrasings.retain(|found| found.blocks.len() > 1);
        }
        Ok(PairAnalysis {
            phrasings: phrasings.into_iter().take(nbest).map(with_patterns).collect(),
            statistical: links_by(Method::Statistical),
            links: links_by(Method::Best),
            trees: self.tree_aligner.as_ref().map(|aligner| Trees::of(aligner, translator, texts, is_tokenized)),
            source_words: words(texts[0], source),
            target_words: words(texts[1], target),
        })
    }
}

fn tokens(language: &dyn Language, text: &str, is_tokenized: bool) -> Result<Vec<Token>, JsError> {
    let given = |word: &str| {
        let start = word.as_ptr().addr() - text.as_ptr().addr();
        Token::plain(word, Span::new(start, start + word.len()))
    };
    let tokens =
        if is_tokenized { text.split_ascii_whitespace().map(given).collect() } else { language.tokenize(text) };
    match tokens.len() {
        0..=MAX_WORDS => Ok(tokens),
        count => Err(JsError::new(&format!("a side has {count} words, over the limit of {MAX_WORDS}. Split the pair"))),
    }
}

fn words(text: &str, tokens: Vec<Token>) -> Vec<Word> {
    let mut offsets = Utf16::of(text);
    tokens.into_iter().map(|token| Word { form: token.form, span: offsets.span(token.span) }).collect()
}
