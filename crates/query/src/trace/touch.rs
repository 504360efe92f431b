//! Places where two surfaces meet without crossing.
//!
//! Along a curve of tangency the equations are singular, and Newton's method has no tangent to
//! follow. But the angle between the surfaces is zero on the curve and grows on both sides of it,
//! whatever the order of contact. So each step looks for the direction of the least angle.

use super::march::{Branch, FIRST_STEP, GROWTH, LONGEST_STEP, TURN, check_length};
use super::newton::Tracer;
use crate::contact::Kind;
use crate::system::State;
use implicitize_base::Result;
use implicitize_geometry::{Vector, direction, length};
use std::f64::consts::{PI, TAU};

/// Surfaces cross, and do not touch, if the sine of their angle is above this.
pub(super) const LEAST_SINE: f64 = 1e-5;
/// The side of a square of parameters, in units, on which surfaces must touch to coincide. A contact
/// of high order is within rounding on a smaller one.
const PATCH: f64 = 0.02;
/// The directions that are tried around the first point.
const FIRST_DIRECTIONS: u32 = 24;
/// The steps of a golden section, which leave 1e-9 of the range of directions.
const SECTIONS: usize = 44;
/// A curve of tangency ends where no step this long succeeds.
const SHORTEST_STEP: f64 = 1e-8;

