//! The gradient-weighted least-squares fit of every degree, from one factorization.
//!
//! Each minimizes the sum of squared values over the sum of squared gradients (Taubin 1991). With
//! the monomials in ascending degree, a lower degree's problem is a leading block of the highest's.

use crate::placement::Placement;
use crate::{Point, Support};
use implicitize_base::{Control, Error, Result};
use implicitize_linalg::{Qr, singular_values, solve_upper, transposed_product};
use nalgebra::{DMatrix, DVector};

/// Steps of the power method. Eigenvalues too close for it give equally good fits.
const POWER_STEPS: usize = 40;

/// A factored sample matrix.
pub(crate) struct Ladder {
    /// The triangular factor, scaled so that `|r c|` is the root mean square of the values.
    pub r: DMatrix<f64>,
    inverse: DMatrix<f64>,
    /// The mean squared gradient as a quadratic form in `r c`, with the shape's unit as length.
    gradients: DMatrix<f64>,
    unit: f64,
}

/// The fit of one degree.
pub(crate) struct Rung {
    pub coefficients: DVector<f64>,
    /// The root mean square distance, to first order. No polynomial has a smaller largest distance.
    pub error: f64,
}

impl Ladder {
    /// Factors the matrix of `support` at `points`, which are in local coordinates.
    pub fn new(
        support: &Support,
        points: &[Point],
        placement: &Placement,
        control: &Control,
    ) -> Result<Self> {
        let (count, size) = (points.len(), support.len());
        let weight = 1.0 / (count as f64).sqrt();
        // Rows for the rounding in each coefficient keep the factor invertible.
        let mut rows =
            (support.values(points).transpose() * weight).resize_vertically(count + size, 0.0);
        rows.rows_mut(count, size).fill_diagonal(f64::EPSILON / 2.0);
        let factors = Qr::interruptible(rows, &|_| control.check().is_ok());
        control.check()?;
        let r = factors.ok_or_else(|| Error::no_answer("the factorization was stopped"))?.into_r();
        let mut inverse = DMatrix::identity(size, size);
        solve_upper(&r, &mut inverse);
        let mut gradients = DMatrix::zeros(size, size);
        for axis in (0..3).filter(|&axis| support.exponents().iter().any(|e| e[axis] > 0)) {
            control.check()?;
            let step = Point::ith(axis, placement.frame.scales()[axis] * placement.unit * weight);
            let slopes = transposed_product(&support.slopes(points, &vec![step; count]), &inverse);
            gradients += transposed_product(&slopes, &slopes);
        }
        Ok(Self { r, inverse, gradients, unit: placement.unit })
    }

    /// The inverse factor for the first `size` monomials. Its columns are orthonormal on the samples.
    pub fn basis(&self, size: usize) -> DMatrix<f64> {
        self.inverse.view((0, 0), (size, size)).into()
    }

    /// The best fit with the first `size` monomials, if they allow a gradient.
    pub fn rung(&self, size: usize) -> Option<Rung> {
        let form = self.gradients.view((0, 0), (size, size));
        let largest = (0..size).max_by(|&i, &j| form[(i, i)].total_cmp(&form[(j, j)]))?;
        let (mut vector, mut image) = (form.column(largest).into_owned(), DVector::zeros(size));
        let mut eigenvalue = 0.0;
        for _ in 0..POWER_STEPS {
            vector.try_normalize_mut(0.0)?;
            image.gemv(1.0, &form, &vector, 0.0);
            std::mem::swap(&mut vector, &mut image);
            if std::mem::replace(&mut eigenvalue, vector.norm()) > (1.0 - 1e-6) * eigenvalue {
                break;
            }
        }
        let coefficients = self.inverse.view((0, 0), (size, size)) * vector.normalize();
        Some(Rung { coefficients, error: self.unit / eigenvalue.sqrt() })
    }

    /// The singular values of the sample matrix of the first `size` monomials, greatest first.
    pub fn singular_values(&self, size: usize) -> Vec<f64> {
        singular_values(&self.r.view((0, 0), (size, size)).into()).unwrap_or_default()
    }
}
