//! Example-based translation over dependency trees (Nakazawa, Yu, Kawahara and Kurohashi 2006).
//!
//! A [`PairAligner`] finds which nodes of a sentence pair translate each other, an [`ExampleBase`]
//! holds such pairs, and an [`ExampleEngine`] covers the tree of an input with pieces of them.
//! Section numbers in this module are the paper's. `docs/examples.md` lists where it departs from it.

mod analysis;
mod base;
mod candidate;
mod correspond;
mod engine;
pub mod memory;
mod options;
mod search;
mod similar;

pub use analysis::Role;
pub use base::ExampleBase;
pub use candidate::{Attachment, Candidate, Piece, UsedExample};
pub use correspond::{AlignedPair, Evidence, NodeCorrespondence, NodeTree, PairAligner, PairView, TreeNode};
pub use engine::ExampleEngine;
pub use options::{Methods, Options, Selection};
pub use search::FEATURES;
pub use similar::Similar;