impl Tracer<'_> {
    /// The state `step` units from `from` in the direction `angle` of the first surface, with the
    /// nearest point of the second.
    fn beside(&self, from: &State, angle: f64, step: f64) -> State {
        let way = State::new(angle.cos(), angle.sin(), 0.0, 0.0) * step;
        self.system.project(&self.clamped(&(from + way.component_mul(&self.units(from)))), 0).0
    }

    fn sine(&self, state: &State) -> f64 {
        let sine = self.local(state, &self.units(state)).sine;
        if sine.is_nan() { 1.0 } else { sine }
    }

    /// Whether a whole square beside `state`, on the first surface, lies on the second.
    pub(super) fn coincide_at(&self, state: &State) -> bool {
        let units = self.units(state);
        // The square must fit on the second surface too.
        let speeds =
            self.system.residual(state).jacobian * nalgebra::Matrix4::from_diagonal(&units);
        let speed = |k: usize| length(&speeds.column(k).into());
        let fits =
            self.system.sheet(1).map_or(1.0, |_| speed(2).min(speed(3)) / speed(0).max(speed(1)));
        let side = PATCH * fits.min(1.0);
        let is_on = |du: f64, dv: f64| {
            let moved = state + State::new(du, dv, 0.0, 0.0).component_mul(&units) * side;
            let projected = self.system.project(&moved, 0).0;
            self.clamped(&moved) == moved
                && self.meet_at(&projected)
                && !self.is_trivial(&projected)
        };
        let quadrants = [(1.0, 1.0), (1.0, -1.0), (-1.0, 1.0), (-1.0, -1.0)];
        side > SHORTEST_STEP
            && quadrants.iter().any(|&(du, dv)| {
                is_on(du, dv) && is_on(du, 0.0) && is_on(0.0, dv) && is_on(0.38 * du, 0.71 * dv)
            })
    }

    /// Whether `state` is one place of a surface taken twice, which is no self-intersection.
    pub(super) fn is_trivial(&self, state: &State) -> bool {
        /// Newton's method stops about this far from the diagonal, where the equations are singular.
        const DIAGONAL: f64 = 1e-6;
        self.system.is_self_intersection()
            && self.way(state, &super::march::mirrored(state)).amax() <= DIAGONAL
    }

    /// The curve of tangency through `start`, or just that point if no step from it stays in touch.
    pub(super) fn follow_tangency(&self, start: State) -> Result<Branch> {
        let spacing = TAU / f64::from(FIRST_DIRECTIONS);
        let mut angles: Vec<(f64, f64)> = (0..FIRST_DIRECTIONS)
            .map(|k| f64::from(k) * spacing)
            .map(|angle| (self.sine(&self.beside(&start, angle, FIRST_STEP)), angle))
            .collect();
        angles.sort_by(|a, b| a.0.total_cmp(&b.0));
        // Near a border the best directions may lead out of the domain, so a few are tried.
        let moves = |next: &State| self.way(&start, next).xy().norm() >= FIRST_STEP / 2.0;
        let mut steps = angles
            .iter()
            .take(8)
            .filter_map(|&(_, angle)| self.step_in_touch(&start, angle, spacing, FIRST_STEP));
        let Some(next) = steps.find(moves) else {
            return Ok(Branch::new(Kind::Point, vec![start]));
        };
        let way = self.way(&start, &next);
        let angle = way.y.atan2(way.x);
        Branch::both_ways(Kind::TangentCurve, |sense| {
            self.creep(start, if sense > 0.0 { angle } else { angle + PI })
        })
    }

    /// The state one `step` from `from`, within `spread` of the direction `angle`, at which the angle
    /// between the surfaces is least, if they touch there.
    fn step_in_touch(&self, from: &State, angle: f64, spread: f64, step: f64) -> Option<State> {
        let sine_at = |angle: f64| self.sine(&self.beside(from, angle, step));
        let is_in_touch = |state: &State| {
            self.sine(state) <= LEAST_SINE && self.meet_at(state) && !self.is_trivial(state)
        };
        let straight = self.beside(from, angle, step);
        if self.sine(&straight) <= 1e-14 && is_in_touch(&straight) {
            return Some(straight);
        }
        Some(self.beside(from, golden_section(sine_at, angle - spread, angle + spread), step))
            .filter(is_in_touch)
    }

    fn creep(&self, start: State, mut angle: f64) -> Result<Vec<State>> {
        let point = |state: &State| self.system.first.value([state.x, state.y]);
        let mut states = vec![start];
        let mut state = start;
        let mut heading: Option<Vector> = None;
        let mut step = FIRST_STEP;
        while step >= SHORTEST_STEP && point(&state).amax() <= self.reach {
            self.control.check()?;
            let is_good = |next: &State| {
                let chord = point(next) - point(&state);
                let turn = heading.map_or(0.0, |heading| (direction(&chord) - heading).norm());
                // A step that the border cuts short is the last.
                let has_moved = self.way(&state, next).xy().norm() > SHORTEST_STEP;
                has_moved && length(&chord) * turn / 8.0 <= self.sag(&point(next))
            };
            let Some(next) = self.step_in_touch(&state, angle, 2.0 * TURN, step).filter(is_good)
            else {
                step /= 2.0;
                continue;
            };
            let way = self.way(&state, &next);
            let home = self.way(&state, &start);
            let fraction = home.dot(&way) / way.norm_squared();
            if states.len() > 2
                && (0.0..=1.0).contains(&fraction)
                && (home - way * fraction).norm() <= TURN * way.norm()
            {
                states.push(start);
                break;
            }
            angle = way.y.atan2(way.x);
            heading = Some(direction(&(point(&next) - point(&state))));
            state = next;
            step = (GROWTH * step).min(LONGEST_STEP);
            states.push(state);
            check_length(&states)?;
        }
        Ok(states)
    }
}

/// Where a function with one minimum between `low` and `high` has it.
fn golden_section(function: impl Fn(f64) -> f64, mut low: f64, mut high: f64) -> f64 {
    const RATIO: f64 = 0.618_033_988_749_895;
    let mut best = low + RATIO * (high - low);
    let mut least = function(best);
    // `best` is always the inner point nearer to `high`, so the ends swap when it moves.
    for _ in 0..SECTIONS {
        let trial = low + RATIO * (best - low);
        let value = function(trial);
        if value < least {
            high = best;
            best = trial;
            least = value;
        } else {
            low = high;
            high = trial;
        }
    }
    best
}
