//! The result of an approximation.

use super::Basis;
use super::subject::Subject;
use crate::cad::Piece;
use implicitize_fit::{Fit, Implicit, bernstein_terms, simplex_vertices};
use nalgebra::{Matrix3, Point3, Vector3};

/// A zero set that passes near a curve, a surface or points: a numerical result.
///
/// It has one polynomial, or two for a space curve, in the local coordinates
/// `axes * (point - origin)`. Distances are in the model's units and run one way, from the shape to
/// the zero set. A point in the plane has `z = 0`.
#[derive(Clone, Debug)]
pub struct Approximation {
    pub(crate) subject: Subject,
    pub(crate) fit: Fit,
    pub(super) basis: Basis,
}

impl Approximation {
    /// The Bezier pieces, or parts of them, that it stands for. Equations and points have none.
    pub fn pieces(&self) -> &[Piece] {
        self.subject.pieces()
    }

    /// What it covers in the parameters of its object or equations, as in [`Piece::domain`].
    pub fn domain(&self) -> Option<&[[f64; 2]]> {
        self.subject.domain()
    }

    /// The names of the two or three coordinates.
    pub fn coordinates(&self) -> Vec<String> {
        self.subject.coordinates()
    }

    /// The point whose local coordinates are zero.
    pub fn origin(&self) -> Point3<f64> {
        self.fit.form.frame.origin.into()
    }

    /// One row for each local coordinate. They are orthogonal, and put the shape in `[-1, 1]^3`.
    pub fn axes(&self) -> Matrix3<f64> {
        self.fit.form.frame.axes
    }

    /// The one polynomial, or the two of a space curve.
    pub fn polynomials(&self) -> impl ExactSizeIterator<Item = LocalPolynomial<'_>> + Clone {
        (0..self.fit.form.polynomials.len()).map(|index| LocalPolynomial { of: self, index })
    }

    /// The highest degree of a polynomial.
    pub fn degree(&self) -> u32 {
        self.polynomials().map(|polynomial| polynomial.degree()).max().unwrap_or(0)
    }

    /// The [value](LocalPolynomial::value) of the first polynomial.
    pub fn value(&self, point: &Point3<f64>) -> f64 {
        LocalPolynomial { of: self, index: 0 }.value(point)
    }

    /// The [gradient](LocalPolynomial::gradient) of the first polynomial.
    pub fn gradient(&self, point: &Point3<f64>) -> Vector3<f64> {
        LocalPolynomial { of: self, index: 0 }.gradient(point)
    }

    /// An estimate of the distance from `point` to the whole zero set, by Newton's method. It is
    /// infinite if no zero is found.
    pub fn distance(&self, point: &Point3<f64>) -> f64 {
        self.fit.form.distance(&self.fit.form.frame.local(&point.coords))
    }

    /// The greatest [`distance`](Self::distance) at the samples of the shape: an estimate.
    pub fn sampled(&self) -> f64 {
        self.fit.sampled
    }

    /// A distance within which every point of the shape is proved to have a zero, rounding included.
    pub fn bound(&self) -> Option<f64> {
        self.fit.bound
    }

    /// How far from the shape other sheets and singular points were looked for.
    pub fn search_radius(&self) -> f64 {
        self.fit.nearby.radius
    }

    /// Whether that search, which is no proof, found a second sheet or branch of the zero set.
    pub fn has_second_sheet(&self) -> bool {
        self.fit.nearby.second_sheet
    }

    /// Whether it found a point that is singular to within the accuracy of the fit.
    pub fn has_singular_point(&self) -> bool {
        self.fit.nearby.singular_point
    }

    /// For a space curve, the least sampled angle between its two surfaces, in degrees.
    pub fn angle(&self) -> Option<f64> {
        self.fit.angle
    }

    /// The singular values of the method's matrix, greatest first.
    pub fn singular_values(&self) -> &[f64] {
        &self.fit.singular_values
    }

    /// The corners of the triangle or tetrahedron of [`LocalPolynomial::bernstein_terms`].
    pub fn simplex(&self) -> Vec<Point3<f64>> {
        simplex_vertices(&self.fit.form.frame, self.dimension())
            .into_iter()
            .map(Point3::from)
            .collect()
    }

    /// 2 in the plane, 3 in space.
    pub fn dimension(&self) -> usize {
        self.coordinates().len()
    }
}

/// One polynomial of an [`Approximation`].
#[derive(Clone, Copy, Debug)]
pub struct LocalPolynomial<'a> {
    of: &'a Approximation,
    index: usize,
}

impl LocalPolynomial<'_> {
    /// The total degree.
    pub fn degree(&self) -> u32 {
        self.implicit().degree() as u32
    }

    /// The exponent of each local coordinate, with the coefficient, by descending degree.
    pub fn terms(&self) -> Vec<(Vec<u32>, f64)> {
        let dimension = self.of.dimension();
        let narrowed = |e: &[usize]| e[..dimension].iter().map(|&e| e as u32).collect();
        self.implicit().terms().iter().map(|(exponents, c)| (narrowed(exponents), *c)).collect()
    }

    /// The same polynomial in the Bernstein basis of [`Approximation::simplex`]: the exponent of
    /// each barycentric coordinate, with the coefficient.
    ///
    /// The bound covers the rounding in these only if [`Basis::Bernstein`] was chosen.
    pub fn bernstein_terms(&self) -> Vec<(Vec<u32>, f64)> {
        let dimension = self.of.dimension();
        let completed = |e: &[usize]| {
            let last = self.implicit().degree() - e.iter().sum::<usize>();
            e[..dimension].iter().chain([&last]).map(|&e| e as u32).collect()
        };
        let terms = bernstein_terms(self.implicit(), dimension);
        terms.iter().rev().map(|(exponents, c)| (completed(exponents), *c)).collect()
    }

    /// The value at a point of the model. Near the shape it is roughly the signed distance: positive
    /// where `du x dv` points, or to the right of a plane curve.
    pub fn value(&self, point: &Point3<f64>) -> f64 {
        self.implicit().value(&self.of.fit.form.frame.local(&point.coords))
    }

    /// The gradient at a point of the model, in the model's axes.
    pub fn gradient(&self, point: &Point3<f64>) -> Vector3<f64> {
        let form = &self.of.fit.form;
        form.jet(self.index, &form.frame.local(&point.coords)).1
    }

    fn implicit(&self) -> &Implicit {
        &self.of.fit.form.polynomials[self.index]
    }
}
