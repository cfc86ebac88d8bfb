//! Matrix products: by the `matrixmultiply` library, or in fewer bits where the processor is faster at that.

use super::matrix::Matrix;
#[cfg(target_arch = "x86_64")]
use super::{bf16, int8};

/// The arithmetic of matrix products. Sums and everything else are in 32 bits either way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Precision {
    Single,
    /// Made only by [`Precision::fine`], so it proves that the processor has the instructions.
    #[cfg(target_arch = "x86_64")]
    Brain,
    /// Made only by [`Precision::fastest`], likewise.
    #[cfg(target_arch = "x86_64")]
    Byte,
}

/// The right side of a product, laid out once for any number of uses.
pub struct Operand {
    precision: Precision,
    columns: usize,
    cells: Matrix,
}

impl Precision {
    /// For products whose operands have no small values that matter.
    pub fn fastest() -> Self {
        #[cfg(target_arch = "x86_64")]
        if int8::is_available() {
            return Self::Byte;
        }
        Self::fine()
    }

    /// The fastest that keeps small values.
    pub fn fine() -> Self {
        #[cfg(target_arch = "x86_64")]
        if bf16::is_available() {
            return Self::Brain;
        }
        Self::Single
    }

    pub fn operand(self, matrix: &Matrix) -> Operand {
        let cells = match self {
            Self::Single => matrix.clone(),
            // SAFETY: see `Precision::Brain`.
            #[cfg(target_arch = "x86_64")]
            Self::Brain => unsafe { bf16::pack_panels(matrix) },
            // SAFETY: see `Precision::Byte`.
            #[cfg(target_arch = "x86_64")]
            Self::Byte => unsafe { int8::pack_panels(matrix, false) },
        };
        Operand { precision: self, columns: matrix.columns, cells }
    }
}

/// `left * right`.
pub fn product(left: &Matrix, right: &Operand) -> Matrix {
    let mut out = Matrix::scratch(left.rows, right.columns);
    multiply(&mut out, false, left, false, right);
    out
}

/// Adds `left * right` to `out`.
pub fn add_product(out: &mut Matrix, left: &Matrix, right: &Operand) {
    multiply(out, true, left, false, right);
}

/// Adds the transpose of `left`, times `right`, to `out`.
pub fn add_transposed_product(out: &mut Matrix, left: &Matrix, right: &Operand) {
    multiply(out, true, left, true, right);
}

fn multiply(out: &mut Matrix, add: bool, left: &Matrix, transpose: bool, right: &Operand) {
    match right.precision {
        Precision::Single => multiply_singles(out, add, left, transpose, &right.cells),
        // SAFETY: see `Precision::Brain`.
        #[cfg(target_arch = "x86_64")]
        Precision::Brain => unsafe { bf16::multiply(out, add, left, transpose, &right.cells) },
        // SAFETY: see `Precision::Byte`.
        #[cfg(target_arch = "x86_64")]
        Precision::Byte => unsafe { int8::multiply(out, add, left, transpose, &right.cells) },
    }
}

fn multiply_singles(out: &mut Matrix, add: bool, left: &Matrix, transpose: bool, right: &Matrix) {
    let (rows, depth) = if transpose { (left.columns, left.rows) } else { (left.rows, left.columns) };
    assert_eq!((out.rows, out.columns, depth), (rows, right.columns, right.rows));
    let (stride, left_stride) = (right.columns as isize, left.columns as isize);
    let (left_column, left_row) = if transpose { (left_stride, 1) } else { (1, left_stride) };
    // SAFETY: the sizes were just checked, and the strides are those of the row-major matrices.
    #[rustfmt::skip]
    unsafe {
        matrixmultiply::sgemm(
            rows, depth, right.columns,
            1.0, left.as_ptr(), left_row, left_column,
            right.as_ptr(), stride, 1,
            f32::from(add), out.as_mut_ptr(), stride, 1,
        );
    };
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_precision_agrees_with_the_definition_on_ragged_sizes() {
        let random = &mut fastrand::Rng::with_seed(1);
        let (left, right) = (Matrix::random(13, 64, 1.0, random), Matrix::random(64, 96, 1.0, random));
        let tall = Matrix::random(13, 96, 1.0, random);
        let check = |found: &Matrix, left: &Matrix, right: &Matrix| {
            for (at, found) in found.iter().enumerate() {
                let (row, column) = (at / right.columns, at % right.columns);
                let expected: f32 = (0..right.rows).map(|inner| left.row(row)[inner] * right.row(inner)[column]).sum();
                assert!((found - expected).abs() < 0.25, "{found} is not {expected}");
            }
        };
        for precision in [Precision::Single, Precision::fine(), Precision::fastest()] {
            check(&product(&left, &precision.operand(&right)), &left, &right);
            let mut sums = Matrix::zeros(64, 96);
            add_transposed_product(&mut sums, &left, &precision.operand(&tall));
            check(&sums, &left.transposed(), &tall);
        }
    }
}
