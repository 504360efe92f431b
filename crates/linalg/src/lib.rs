//! Dense floating-point factorizations: every call to faer.
//!
//! Nothing here is generic, since faer compiles slowly. faer always runs on one thread; parallel
//! work is cut into pieces of a fixed size, so that no result depends on the thread count. Empty
//! matrices and entries that are not finite cause no panic. Shapes that do not match do.
//!
//! Internal to `implicitize`: only that crate has a stable interface.

mod qr;
mod spectral;

pub use qr::Qr;
pub use spectral::{Spectrum, singular_values, svd, symmetric_eigen};

use faer::linalg::{matmul::matmul, triangular_solve};
use faer::{Accum, MatMut, MatRef, Par};
use nalgebra::DMatrix;

/// `a * b`.
pub fn product(a: &DMatrix<f64>, b: &DMatrix<f64>) -> DMatrix<f64> {
    multiply(view(a), view(b))
}

/// The transpose of `a`, times `b`.
pub fn transposed_product(a: &DMatrix<f64>, b: &DMatrix<f64>) -> DMatrix<f64> {
    multiply(view(a).transpose(), view(b))
}

/// Replaces `b` by the solution of `r * x = b`, for an upper triangular `r`.
///
/// A zero on the diagonal gives entries that are not finite.
pub fn solve_upper(r: &DMatrix<f64>, b: &mut DMatrix<f64>) {
    triangular_solve::solve_upper_triangular_in_place(view(r), view_mut(b), Par::Seq);
}

/// Like [`solve_upper`], with the transpose of `r`.
pub fn solve_upper_transposed(r: &DMatrix<f64>, b: &mut DMatrix<f64>) {
    triangular_solve::solve_lower_triangular_in_place(view(r).transpose(), view_mut(b), Par::Seq);
}

fn multiply(a: MatRef<'_, f64>, b: MatRef<'_, f64>) -> DMatrix<f64> {
    let mut product = DMatrix::zeros(a.nrows(), b.ncols());
    accumulate(view_mut(&mut product), a, b, 1.0);
    product
}

/// Adds `factor * a * b` to `sum`.
fn accumulate(sum: MatMut<'_, f64>, a: MatRef<'_, f64>, b: MatRef<'_, f64>, factor: f64) {
    matmul(sum, Accum::Add, a, b, factor, Par::Seq);
}

fn view(matrix: &DMatrix<f64>) -> MatRef<'_, f64> {
    MatRef::from_column_major_slice(matrix.as_slice(), matrix.nrows(), matrix.ncols())
}

fn view_mut(matrix: &mut DMatrix<f64>) -> MatMut<'_, f64> {
    let (rows, columns) = matrix.shape();
    MatMut::from_column_major_slice_mut(matrix.as_mut_slice(), rows, columns)
}
