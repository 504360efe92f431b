//! Local coordinates in which a shape fills the box `[-1, 1]^n`.

use crate::Point;
use implicitize_base::{Error, Result};
use implicitize_geometry::{Frame, PrincipalAxes};
use nalgebra::Matrix3;

/// The largest coordinate, and the reciprocal of the smallest size. Squares of curvatures must fit
/// in a double.
const MAX_COORDINATE: f64 = 1e100;
/// An extent below this fraction of the greatest one is not stretched: the shape is flat that way.
const FLAT: f64 = 1e-9;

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

impl Placement {
    /// The frame for `points`, which are measured from `anchor` and have this many `coordinates`.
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
            Freedom::Turn => PrincipalAxes::new(points, &centre, coordinates).rotation,
            _ => Matrix3::identity(),
        };
        let turned = points.iter().map(|point| rotation * (point - centre));
        let start = (Point::repeat(f64::INFINITY), Point::repeat(f64::NEG_INFINITY));
        let (low, high) = turned.fold(start, |(low, high), p| (low.inf(&p), high.sup(&p)));
        let (unit, rounding) = ((high - low).max() / 2.0, 2.0 * f64::EPSILON * reach);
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
        let (diagonal, noise) = ((high - low).norm(), rounding + 16.0 * f64::EPSILON * unit);
        Ok(Self { frame, unit, diagonal, noise, thickness: extents.z - rounding })
    }
}
