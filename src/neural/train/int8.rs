//! Matrix products with AVX-512 VNNI, which has four times the throughput of 32-bit floats.
//!
//! Each row of the left operand and each column of the right is scaled to signed bytes, four to a
//! cell. The instruction wants one side unsigned, so the left is raised by 128 and the excess taken off.

use std::arch::x86_64::{
    __m512, __m512i, _mm_castsi128_ps, _mm_storeu_ps, _mm512_abs_ps, _mm512_add_epi32, _mm512_add_ps,
    _mm512_castps_si512, _mm512_castsi512_ps, _mm512_cvtepi32_epi8, _mm512_cvtepi32_ps, _mm512_cvtps_epi32,
    _mm512_div_ps, _mm512_dpbusd_epi32, _mm512_max_ps, _mm512_mul_ps, _mm512_or_si512, _mm512_reduce_max_ps,
    _mm512_set1_epi8, _mm512_set1_epi32, _mm512_set1_ps, _mm512_setzero_si512, _mm512_slli_epi32, _mm512_srli_epi32,
    _mm512_sub_epi32, _mm512_xor_si512,
};

use super::matrix::Matrix;

const PANEL: usize = 32;
const TILE_ROWS: usize = 8;
const TINY: f32 = 1e-15;

pub fn is_available() -> bool {
    is_x86_feature_detected!("avx512vnni")
}

/// Packs `matrix` as panels of 32 columns, one to a row of the result. A panel holds its columns'
/// steps, then their starting sums, then a cell of each column for every four rows.
#[target_feature(enable = "avx512f,avx512vnni")]
pub fn pack_panels(matrix: &Matrix, unsigned: bool) -> Matrix {
    assert!(matrix.columns.is_multiple_of(PANEL));
    let quads = matrix.rows.div_ceil(4);
    let mut packed = Matrix::scratch(matrix.columns / PANEL, (2 + quads) * PANEL);
    let (mut factors, zeros) = (Matrix::scratch(1, matrix.columns), Matrix::zeros(1, matrix.columns));
    factors.fill(TINY);
    let factors = vectors_mut(&mut factors);
    for row in 0..matrix.rows {
        for (peak, &values) in factors.iter_mut().zip(vectors(matrix.row(row))) {
            *peak = _mm512_max_ps(*peak, _mm512_abs_ps(values));
        }
    }
    let (cells, stride) = (vectors_mut(&mut packed), 2 * (2 + quads));
    let raise = _mm512_set1_epi8(i8::MIN);
    for (at, factor) in factors.iter_mut().enumerate() {
        cells[at / 2 * stride + at % 2] = _mm512_div_ps(*factor, _mm512_set1_ps(127.0));
        cells[at / 2 * stride + at % 2 + 2] = _mm512_set1_ps(0.0);
        *factor = _mm512_div_ps(_mm512_set1_ps(127.0), *factor);
    }
    for quad in 0..quads {
        let row =
            |offset| vectors(if 4 * quad + offset < matrix.rows { matrix.row(4 * quad + offset) } else { &zeros });
        let rows = [row(0), row(1), row(2), row(3)];
        for (at, &factor) in factors.iter().enumerate() {
            let mut cell = _mm512_setzero_si512();
            for row in rows {
                let bytes = _mm512_cvtps_epi32(_mm512_mul_ps(row[at], factor));
                cell = _mm512_or_si512(_mm512_srli_epi32::<8>(cell), _mm512_slli_epi32::<24>(bytes));
            }
            let first = at / 2 * stride + at % 2;
            if unsigned {
                cell = _mm512_xor_si512(cell, raise);
            } else {
                let excess = _mm512_dpbusd_epi32(_mm512_setzero_si512(), raise, cell);
                cells[first + 2] = _mm512_castsi512_ps(_mm512_sub_epi32(_mm512_castps_si512(cells[first + 2]), excess));
            }
            cells[first + 4 + 2 * quad] = _mm512_castsi512_ps(cell);
        }
    }
    packed
}

