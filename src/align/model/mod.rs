//! The statistical models, as they apply to one sentence pair.
//!
//! Each direction explains every *produced* word by one *given* word or by none. Whatever exists once
//! for each direction is an array of two: in direction 0 the source is given, in direction 1 the target.
//! Whatever exists once for each side is too, source first, so direction `d` is given side `d`.

mod fertility;
mod grid;
mod hmm;
mod inference;
mod jumps;
mod magnitudes;
mod sampler;
mod stem;
mod table;

pub use inference::{Hint, Links};
pub(super) use inference::{Inference, Ordering};
pub(super) use stem::stem;
pub(super) use table::Entry;
pub use table::{WordProbabilities, WordTable};
#[cfg(not(target_arch = "wasm32"))]
pub(super) use {
    grid::Grid,
    inference::{OrderingCounts, Stage},
    jumps::MAX_CLASSES,
    table::{Level, TableSide},
};
