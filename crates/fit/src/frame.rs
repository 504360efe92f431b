//! Local coordinates in which a shape fills the box `[-1, 1]^n`.

use crate::Point;
use crate::interval::EPSILON;
use implicitize_base::{Error, Result};
use nalgebra::{DMatrix, Matrix3};

/// The largest coordinate, and the reciprocal of the smallest size. Squares of curvatures must fit
/// in a double.
const MAX_COORDINATE: f64 = 1e100;
/// An extent below this share of the greatest one is not stretched: the shape is flat that way.
const FLAT: f64 = 1e-9;

/// The map `point -> axes * (point - origin)`. In the plane the third axis is `z`, and unused.
#[derive(Clone, Debug, PartialEq)]
pub struct Frame {
    /// The point with local coordinates zero.
    pub origin: Point,
    /// One row for each local coordinate.
    pub axes: Matrix3<f64>,
}

/// What a frame may do besides scaling each axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Freedom {
    /// Move to the centre and turn to the principal axes, longest first.
    Turn,
    /// Move to the centre.
    Shift,
    /// Nothing.
    Scale,
}

/// A frame, with what was learned about the shape in choosing it.
#[derive(Clone, Debug)]
pub(crate) struct Placement {
    pub frame: Frame,
    /// Half the longest side of the shape's box.
    pub unit: f64,
    /// The length of the box's diagonal.
    pub diagonal: f64,
    /// The distance below which rounding in the coordinates hides everything.
    pub noise: f64,
    /// Half the shape's extent along the third axis, less what rounding accounts for.
    pub thickness: f64,
}

impl Frame {
    /// The local coordinates of `point`.
    #[inline]
    pub fn local(&self, point: &Point) -> Point {
        self.axes * (point - self.origin)
    }

    /// Replaces points that are measured from `anchor` by their local coordinates.
    pub(crate) fn localize(&self, anchor: &Point, mut points: Vec<Point>) -> Vec<Point> {
        let shift = anchor - self.origin;
        points.iter_mut().for_each(|point| *point = self.axes * (*point + shift));
        points
    }

    /// The displacement in the model that changes the local coordinates by `step`.
    pub(crate) fn displacement(&self, step: &Point) -> Point {
        self.axes.tr_mul(&step.component_div(&self.scales().map(|scale| scale * scale)))
    }

    /// Local units per model unit, along each axis.
    pub(crate) fn scales(&self) -> Point {
        Point::from_fn(|i, _| self.axes.row(i).norm())
    }

    /// Whether the axes are orthogonal to twelve digits, as proofs assume.
    pub fn is_orthogonal(&self) -> bool {
        let scales = self.scales();
        let rotation = Matrix3::from_fn(|i, j| self.axes[(i, j)] / scales[i]);
        (rotation * rotation.transpose() - Matrix3::identity()).norm() < 1e-12
    }
}

impl Placement {
    /// The frame for `points`, which are measured from `anchor` and have so many `coordinates`.
    pub fn new(
        anchor: &Point,
        points: &[Point],
        coordinates: usize,
        freedom: Freedom,
    ) -> Result<Self> {
        let reach = points.iter().map(|point| (anchor + point).amax()).fold(0.0, f64::max);
        let out_of_range = || {
            let limits = format!("{:e} to {MAX_COORDINATE:e}", 1.0 / MAX_COORDINATE);
            Error::limit(format!("its size is outside the range from {limits}"))
        };
        if reach > MAX_COORDINATE {
            return Err(out_of_range());
        }
        let mean = points.iter().map(|p| p - points[0]).sum::<Point>() / points.len() as f64;
        let centre = if freedom == Freedom::Scale { -anchor } else { points[0] + mean };
        let rotation = match freedom {
            Freedom::Turn => principal_axes(points, &centre, coordinates),
            _ => Matrix3::identity(),
        };
        let turned = points.iter().map(|point| rotation * (point - centre));
        let start = (Point::repeat(f64::INFINITY), Point::repeat(f64::NEG_INFINITY));
        let (low, high) = turned.fold(start, |(low, high), p| (low.inf(&p), high.sup(&p)));
        let (unit, rounding) = ((high - low).max() / 2.0, 2.0 * EPSILON * reach);
        if unit <= rounding {
            return Err(Error::no_answer("it is a single point, which has no implicit equation"));
        }
        if unit < 1.0 / MAX_COORDINATE {
            return Err(out_of_range());
        }
        let (middle, extents) = match freedom {
            Freedom::Scale => (Point::zeros(), high.sup(&-low)),
            _ => ((low + high) / 2.0, (high - low) / 2.0),
        };
        let is_flat = |extent: f64| extent <= rounding.max(FLAT * unit);
        let scales = extents.map(|extent| 1.0 / if is_flat(extent) { unit } else { extent });
        let frame = Frame {
            origin: anchor + (centre + rotation.tr_mul(&middle)),
            axes: Matrix3::from_diagonal(&scales) * rotation,
        };
        let (diagonal, noise) = ((high - low).norm(), rounding + 16.0 * EPSILON * unit);
        Ok(Self { frame, unit, diagonal, noise, thickness: extents.z - rounding })
    }
}

/// The rows of a rotation to the directions of greatest, middle and least spread.
fn principal_axes(points: &[Point], centre: &Point, coordinates: usize) -> Matrix3<f64> {
    let offsets = DMatrix::from_fn(points.len(), coordinates, |i, j| points[i][j] - centre[j]);
    let Some(spectrum) = implicitize_linalg::svd(&offsets) else { return Matrix3::identity() };
    let axis = |k: usize| {
        let axis =
            Point::from_fn(|j, _| if j < coordinates { spectrum.vectors[(j, k)] } else { 0.0 });
        axis * axis[axis.iamax()].signum()
    };
    let first = axis(0).normalize();
    let third = if coordinates == 2 { Point::z() } else { first.cross(&axis(1)).normalize() };
    Matrix3::from_columns(&[first, third.cross(&first), third]).transpose()
}
