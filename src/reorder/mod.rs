//! Reordering models.

mod pattern;

pub use pattern::Pattern;
