//! Integer matrix products for inference: wasm SIMD, AVX2, NEON or plain code, all with the same result.
//!
//! Weights lie in panels of 16 outputs. A panel has, for each pair of inputs, each output's two weights.

/// The outputs in a panel.
pub const PANEL: usize = 16;

/// Eight sums side by side.
trait Lanes: Copy {
    type Weights: Copy;

    fn zero() -> Self;
    fn widen(weights: &[i8; 16]) -> Self::Weights;
    /// Adds each lane's two weights times the two `inputs`.
    fn add_products(self, weights: Self::Weights, inputs: &[i16; 2]) -> Self;
    fn sums(self) -> [i32; 8];
}

/// Multiplies rows of `depth` inputs by the weights. `outputs` gets the rows' sums, which are rounded to floats.
pub fn multiply(weights: &[i8], inputs: &[i16], depth: usize, outputs: &mut [f32]) {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        // SAFETY: the feature was just detected.
        return unsafe { avx2::multiply(weights, inputs, depth, outputs) };
    }
    multiply_in::<Baseline, BASELINE_ROWS>(weights, inputs, depth, outputs);
}

#[inline(always)]
fn multiply_in<L: Lanes, const ROWS: usize>(weights: &[i8], inputs: &[i16], depth: usize, outputs: &mut [f32]) {
    let (rows, width) = (inputs.len() / depth, weights.len() / depth);
    for (index, panel) in weights.chunks_exact(PANEL * depth).enumerate() {
        let mut row = 0;
        while row < rows {
            let (inputs, outputs) = (&inputs[row * depth..], &mut outputs[row * width + index * PANEL..]);
            row += match rows - row {
                1 => tile::<L, 1>(panel, inputs, outputs, width),
                left if left < ROWS => tile::<L, 2>(panel, inputs, outputs, width),
                _ => tile::<L, ROWS>(panel, inputs, outputs, width),
            };
        }
    }
}

/// Multiplies the first `ROWS` rows by one panel, and returns `ROWS`.
#[inline(always)]
fn tile<L: Lanes, const ROWS: usize>(panel: &[i8], inputs: &[i16], outputs: &mut [f32], width: usize) -> usize {
    let panel = panel.as_chunks::<16>().0.as_chunks::<2>().0;
    let mut rows = [&[][..]; ROWS];
    for (index, row) in rows.iter_mut().enumerate() {
        *row = &inputs.as_chunks::<2>().0[index * panel.len()..][..panel.len()];
    }
    let mut sums = [[L::zero(); 2]; ROWS];
    for (pair, [low, high]) in panel.iter().enumerate() {
        let (low, high) = (L::widen(low), L::widen(high));
        for row in 0..ROWS {
            sums[row] =
                [sums[row][0].add_products(low, &rows[row][pair]), sums[row][1].add_products(high, &rows[row][pair])];
        }
    }
    for (row, [low, high]) in sums.into_iter().enumerate() {
        for (output, &sum) in outputs[row * width..][..PANEL].iter_mut().zip([low.sums(), high.sums()].as_flattened()) {
            *output = sum as f32;
        }
    }
    ROWS
}

impl Lanes for [i32; 8] {
    type Weights = [i8; 16];

    fn zero() -> Self {
        [0; 8]
    }

    fn widen(weights: &[i8; 16]) -> Self::Weights {
        *weights
    }

    #[inline(always)]
    fn add_products(self, weights: Self::Weights, inputs: &[i16; 2]) -> Self {
        let product = |lane: usize, input: usize| i32::from(weights[2 * lane + input]) * i32::from(inputs[input]);
        std::array::from_fn(|lane| self[lane] + product(lane, 0) + product(lane, 1))
    }

    fn sums(self) -> [i32; 8] {
        self
    }
}

#[cfg(not(any(target_feature = "simd128", all(target_arch = "aarch64", target_feature = "neon"))))]
type Baseline = [i32; 8];
#[cfg(target_feature = "simd128")]
type Baseline = [std::arch::wasm32::v128; 2];
#[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
type Baseline = [std::arch::aarch64::int32x4_t; 2];
/// As many rows as keep their sums in registers.
const BASELINE_ROWS: usize = if cfg!(target_arch = "aarch64") { 4 } else { 2 };

#[cfg(target_arch = "x86_64")]
mod avx2 {
    use std::arch::x86_64::{
        __m256i, _mm_loadu_si128, _mm256_add_epi32, _mm256_cvtepi8_epi16, _mm256_madd_epi16, _mm256_set1_epi32,
    };

    /// Used only within [`multiply`], where AVX2 is known to be there.
    #[derive(Clone, Copy)]
    struct Vector(__m256i);

    #[target_feature(enable = "avx2")]
    pub fn multiply(weights: &[i8], inputs: &[i16], depth: usize, outputs: &mut [f32]) {
        super::multiply_in::<Vector, 4>(weights, inputs, depth, outputs);
    }

    impl super::Lanes for Vector {
        type Weights = __m256i;

        #[inline(always)]
        fn zero() -> Self {
            Self(bytemuck::Zeroable::zeroed())
        }

        #[inline(always)]
        fn widen(weights: &[i8; 16]) -> __m256i {
            // SAFETY: AVX2 is there, and 16 bytes are read.
            unsafe { _mm256_cvtepi8_epi16(_mm_loadu_si128(weights.as_ptr().cast())) }
        }

        #[inline(always)]
        fn add_products(self, weights: __m256i, inputs: &[i16; 2]) -> Self {
            // SAFETY: AVX2 is there.
            Self(unsafe {
                _mm256_add_epi32(self.0, _mm256_madd_epi16(weights, _mm256_set1_epi32(bytemuck::cast(*inputs))))
            })
        }

        #[inline(always)]
        fn sums(self) -> [i32; 8] {
            bytemuck::cast(self.0)
        }
    }
}

#[cfg(target_feature = "simd128")]
mod simd128 {
    use std::arch::wasm32::{i16x8_load_extend_i8x8, i32x4_add, i32x4_dot_i16x8, i32x4_splat, v128};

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
        fn sums(self) -> [i32; 8] {
            // SAFETY: both are 32 plain bytes.
            unsafe { std::mem::transmute(self) }
        }
    }
}

#[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
mod neon {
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
        fn sums(self) -> [i32; 8] {
            // SAFETY: both are 32 plain bytes.
            unsafe { std::mem::transmute(self) }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_fastest_kernel_gives_exactly_the_plain_one_s_sums() {
        let random = &mut fastrand::Rng::with_seed(1);
        let weights: Vec<_> = (0..64 * 32).map(|_| random.i8(..)).collect();
        for rows in 1..=7 {
            let inputs: Vec<_> = (0..64 * rows).map(|_| random.i16(-2047..=2047)).collect();
            let (mut fast, mut plain) = (vec![0.0; 32 * rows], vec![1.0; 32 * rows]);
            multiply(&weights, &inputs, 64, &mut fast);
            multiply_in::<[i32; 8], 2>(&weights, &inputs, 64, &mut plain);
            assert_eq!(fast, plain);
        }
    }
}
