//! A small Transformer (Vaswani and others 2017, section 3) that translates both ways.

mod math;
mod shape;
mod subwords;
#[cfg(not(target_arch = "wasm32"))]
pub mod train;

pub use shape::Shape;
