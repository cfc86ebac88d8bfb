//! Between kana and Latin letters: by rule for Japanese words, by a trained model for foreign ones.

mod model;
mod romanise;
mod similarity;
#[cfg(not(target_arch = "wasm32"))]
mod train;

pub(super) use model::SpellingModel;
pub use romanise::romanise;
pub(super) use romanise::romanise_name;
pub use similarity::sound_similarity;
pub(super) use similarity::{Sounds, THRESHOLD};
