//! Following one curve along which the surfaces cross, by prediction and correction.

use super::newton::{BORDER, Local, Tracer};
use crate::cluster::hull;
use crate::contact::Kind;
use crate::system::{Region, State};
use implicitize_base::{Error, Result, option};
use implicitize_geometry::{Interval, length};

/// The first step, in the units of the unknowns.
pub(super) const FIRST_STEP: f64 = 1e-3;
/// The longest step.
pub(super) const LONGEST_STEP: f64 = 1.0 / 32.0;
/// A curve ends where no step this long succeeds, as at a singular point.
pub(super) const SHORTEST_STEP: f64 = 1e-11;
/// A step that succeeds is followed by one this much longer.
pub(super) const GROWTH: f64 = 1.4;
/// The tangent may turn by this angle in one step, and a correction may be this fraction of the step.
pub(super) const TURN: f64 = 0.1;
/// A tangent whose entry is below this runs along the border, not towards it.
const PARALLEL: f64 = 1e-5;
/// A curve ends where the angle between the surfaces has fallen to this fraction of that at its seed.
const FADED: f64 = 1e-7;
/// States this close, in units, are the same.
const SAME: f64 = 1e-9;
/// The most vertices of one polyline.
const MAX_VERTICES: usize = 1_000_000;

/// A traced curve, or a single point.
pub(super) struct Branch {
    pub kind: Kind,
    /// A closed one ends with its first state.
    pub states: Vec<State>,
    /// The box around the states.
    pub region: Region,
}

impl Branch {
    pub fn new(kind: Kind, states: Vec<State>) -> Self {
        let region =
            hull(states.iter().map(|state| [0, 1, 2, 3].map(|k| Interval::point(state[k]))));
        Self { kind, states, region }
    }

    /// The whole branch through a start, from the way forwards and, unless that closes, backwards.
    pub fn both_ways(kind: Kind, follow: impl Fn(f64) -> Result<Vec<State>>) -> Result<Self> {
        let forwards = follow(1.0)?;
        if forwards.len() > 1 && forwards.first() == forwards.last() {
            return Ok(Self::new(kind, forwards));
        }
        Ok(Self::new(kind, follow(-1.0)?.into_iter().skip(1).rev().chain(forwards).collect()))
    }
}

/// Fails if a polyline has become too long.
pub(super) fn check_length(states: &[State]) -> Result<()> {
    if states.len() <= MAX_VERTICES {
        return Ok(());
    }
    Err(Error::limit(format!("a curve is past the limit of {MAX_VERTICES} vertices"))
        .with_help(format!("choose a larger {} or a smaller domain", option("tolerance"))))
}

impl Tracer<'_> {
    /// The whole branch through `start`.
    pub(super) fn follow(&self, start: State) -> Result<Branch> {
        Branch::both_ways(Kind::Curve, |sense| self.march(start, sense))
    }

    fn march(&self, start: State, sense: f64) -> Result<Vec<State>> {
        let mut states = vec![start];
        let mut state = start;
        let mut local = self.local(&start, &self.units(&start));
        let mut step = FIRST_STEP;
        let least_sine = FADED * local.sine;
        while step >= SHORTEST_STEP.max(self.finest(&state))
            && local.sine > least_sine
            && local.point.amax() <= self.reach
        {
            self.control.check()?;
            let tangent = local.tangent() * sense;
            let units = self.units(&state);
            // A step that would leave the domain ends on its border.
            let end =
                |k: usize| if tangent[k] > 0.0 { self.domain[k].high } else { self.domain[k].low };
            let exits = (0..4).filter(|&k| tangent[k].abs() > PARALLEL);
            let exits = exits.map(|k| ((end(k) - state[k]) / units[k] / tangent[k], k));
            let exit = exits.min_by(|a, b| a.0.total_cmp(&b.0)).filter(|&(room, _)| room <= step);
            if exit.is_some_and(|(room, _)| room <= SHORTEST_STEP) {
                break;
            }
            let stride = exit.map_or(step, |(room, _)| room);
            let normal = exit.map_or(tangent, |(_, k)| State::ith(k, 1.0));
            let guess = state + tangent.component_mul(&units) * stride;
            let is_good = |(next, there): &(State, Local)| {
                let is_close = self.way(&guess, next).norm() <= TURN * stride + BORDER.min(stride);
                is_close
                    && self.is_inside(next)
                    && self.is_smooth(&local, there)
                    && !self.crosses_diagonal(&state, next)
            };
            let Some((mut next, there)) = self.correct(guess, &normal).filter(is_good) else {
                step = stride / 2.0;
                continue;
            };
            if let Some((_, k)) = exit {
                next[k] = end(k);
            }
            if states.len() > 2 && self.passes([&state, &next], &start) {
                states.push(start);
                break;
            }
            state = self.clamped(&next);
            local = there;
            step = (GROWTH * step).min(LONGEST_STEP);
            states.push(state);
            check_length(&states)?;
        }
        Ok(states)
    }

    /// Whether a step stays on its branch, and its chord near the curve. One that ends on a collapsed
    /// edge has no tangent there.
    fn is_smooth(&self, from: &Local, to: &Local) -> bool {
        // An arc strays from its chord by an eighth of its length times its turn.
        let sag = length(&(to.point - from.point)) * (to.heading() - from.heading()).norm() / 8.0;
        to.sine.is_nan()
            || (to.tangent() - from.tangent()).norm() <= TURN && sag <= self.sag(&to.point)
    }

    /// Whether a step of a self-intersection goes through a pinch point, where its two places swap.
    fn crosses_diagonal(&self, from: &State, to: &State) -> bool {
        let apart = |state: &State| state.xy() - nalgebra::Vector2::new(state.z, state.w);
        self.system.is_self_intersection() && apart(from).dot(&apart(to)) <= 0.0
    }

    /// Whether the arc over a chord goes through `state`.
    fn passes(&self, [from, to]: [&State; 2], state: &State) -> bool {
        let chord = self.way(from, to);
        let offset = self.way(from, state);
        let stride = chord.norm();
        let fraction = offset.dot(&chord) / (stride * stride);
        let is_there = |(on, _): (State, Local)| {
            self.way(state, &on).norm() <= SAME + self.finest(state) + 1e-4 * stride
        };
        (-TURN..=1.0).contains(&fraction)
            && (offset - chord * fraction).norm() <= TURN * stride
            && self
                .correct(
                    *state + (from + (to - from) * fraction - state),
                    &self.way(state, &(state + to - from)).normalize(),
                )
                .is_some_and(is_there)
    }

    /// Whether `state` lies on `branch`. For a self-intersection, so does its mirror image.
    pub(super) fn covers(&self, branch: &Branch, state: &State) -> bool {
        let lies_on = |state: &State| {
            let units = self.units(state);
            let within = |range: Interval, k: usize| {
                range.widened(LONGEST_STEP * units[k]).contains(state[k])
            };
            let is_near = |vertex: &State| (vertex - state).abs() <= units * (4.0 * LONGEST_STEP);
            let is_same = |vertex: &State| (vertex - state).abs() <= units * SAME;
            (0..4).all(|k| within(branch.region[k], k))
                && (branch.states.iter().any(is_same)
                    || branch
                        .states
                        .windows(2)
                        .any(|ends| is_near(&ends[0]) && self.passes([&ends[0], &ends[1]], state)))
        };
        lies_on(state) || self.system.is_self_intersection() && lies_on(&mirrored(state))
    }
}

/// The state with its two places exchanged.
pub(super) fn mirrored(state: &State) -> State {
    State::new(state.z, state.w, state.x, state.y)
}
