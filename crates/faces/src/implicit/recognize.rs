//! Planes, cylinders, spheres, cones and tori, from points and normals.
//!
//! The normals give the axis: those of a cylinder are perpendicular to it, those of a cone keep one
//! angle with it, and those of any surface of revolution meet it (Pottmann and Randrup 1998). The
//! profile is then a line or a circle in the plane. Gauss-Newton steps on the distances finish.

use super::least_squares::Sample;
use crate::brep::{Analytic, Placement, Primitive};
use implicitize_geometry::{PrincipalAxes, Vector};
use nalgebra::{DMatrix, DVector, Matrix3, Vector2};

/// The least cosine between the normal of a face and that of a surface that stands for it.
pub(super) const AGREEMENT: f64 = 0.97;
/// A first guess is refined only if it is within this many tolerances.
const PROMISING: f64 = 100.0;
const REFINEMENTS: usize = 4;
/// A richer kind of surface is preferred to a simpler one that fits if it is this much closer.
pub(super) const DECISIVE: f64 = 1e3;
/// A surface within this fraction of the face's size is as close as the digits of a file allow.
const EXACT: f64 = 1e-9;
/// A radius of more than this many times the size of the face is taken for no radius at all.
const MAX_RADIUS: f64 = 1e3;

/// A surface that the samples lie on.
pub(super) struct Match {
    pub analytic: Analytic,
    /// The greatest distance of a sample.
    pub sampled: f64,
    /// 1 if the surface's normal is that of the samples, and otherwise -1.
    pub sign: f64,
}

/// The surfaces within `tolerance` of the samples, the most fitting first.
pub(super) fn matches(samples: &[Sample], tolerance: f64) -> Vec<Match> {
    let centre = samples.iter().map(|sample| sample.point).sum::<Vector>() / samples.len() as f64;
    let size = samples.iter().map(|sample| (sample.point - centre).norm()).fold(0.0, f64::max);
    // The work is done at the origin and at size 1.
    let placement = Placement { origin: centre, ..Placement::scaling(size) };
    let local: Vec<Sample> =
        samples.iter().map(|s| Sample { point: placement.local(&s.point), ..*s }).collect();
    let mut found: Vec<Match> = Vec::new();
    for guess in [plane, cylinder, sphere, cone, torus] {
        let is_promising = |analytic: &Analytic| {
            analytic.check().is_ok() && farthest(analytic, &local) * size <= PROMISING * tolerance
        };
        let Some(guess) = guess(&local).filter(is_promising) else { continue };
        let analytic = (0..REFINEMENTS).fold(guess, |analytic, _| refined(analytic, &local));
        let sampled = farthest(&analytic, &local) * size;
        let cosine = |sample: &Sample| analytic.height(&sample.point).1.dot(&sample.normal);
        let sign = cosine(&local[0]).signum();
        let is_modest = lengths(&analytic.primitive).iter().all(|length| length.abs() < MAX_RADIUS);
        if sampled > tolerance || !is_modest || local.iter().any(|s| sign * cosine(s) < AGREEMENT) {
            continue;
        }
        let is_decisive = found.first().is_some_and(|best| best.sampled > DECISIVE * sampled);
        let position = if is_decisive { 0 } else { found.len() };
        found.insert(position, Match { analytic: analytic.placed(&placement), sampled, sign });
        if sampled <= EXACT * size {
            break;
        }
    }
    found
}

fn farthest(analytic: &Analytic, samples: &[Sample]) -> f64 {
    let distances = samples.iter().map(|sample| analytic.height(&sample.point).0.abs());
    distances
        .map(|distance| if distance.is_nan() { f64::INFINITY } else { distance })
        .fold(0.0, f64::max)
}

/// The direction in which some vectors spread least about `centre`.
fn thinnest(vectors: impl Iterator<Item = Vector>, centre: &Vector) -> Vector {
    PrincipalAxes::new(&vectors.collect::<Vec<_>>(), centre, 3).rotation.row(2).transpose()
}

