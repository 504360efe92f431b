//! Newton's method for a point on two surfaces.
//!
//! Steps are measured in a unit for each unknown: its range, or less if that is very long. So the
//! constants here mean the same on a tiny domain as on one without end.

use crate::cell::{REACH, resolution, width};
use crate::system::{Region, State, System};
use implicitize_base::Control;
use implicitize_geometry::{Bounds, Interval, Vector, direction, length};
use nalgebra::{Matrix3, Matrix3x4};

/// The default distance of a chord from its curve, as a fraction of the smaller surface.
const CHORD: f64 = 1e-4;
/// The unit of an unknown `t` is at most this many times `1 + |t|`.
const LONGEST_UNIT: f64 = 16.0;
/// Surfaces touch within their noise and this fraction of their local length.
const TOUCH: f64 = 1e-13;
/// How far outside the domain, in units, a point may be found and still count.
pub(super) const BORDER: f64 = 1e-9;
/// The steps of Newton's method near a curve.
const CORRECTIONS: usize = 10;
/// The steps from a seed. Towards a tangency each only halves the distance.
const SETTLINGS: usize = 60;
/// A step below this, in units, leaves the next one below rounding.
const CONVERGED: f64 = 1e-13;
/// Added to the diagonal, so that tangent surfaces still give a step.
const DAMPING: f64 = 1e-15;

/// A system of two surfaces, with what is needed to follow its curves.
pub(super) struct Tracer<'a> {
    pub system: &'a System<'a>,
    pub control: &'a Control,
    /// The system's domain, with infinite ranges cut off.
    pub domain: Region,
    /// The typical box of the smaller surface.
    smaller: Bounds,
    tolerance: Option<f64>,
    /// The size of coordinates at which a curve is cut off, which is infinite if there is no pole.
    pub reach: f64,
}

/// The equations at one state, with unknowns in their units and each row scaled to size 1.
pub(super) struct Local {
    pub point: Vector,
    tangents: [Vector; 2],
    gap: Vector,
    jacobian: Matrix3x4<f64>,
    /// The sine of the angle between the surfaces. It is not a number on a collapsed edge.
    pub sine: f64,
}

impl Local {
    /// The unit tangent of the curve. Its sense is the same all along a branch.
    pub fn tangent(&self) -> State {
        let minor = |k: usize| self.jacobian.remove_column(k).determinant();
        State::new(minor(0), -minor(1), minor(2), -minor(3)).normalize()
    }

    /// The same in space.
    pub fn heading(&self) -> Vector {
        let tangent = self.tangent();
        direction(&(self.tangents[0] * tangent.x + self.tangents[1] * tangent.y))
    }
}

impl<'a> Tracer<'a> {
    pub fn new(system: &'a System<'a>, tolerance: Option<f64>, control: &'a Control) -> Self {
        let sheets = || (0..2).filter_map(|side| system.sheet(side));
        let boxes =
            sheets().filter(|sheet| sheet.is_bounded()).map(|sheet| *sheet.typical_bounds());
        let smaller = boxes.min_by(|a, b| a.sides().max().total_cmp(&b.sides().max()));
        let cut = |range: Interval| {
            let end = |end: f64, other: f64| {
                if end.is_finite() {
                    end
                } else {
                    (REACH + other.abs().min(f64::MAX) * f64::from(other.is_finite())).copysign(end)
                }
            };
            Interval { low: end(range.low, range.high), high: end(range.high, range.low) }
        };
        let has_pole =
            sheets().all(|sheet| sheet.is_bounded() && sheet.bounds().magnitude().is_infinite());
        Self {
            system,
            control,
            domain: system.domain().map(cut),
            smaller: smaller.unwrap_or(*system.first.typical_bounds()),
            tolerance,
            reach: if has_pole { system.reach() } else { f64::INFINITY },
        }
    }

    /// The longest side of the smaller surface.
    pub fn size(&self) -> f64 {
        self.smaller.sides().max()
    }

    /// How far a chord near `point` may be from the curve. It grows outwards beyond the typical
    /// box.
    pub fn sag(&self, point: &Vector) -> f64 {
        let is_endless = self.reach.is_finite() || !self.system.first.is_bounded();
        let growth = (self.smaller.distance(point) / self.size()).max(1.0);
        match self.tolerance {
            Some(tolerance) if !is_endless => tolerance,
            tolerance => tolerance.unwrap_or(CHORD * self.size()) * growth,
        }
    }

    /// The unit of each unknown at `state`. One that is absent has the unit 1.
    pub fn units(&self, state: &State) -> State {
        State::from_fn(|k, _| match width(self.domain[k]) {
            0.0 => 1.0,
            width => width.min(LONGEST_UNIT * (1.0 + state[k].abs())),
        })
    }

    /// The way from one state to another, in the units of the first.
    pub fn way(&self, from: &State, to: &State) -> State {
        (to - from).component_div(&self.units(from))
    }

    pub fn clamped(&self, state: &State) -> State {
        State::from_fn(|k, _| state[k].clamp(self.domain[k].low, self.domain[k].high))
    }

    pub fn is_inside(&self, state: &State) -> bool {
        self.way(state, &self.clamped(state)).amax() <= BORDER + self.finest(state)
    }

