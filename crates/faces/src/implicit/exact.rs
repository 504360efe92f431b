//! The polynomials of planes, cylinders, cones, spheres and tori.

use super::FaceFit;
use crate::brep::{Analytic, Placement, Primitive};
use crate::face::TrimmedFace;
use implicitize_fit::Implicit;
use implicitize_geometry::{Frame, Vector};

/// Roundings in an axis or a coefficient, with a factor of two or more to spare.
const ROUNDINGS: f64 = 16.0;

/// The polynomial of a surface, which grows along its normal. Its gradient is 1 on the surface at
/// the distance `from_axis` from the axis.
pub(super) fn polynomial(analytic: &Analytic, from_axis: f64) -> (Frame, Implicit) {
    let mut origin = analytic.frame.origin;
    let squares = |x: f64, z: f64| vec![([2, 0, 0], x), ([0, 2, 0], x), ([0, 0, 2], z)];
    let with_constant = |mut terms: Vec<_>, constant: f64| {
        terms.push(([0, 0, 0], constant));
        terms
    };
    let (terms, gradient) = match analytic.primitive {
        Primitive::Plane => (vec![([0, 0, 1], 1.0)], 1.0),
        Primitive::Cylinder { radius } => {
            (with_constant(squares(1.0, 0.0), -radius * radius), 2.0 * radius)
        }
        Primitive::Sphere { radius } => {
            (with_constant(squares(1.0, 1.0), -radius * radius), 2.0 * radius)
        }
        Primitive::Cone { radius, slope } => {
            // About its apex the polynomial is homogeneous, and rounding cannot open the apex.
            origin -= analytic.frame.z * (radius / slope);
            (squares(1.0, -slope * slope), 2.0 * from_axis * slope.hypot(1.0))
        }
        Primitive::Torus { major, minor } => {
            let shift = (major - minor) * (major + minor);
            let across = -2.0 * (major * major + minor * minor);
            let mut terms = with_constant(squares(across, 2.0 * shift), shift * shift);
            terms.extend([[4, 0, 0], [0, 4, 0], [0, 0, 4]].map(|exponents| (exponents, 1.0)));
            terms.extend([[2, 2, 0], [2, 0, 2], [0, 2, 2]].map(|exponents| (exponents, 2.0)));
            (terms, 8.0 * major * minor * from_axis)
        }
    };
    let frame = Frame { origin, axes: analytic.frame.rotation().transpose() };
    (frame, Implicit::new(terms.into_iter()).scaled(1.0 / gradient))
}

/// The points where the zero set of that polynomial has no normal.
pub(super) fn singular_points(analytic: &Analytic) -> Vec<Vector> {
    let is_smooth =
        analytic.primitive.is_ring() || matches!(analytic.primitive, Primitive::Sphere { .. });
    let poles = analytic.primitive.range().into_iter().filter(|v| v.is_finite() && !is_smooth);
    poles.map(|v| analytic.jet([0.0, v]).point).collect()
}

/// A distance from every point of a curved surface within which it has no second sheet.
pub(super) fn reach(primitive: &Primitive) -> f64 {
    match *primitive {
        Primitive::Plane | Primitive::Cone { .. } => 0.0,
        Primitive::Cylinder { radius } | Primitive::Sphere { radius } => radius,
        Primitive::Torus { major, minor } => minor.min(major - minor).max(0.0),
    }
}

/// The fit of a face that lies on `analytic`. Only rounding keeps its bound from zero.
pub(super) fn fit(face: &TrimmedFace, analytic: &Analytic) -> FaceFit {
    let primitive = analytic.primitive;
    let [low, high] = face.extent[1];
    // The distance from the axis is monotone in `v` on each side of zero.
    let radii = [low, high, 0f64.max(low).min(high)].map(|v| primitive.profile(v)[0][0].max(0.0));
    let nearest = radii.into_iter().fold(f64::INFINITY, f64::min);
    let farthest = radii.into_iter().fold(0.0, f64::max);
    let (frame, polynomial) = polynomial(analytic, (nearest + farthest) / 2.0);
    let bounds = face.bounds(&Placement::identity());
    let unit = ROUNDINGS * f64::EPSILON;
    let mut bound =
        unit * 2.0 * (bounds.magnitude() + frame.origin.norm() + analytic.frame.origin.norm());
    let shell = match primitive {
        // A plane has no second sheet at any distance, and the size of the face stands for that.
        Primitive::Plane => bounds.sides().norm(),
        Primitive::Cylinder { radius } | Primitive::Sphere { radius } => radius,
        Primitive::Cone { .. } => nearest,
        Primitive::Torus { major, minor } => {
            bound += torus_rounding(major.abs(), minor, [nearest, farthest], unit);
            // In a plane through the axis, the other sheet is the circle on the other side.
            let to_other_centre = (minor * minor + 4.0 * major * nearest).max(0.0).sqrt();
            minor.min((to_other_centre - minor).abs())
        }
    };
    let polynomial = polynomial.scaled(face.outward);
    FaceFit::restored(frame, polynomial, 0.0, Some(bound), (shell - bound).max(0.0))
}

/// How far a torus moves when each coefficient changes by the fraction `unit`: the change in the
/// value over the gradient, which is `8 major minor` times the distance from the axis.
fn torus_rounding(major: f64, minor: f64, [nearest, farthest]: [f64; 2], unit: f64) -> f64 {
    let shift = ((major - minor) * (major + minor)).abs();
    let regular = (2.0 * (major * major + minor * minor) * farthest / major + 4.0 * shift) / minor;
    let constant = 3.0 * unit * shift * shift / (major * minor);
    // Where the torus crosses its axis the gradient vanishes, but a regular point is near.
    let by_neighbour = 2.0 * (3.0 * unit * shift.powf(1.5) / major).sqrt();
    let by_gradient = if shift == 0.0 { 0.0 } else { constant / nearest };
    unit * regular + if major < minor { by_gradient.min(by_neighbour) } else { by_gradient }
}
