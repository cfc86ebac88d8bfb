//! The statistical models, as they apply to one sentence pair.
//!
//! Each direction explains every *produced* word by one *given* word or by none. Whatever exists once
//! for each direction is an array of two: in direction 0 the source is given, in direction 1 the target.
//! Whatever exists once for each side is too, source first, so direction `d` is given side `d`.

mod grid;
mod hmm;
mod jumps;
mod stem;
mod table;

pub(super) use grid::{Grid, posterior_links};
pub(super) use hmm::Hmm;
pub(super) use jumps::{JumpCounts, Jumps, MAX_CLASSES};
pub(super) use stem::stem;
pub(super) use table::{Level, TableSide};
pub use table::{WordProbabilities, WordTable};
