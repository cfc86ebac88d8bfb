//! Row-major matrices in aligned memory that is reused, since a step makes thousands of them.

use std::cell::RefCell;
use std::ops::{Deref, DerefMut};

/// Floats in a cache line.
const LINE: usize = 16;

thread_local! {
    /// Free buffers, by the logarithm of their length.
    static POOL: RefCell<[Vec<Vec<f32>>; usize::BITS as usize]> =
        const { RefCell::new([const { Vec::new() }; usize::BITS as usize]) };
}

/// A matrix of floats, which dereferences to its rows laid end to end.
#[derive(Debug)]
pub struct Matrix {
    pub rows: usize,
    pub columns: usize,
    buffer: Vec<f32>,
    start: usize,
}

impl Matrix {
    /// A matrix that holds leftovers, for the caller to overwrite.
    pub fn scratch(rows: usize, columns: usize) -> Self {
        let len = (rows * columns).next_power_of_two().max(2 * LINE);
        let buffer = POOL.with_borrow_mut(|pool| pool[len.ilog2() as usize].pop());
        let buffer = buffer.unwrap_or_else(|| vec![0.0; len + LINE]);
        Self { rows, columns, start: buffer.as_ptr().align_offset(LINE * size_of::<f32>()).min(LINE), buffer }
    }

    pub fn zeros(rows: usize, columns: usize) -> Self {
        let mut matrix = Self::scratch(rows, columns);
        matrix.fill(0.0);
        matrix
    }

    /// Uniform noise with the given standard deviation.
    pub fn random(rows: usize, columns: usize, deviation: f32, random: &mut fastrand::Rng) -> Self {
        let mut matrix = Self::scratch(rows, columns);
        matrix.fill_with(|| (random.f32() - 0.5) * 12_f32.sqrt() * deviation);
        matrix
    }

    #[inline(always)]
    pub fn row(&self, row: usize) -> &[f32] {
        &self.buffer[self.start + row * self.columns..][..self.columns]
    }

    #[inline(always)]
    pub fn row_mut(&mut self, row: usize) -> &mut [f32] {
        &mut self.buffer[self.start + row * self.columns..][..self.columns]
    }

    pub fn transposed(&self) -> Self {
        let mut turned = Self::scratch(self.columns, self.rows);
        let (from, to) = (&**self, &mut *turned);
        for band in (0..self.rows).step_by(8) {
            for column in 0..self.columns {
                for row in band..self.rows.min(band + 8) {
                    to[column * self.rows + row] = from[row * self.columns + column];
                }
            }
        }
        turned
    }
}

impl Clone for Matrix {
    fn clone(&self) -> Self {
        let mut copy = Self::scratch(self.rows, self.columns);
        copy.copy_from_slice(self);
        copy
    }
}

impl Drop for Matrix {
    fn drop(&mut self) {
        /// Buffers made on one thread and dropped on another would otherwise pile up.
        const MAX_FREE: usize = 256;
        let buffer = std::mem::take(&mut self.buffer);
        POOL.with_borrow_mut(|pool| {
            let free = &mut pool[buffer.len().ilog2() as usize];
            if free.len() < MAX_FREE {
                free.push(buffer);
            }
        });
    }
}

impl Deref for Matrix {
    type Target = [f32];

    #[inline(always)]
    fn deref(&self) -> &[f32] {
        &self.buffer[self.start..][..self.rows * self.columns]
    }
}

impl DerefMut for Matrix {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [f32] {
        &mut self.buffer[self.start..][..self.rows * self.columns]
    }
}
