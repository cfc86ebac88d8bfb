//! The kernel for 64-bit Arm processors.

use std::arch::aarch64::{
    int16x8_t, int32x4_t, vdupq_n_s32, vget_low_s16, vld2_s8, vmlal_high_n_s16, vmlal_n_s16, vmovl_s8,
};

impl super::Lanes for [int32x4_t; 2] {
    /// The lanes' first weights, and their second.
    type Weights = [int16x8_t; 2];

    #[inline(always)]
    fn zero() -> Self {
        // SAFETY: NEON is part of the target.
        unsafe { [vdupq_n_s32(0); 2] }
    }

    #[inline(always)]
    fn widen(weights: &[i8; 16]) -> Self::Weights {
        // SAFETY: NEON is part of the target, and 16 bytes are read.
        unsafe {
            let apart = vld2_s8(weights.as_ptr());
            [vmovl_s8(apart.0), vmovl_s8(apart.1)]
        }
    }

    #[inline(always)]
    fn add_products(self, [first, second]: Self::Weights, inputs: &[i16; 2]) -> Self {
        // SAFETY: NEON is part of the target.
        unsafe {
            [
                vmlal_n_s16(vmlal_n_s16(self[0], vget_low_s16(first), inputs[0]), vget_low_s16(second), inputs[1]),
                vmlal_high_n_s16(vmlal_high_n_s16(self[1], first, inputs[0]), second, inputs[1]),
            ]
        }
    }

    #[inline(always)]
    fn rounded(self) -> [f32; 8] {
        // SAFETY: both are 32 plain bytes.
        unsafe { std::mem::transmute::<Self, [i32; 8]>(self) }.rounded()
    }
}
