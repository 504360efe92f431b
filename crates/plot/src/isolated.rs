//! Zeros of a plane curve's equation that have no others near them.

use crate::Vector;
use crate::function::Function;
use nalgebra::{Matrix2, Vector2};
use std::f64::consts::TAU;

/// The steps towards a critical point. A degenerate one is approached only linearly.
const NEWTON_STEPS: usize = 100;
/// The radius, in cells, of the ring that must be free of zeros.
const RING: f64 = 1.5;
/// The samples on that ring.
const RING_SAMPLES: u32 = 64;
/// Bisections that take the lowest of those samples to the accuracy of doubles.
const REFINEMENTS: usize = 40;
/// A critical point this many cells from its start belongs to another start.
const STRAY: f64 = 16.0;

/// The isolated zero, or the oval smaller than a `cell`, at the critical point near `start`.
pub(crate) fn isolated_point(
    function: &dyn Function,
    start: Vector,
    cell: Vector,
) -> Option<Vector> {
    let sign = function.jet(&start).0.signum();
    let point = critical_point(function, start, cell)?;
    let on_ring =
        |angle: f64| point + Vector::new(angle.cos(), angle.sin(), 0.0).component_mul(&cell) * RING;
    let height = |at: Vector| sign * function.jet(&at).0;
    // The lowest place on the ring is refined, since a cusp is thinner than any sampling.
    let mut step = TAU / f64::from(RING_SAMPLES);
    let lower = |a: &f64, b: &f64| height(on_ring(*a)).total_cmp(&height(on_ring(*b)));
    let mut angle = (0..RING_SAMPLES).map(|k| f64::from(k) * step).min_by(lower)?;
    for _ in 0..REFINEMENTS {
        step /= 2.0;
        angle = [angle, angle - step, angle + step].into_iter().min_by(lower)?;
    }
    let rim = height(on_ring(angle));
    let is_zero = height(point) <= function.error(&point) + 1e-14 * rim;
    (is_zero && rim > function.error(&on_ring(angle))).then_some(point)
}

/// Newton's method on the gradient, in units of cells. It fails if it strays far from `start`.
fn critical_point(function: &dyn Function, start: Vector, cell: Vector) -> Option<Vector> {
    let place = |at: Vector2<f64>| start + at.push(0.0).component_mul(&cell);
    let slope = |at: Vector2<f64>| function.jet(&place(at)).1.component_mul(&cell).xy();
    let mut at = Vector2::zeros();
    // The Hessian comes from central differences, whose width shrinks with the steps.
    let mut width = 1e-2;
    for _ in 0..NEWTON_STEPS {
        let columns =
            [Vector2::x(), Vector2::y()].map(|d| slope(at + d * width) - slope(at - d * width));
        let Some(step) = Matrix2::from_columns(&columns).lu().solve(&slope(at)) else { break };
        let step = step * 2.0 * width;
        at -= step;
        width = step.norm().clamp(1e-6, 1e-2);
        if at.norm() > STRAY {
            return None;
        }
        if step.norm() < 1e-12 {
            break;
        }
    }
    Some(place(at))
}
