//! Trains the weights of a log-linear model on n-best lists. It knows no decoder.
//!
//! [`tune`] alternates decoding and optimising. To rerank fixed lists, fill a [`Pool`] and call
//! [`Tuner::optimise`] once. Results do not depend on the number of threads.

mod expected_bleu;
mod geometry;
mod lbfgs;
mod max_entropy;
mod mert;
mod pool;
mod rounds;

pub use max_entropy::{gis, log_posterior};
pub use pool::{Candidate, Pool};
pub use rounds::{Round, Tuned, Tuner, tune};
