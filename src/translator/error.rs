//! Why a translation could not be made.

use super::Engine;
use crate::pack::PackError;

/// A translator could not be loaded, or cannot do what was asked.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum TranslateError {
    /// The models do not translate in this direction.
    #[error(
        "these models do not translate {from} to {to}; they have {available}. Train that direction with `taiyaku train`, or name other models"
    )]
    NoDirection {
        /// The source language asked for.
        from: String,
        /// The target language asked for.
        to: String,
        /// The directions there are.
        available: String,
    },
    /// The models lack a part that this engine needs.
    #[error("the {0} engine is not available: {remedy}", remedy = .0.remedy())]
    NoEngine(Engine),
    /// A part is missing or damaged.
    #[error(transparent)]
    Pack(#[from] PackError),
}

impl Engine {
    fn remedy(self) -> &'static str {
        match self {
            Self::Hybrid => "these models have no neural part. Train one, or use the phrase engine",
            Self::Phrase => "its parts were not loaded. Load the model again",
            Self::Example => "it needs the parsers and the example base. Build them, or use another engine",
        }
    }
}

impl std::fmt::Display for Engine {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(match self {
            Self::Hybrid => "hybrid",
            Self::Phrase => "phrase",
            Self::Example => "example",
        })
    }
}
