//! Branch and bound for the distance from a point to the zeros of some polynomials.

use super::queue::Queue;
use crate::cell::REACH;
use crate::evaluator::Evaluator;
use implicitize_base::{Control, Result};
use implicitize_geometry::{Bounds, Interval, Jet, Vector, direction, length, newton_step};

/// The search ends when the lower bound is within this fraction of the distance. Boxes of space
/// converge more slowly than cells of parameters, so it asks for less.
const GAP: f64 = 1e-3;
/// The most boxes of one search. An ordinary point takes about a hundred.
const MAX_BOXES: usize = 4_000;
/// The most slides along the zero set towards the foot of the perpendicular.
const MAX_SLIDES: usize = 40;

/// What is known of the distance from a point to a zero set.
#[derive(Clone, Copy, Debug)]
pub struct NearestZero {
    /// The nearest zero that was found.
    pub point: Option<Vector>,
    /// Its distance, which is infinite if there is none.
    pub distance: f64,
    /// No zero is nearer than this.
    pub lower_bound: f64,
}

/// The common zero of `equations` in `dimension` coordinates that is nearest to `target`.
///
/// The search goes on until the distance is known to three digits, and until it is known on which
/// side of `tolerance` it lies. If the work runs out first, the lower bound shows it.
pub fn nearest_zero(
    equations: &[&Evaluator],
    dimension: usize,
    target: &Vector,
    tolerance: Option<f64>,
    control: &Control,
) -> Result<NearestZero> {
    let distance_of =
        |zero: Option<Vector>| zero.map_or(f64::INFINITY, |zero| length(&(zero - target)));
    let mut best =
        Evaluator::project(equations, target).map(|way| slide(equations, target + way, target));
    let radius = distance_of(best).min(REACH * (1.0 + target.amax()));
    let cube = Bounds::cube(dimension, radius);
    let mut queue = Queue::new();
    queue.push(0.0, Bounds { low: target + cube.low, high: target + cube.high });
    let mut lower_bound = radius;
    while let Some((bound, region)) = queue.pop() {
        control.check()?;
        let distance = distance_of(best);
        let is_undecided =
            tolerance.is_some_and(|tolerance| (bound..distance).contains(&tolerance));
        let is_close = bound >= distance * (1.0 - GAP) && !is_undecided;
        let is_rounding = region.sides().max() <= 16.0 * f64::EPSILON * region.magnitude();
        if is_close || is_rounding || queue.work() > MAX_BOXES {
            lower_bound = bound;
            break;
        }
        let found =
            Evaluator::project(equations, &region.centre()).map(|way| region.centre() + way);
        if distance_of(found) < distance {
            best = found.map(|zero| slide(equations, zero, target));
        }
        let axis = region.sides().imax();
        let mut halves = [region; 2];
        halves[0].high[axis] = region.centre()[axis];
        halves[1].low[axis] = region.centre()[axis];
        for half in halves {
            let bounds = equations.iter().map(|equation| by_slab(equation, &half, target));
            let bound = bounds.fold(half.distance(target).max(bound), f64::max);
            if bound < radius {
                queue.push(bound, half);
            }
        }
    }
    let distance = distance_of(best);
    Ok(NearestZero { point: best, distance, lower_bound: lower_bound.min(distance) })
}

/// A lower bound on the distance to the zeros in `region`, which is infinite if there are none. By
/// the mean value theorem they lie in a slab around the zeros of the linear part.
fn by_slab(equation: &Evaluator, region: &Bounds, target: &Vector) -> f64 {
    let centre = region.centre();
    let whole =
        equation.enclose([0, 1, 2].map(|k| Jet::<_, 3, 0>::variable(k, region.interval(k), 1.0)));
    let gradient = whole.first.map(Interval::middle);
    let mut on_region = equation.enclose([0, 1, 2].map(|k| Interval::point(centre[k])));
    let mut at_target = on_region;
    for axis in 0..3 {
        let [middle, slope] = [centre[axis], gradient[axis]].map(Interval::point);
        let offsets = region.interval(axis) - middle;
        on_region = on_region + whole.first[axis] * offsets;
        at_target = at_target
            + (whole.first[axis] - slope) * offsets
            + slope * (Interval::point(target[axis]) - middle);
    }
    if !whole.value.contains(0.0) || !on_region.contains(0.0) {
        return f64::INFINITY;
    }
    (at_target.mignitude() / length(&gradient.into()) * (1.0 - 4.0 * f64::EPSILON)).max(0.0)
}

/// From `zero`, moves along the zero set while that brings it nearer to `target`.
fn slide(equations: &[&Evaluator], mut zero: Vector, target: &Vector) -> Vector {
    let mut factor = 1.0;
    for _ in 0..MAX_SLIDES {
        // The offset less its part across the zero set.
        let offset = target - zero;
        let normals = equations.iter().map(|equation| direction(&equation.jet(&zero).1));
        let tangential = offset + newton_step(normals.map(|normal| (normal.dot(&offset), normal)));
        if length(&tangential) * factor <= 1e-8 * length(&offset) {
            break;
        }
        let start = zero + tangential * factor;
        match Evaluator::project(equations, &start).map(|way| start + way) {
            Some(next) if length(&(target - next)) < length(&offset) => zero = next,
            _ => factor /= 2.0,
        }
    }
    zero
}