/// The least-squares solution of equations, each given as its factors and its right side. Unknowns
/// that the equations leave open stay near zero.
fn solve<const N: usize>(equations: impl Iterator<Item = ([f64; N], f64)>) -> Option<[f64; N]> {
    let (rows, sides): (Vec<[f64; N]>, Vec<f64>) = equations.unzip();
    let mut matrix = DMatrix::from_row_slice(rows.len(), N, rows.as_flattened())
        .resize_vertically(rows.len() + N, 0.0);
    matrix.rows_mut(rows.len(), N).fill_diagonal(1e-7);
    let factors = implicitize_linalg::Qr::new(matrix);
    let sides = DVector::from_vec(sides);
    let mut solution =
        factors.project(&DMatrix::from_column_slice(sides.len(), 1, sides.as_slice()));
    implicitize_linalg::solve_upper(factors.r(), &mut solution);
    Some(std::array::from_fn(|k| solution[k]))
        .filter(|x: &[f64; N]| x.iter().all(|x| x.is_finite()))
}

/// The centre and radius of the circle through some points (Kasa 1976).
fn circle(points: impl Iterator<Item = Vector2<f64>>) -> Option<(Vector2<f64>, f64)> {
    let [x, y, constant] = solve(points.map(|p| ([2.0 * p.x, 2.0 * p.y, 1.0], p.norm_squared())))?;
    Some((Vector2::new(x, y), (constant + x * x + y * y).sqrt()))
}

fn frame(origin: Vector, axis: Vector) -> Option<Placement> {
    Placement::new(origin, axis, Vector::x()).ok()
}

/// The distance from the axis and the height of each sample.
fn profile(frame: Placement, samples: &[Sample]) -> impl Iterator<Item = Vector2<f64>> {
    samples.iter().map(move |s| frame.local(&s.point)).map(|p| Vector2::new(p.xy().norm(), p.z))
}

fn plane(samples: &[Sample]) -> Option<Analytic> {
    let normal = thinnest(samples.iter().map(|sample| sample.point), &Vector::zeros());
    Some(Analytic { frame: frame(Vector::zeros(), normal)?, primitive: Primitive::Plane })
}

fn cylinder(samples: &[Sample]) -> Option<Analytic> {
    let mut frame =
        frame(Vector::zeros(), thinnest(samples.iter().map(|s| s.normal), &Vector::zeros()))?;
    let (centre, radius) = circle(samples.iter().map(|sample| frame.local(&sample.point).xy()))?;
    frame.origin = frame.point(&centre.push(0.0));
    Some(Analytic { frame, primitive: Primitive::Cylinder { radius } })
}

fn sphere(samples: &[Sample]) -> Option<Analytic> {
    let equation = |Sample { point: p, .. }: &Sample| {
        ([2.0 * p.x, 2.0 * p.y, 2.0 * p.z, 1.0], p.norm_squared())
    };
    let [x, y, z, constant] = solve(samples.iter().map(equation))?;
    let centre = Vector::new(x, y, z);
    let radius = (constant + centre.norm_squared()).sqrt();
    Some(Analytic { frame: frame(centre, Vector::z())?, primitive: Primitive::Sphere { radius } })
}

/// The frame on the line along `axis` that the normals come nearest to meeting.
fn frame_along(axis: Vector, samples: &[Sample]) -> Option<Placement> {
    let mut frame = frame(Vector::zeros(), axis)?;
    let [x, y] = solve(samples.iter().map(|sample| {
        let (point, normal) = (frame.local(&sample.point), frame.local_direction(&sample.normal));
        ([normal.y, -normal.x], point.xy().perp(&normal.xy()))
    }))?;
    frame.origin = frame.point(&Vector::new(x, y, 0.0));
    Some(frame)
}

fn cone(samples: &[Sample]) -> Option<Analytic> {
    let mean = samples.iter().map(|sample| sample.normal).sum::<Vector>() / samples.len() as f64;
    let frame = frame_along(thinnest(samples.iter().map(|sample| sample.normal), &mean), samples)?;
    let [radius, slope] = solve(profile(frame, samples).map(|p| ([1.0, p.y], p.x)))?;
    Some(Analytic { frame, primitive: Primitive::Cone { radius, slope } })
}

