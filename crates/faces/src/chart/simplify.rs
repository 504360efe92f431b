//! Sweeps and offsets that are planes, cylinders, cones, spheres or tori by construction.

use super::within;
use crate::brep::{Analytic, Curve, Placement, Primitive, Surface};
use implicitize_geometry::Vector;

/// Directions are parallel or perpendicular if they miss by less than this angle. It is near
/// rounding, so that the closed form keeps an exact bound: looser cases are recognized and proved.
const ALIGNED: f64 = 8.0 * f64::EPSILON;

/// The closed form of the sheet of `surface` that holds the `boundary`, and whether its normal
/// opposes that of `surface`.
pub(super) fn closed_form(surface: &Surface, boundary: &[Vector]) -> Option<(Analytic, bool)> {
    let swept = match surface {
        Surface::Analytic(analytic) => {
            let sheet = nearer_sheet(*analytic, boundary);
            // Beyond the axis, the parameters of a torus run against those of its inner sheet.
            let is_torus = matches!(sheet.primitive, Primitive::Torus { .. });
            return Some((sheet, is_torus && sheet != *analytic));
        }
        Surface::Offset { basis, distance } => {
            let (analytic, is_opposed) = closed_form(basis, boundary)?;
            let offset = analytic.offset(if is_opposed { -distance } else { *distance });
            return Some((nearer_sheet(offset, boundary), is_opposed));
        }
        Surface::Extrusion { profile, direction } => extruded(single(profile)?, direction)?,
        Surface::Revolution { profile, frame, .. } => revolved(single(profile)?, frame)?,
        Surface::Spline(_) | Surface::Ruled(_) => return None,
    };
    let sheet = nearer_sheet(swept, boundary);
    // The normals are compared on that sheet, at the sample that is nearest to the face.
    let domain = surface.domain()?;
    let samples =
        (0..64).map(|k| within(&domain, [k / 8, k % 8].map(|i| (f64::from(i) + 0.5) / 8.0)));
    let remoteness = |at: &[f64; 2]| {
        let point = surface.point(*at);
        let from_face = boundary.first().map_or(0.0, |corner| (corner - point).norm());
        from_face + 1e6 * sheet.height(&point).0.abs()
    };
    let at = samples.min_by(|a, b| remoteness(a).total_cmp(&remoteness(b)))?;
    Some((sheet, sheet.height(&surface.point(at)).1.dot(&surface.normal(at)) < 0.0))
}

fn single(profile: &[Curve]) -> Option<&Curve> {
    if let [curve] = profile { Some(curve) } else { None }
}

fn nearer_sheet(analytic: Analytic, boundary: &[Vector]) -> Analytic {
    let miss = |sheet: &Analytic| -> f64 {
        boundary.iter().map(|p| (sheet.jet(sheet.parameters(p)).point - p).norm()).sum()
    };
    match analytic.other_sheet() {
        Some(other) if miss(&other) < miss(&analytic) / 2.0 => other,
        _ => analytic,
    }
}

fn extruded(profile: &Curve, direction: &Vector) -> Option<Analytic> {
    if profile.is_straight() {
        let [start, end] = profile.ends();
        let frame = Placement::new(start, (end - start).cross(direction), *direction).ok()?;
        return Some(Analytic { frame, primitive: Primitive::Plane });
    }
    let [centre, x, y] = profile.circle()?;
    let frame = Placement::new(centre, *direction, x).ok()?;
    let is_upright = x.dot(&frame.z).hypot(y.dot(&frame.z)) <= ALIGNED * x.norm();
    is_upright.then_some(Analytic { frame, primitive: Primitive::Cylinder { radius: x.norm() } })
}

fn revolved(profile: &Curve, axis: &Placement) -> Option<Analytic> {
    let points: Vec<Vector> = profile.samples(2).collect();
    let from_axis = |point: &Vector| axis.local(point).xy().norm();
    let farthest = points.iter().max_by(|a, b| from_axis(a).total_cmp(&from_axis(b)))?;
    let mut frame = Placement::new(axis.origin, axis.z, farthest - axis.origin).ok()?;
    let rounding =
        ALIGNED * points.iter().map(|p| p.norm() + axis.origin.norm()).fold(0.0, f64::max);
    if points.iter().any(|point| frame.local(point).y.abs() > rounding) {
        return None;
    }
    let (height, primitive) = if profile.is_straight() {
        let [start, end] = profile.ends().map(|point| frame.local(&point));
        let step = end - start;
        if step.z.abs() <= rounding {
            (start.z, Primitive::Plane)
        } else if step.x.abs() <= rounding {
            (start.z, Primitive::Cylinder { radius: start.x })
        } else {
            (start.z, Primitive::Cone { radius: start.x, slope: step.x / step.z })
        }
    } else {
        let [centre, radius, _] = profile.circle()?;
        let centre = frame.local(&centre);
        if centre.x.abs() <= rounding {
            (centre.z, Primitive::Sphere { radius: radius.norm() })
        } else {
            (centre.z, Primitive::Torus { major: centre.x, minor: radius.norm() })
        }
    };
    frame.origin += frame.z * height;
    Some(Analytic { frame, primitive })
}
