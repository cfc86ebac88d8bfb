//! A translation together with the evidence for it. `--format json` prints these types.

use serde::{Deserialize, Serialize};

use super::ExampleUse;
use crate::align::Alignment;
use crate::decode::{FeatureScore, PhrasePair};
use crate::lexicon::Origin;
use crate::text::Span;

/// A way of translating.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[cfg_attr(not(target_arch = "wasm32"), derive(clap::ValueEnum))]
pub enum Engine {
    /// The other engines and the neural model, joined in one log-linear model.
    Hybrid,
    /// The phrase decoder alone.
    Phrase,
    /// The example-based engine alone.
    Example,
}

/// The translation of a whole text.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Translation {
    /// The translated text, with the source's paragraphs and line breaks.
    pub text: String,
    /// The evidence, sentence by sentence.
    pub sentences: Vec<SentenceTranslation>,
}

/// The translation of one sentence.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct SentenceTranslation {
    /// Where the sentence is in the source text.
    pub source_span: Span,
    /// Where its best rendering is in [`Translation::text`].
    pub target_span: Span,
    /// The source words, with spans into the sentence.
    pub source_words: Vec<Word>,
    /// The engine that ran.
    pub engine: Engine,
    /// The estimated chance that the best rendering is good, where the engine gives one.
    pub confidence: Option<f32>,
    /// Distinct renderings, best first. Never empty.
    pub renderings: Vec<Rendering>,
}

/// One way to say a sentence in the target language.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Rendering {
    /// The sentence as a person would type it.
    pub text: String,
    /// Its words, with spans into `text`.
    pub words: Vec<Word>,
    /// Which source word became which target word.
    pub links: Alignment,
    /// The phrases, in target order.
    pub phrases: Vec<PhrasePair>,
    /// Each feature's part in `score`.
    pub features: Vec<FeatureScore>,
    /// The weighted sum of the features.
    pub score: f32,
    /// What proposed this rendering.
    pub origin: Origin,
    /// The real sentences that it was built from.
    pub examples: Vec<ExampleUse>,
}

/// A source or target word.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Word {
    /// The spelling that the models see.
    pub form: String,
    /// Where it is in its sentence.
    pub span: Span,
}
