//! Splines, swept surfaces and ruled surfaces as Bezier patches with the same points and normals.

use super::{Patchwork, Rectangle, offset};
use crate::brep::{Analytic, Carrier, Conic, Curve, Placement, Primitive, Surface};
use implicitize_base::{Control, Error, Result};
use implicitize_geometry::{Bernstein, Vector};
use implicitize_spline::{Bezier, Layout};
use nalgebra::Vector4;

/// Roundings in a control point of a sweep, with room to spare.
const ROUNDINGS: usize = 32;
/// The highest degree of a rail of a ruled surface, so that the product of two can be held.
const MAX_RAIL_DEGREE: usize = 32;

/// The patches of a surface that has no closed form. An extrusion reaches just past `boundary`.
pub(super) fn patchwork(
    surface: &Surface,
    boundary: &[Vector],
    accuracy: f64,
    control: &Control,
) -> Result<Patchwork> {
    match surface {
        Surface::Spline(nurbs) => {
            let [us, vs] = [0, 1].map(|axis| nurbs.axes[axis].breaks());
            let points = (nurbs.axes[0].degree + 1) * (nurbs.axes[1].degree + 1);
            let bytes = (us.len() * vs.len() * points * size_of::<Vector4<f64>>()) as f64;
            control.reserve(bytes, "the patches of a surface")?;
            let patch = |i: usize, j: usize| nurbs.piece(&[[us[i], us[i + 1]], [vs[j], vs[j + 1]]]);
            Ok(Patchwork::new([us.clone(), vs.clone()], patch))
        }
        Surface::Extrusion { profile, direction } => {
            let along = |point: Vector| point.dot(direction) / direction.norm_squared();
            let [lowest, highest] = extremes(boundary.iter().copied().map(along));
            let [base, top] = extremes(profile.iter().flat_map(|c| c.samples(8)).map(along));
            // The boundary is known by samples only, and may bulge between them.
            let margin = (highest - lowest + top - base) / 4.0;
            extrusion(profile, direction, [lowest - top - margin, highest - base + margin])
        }
        Surface::Revolution { profile, frame, angles } => revolution(profile, frame, *angles),
        Surface::Ruled(rails) => ruled(rails),
        Surface::Offset { basis, distance } => offset::patchwork(
            &patchwork(basis, boundary, accuracy, control)?,
            *distance,
            accuracy,
            control,
        ),
        Surface::Analytic(_) => Err(Error::input("its surface is degenerate")),
    }
}

/// The patches of a rectangle of an analytic surface.
pub(crate) fn analytic_patches(analytic: &Analytic, [us, vs]: Rectangle) -> Result<Vec<Bezier>> {
    let frame = &analytic.frame;
    let meridian = |centre: f64, radius: f64| {
        let origin = frame.origin + frame.x * centre;
        let (x, y) = (frame.x * radius, frame.z * radius);
        Curve { carrier: Carrier::Conic { kind: Conic::Ellipse, origin, x, y }, range: vs }
    };
    let point = |u: f64, v: f64| analytic.jet([u, v]).point;
    let profile = match analytic.primitive {
        Primitive::Plane => {
            let side = Curve::segment(point(us[0], 0.0), point(us[1], 0.0));
            return Ok(extrusion(&[side], &frame.y, vs)?.patches);
        }
        Primitive::Sphere { radius } => meridian(0.0, radius),
        Primitive::Torus { major, minor } => meridian(major, minor),
        _ => Curve::segment(point(0.0, vs[0]), point(0.0, vs[1])),
    };
    Ok(revolution(&[profile], frame, us)?.patches)
}

fn extremes(values: impl Iterator<Item = f64>) -> [f64; 2] {
    values.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], x| [low.min(x), high.max(x)])
}

/// The Bezier pieces of a profile, and breaks that are spaced as the lengths of their polygons.
fn pieces(profile: &[Curve]) -> Result<(Vec<f64>, Vec<Bezier>)> {
    let mut breaks = vec![0.0];
    let mut pieces = Vec::new();
    for curve in profile {
        for ends in curve.breaks().windows(2) {
            let piece = curve.piece([ends[0], ends[1]]);
            let length: f64 =
                piece.points().zip(piece.points().skip(1)).map(|(a, b)| (b - a).norm()).sum();
            let start = breaks[pieces.len()];
            if start + length > start && length.is_finite() {
                breaks.push(start + length);
                pieces.push(piece);
            }
        }
    }
    if pieces.is_empty() {
        return Err(Error::input("its surface sweeps a single point"));
    }
    Ok((breaks, pieces))
}

