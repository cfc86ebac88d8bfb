//! Matrix products with AVX-512 BF16, which has twice the throughput of 32-bit floats.
//!
//! The instruction multiplies pairs of 16-bit floats and sums in 32 bits, so operands are packed
//! with two neighbours along the summed dimension in each 32-bit cell.

use std::arch::x86_64::{
    __m512, __m512bh, __m512i, _mm512_add_ps, _mm512_cvtne2ps_pbh, _mm512_dpbf16_ps, _mm512_loadu_ps,
    _mm512_permutexvar_epi16, _mm512_set1_ps, _mm512_setzero_ps, _mm512_storeu_ps,
};
use std::mem::transmute;

use super::matrix::Matrix;

const PANEL: usize = 32;
const TILE_ROWS: usize = 8;
/// Cells of the left operand that are kept in the second-level cache while the panels pass by.
const BLOCK_CELLS: usize = 48 * 1024;

pub fn is_available() -> bool {
    is_x86_feature_detected!("avx512bf16") && is_x86_feature_detected!("avx512bw")
}

/// Packs `matrix` as panels of 32 columns, one to a row of the result, pairing neighbouring rows.
#[target_feature(enable = "avx512bf16,avx512bw")]
pub fn pack_panels(matrix: &Matrix) -> Matrix {
    assert!(matrix.columns.is_multiple_of(PANEL));
    let pairs = matrix.rows.div_ceil(2);
    let mut packed = Matrix::scratch(matrix.columns / PANEL, pairs * PANEL);
    let order: [u16; 32] = std::array::from_fn(|at| (at / 2 + at % 2 * 16) as u16);
    let zeros = Matrix::zeros(1, matrix.columns);
    for pair in 0..pairs {
        let even = matrix.row(2 * pair);
        let odd = if 2 * pair + 1 < matrix.rows { matrix.row(2 * pair + 1) } else { &zeros };
        for column in (0..matrix.columns).step_by(16) {
            let cells = &mut packed.row_mut(column / PANEL)[pair * PANEL + column % PANEL..][..16];
            // SAFETY: 16 floats are left in each slice, and the vector types are all 64 plain bytes.
            unsafe {
                let halves = _mm512_cvtne2ps_pbh(
                    _mm512_loadu_ps(odd.as_ptr().add(column)),
                    _mm512_loadu_ps(even.as_ptr().add(column)),
                );
                let paired = _mm512_permutexvar_epi16(
                    transmute::<[u16; 32], __m512i>(order),
                    transmute::<__m512bh, __m512i>(halves),
                );
                _mm512_storeu_ps(cells.as_mut_ptr(), transmute::<__m512i, __m512>(paired));
            }
        }
    }
    packed
}

/// Packs `matrix` row by row, pairing neighbouring columns. Rows are added to fill the last tile.
#[target_feature(enable = "avx512bf16,avx512bw")]
fn pack_rows(matrix: &Matrix) -> Matrix {
    assert!(matrix.columns.is_multiple_of(PANEL));
    let mut packed = Matrix::scratch(matrix.rows.next_multiple_of(TILE_ROWS), matrix.columns / 2);
    for (cells, values) in packed.as_chunks_mut::<16>().0.iter_mut().zip(matrix.as_chunks::<32>().0) {
        // SAFETY: the chunks have the sizes read and written, and the vector types are all 64 plain bytes.
        unsafe {
            let pairs = _mm512_cvtne2ps_pbh(_mm512_loadu_ps(values.as_ptr().add(16)), _mm512_loadu_ps(values.as_ptr()));
            _mm512_storeu_ps(cells.as_mut_ptr(), transmute::<__m512bh, __m512>(pairs));
        }
    }
    packed
}

/// Writes or adds `left * right` to `out`, transposing `left` first if asked. `right` is in panels.
#[target_feature(enable = "avx512bf16,avx512bw")]
pub fn multiply(out: &mut Matrix, add: bool, left: &Matrix, transpose: bool, right: &Matrix) {
    let (rows, depth) = if transpose { (left.columns, left.rows) } else { (left.rows, left.columns) };
    let pairs = depth.div_ceil(2);
    assert_eq!((out.rows, out.columns, pairs * PANEL), (rows, right.rows * PANEL, right.columns));
    let left = if transpose { pack_panels(left) } else { pack_rows(left) };
    let block = (BLOCK_CELLS / pairs.max(1)).max(1).next_multiple_of(PANEL);
    for first in (0..rows).step_by(block) {
        for panel in 0..right.rows {
            for row in (first..rows.min(first + block)).step_by(TILE_ROWS) {
                let sums = if transpose {
                    tile(&left.row(row / PANEL)[row % PANEL..], 1, PANEL, right.row(panel))
                } else {
                    tile(&left[row * pairs..], pairs, 1, right.row(panel))
                };
                for (offset, sums) in sums.into_iter().enumerate().take(rows - row) {
                    let cells = out.row_mut(row + offset)[panel * PANEL..][..PANEL].as_chunks_mut::<16>().0;
                    for (cells, sum) in cells.iter_mut().zip(sums) {
                        // SAFETY: a chunk is 16 floats.
                        unsafe {
                            let sum = if add { _mm512_add_ps(sum, _mm512_loadu_ps(cells.as_ptr())) } else { sum };
                            _mm512_storeu_ps(cells.as_mut_ptr(), sum);
                        }
                    }
                }
            }
        }
    }
}

/// Eight rows of the left operand times one panel, summed in registers.
#[inline]
#[target_feature(enable = "avx512bf16,avx512bw")]
fn tile(left: &[f32], row_stride: usize, pair_stride: usize, panel: &[f32]) -> [[__m512; 2]; TILE_ROWS] {
    let panel = panel.as_chunks::<PANEL>().0;
    assert!((TILE_ROWS - 1) * row_stride + (panel.len() - 1) * pair_stride < left.len());
    let mut sums = [[_mm512_setzero_ps(); 2]; TILE_ROWS];
    for (pair, cells) in panel.iter().enumerate() {
        // SAFETY: the assertion bounds every index into `left`; the vector types are all 64 plain bytes.
        unsafe {
            let [low, high] = transmute::<[f32; PANEL], [__m512bh; 2]>(*cells);
            for (row, sums) in sums.iter_mut().enumerate() {
                let cell = *left.get_unchecked(row * row_stride + pair * pair_stride);
                let factor = transmute::<__m512, __m512bh>(_mm512_set1_ps(cell));
                sums[0] = _mm512_dpbf16_ps(sums[0], factor, low);
                sums[1] = _mm512_dpbf16_ps(sums[1], factor, high);
            }
        }
    }
    sums
}
