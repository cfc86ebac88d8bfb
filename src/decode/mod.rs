//! The phrase engine: a log-linear model (Och and Ney 2002, section 1.2) and a beam search over it.
//!
//! A sentence's options are gathered, scored by the features, and arranged by the search,
//! whose graph gives the n-best lists. [`Decoder`] ties these to a trained model.

mod candidate;
mod decoder;
mod feature;
mod features;
mod future_costs;
mod guards;
mod model;
mod nbest;
mod options;
mod pieces;
mod ranked;
mod search;
#[cfg(test)]
mod tests;

pub use candidate::{Candidate, FeatureScore, PhrasePair};
pub use decoder::{Decoder, Request};
pub use model::{ClassLanguageModel, FeatureModels, SearchSettings, VerbGroups, Weights};
