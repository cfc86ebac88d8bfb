//! The example-based engine.

pub mod memory;
