//! Taiyaku (対訳): a small translator that explains itself, and the trainers of its models.
//!
//! Start at [`translator`]. Modules are listed in the order that text flows through them, and each
//! imports only from those before it. `docs/architecture.md` gives the whole picture.

pub mod pack;
#[cfg(not(target_arch = "wasm32"))]
pub mod spill;

pub mod text;

pub mod syntax;

pub mod lexicon;

pub mod cluster;
pub mod lm;

pub mod align;

pub mod phrase;
pub mod reorder;

pub mod example;

pub mod neural;

pub mod decode;

pub mod metrics;
#[cfg(not(target_arch = "wasm32"))]
pub mod tune;

pub mod hybrid;

pub mod translator;

pub mod document;
pub mod formats;
#[cfg(not(target_arch = "wasm32"))]
pub mod train;

#[cfg(not(target_arch = "wasm32"))]
pub mod experiments;

#[cfg(target_arch = "wasm32")]
mod web;
