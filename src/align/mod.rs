//! Word alignment.

mod links;

pub use links::{Alignment, Link};
