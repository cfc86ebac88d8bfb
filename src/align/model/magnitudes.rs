//! Probabilities in a byte each.

use serde::{Deserialize, Serialize};

use crate::pack::QuantisedFloats;

/// Numbers above 0 and up to 1, stored by their logarithms.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Magnitudes(QuantisedFloats);

impl Magnitudes {
    #[cfg(not(target_arch = "wasm32"))]
    pub fn new(values: impl IntoIterator<Item = f32>) -> Self {
        Self(QuantisedFloats::new(&values.into_iter().map(|value| libm::logf(value.max(1e-9))).collect::<Vec<_>>(), 6))
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    #[inline]
    pub fn log(&self, index: usize) -> f32 {
        self.0.get(index).clamp(-25.0, 0.0)
    }

    #[inline]
    pub fn get(&self, index: usize) -> f32 {
        libm::expf(self.log(index))
    }
}
