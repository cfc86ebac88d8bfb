//! The kernel for x86 processors with AVX-512 VNNI, where one instruction adds a whole panel's products.

use std::arch::x86_64::{
    __m512i, _mm512_cvtepi8_epi16, _mm512_cvtepi32_ps, _mm512_dpwssd_epi32, _mm512_set1_epi32, _mm512_setzero_si512,
};

use super::PANEL;

/// The number of outputs must be a multiple of two panels, as `ALIGNMENT` makes it.
#[target_feature(enable = "avx512bw,avx512vnni")]
pub fn multiply(weights: &[i8], inputs: &[i16], depth: usize, outputs: &mut [f32]) {
    let (rows, width) = (inputs.len() / depth, weights.len() / depth);
    for (index, panels) in weights.chunks_exact(2 * PANEL * depth).enumerate() {
        let mut row = 0;
        while row < rows {
            let (inputs, outputs) = (&inputs[row * depth..], &mut outputs[row * width + index * 2 * PANEL..]);
            row += match rows - row {
                1 => tile::<1>(panels, inputs, outputs, width),
                2 => tile::<2>(panels, inputs, outputs, width),
                3 => tile::<3>(panels, inputs, outputs, width),
                4 => tile::<4>(panels, inputs, outputs, width),
                5 | 9 | 10 => tile::<5>(panels, inputs, outputs, width),
                6 | 11 | 12 => tile::<6>(panels, inputs, outputs, width),
                7 => tile::<7>(panels, inputs, outputs, width),
                _ => tile::<8>(panels, inputs, outputs, width),
            };
        }
    }
}

/// Multiplies the first `ROWS` rows by two panels, and returns `ROWS`.
#[inline]
#[target_feature(enable = "avx512bw,avx512vnni")]
fn tile<const ROWS: usize>(panels: &[i8], inputs: &[i16], outputs: &mut [f32], width: usize) -> usize {
    let panels = panels.as_chunks::<{ 2 * PANEL }>().0;
    let pairs = panels.len() / 2;
    let (first, second) = (&panels[..pairs], &panels[pairs..][..pairs]);
    let mut rows = [&[][..]; ROWS];
    for (index, row) in rows.iter_mut().enumerate() {
        *row = &inputs.as_chunks::<2>().0[index * pairs..][..pairs];
    }
    let mut sums = [[_mm512_setzero_si512(); 2]; ROWS];
    for pair in 0..pairs {
        let weights = [widen(first[pair]), widen(second[pair])];
        for row in 0..ROWS {
            let (inputs, [low, high]) = (_mm512_set1_epi32(bytemuck::cast(rows[row][pair])), sums[row]);
            sums[row] = [_mm512_dpwssd_epi32(low, weights[0], inputs), _mm512_dpwssd_epi32(high, weights[1], inputs)];
        }
    }
    for (row, [low, high]) in sums.into_iter().enumerate() {
        // SAFETY: both are 128 plain bytes.
        let floats: [f32; 2 * PANEL] =
            unsafe { std::mem::transmute([_mm512_cvtepi32_ps(low), _mm512_cvtepi32_ps(high)]) };
        outputs[row * width..][..2 * PANEL].copy_from_slice(&floats);
    }
    ROWS
}

#[inline]
#[target_feature(enable = "avx512bw")]
fn widen(weights: [i8; 2 * PANEL]) -> __m512i {
    _mm512_cvtepi8_epi16(bytemuck::cast(weights))
}
