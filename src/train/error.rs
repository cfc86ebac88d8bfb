//! What can stop a training run.

use crate::pack::PackError;

/// Training could not start or finish.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum TrainError {
    /// The recipe cannot be read, or asks for something impossible.
    #[error("the recipe is wrong: {0}")]
    Recipe(String),
    /// A language code cannot be part of a file name.
    #[error("{0:?} is not a language code. Use lower-case letters, such as ja, en or yue")]
    Language(String),
    /// Source and target have the same code.
    #[error("both languages are {0:?}. Give each side a code of its own")]
    SameLanguage(String),
    /// No sentence pair has words on both sides.
    #[error("the corpus has no sentence pair with words on both sides. Check its format and its columns")]
    EmptyCorpus,
    /// Pruning cannot bring the model within its budget.
    #[error("pruned as far as it can be, the model still takes {:.3} MB. Raise --max-size to that", (*least as f64 / 1e3).ceil() / 1e3)]
    TooLarge {
        /// The least that it takes, in bytes.
        least: u64,
    },
    /// Counts could not be kept on disk.
    #[error(transparent)]
    Spill(#[from] crate::spill::SpillError),
    /// The trained model does not load.
    #[error(transparent)]
    Translate(#[from] crate::translator::TranslateError),
    /// A part could not be read or written.
    #[error(transparent)]
    Pack(#[from] PackError),
}
