//! Loops over floats, several at a time.
//!
//! Natively they are plain loops, which the compiler vectorises. It does not when it optimises for size, as it
//! does the wasm module, so there they are spelt out in SIMD. Both give the same bits. In wasm, a slice's
//! length must be a multiple of 4.

#[cfg(not(target_feature = "simd128"))]
mod plain;
#[cfg(target_feature = "simd128")]
mod simd128;

#[cfg(not(target_feature = "simd128"))]
pub use plain::*;
#[cfg(target_feature = "simd128")]
pub use simd128::*;

/// A sum is taken as this many, which are then added in order.
const LANES: usize = 16;

macro_rules! operators {
    ($($operator:ident $method:ident $inner:path;)*) => {$(
        impl<T: Into<Wide>> std::ops::$operator<T> for Wide {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: T) -> Self {
                Self($inner(self.0, other.into().0))
            }
        }
    )*};
}
use operators;
