//! Null vectors in double precision, refined until they can be read as integers.
//!
//! [`Factored`] is the QR of a matrix. It gives all singular values, or at quadratic cost just the
//! [`NullVector`]. [`Refinement`] improves that from precise residuals, and rationalizes it.

mod null_vector;
mod rationalize;
mod refinement;
#[cfg(test)]
mod tests;

pub use null_vector::{Gap, NullVector};
pub use refinement::{Refinement, Request};

use implicitize_base::{Control, Result};
use implicitize_linalg::{Qr, Spectrum, singular_values, svd};
use nalgebra::DMatrix;

/// Rounding leaves a dependency among columns a singular value below this fraction of the greatest.
pub const ROUNDING: f64 = 8.0 * f64::EPSILON;

/// A matrix reduced to a triangle with the same singular values and kernel.
#[derive(Clone, Debug)]
pub struct Factored {
    qr: Qr,
    rows: usize,
}

impl Factored {
    /// Factors a matrix with at least one column. `None` means that the numbers overflow.
    pub fn new(matrix: DMatrix<f64>, control: &Control) -> Result<Option<Self>> {
        let rows = matrix.nrows();
        let task = control.task("factoring columns", Some(matrix.ncols() as u64));
        let qr = Qr::interruptible(matrix, &|columns| task.advance(columns as u64).is_ok());
        control.check()?;
        let is_finite = |qr: &Qr| qr.r().as_slice().iter().all(|x| x.is_finite());
        Ok(qr.filter(is_finite).map(|qr| Self { qr, rows }))
    }

    /// One singular value for each column, greatest first.
    pub fn singular_values(&self) -> Option<Vec<f64>> {
        singular_values(self.qr.r())
    }

    /// The singular values with the right singular vectors.
    pub fn spectrum(&self) -> Option<Spectrum> {
        svd(self.qr.r())
    }

    /// The number of `singular_values` after the widest gap that ends at the level of rounding.
    ///
    /// That level is `max(rows, columns) * epsilon` of the greatest value, with the relative
    /// `noise` of the entries for `epsilon` if it is larger. Gaps among values below `epsilon` do
    /// not count.
    pub fn corank(&self, singular_values: &[f64], noise: f64) -> usize {
        let size = singular_values.len();
        let floor = f64::EPSILON.max(noise) * singular_values[0];
        if floor == 0.0 {
            return size;
        }
        let level = floor * self.rows.max(size).max(8) as f64;
        let gap = |rank: usize| singular_values[rank - 1] / singular_values[rank].max(floor);
        let ranks = (1..size).filter(|&rank| singular_values[rank] <= level);
        size - ranks.max_by(|&a, &b| gap(a).total_cmp(&gap(b))).unwrap_or(size)
    }

    /// The least singular vector of this many leading columns, unless the numbers overflow.
    pub fn null_vector(&self, columns: usize) -> Option<NullVector<'_>> {
        NullVector::new(&self.qr, columns)
    }

    /// The fewest leading columns with a singular value below `level` of the greatest, or all.
    ///
    /// The least singular value only falls as columns are added, so bisection finds the place.
    pub fn first_dependency(&self, level: f64, control: &Control) -> Result<usize> {
        let (mut independent, mut dependent) = (0, self.qr.r().ncols());
        while dependent - independent > 1 {
            control.check()?;
            let middle = independent.midpoint(dependent);
            match self.null_vector(middle).map(|vector| vector.gap()) {
                Some(gap) if gap.least > level => independent = middle,
                _ => dependent = middle,
            }
        }
        Ok(dependent)
    }
}
