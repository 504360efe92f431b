//! Following one curve, by prediction and correction.

use super::pair::{BORDER, LEAST_SINE, Local, Pair, State, clamped, is_inside};
use implicitize_base::{Error, Result, option};

/// The first step, in the unit cube of the parameters.
const FIRST_STEP: f64 = 1e-3;
/// The longest step.
const LONGEST_STEP: f64 = 1.0 / 32.0;
/// A curve ends where no step this long succeeds, as at a singular point.
const SHORTEST_STEP: f64 = 1e-10;
/// The tangent may turn by this angle in one step, and a correction may be this share of the step.
const TURN: f64 = 0.1;
/// A tangent whose entry is below this runs along the border, not towards it.
const PARALLEL: f64 = 1e-5;
/// The most vertices of one polyline.
const MAX_VERTICES: usize = 1_000_000;

impl Pair<'_> {
    /// The whole branch through `start`. A closed one ends with its first state.
    pub(super) fn follow(&self, start: State) -> Result<Vec<State>> {
        let forwards = self.march(start, 1.0)?;
        if forwards.len() > 1 && forwards.last() == Some(&start) {
            return Ok(forwards);
        }
        Ok(self.march(start, -1.0)?.into_iter().skip(1).rev().chain(forwards).collect())
    }

    fn march(&self, start: State, sense: f64) -> Result<Vec<State>> {
        let (mut states, mut x, mut local, mut step) =
            (vec![start], start, self.local(&start), FIRST_STEP);
        while step >= SHORTEST_STEP && local.sine > LEAST_SINE / 10.0 {
            self.control.check()?;
            let tangent = local.tangent() * sense;
            let to_border = |k: usize| (f64::from(tangent[k] > 0.0) - x[k]) / tangent[k];
            let exits = (0..4).filter(|&k| tangent[k].abs() > PARALLEL).map(|k| (to_border(k), k));
            let exit =
                exits.min_by(|a, b| a.0.total_cmp(&b.0)).filter(|&(length, _)| length <= step);
            if exit.is_some_and(|(length, _)| length <= BORDER) {
                break;
            }
            let length = exit.map_or(step, |(length, _)| length);
            let normal = exit.map_or(tangent, |(_, k)| State::ith(k, 1.0));
            let guess = x + tangent * length;
            let is_close =
                |next: &State| is_inside(next) && (next - guess).norm() <= TURN * length + BORDER;
            let found = self
                .correct(guess, &normal)
                .filter(|(next, there)| is_close(next) && self.is_smooth(&local, there));
            let Some((mut next, there)) = found else {
                step = length / 2.0;
                continue;
            };
            exit.iter().for_each(|&(_, k)| next[k] = next[k].round());
            if states.len() > 2 && self.passes([&x, &next], &start) {
                states.push(start);
                break;
            }
            (x, local, step) = (clamped(&next), there, (1.4 * step).min(LONGEST_STEP));
            states.push(x);
            if states.len() > MAX_VERTICES {
                return Err(Error::limit(format!(
                    "a curve is past the limit of {MAX_VERTICES} vertices"
                ))
                .with_help(format!(
                    "choose a larger {} or a smaller domain",
                    option("tolerance")
                )));
            }
        }
        Ok(states)
    }

    /// Whether a step stays on its branch, and its chord near the curve. One that ends on a collapsed
    /// edge has no tangent there.
    fn is_smooth(&self, from: &Local, to: &Local) -> bool {
        let sag = (to.point - from.point).norm() * (to.heading() - from.heading()).norm() / 8.0;
        to.sine.is_nan()
            || (to.tangent() - from.tangent()).norm() <= TURN && sag <= self.sag(&to.point)
    }

    /// Whether the arc over a chord goes through `x`.
    fn passes(&self, [from, to]: [&State; 2], x: &State) -> bool {
        let (chord, length) = (to - from, (to - from).norm());
        let share = (x - from).dot(&chord) / (length * length);
        let foot = from + chord * share;
        (-TURN..=1.0).contains(&share)
            && (x - foot).norm() <= TURN * length
            && self
                .correct(foot, &(chord / length))
                .is_some_and(|(on, _)| (on - x).norm() <= 1e-8 + 1e-4 * length)
    }

    /// Whether `x` lies on the curve through these states.
    pub(super) fn covers(&self, curve: &[State], x: &State) -> bool {
        curve.iter().any(|vertex| (vertex - x).norm() <= 1e-7)
            || curve.windows(2).any(|pair| self.passes([&pair[0], &pair[1]], x))
    }
}
