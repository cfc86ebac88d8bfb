//! The kernel for wasm.

use std::arch::wasm32::{f32x4_convert_i32x4, i16x8_load_extend_i8x8, i32x4_add, i32x4_dot_i16x8, i32x4_splat, v128};

impl super::Lanes for [v128; 2] {
    type Weights = Self;

    #[inline(always)]
    fn zero() -> Self {
        [i32x4_splat(0); 2]
    }

    #[inline(always)]
    fn widen(weights: &[i8; 16]) -> Self {
        // SAFETY: each load reads eight of the 16 bytes.
        unsafe { [i16x8_load_extend_i8x8(weights.as_ptr()), i16x8_load_extend_i8x8(weights.as_ptr().add(8))] }
    }

    #[inline(always)]
    fn add_products(self, weights: Self, inputs: &[i16; 2]) -> Self {
        let inputs = i32x4_splat(bytemuck::cast(*inputs));
        [
            i32x4_add(self[0], i32x4_dot_i16x8(weights[0], inputs)),
            i32x4_add(self[1], i32x4_dot_i16x8(weights[1], inputs)),
        ]
    }

    #[inline(always)]
    fn rounded(self) -> [f32; 8] {
        // SAFETY: both are 32 plain bytes.
        unsafe { std::mem::transmute([f32x4_convert_i32x4(self[0]), f32x4_convert_i32x4(self[1])]) }
    }
}
