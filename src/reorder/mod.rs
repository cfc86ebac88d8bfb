//! Reordering models: which part of the source is translated next.
//!
//! [`patterns`] looks at consecutive phrases. [`word_order`] reads the whole source sentence.

mod pattern;
pub mod patterns;
pub mod word_order;

pub use pattern::Pattern;
