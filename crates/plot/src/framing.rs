//! The part of a curve or surface that is worth showing.

use crate::function::{Function, project};
use crate::parametric::steps;
use crate::{Bounds, Vector};
use implicitize_base::{Control, Result};
use implicitize_geometry::is_finite;
use implicitize_query::Sheet;

/// The intervals between the samples of a curve.
const CURVE_SAMPLES: usize = 2048;
/// Those along each parameter of a surface, which makes about as many samples.
const SURFACE_SAMPLES: usize = 48;
/// On an infinite range, a shape is unbounded if it gets this many times farther than its bulk.
const GROWTH: f64 = 300.0;
/// On a finite range only a pole makes it so, and the search for one gets at least this far.
const POLE: f64 = 1e8;
/// The fraction of a curve's turning that its core leaves out at each end of an axis.
const TURNING_TAIL: f64 = 0.2;
/// The fraction of the samples that the bulk leaves out at each end of an axis: the quartiles.
const SAMPLE_TAIL: f64 = 0.25;
/// The core is shown at this many times its size, so that the branches are seen to leave it.
const ROOM: f64 = 1.6;
/// The starts of Newton's method at each scale.
const SEEDS: usize = 200;
/// Those scales, in balancing radii. The far starts tell an unbounded zero set from a compact one.
const SEED_SCALES: [f64; 2] = [2.0, 50.0];

/// The box of a bounded sheet, or else of its core. `None` if it has no real point.
///
/// The core of a curve is where it does most of its turning, with its ends and extreme points
/// nearby. That of a surface is where most small parameters go.
pub fn of_sheet(sheet: &Sheet) -> Option<Bounds> {
    if sheet.is_bezier() {
        return Bounds::around(sheet.samples().iter().copied());
    }
    let count = if sheet.is_curve() { CURVE_SAMPLES } else { SURFACE_SAMPLES };
    let rows = if sheet.is_curve() { vec![0.0] } else { steps(sheet, 1, count) };
    let columns = steps(sheet, 0, count);
    let places = rows.iter().flat_map(|&v| columns.iter().map(move |&u| [u, v]));
    let samples = places.map(|at| (at, sheet.point(at))).filter(|(_, point)| is_finite(point));
    let (places, points): (Vec<[f64; 2]>, Vec<Vector>) = samples.unzip();
    let whole = Bounds::around(points.iter().copied())?;
    let bulk = central(&points.iter().map(|&p| (p, 1.0)).collect::<Vec<_>>(), SAMPLE_TAIL)?;

    // A pole may lie between the samples, so the farthest of them is followed outwards.
    let away = |point: &Vector| (point - bulk.centre()).amax();
    let farthest =
        (0..points.len()).max_by(|&a, &b| away(&points[a]).total_cmp(&away(&points[b])))?;
    let escape = if sheet.is_bounded() { POLE } else { GROWTH };
    if climb(sheet, places[farthest], away) <= escape * bulk.sides().max() {
        return Some(whole);
    }
    let core = sheet.is_curve().then(|| turning_core(&points)).flatten().unwrap_or(bulk);
    let core = core.with_sides(core.sides().map(|side| ROOM * side.max(0.7 * core.sides().max())));
    // The box still ends where the shape does.
    Bounds::around(points.into_iter().filter(|point| core.excess(point) <= 0.0)).or(Some(core))
}

/// The greatest `height` of a point that a compass search from `at` finds. It is huge near a pole.
fn climb(sheet: &Sheet, mut at: [f64; 2], height: impl Fn(&Vector) -> f64) -> f64 {
    let mut best = height(&sheet.point(at));
    for step in (0..80).map(|k| 0.02 * 0.75f64.powi(k)) {
        for [du, dv] in [[step, 0.0], [-step, 0.0], [0.0, step], [0.0, -step]] {
            let next = [at[0] + du, at[1] + dv].map(|fraction| fraction.clamp(0.0, 1.0));
            let reached = height(&sheet.point(next));
            if reached > best {
                at = next;
                best = reached;
            }
        }
    }
    best
}

/// The box that leaves out the fraction `tail` of the weight at each end of each axis.
fn central(weighted: &[(Vector, f64)], tail: f64) -> Option<Bounds> {
    let total: f64 = weighted.iter().map(|(_, weight)| weight).sum();
    let mut corners = [Vector::zeros(); 2];
    for k in 0..3 {
        let mut sorted = weighted.to_vec();
        sorted.sort_by(|a, b| a.0[k].total_cmp(&b.0[k]));
        for (corner, fraction) in corners.iter_mut().zip([tail, 1.0 - tail]) {
            let mut sum = 0.0;
            let reached = sorted.iter().find(|(_, weight)| {
                sum += weight;
                sum >= fraction * total
            });
            corner[k] = reached?.0[k];
        }
    }
    Bounds::around(corners)
}

/// Where the tangent turns. Angles are taken modulo a half turn, so that poles add nothing.
fn turning_core(points: &[Vector]) -> Option<Bounds> {
    let mut turns = Vec::new();
    let mut extremes = vec![*points.first()?, *points.last()?];
    for run in points.windows(3) {
        let [before, after] = [run[1] - run[0], run[2] - run[1]];
        // A step that is lost in rounding has no direction.
        if before.norm().min(after.norm()) > 1e-9 * run[1].norm() {
            turns.push((run[1], before.normalize().cross(&after.normalize()).norm()));
            extremes.extend((before.component_mul(&after).min() < 0.0).then_some(run[1]));
        }
    }
    let is_straight = turns.iter().map(|(_, angle)| angle).sum::<f64>() < 1e-3;
    let core = central(&turns, TURNING_TAIL).filter(|_| !is_straight)?;
    // An extreme point that is far from nearly all the turning is the jump across a pole.
    let reach = 4.0 * central(&turns, TURNING_TAIL / 3.0)?.sides().max();
    let is_near = |point: &Vector| (point - core.centre()).amax() < reach;
    Bounds::around(extremes.into_iter().filter(is_near).chain([core.low, core.high]))
}

/// The box of a bounded zero set, or else the cube of twice the `radius` at which the terms of its
/// polynomials balance. Newton's method finds zeros from near and from far.
pub(crate) fn of_zeros(
    functions: &[&dyn Function],
    dimension: usize,
    radius: f64,
    control: &Control,
) -> Result<Bounds> {
    let mut zeros = Vec::new();
    for (scale, index) in SEED_SCALES.into_iter().flat_map(|s| (1..=SEEDS).map(move |i| (s, i))) {
        control.check()?;
        let fraction = |k: usize| scattered(index)[k] * 2.0 - 1.0;
        let seed = Vector::from_fn(|k, _| if k < dimension { fraction(k) } else { 0.0 });
        zeros.extend(project(functions, seed * scale * radius, 1e-7 * radius));
    }

    let is_compact = |b: &Bounds| (1e-4 * radius..10.0 * radius).contains(&b.sides().max());
    Ok(Bounds::around(zeros).filter(is_compact).unwrap_or(Bounds::cube(dimension, 2.0 * radius)))
}

/// A point of a sequence that fills the unit cube evenly: multiples of irrational numbers.
pub(crate) fn scattered(index: usize) -> Vector {
    Vector::new(2.0, 3.0, 5.0).map(|n| (index as f64 * n.sqrt()).fract())
}