/// The patch with the given homogeneous points, whose data were within `error` of the truth.
fn patch(degrees: [usize; 2], error: f64, point: impl Fn(usize, usize) -> Vector4<f64>) -> Bezier {
    let layout = Layout::Tensor(degrees[0], degrees[1]);
    let patch = Bezier::new(layout, 3, layout.indices().map(|(i, j)| point(i, j)).collect(), 0.0);
    let error = error + patch.rounding_error(ROUNDINGS);
    patch.with_error(error)
}

fn extrusion(profile: &[Curve], direction: &Vector, range: [f64; 2]) -> Result<Patchwork> {
    if !(range[1] - range[0]).is_normal() {
        return Err(Error::input("its extrusion has no length"));
    }
    let (breaks, pieces) = pieces(profile)?;
    Ok(Patchwork::new([breaks, range.into()], |index, _| {
        let points = pieces[index].homogeneous();
        let moved =
            |i: usize, j: usize| points[i] + (direction * (range[j] * points[i].w)).push(0.0);
        patch([points.len() - 1, 1], pieces[index].error(), moved)
    }))
}

fn revolution(profile: &[Curve], frame: &Placement, angles: [f64; 2]) -> Result<Patchwork> {
    let (origin, x, y) = (Vector::zeros(), Vector::x(), Vector::y());
    let circle =
        Curve { carrier: Carrier::Conic { kind: Conic::Ellipse, origin, x, y }, range: angles };
    let (turns, arcs) = pieces(&[circle])?;
    let (breaks, pieces) = pieces(profile)?;
    Ok(Patchwork::new([turns, breaks], |turn, index| {
        let (arc, points) = (arcs[turn].homogeneous(), pieces[index].homogeneous());
        let error = pieces[index].error() + ROUNDINGS as f64 * f64::EPSILON * frame.origin.norm();
        patch([2, points.len() - 1], error, |i, j| {
            // A turn multiplies `x + i y` by a point of the unit circle.
            let (turn, weight) = (arc[i], points[j].w);
            let p = frame.local(&(points[j].xyz() / weight));
            let turned =
                Vector::new(p.x * turn.x - p.y * turn.y, p.x * turn.y + p.y * turn.x, p.z * turn.w);
            (frame.origin * turn.w + frame.direction(&turned)).push(turn.w) * weight
        })
    }))
}

fn ruled(rails: &[Curve; 2]) -> Result<Patchwork> {
    // The Bezier form of an arc runs at another speed, so it can be paired only with a like arc.
    let [first, second] = rails.each_ref().map(|rail| match rail.carrier {
        Carrier::Conic { kind: kind @ (Conic::Ellipse | Conic::Hyperbola), .. } => {
            Some((kind, ((rail.range[1] - rail.range[0]).abs() * 1e9).round()))
        }
        _ => None,
    });
    let is_high = |rail: &Curve| matches!(&rail.carrier, Carrier::Spline(nurbs) if nurbs.axes[0].degree > MAX_RAIL_DEGREE);
    if first != second || rails.iter().any(is_high) {
        return Err(Error::no_answer("a ruled surface between such unlike curves is not read"));
    }
    let mut breaks = vec![0.0, 1.0];
    for rail in rails {
        let [start, end] = rail.range;
        breaks.extend(
            rail.breaks().iter().map(|t| (t - start) / (end - start)).filter(|s| s.is_finite()),
        );
    }
    breaks.sort_by(f64::total_cmp);
    breaks.dedup_by(|a, b| *a - *b < 1e-12);
    Ok(Patchwork::new([breaks.clone(), vec![0.0, 1.0]], |index, _| {
        let pieces = rails.each_ref().map(|rail| {
            let [start, end] = rail.range;
            rail.piece([index, index + 1].map(|k| start + breaks[k] * (end - start)))
        });
        // Each rail is multiplied by the other's weight, which gives both one denominator.
        let [a, b] = pieces.each_ref().map(offset::coordinates);
        let sides = [(&a, &b[3]), (&b, &a[3])]
            .map(|(rail, weight)| rail.each_ref().map(|x| x.product(weight)));
        let coefficient = |x: &Bernstein, i: usize| x.coefficients()[i];
        patch([sides[0][0].degrees()[0], 1], pieces[0].error() + pieces[1].error(), |i, j| {
            Vector4::from_fn(|k, _| coefficient(&sides[j][k], i))
        })
    }))
}