    /// The least step, in units, that moves every unknown at `state`.
    pub fn finest(&self, state: &State) -> f64 {
        let units = self.units(state);
        (0..4).map(|k| resolution(state[k], self.domain[k]) / units[k]).fold(0.0, f64::max)
    }

    /// Whether a curve that ends at `state` goes on beyond the reach of the search.
    pub fn is_cut_off(&self, state: &State) -> bool {
        let whole = self.system.domain();
        let is_at_cut = |k: usize| {
            state[k] <= self.domain[k].low && whole[k].low.is_infinite()
                || state[k] >= self.domain[k].high && whole[k].high.is_infinite()
        };
        (0..4).any(is_at_cut) || self.system.first.value([state.x, state.y]).amax() > self.reach
    }

    pub fn local(&self, state: &State, units: &State) -> Local {
        let residual = self.system.residual(state);
        let mut gap = residual.gap;
        let mut jacobian = residual.jacobian * nalgebra::Matrix4::from_diagonal(units);
        if self.system.sheet(1).is_none() {
            // A zero set has no parameters, so two more equations keep the last unknowns at zero.
            jacobian[(1, 2)] = 1.0;
            jacobian[(2, 3)] = 1.0;
        }
        for row in 0..3 {
            let size = jacobian.row(row).amax();
            if size.is_normal() {
                jacobian.row_mut(row).unscale_mut(size);
                gap[row] /= size;
            }
        }
        let tangents = [0, 1].map(|k| residual.tangents[k] * units[k]);
        let normal = direction(&tangents[0]).cross(&direction(&tangents[1]));
        // A derivative that is only rounding, as along a collapsed edge, gives no normal.
        let is_collapsed =
            length(&tangents[0]).min(length(&tangents[1])) <= 1e-13 * self.size().min(1.0);
        let has_normals =
            normal.norm() > 1e-10 && !is_collapsed && residual.normal != Vector::zeros();
        let sine =
            if has_normals { normal.normalize().cross(&residual.normal).norm() } else { f64::NAN };
        Local { point: residual.point, tangents, gap, jacobian, sine }
    }

    /// Whether the surfaces are within rounding of each other at `state`.
    pub fn meet_at(&self, state: &State) -> bool {
        let residual = self.system.residual(state);
        let finest = State::from_fn(|k, _| resolution(state[k], self.domain[k]));
        let noise = self.system.noise(state) * 4.0 + residual.jacobian.abs() * finest;
        let speed = |k: usize| length(&residual.tangents[k]) * width(self.domain[k]).min(1.0);
        let slack = TOUCH * speed(0).max(speed(1)).min(self.size());
        match self.system.other {
            crate::system::Other::Zeros(equations) => {
                residual.gap.x.abs()
                    <= noise.x + slack * length(&equations[0].jet(&residual.point).1)
            }
            _ => length(&residual.gap) <= direction(&residual.gap).abs().dot(&noise) + slack,
        }
    }

    /// The point of the curve in the plane through `state` that is at right angles to `normal`.
    pub fn correct(&self, mut state: State, normal: &State) -> Option<(State, Local)> {
        let units = self.units(&state);
        let mut previous = f64::INFINITY;
        for _ in 0..CORRECTIONS {
            let local = self.local(&state, &units);
            let mut matrix = local.jacobian.insert_row(3, 0.0);
            matrix.set_row(3, &normal.transpose());
            let Some(step) = matrix.lu().solve(&local.gap.push(0.0)) else {
                return self.meet_at(&state).then_some((state, local));
            };
            let is_stalled = step.amax() > 0.25 * previous;
            if step.amax() <= CONVERGED + self.finest(&state) || is_stalled && self.meet_at(&state)
            {
                return Some((state, local));
            }
            previous = step.amax();
            state -= step.component_mul(&units);
        }
        None
    }

    /// A point near `state`, and inside both domains, at which the surfaces meet.
    ///
    /// It takes the shortest steps in these `units` that close the gap, and holds an unknown that
    /// reaches the end of its range.
    pub fn project(&self, mut state: State, units: &State) -> Option<State> {
        let mut previous = f64::INFINITY;
        for _ in 0..SETTLINGS {
            let Local { mut jacobian, gap, .. } = self.local(&state, units);
            let shortest = |jacobian: &Matrix3x4<f64>| {
                let metric = jacobian * jacobian.transpose() + Matrix3::identity() * DAMPING;
                Some(jacobian.tr_mul(&metric.lu().solve(&gap)?))
            };
            let is_held = |step: &State, k: usize| {
                state[k] <= self.domain[k].low && step[k] > 0.0
                    || state[k] >= self.domain[k].high && step[k] < 0.0
            };
            let mut step = shortest(&jacobian)?;
            while let Some(k) = (0..4).find(|&k| is_held(&step, k)) {
                jacobian.column_mut(k).fill(0.0);
                step = shortest(&jacobian)?;
            }
            // No step goes farther than one unit.
            let next = self.clamped(&(state - step.component_mul(units) / step.amax().max(1.0)));
            let is_stalled = step.amax() >= previous && self.meet_at(&state);
            if !next.sum().is_finite()
                || self.way(&state, &next).amax() <= f64::EPSILON
                || is_stalled
            {
                break;
            }
            previous = step.amax();
            state = next;
        }
        self.meet_at(&state).then_some(state)
    }
}