fn torus(samples: &[Sample]) -> Option<Analytic> {
    // A normal line meets the axis if `direction . moment + normal . axis_moment = 0`. Eliminating
    // the moment of the axis leaves a quadratic form in its direction.
    let [mut moments, mut mixed, mut normals] = [Matrix3::<f64>::zeros(); 3];
    for Sample { point, normal } in samples {
        let moment = point.cross(normal);
        moments += moment * moment.transpose();
        mixed += moment * normal.transpose();
        normals += normal * normal.transpose();
    }
    let form = moments - mixed * normals.try_inverse()? * mixed.transpose();
    let spectrum = form.try_symmetric_eigen(f64::EPSILON, 100)?;
    // A narrow strip of a torus is nearly a surface of revolution about a second line too.
    let about = |k: usize| {
        let mut frame = frame_along(spectrum.eigenvectors.column(k).into(), samples)?;
        let (centre, minor) = circle(profile(frame, samples))?;
        frame.origin += frame.z * centre.y;
        Some(Analytic { frame, primitive: Primitive::Torus { major: centre.x, minor } })
    };
    (0..3).filter_map(about).min_by(|a, b| farthest(a, samples).total_cmp(&farthest(b, samples)))
}

/// The numbers that give a primitive its size.
fn lengths(primitive: &Primitive) -> [f64; 2] {
    match *primitive {
        Primitive::Plane => [0.0; 2],
        Primitive::Cylinder { radius } | Primitive::Sphere { radius } => [radius, 0.0],
        Primitive::Cone { radius, slope } => [radius, slope],
        Primitive::Torus { major, minor } => [major, minor],
    }
}

/// The surface after a shift, a tilt of its axis, and changes to its [`lengths`].
fn moved(
    analytic: &Analytic,
    [x, y, z, tilt_x, tilt_y, first, second]: [f64; 7],
) -> Option<Analytic> {
    let old = &analytic.frame;
    let axis = old.direction(&Vector::new(tilt_x, tilt_y, 1.0));
    let frame = Placement::new(old.point(&Vector::new(x, y, z)), axis, old.x).ok()?;
    let primitive = match analytic.primitive {
        Primitive::Plane => Primitive::Plane,
        Primitive::Cylinder { radius } => Primitive::Cylinder { radius: radius + first },
        Primitive::Sphere { radius } => Primitive::Sphere { radius: radius + first },
        Primitive::Cone { radius, slope } => {
            Primitive::Cone { radius: radius + first, slope: slope + second }
        }
        Primitive::Torus { major, minor } => {
            Primitive::Torus { major: major + first, minor: minor + second }
        }
    };
    Some(Analytic { frame, primitive }).filter(|moved| moved.check().is_ok())
}

/// One Gauss-Newton step, if it brings the surface closer.
fn refined(analytic: Analytic, samples: &[Sample]) -> Analytic {
    let equation = |sample: &Sample| {
        let (height, normal) = analytic.height(&sample.point);
        let (p, n) = (analytic.frame.local(&sample.point), analytic.frame.local_direction(&normal));
        let outwards = n.xy().dot(&p.xy()) / p.xy().norm().max(f64::MIN_POSITIVE);
        // How far each change moves the surface along its normal there.
        let [x, y, z, first, second] = match analytic.primitive {
            Primitive::Plane => [0.0, 0.0, 1.0, 0.0, 0.0],
            Primitive::Cylinder { .. } => [n.x, n.y, 0.0, 1.0, 0.0],
            Primitive::Sphere { .. } => [n.x, n.y, n.z, 1.0, 0.0],
            Primitive::Cone { .. } => [n.x, n.y, 0.0, outwards, outwards * p.z],
            Primitive::Torus { .. } => [n.x, n.y, n.z, outwards, 1.0],
        };
        ([x, y, z, n.x * p.z - n.z * p.x, n.y * p.z - n.z * p.y, first, second], height)
    };
    let next = solve(samples.iter().map(equation)).and_then(|step| moved(&analytic, step));
    next.filter(|next| farthest(next, samples) < farthest(&analytic, samples)).unwrap_or(analytic)
}
