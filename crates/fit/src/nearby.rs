//! A search for other sheets and singular points of the zero set near the shape.

use crate::target::{golden, scattered};
use crate::{Form, Point};
use nalgebra::Matrix3;

/// "Near" is within this fraction of the shape's diagonal, or four times its distance if that is
/// more.
const NEAR: f64 = 0.02;
/// The samples from which other sheets are looked for.
const PROBES: usize = 400;
/// Offsets along each normal, in a geometric sequence that differs from one normal to the next.
const OFFSETS: i32 = 5;
/// The samples from which Newton's method looks for a vanishing gradient.
const STARTS: usize = 6;
/// Singular points are told apart from narrow necks down to this fraction of the diagonal.
const RESOLUTION: f64 = 1e-6;
/// Two surfaces that meet at an angle with a smaller sine count as tangent.
const TANGENT: f64 = 1e-2;

/// What a search from samples found. It is no proof that there is nothing else.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Nearby {
    /// How far from the shape the search went.
    pub radius: f64,
    /// Whether the zero set has a second sheet or branch there. A singular point counts as one.
    pub second_sheet: bool,
    /// Whether it has a point there that is singular to within the accuracy of the fit.
    pub singular_point: bool,
}

impl Nearby {
    /// Searches around `points`, local samples of a shape that is `sampled` from the zero set.
    pub(crate) fn search(form: &Form, points: &[Point], diagonal: f64, sampled: f64) -> Self {
        let radius = (NEAR * diagonal).max(4.0 * sampled);
        let foot = |point: &Point| Some(point + form.frame.axes * form.project(point)?);
        let feet: Vec<Point> = scattered(points, PROBES).filter_map(foot).collect();
        // The sheets of a thin shape's fit can lie closer together than it is thick.
        let nearest = (radius / 100.0).min(0.1 / form.frame.scales().max()).max(sampled);
        let offsets = |i: usize| {
            let depth = move |k| (f64::from(k) - golden(i)).max(0.0) / f64::from(OFFSETS - 1);
            (0..OFFSETS).map(move |k| radius * (nearest / radius).powf(depth(k)))
        };
        let (second_sheet, singular_point) = match form.polynomials.len() {
            1 => (
                feet.iter().enumerate().any(|(i, foot)| has_second_sheet(form, foot, offsets(i))),
                has_singular_point(form, points, radius, sampled.max(RESOLUTION * diagonal)),
            ),
            _ => (
                feet.iter().any(|foot| has_second_branch(form, foot, radius)),
                form.least_sine(points) < TANGENT,
            ),
        };
        // Sheets that cross at right angles are not seen along each other's normals.
        Self { radius, second_sheet: second_sheet || singular_point, singular_point }
    }
}

/// Whether the sign changes again along the normal at `foot`, a point of the zero set.
fn has_second_sheet(form: &Form, foot: &Point, offsets: impl Iterator<Item = f64>) -> bool {
    let normal = form.frame.axes * form.jet(0, foot).1.normalize();
    offsets
        .flat_map(|offset| [offset, -offset])
        .any(|offset| form.polynomials[0].value(&(foot + normal * offset)) * offset < 0.0)
}

/// Whether a projection from beside `foot`, a point of a space curve, ends on another branch.
fn has_second_branch(form: &Form, foot: &Point, radius: f64) -> bool {
    let normal = form.jet(0, foot).1.normalize();
    let tangent = normal.cross(&form.jet(1, foot).1).normalize();
    [normal, -normal, tangent.cross(&normal), normal.cross(&tangent)].iter().any(|side| {
        let start = side * (0.7 * radius);
        form.project(&(foot + form.frame.axes * start)).is_some_and(|way| {
            let end = start + way;
            let aside = end.cross(&tangent).norm();
            end.norm() <= radius && aside > (0.1 * radius).max(end.dot(&tangent).abs())
        })
    })
}

/// Whether the gradient vanishes within `radius` of the points and `accuracy` of the zero set.
fn has_singular_point(form: &Form, points: &[Point], radius: f64, accuracy: f64) -> bool {
    let (axes, partials) = (&form.frame.axes, form.polynomials[0].gradient());
    let hessian = |at: &Point| {
        axes.tr_mul(&(Matrix3::from_columns(&partials.each_ref().map(|p| p.jet(at).1)) * axes))
    };
    let mut starts: Vec<(f64, &Point)> =
        points.iter().map(|p| (form.jet(0, p).1.norm_squared(), p)).collect();
    starts.sort_by(|a, b| a.0.total_cmp(&b.0));
    let scales = form.frame.scales();
    let is_near = |at: &Point| {
        points.iter().any(|point| (point - at).component_div(&scales).norm() <= radius)
    };
    starts.iter().take(STARTS).any(|&(_, start)| {
        let mut at = *start;
        for _ in 0..30 {
            let ((value, gradient), hessian) = (form.jet(0, &at), hessian(&at));
            let bend = hessian.norm();
            if gradient.norm() < 0.1 * bend * accuracy {
                return value.abs() <= 0.5 * bend * accuracy * accuracy && is_near(&at);
            }
            // Damping keeps the step short along a curve of singular points, and off an unused
            // axis.
            let unit = hessian / bend;
            let Some(inverse) = (unit * unit + Matrix3::identity() * 1e-10).try_inverse() else {
                break;
            };
            at -= axes * (inverse * (unit * gradient) / bend).cap_magnitude(radius);
        }
        false
    })
}
