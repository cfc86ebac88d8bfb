//! The public front: text in, translation with its evidence out.

mod evidence;

pub use evidence::{Engine, ExampleUse, FeatureScore, PhrasePair, Rendering, SentenceTranslation, Translation, Word};
