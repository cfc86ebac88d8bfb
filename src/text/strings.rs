//! Many short strings in one allocation.

use serde::{Deserialize, Serialize};

use crate::pack::Offsets;

/// A read-only list of strings that loads without a pass of allocations.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct StringList {
    text: String,
    bounds: Offsets,
}

impl StringList {
    #[cfg(not(target_arch = "wasm32"))]
    pub fn new(strings: &[&str]) -> Self {
        Self { text: strings.concat(), bounds: Offsets::from_lengths(strings.iter().map(|string| string.len())) }
    }

    pub fn len(&self) -> usize {
        self.bounds.len()
    }

    pub fn get(&self, index: usize) -> &str {
        &self.text[self.bounds.range(index)]
    }

    pub fn is_valid(&self) -> bool {
        self.bounds.ranges().all(|range| self.text.is_char_boundary(range.end))
    }
}
