//! One polynomial of a face.

use implicitize_faces::implicit::FaceFit;
use implicitize_geometry::Bounds;
use nalgebra::{Matrix3, Point3, Vector3};

/// A polynomial whose zero set follows a face, or a part of one: a numerical result.
///
/// It is positive outside the material, and is written in the local coordinates
/// `axes * (point - origin)`. Distances are in the model's unit.
#[derive(Clone, Debug, PartialEq)]
pub struct Fit {
    pub(super) inner: FaceFit,
    pub(super) bounds: Bounds,
}

impl Fit {
    /// The total degree.
    pub fn degree(&self) -> u32 {
        self.inner.polynomial.degree() as u32
    }

    /// The point whose local coordinates are zero.
    pub fn origin(&self) -> Point3<f64> {
        self.inner.frame.origin.into()
    }

    /// One row for each local coordinate. The rows are orthogonal.
    pub fn axes(&self) -> Matrix3<f64> {
        self.inner.frame.axes
    }

    /// The exponent of each local coordinate, with the coefficient, by descending degree.
    pub fn terms(&self) -> Vec<([u32; 3], f64)> {
        let terms = self.inner.polynomial.terms().into_iter();
        terms.map(|(exponents, coefficient)| (exponents.map(|e| e as u32), coefficient)).collect()
    }

    /// The lowest and highest corner of a box that holds the part of the face that it stands for.
    pub fn bounds(&self) -> [Point3<f64>; 2] {
        [self.bounds.low.into(), self.bounds.high.into()]
    }

    /// The value at a point of the model. Near the face it is roughly the signed distance.
    pub fn value(&self, point: &Point3<f64>) -> f64 {
        self.inner.polynomial.value(&self.inner.frame.local(&point.coords))
    }

    /// The gradient at a point of the model.
    pub fn gradient(&self, point: &Point3<f64>) -> Vector3<f64> {
        let partials = self.inner.polynomial.jet(&self.inner.frame.local(&point.coords)).1;
        self.inner.frame.axes.tr_mul(&partials)
    }

    /// The greatest distance from a sample of the face to the zero set: an estimate.
    pub fn sampled(&self) -> f64 {
        self.inner.sampled
    }

    /// A distance within which every point of its part is proved to have a zero, rounding included.
    ///
    /// Only a fit to an offset surface can lack one, where the surface has a pole or where the
    /// tolerance is below 1e-7 of the size of the part.
    pub fn bound(&self) -> Option<f64> {
        self.inner.bound
    }

    /// A distance from its part within which the zero set is proved to have no second sheet and no
    /// singular point. It is zero for a face that reaches the apex of a cone.
    pub fn shell(&self) -> f64 {
        self.inner.shell
    }
}
