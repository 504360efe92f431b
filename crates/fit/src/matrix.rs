//! An operation on matrices that nalgebra lacks.

use nalgebra::DMatrix;

/// The rows of `top`, then those of `bottom`.
pub(crate) fn stacked(top: &DMatrix<f64>, bottom: &DMatrix<f64>) -> DMatrix<f64> {
    let mut both = top.clone().resize_vertically(top.nrows() + bottom.nrows(), 0.0);
    both.rows_mut(top.nrows(), bottom.nrows()).copy_from(bottom);
    both
}
