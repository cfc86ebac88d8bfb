//! Integer matrix products for inference: wasm SIMD, AVX-512, AVX2, NEON or plain code, all with one result.
//!
//! Weights lie in panels of 16 outputs. A panel has, for each pair of inputs, each output's two weights.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
#[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
mod neon;
#[cfg(target_feature = "simd128")]
mod simd128;

#[cfg(target_arch = "x86_64")]
use super::instructions::Instructions;

/// The outputs in a panel.
pub const PANEL: usize = 16;

/// Eight sums side by side.
trait Lanes: Copy {
    type Weights: Copy;

    fn zero() -> Self;
    fn widen(weights: &[i8; 16]) -> Self::Weights;
    /// Adds each lane's two weights times the two `inputs`.
    fn add_products(self, weights: Self::Weights, inputs: &[i16; 2]) -> Self;
    fn rounded(self) -> [f32; 8];
}

/// Multiplies rows of `depth` inputs by the weights. `outputs` gets the rows' sums, which are rounded to floats.
pub fn multiply(weights: &[i8], inputs: &[i16], depth: usize, outputs: &mut [f32]) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: the processor has the instructions that were chosen.
    match Instructions::chosen() {
        Instructions::Avx512 => return unsafe { avx512::multiply(weights, inputs, depth, outputs) },
        Instructions::Avx2 => return unsafe { avx2::multiply(weights, inputs, depth, outputs) },
        Instructions::Plain => {}
    }
    multiply_in::<Baseline, BASELINE_ROWS>(weights, inputs, depth, outputs);
}

/// Repeats `$body` for each `$index` below `$count`, which is at most 4. The wasm module is optimised for size,
/// where a loop would not be unrolled, and sums that are indexed by a variable cannot stay in registers.
macro_rules! unrolled {
    ($index:ident < $count:expr, $body:block) => {
        unrolled!($index < $count, $body, 0 1 2 3)
    };
    ($index:ident < $count:expr, $body:block, $($value:literal)*) => {$(
        let $index: usize = $value;
        if $index < $count $body
    )*};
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
    let (mut rows, mut sums) = ([&[][..]; 4], [[L::zero(); 2]; 4]);
    unrolled!(row < ROWS, {
        rows[row] = &inputs.as_chunks::<2>().0[row * panel.len()..][..panel.len()];
    });
    for (pair, [low, high]) in panel.iter().enumerate() {
        let (low, high) = (L::widen(low), L::widen(high));
        unrolled!(row < ROWS, {
            let inputs = &rows[row][pair];
            sums[row] = [sums[row][0].add_products(low, inputs), sums[row][1].add_products(high, inputs)];
        });
    }
    unrolled!(row < ROWS, {
        let outputs = outputs[row * width..][..PANEL].as_chunks_mut().0;
        [outputs[0], outputs[1]] = [sums[row][0].rounded(), sums[row][1].rounded()];
    });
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

    fn rounded(self) -> [f32; 8] {
        self.map(|sum| sum as f32)
    }
}

#[cfg(not(any(target_feature = "simd128", all(target_arch = "aarch64", target_feature = "neon"))))]
type Baseline = [i32; 8];
#[cfg(target_feature = "simd128")]
type Baseline = [std::arch::wasm32::v128; 2];
#[cfg(all(target_arch = "aarch64", target_feature = "neon"))]
type Baseline = [std::arch::aarch64::int32x4_t; 2];
/// As many rows as keep their sums in registers.
const BASELINE_ROWS: usize = if cfg!(target_arch = "aarch64") { 4 } else { 3 };

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_fast_kernels_give_exactly_the_plain_one_s_sums() {
        let random = &mut fastrand::Rng::with_seed(1);
        let weights: Vec<_> = (0..64 * 32).map(|_| random.i8(..)).collect();
        for rows in 1..=19 {
            let inputs: Vec<_> = (0..64 * rows).map(|_| random.i16(-2047..=2047)).collect();
            let (mut fast, mut plain) = (vec![0.0; 32 * rows], vec![1.0; 32 * rows]);
            multiply(&weights, &inputs, 64, &mut fast);
            multiply_in::<[i32; 8], 2>(&weights, &inputs, 64, &mut plain);
            assert_eq!(fast, plain);
            #[cfg(target_arch = "x86_64")]
            if is_x86_feature_detected!("avx2") {
                fast.fill(0.0);
                // SAFETY: the feature was just detected.
                unsafe { avx2::multiply(&weights, &inputs, 64, &mut fast) };
                assert_eq!(fast, plain);
            }
        }
    }
}
