//! Elimination modulo a prime.
//!
//! Matrices may have any shape and rank. Results are exact, and so the same for every instruction
//! set and thread count.

mod echelon;
mod matrix;
mod pivot;
mod product;
mod relations;
#[cfg(test)]
mod tests;
mod threads;

use echelon::{Arithmetic, Echelon, Until};
use implicitize_algebra::Field;
use implicitize_algebra::vector::simd;
use implicitize_base::{Control, Result};
pub use matrix::Matrix;
use product::{MAX_DEPTH, Product, Right};
use relations::relations;
use std::convert::Infallible;

/// The product `a * b`.
pub fn mul(field: Field, a: &Matrix, b: &Matrix) -> Matrix {
    assert_eq!(a.columns(), b.rows(), "the factors fit each other");
    let (stride, cost) = (a.rows(), a.data().len());
    let mut result = Matrix::zeros(stride, b.columns());
    let size = cost.max(b.data().len()).max(result.data().len());
    let Ok(()) = threads::for_column_groups(result.data_mut(), stride, cost, size, |j, target| {
        for k in (0..a.columns()).step_by(MAX_DEPTH) {
            let (left, right) = (a.view().from(0, k), Right::Apart(b.view().from(k, j)));
            let (depth, rows, accumulate) = (MAX_DEPTH.min(a.columns() - k), 0..stride, k > 0);
            simd::run(field, Product { left, right, depth, target, stride, rows, accumulate });
        }
        Ok::<(), Infallible>(())
    });
    result
}

/// The relation that ends, with coefficient 1, at the first column that depends on earlier ones.
///
/// Columns beyond twice that index, or beyond the number of rows, take part in no arithmetic.
pub fn first_null_vector(
    field: Field,
    matrix: Matrix,
    control: &Control,
) -> Result<Option<Vec<u64>>> {
    let mut form = Echelon::new(field, matrix, Until::FirstDependency, control)?;
    form.dependent.truncate(1);
    Ok(relations(Arithmetic { field, control }, form)?.pop())
}

/// The reduced basis of the null space.
///
/// Each column `j` that depends on earlier ones gives, in ascending order, a vector of length
/// `j + 1` that ends with 1 and is zero at the other such columns.
pub fn null_space(field: Field, matrix: Matrix, control: &Control) -> Result<Vec<Vec<u64>>> {
    relations(Arithmetic { field, control }, Echelon::new(field, matrix, Until::End, control)?)
}

/// The first columns of a matrix, eliminated before the last few are known.
pub struct Eliminated(Field, Echelon);

impl Eliminated {
    /// Does the elimination.
    pub fn new(field: Field, matrix: Matrix, control: &Control) -> Result<Self> {
        Ok(Self(field, Echelon::new(field, matrix, Until::End, control)?))
    }

    /// The [`null_space`] of these columns followed by those of `more`.
    pub fn null_space(self, more: Matrix, control: &Control) -> Result<Vec<Vec<u64>>> {
        let arithmetic = Arithmetic { field: self.0, control };
        relations(arithmetic, self.1.extend(arithmetic, more)?)
    }
}

/// The determinant of a square matrix.
pub fn determinant(field: Field, matrix: Matrix, control: &Control) -> Result<u64> {
    assert_eq!(matrix.rows(), matrix.columns(), "the matrix is square");
    let form = Echelon::new(field, matrix, Until::FirstDependency, control)?;
    if !form.dependent.is_empty() {
        return Ok(0);
    }
    let factors = form.blocks.iter().map(|block| block.pivots.determinant);
    let (numerator, denominator) =
        factors.fold((1, 1), |(a, b), (c, d)| (field.mul(a, c), field.mul(b, d)));
    Ok(field.mul(numerator, field.inv(denominator)))
}