/// Packs `matrix` row by row as unsigned bytes, each row after its step. Rows are added to fill the last tile.
#[target_feature(enable = "avx512f,avx512vnni")]
fn pack_rows(matrix: &Matrix) -> Matrix {
    assert!(matrix.columns.is_multiple_of(PANEL));
    let mut packed = Matrix::scratch(matrix.rows.next_multiple_of(TILE_ROWS), 1 + matrix.columns / 4);
    for row in 0..matrix.rows {
        let mut peaks = _mm512_set1_ps(TINY);
        for &values in vectors(matrix.row(row)) {
            peaks = _mm512_max_ps(peaks, _mm512_abs_ps(values));
        }
        packed.row_mut(row)[0] = _mm512_reduce_max_ps(peaks) / 127.0;
    }
    for row in 0..matrix.rows {
        let (step, cells) = packed.row_mut(row).split_at_mut(1);
        let factor = _mm512_set1_ps(1.0 / step[0]);
        for (cells, &values) in cells.as_chunks_mut::<4>().0.iter_mut().zip(vectors(matrix.row(row))) {
            let raised = _mm512_add_epi32(_mm512_cvtps_epi32(_mm512_mul_ps(values, factor)), _mm512_set1_epi32(128));
            // SAFETY: a chunk is four floats.
            unsafe { _mm_storeu_ps(cells.as_mut_ptr(), _mm_castsi128_ps(_mm512_cvtepi32_epi8(raised))) };
        }
    }
    packed
}

/// Writes or adds `left * right` to `out`, transposing `left` first if asked. `right` is in signed panels.
#[target_feature(enable = "avx512f,avx512vnni")]
pub fn multiply(out: &mut Matrix, add: bool, left: &Matrix, transpose: bool, right: &Matrix) {
    let (rows, depth) = if transpose { (left.columns, left.rows) } else { (left.rows, left.columns) };
    assert_eq!((out.rows, out.columns, (2 + depth.div_ceil(4)) * PANEL), (rows, right.rows * PANEL, right.columns));
    let left = if transpose { pack_panels(left, true) } else { pack_rows(left) };
    let (out, stride) = (vectors_mut(out), 2 * right.rows);
    for row in (0..rows).step_by(TILE_ROWS) {
        let (cells, row_stride) = if transpose {
            (&left.row(row / PANEL)[row % PANEL..], 1)
        } else {
            (&left[row * left.columns..], left.columns)
        };
        for panel in 0..right.rows {
            let (steps, panel_cells) = vectors(right.row(panel)).split_at(2);
            let sums = if transpose {
                tile(&cells[2 * PANEL..], 1, PANEL, panel_cells)
            } else {
                tile(&cells[1..], row_stride, 1, panel_cells)
            };
            for offset in 0..TILE_ROWS.min(rows - row) {
                let step = _mm512_set1_ps(cells[offset * row_stride]);
                for half in 0..2 {
                    let sum = _mm512_mul_ps(_mm512_cvtepi32_ps(sums[offset][half]), _mm512_mul_ps(step, steps[half]));
                    let out = &mut out[(row + offset) * stride + 2 * panel + half];
                    *out = if add { _mm512_add_ps(sum, *out) } else { sum };
                }
            }
        }
    }
}

/// Eight rows of the left operand times one panel, summed in registers.
#[inline]
#[target_feature(enable = "avx512f,avx512vnni")]
fn tile(left: &[f32], row_stride: usize, quad_stride: usize, panel: &[__m512]) -> [[__m512i; 2]; TILE_ROWS] {
    let integers = |cells: &[__m512; 2]| [_mm512_castps_si512(cells[0]), _mm512_castps_si512(cells[1])];
    let (start, quads) = panel.as_chunks::<2>().0.split_first().expect("a panel begins with its starting sums");
    assert!((TILE_ROWS - 1) * row_stride + (quads.len() - 1) * quad_stride < left.len());
    let mut sums = [integers(start); TILE_ROWS];
    for (quad, cells) in quads.iter().enumerate() {
        let [low, high] = integers(cells);
        for (row, sums) in sums.iter_mut().enumerate() {
            // SAFETY: the assertion bounds every index into `left`.
            let cell = unsafe { *left.get_unchecked(row * row_stride + quad * quad_stride) };
            let factor = _mm512_castps_si512(_mm512_set1_ps(cell));
            *sums = [_mm512_dpbusd_epi32(sums[0], factor, low), _mm512_dpbusd_epi32(sums[1], factor, high)];
        }
    }
    sums
}

/// Rows of a [`Matrix`] are aligned for this when their length is a multiple of 16.
#[inline(always)]
fn vectors(values: &[f32]) -> &[__m512] {
    // SAFETY: a vector is 16 plain floats.
    let (before, vectors, _) = unsafe { values.align_to() };
    assert!(before.is_empty());
    vectors
}

#[inline(always)]
fn vectors_mut(values: &mut [f32]) -> &mut [__m512] {
    // SAFETY: a vector is 16 plain floats.
    let (before, vectors, _) = unsafe { values.align_to_mut() };
    assert!(before.is_empty());
    vectors
}
