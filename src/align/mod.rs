//! Word alignment.
//!
//! `train` learns from a corpus which words translate which, and links the words of its pairs. An
//! [`Aligner`] applies the saved model to new pairs. [`Knowledge`] of the two languages can guide the models
//! or repair their links: [`Method`] names the choices, and `Job` runs any of them over a corpus.
//! [`phrases`] aligns phrases rather than words. See `docs/alignment.md`.
//!
//! Links always run from source to target position, whichever direction's model found them.

mod aligner;
#[cfg(not(target_arch = "wasm32"))]
mod corpus;
mod evaluation;
mod links;
mod method;
mod model;
pub mod phrases;
mod repair;
mod settings;
mod symmetrize;
#[cfg(not(target_arch = "wasm32"))]
mod training;

pub use aligner::{Aligner, AlignmentModel};
#[cfg(not(target_arch = "wasm32"))]
pub use corpus::Job;
pub use evaluation::{Evaluation, Reference, Score};
pub use links::{Alignment, BadLink, Link};
pub use method::{Knowledge, Method, UnknownMethod};
pub use model::{Hint, Links, WordProbabilities, WordTable};
pub use repair::Thresholds;
pub use settings::{BadSetting, Settings};
pub use symmetrize::{Heuristic, symmetrize};
#[cfg(not(target_arch = "wasm32"))]
pub use training::{Progress, Trained, parts_within, train, train_with_hints};
