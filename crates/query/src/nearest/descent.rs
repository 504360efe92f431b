//! From some parameters to a point that is nearer than its neighbours.

use crate::cell::resolution;
use crate::sheet::Sheet;
use implicitize_geometry::{Vector, direction, is_finite, length};
use nalgebra::{Matrix2, Vector2};

/// Towards a cusp each step only halves the parameter, and this many reach its resolution.
const MAX_STEPS: usize = 80;
/// A step that would lower the squared distance by less than this fraction is lost in rounding.
const LEAST_GAIN: f64 = 1e-16;
/// Added to the diagonal, so that parallel tangents still give a step.
const DAMPING: f64 = 1e-14;
/// The parabola may shrink or stretch a step to within these factors.
const STRETCHES: [f64; 2] = [1e-3, 16.0];
/// A step that fails is tried at a fifth of its length, this many times.
const RETRIES: i32 = 5;

/// A point of a sheet that is nearer to some other point than its neighbours are.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Foot {
    /// The sheet's own parameters.
    pub at: [f64; 2],
    /// The point.
    pub point: Vector,
    /// The derivatives there.
    pub tangents: [Vector; 2],
    /// The vector from the foot to the other point.
    pub offset: Vector,
    /// Its length, which is infinite where the sheet is undefined.
    pub distance: f64,
}

impl Foot {
    /// The point of `sheet` at `at`, seen from `target`.
    pub(crate) fn new(sheet: &Sheet, at: [f64; 2], target: &Vector) -> Self {
        let at = sheet.clamped(at);
        let jet = sheet.jet(at);
        let offset = target - jet.point;
        let distance = if is_finite(&offset) { length(&offset) } else { f64::INFINITY };
        Self { at, point: jet.point, tangents: jet.derivatives, offset, distance }
    }

    /// The step of Gauss and Newton in the parameters, and the fraction of the squared distance that
    /// it would remove from a flat sheet. A parameter that pulls beyond its range is held.
    fn downhill(&self, sheet: &Sheet) -> Option<(Vector2<f64>, f64)> {
        let towards = direction(&self.offset);
        let domain = sheet.domain();
        let free = |axis: usize| {
            let tangent = direction(&self.tangents[axis]);
            let pull = tangent.dot(&towards);
            let is_held = self.at[axis] <= domain[axis].low && pull < 0.0
                || self.at[axis] >= domain[axis].high && pull > 0.0;
            if is_held { Vector::zeros() } else { tangent }
        };
        let solve = |[du, dv]: [Vector; 2]| {
            let metric = Matrix2::new(1.0 + DAMPING, du.dot(&dv), du.dot(&dv), 1.0 + DAMPING);
            let pull = Vector2::new(du.dot(&towards), dv.dot(&towards));
            metric.try_inverse().map(|inverse| (inverse * pull, pull))
        };
        let mut tangents = [free(0), free(1)];
        let (mut step, mut pull) = solve(tangents)?;
        // With skew tangents the step can leave the range although the pull does not.
        let leaves = |axis: usize| {
            self.at[axis] <= domain[axis].low && step[axis] < 0.0
                || self.at[axis] >= domain[axis].high && step[axis] > 0.0
        };
        if let Some(axis) = (0..2).find(|&axis| leaves(axis)) {
            tangents[axis] = Vector::zeros();
            (step, pull) = solve(tangents)?;
        }
        let gain = step.dot(&pull);
        let in_parameters = Vector2::from_fn(|axis, _| {
            if step[axis] == 0.0 {
                0.0
            } else {
                step[axis] * self.distance / length(&self.tangents[axis])
            }
        });
        (gain > LEAST_GAIN).then_some((in_parameters, gain))
    }

    /// Makes the part of a step that is too small for the parameters to show. On a steep curve, two
    /// neighbouring doubles can give points that are much farther apart than the distance sought.
    fn polished(mut self, sheet: &Sheet) -> Self {
        let noise = |axis: usize| f64::EPSILON * self.point.amax() / length(&self.tangents[axis]);
        let finest = |axis: usize| {
            resolution(self.at[axis], sheet.domain()[axis]) + noise(axis).min(1.0) * 4.0
        };
        if let Some((step, _)) = self.downhill(sheet)
            && (0..2).all(|axis| step[axis].abs() <= finest(axis))
        {
            let moving = (0..2).filter(|&axis| step[axis] != 0.0);
            let shift: Vector =
                moving.map(|axis| self.tangents[axis] * step[axis] * (1.0 + DAMPING)).sum();
            self.point += shift;
            self.offset -= shift;
            self.distance = length(&self.offset);
        }
        self
    }
}

/// The point nearest to `target` that a descent from `start` finds: the method of Gauss and Newton,
/// held to the domain, with the length of each step corrected by a parabola.
pub fn descend(sheet: &Sheet, start: [f64; 2], target: &Vector) -> Foot {
    let mut best = Foot::new(sheet, start, target);
    for _ in 0..MAX_STEPS {
        let Some((step, gain)) = best.downhill(sheet) else { break };
        if (0..2).all(|axis| step[axis].abs() <= f64::EPSILON * best.at[axis].abs()) {
            break;
        }
        let along =
            |factor: f64| Foot::new(sheet, (Vector2::from(best.at) + step * factor).into(), target);
        // The squared distance is 1 at the start, falls at twice the gain, and is known after a
        // whole step. The vertex of that parabola accounts for the curvature of the sheet.
        let whole = along(1.0);
        let bend = (whole.distance / best.distance).powi(2) - 1.0 + 2.0 * gain;
        let [least, greatest] = STRETCHES;
        let factor = if bend > 0.0 { (gain / bend).clamp(least, greatest) } else { greatest };
        let corrected = if (factor - 1.0).abs() < 0.01 { whole } else { along(factor) };
        let first = if corrected.distance < whole.distance { corrected } else { whole };
        // Once the gain is near rounding, shorter steps cannot show one either.
        let retries = if gain > 100.0 * LEAST_GAIN { RETRIES } else { 0 };
        let shorter = (1..=retries).map(|k| along(factor.min(1.0) * 0.2f64.powi(k)));
        match [first].into_iter().chain(shorter).find(|next| next.distance < best.distance) {
            Some(next) => best = next,
            None => break,
        }
    }
    best.polished(sheet)
}
