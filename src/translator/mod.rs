//! The public front: text in, translation with its evidence out.
//!
//! ```no_run
//! use taiyaku::{pack::Store, translator::{Options, Translator}};
//!
//! let store = Store::open("models".as_ref())?;
//! let translator = Translator::load(&store, "ja", "en")?;
//! println!("{}", translator.translate("駅はどこですか。", &Options::default())?.text);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod engines;
mod error;
mod evidence;
mod examples;
mod explore;
mod hybrid;
mod input;
mod load;
mod options;
mod personal;
mod text;

use std::sync::Arc;

pub use error::TranslateError;
pub use evidence::{Engine, Rendering, SentenceTranslation, Translation, Word};
pub use explore::Alternative;
pub use input::Input;
pub use load::Parts;
pub use options::{Choice, Options};
pub use text::Sentence;

use crate::decode::Decoder;
pub use crate::decode::{FeatureScore, PhrasePair};
pub use crate::example::UsedExample as ExampleUse;
use crate::example::{ExampleEngine, PairAligner, memory::Memory};
use crate::hybrid::Hybrid;
use crate::lexicon::{Glossary, Lexicon};
use crate::text::Language;

/// Translates in one direction. It can be shared between threads.
pub struct Translator {
    source: Arc<dyn Language>,
    target: Arc<dyn Language>,
    decoder: Decoder,
    lexicon: Lexicon,
    glossary: Glossary,
    memory: Memory,
    examples: Option<ExampleEngine>,
    /// Turns remembered pairs into examples.
    node_aligner: Option<PairAligner>,
    /// The one engine that was asked for at loading, if any.
    only: Option<Engine>,
    hybrid: Option<Hybrid>,
}

impl Translator {
    /// The language translated from.
    pub fn source_language(&self) -> &Arc<dyn Language> {
        &self.source
    }

    /// The language translated into.
    pub fn target_language(&self) -> &Arc<dyn Language> {
        &self.target
    }

    /// The phrase engine.
    pub fn decoder(&self) -> &Decoder {
        &self.decoder
    }

    /// The dictionary and the rules for names and numbers.
    pub fn lexicon(&self) -> &Lexicon {
        &self.lexicon
    }
}
