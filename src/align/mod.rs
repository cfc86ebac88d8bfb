//! Word alignment.
//!
//! [`train`] learns from a corpus which words translate which, and links the words of its pairs.
//! Links always run from source to target position, whichever direction's model found them.

mod aligner;
mod links;
mod model;
pub mod phrases;
mod settings;
mod symmetrize;
#[cfg(not(target_arch = "wasm32"))]
mod training;

pub use aligner::{Aligner, AlignmentModel};
pub use links::{Alignment, BadLink, Link};
pub use model::{Hint, Links, WordProbabilities, WordTable};
pub use settings::Settings;
pub use symmetrize::{Heuristic, symmetrize};
#[cfg(not(target_arch = "wasm32"))]
pub use training::{Progress, Trained, train, train_with_hints};
