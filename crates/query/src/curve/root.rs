//! The one root in a regular pair of cells.

use crate::cell::{resolution, width};
use crate::pair::{Pair, left_inverse};
use crate::system::{Residual, State, System};
use implicitize_geometry::{Interval, Vector};
use nalgebra::Matrix4x3;
use std::array::from_fn;

/// Newton's method converges quadratically in a regular pair, so more steps would not help.
const MAX_STEPS: usize = 12;
/// A root is simple if the Jacobian is regular within this many times its error. Otherwise rounding
/// could as well make it a double root, or none.
const CLEARANCE: f64 = 8.0;

/// A solution, as far as rounding allows.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Root {
    pub state: State,
    /// How far rounding may have moved each unknown.
    pub error: State,
    /// The last step of Newton's method, which was too small for the unknowns to show.
    pub shortfall: State,
}

impl Root {
    /// The root that Newton's method finds from the centre of `pair`, if it lies in that pair.
    pub fn find(system: &System<'_>, pair: &Pair) -> Option<Self> {
        let unknowns: Vec<usize> = pair.unknowns().collect();
        let weights = pair.weights()?;
        let region = pair.region();
        let mut state = pair.centre();
        let mut previous = f64::INFINITY;
        for count in 1..=MAX_STEPS {
            let residual = system.residual(&state);
            let inverse = inverse(&residual, &unknowns, &weights)?;
            let step = inverse * residual.gap;
            let next = system.clamped(&(state - step));
            let size =
                unknowns.iter().map(|&k| step[k].abs() / width(region[k])).fold(0.0, f64::max);
            if size < previous && next != state && count < MAX_STEPS {
                // A root far outside is left to its own pair.
                if unknowns.iter().any(|&k| !region[k].widened(width(region[k])).contains(next[k]))
                {
                    return None;
                }
                state = next;
                previous = size;
                continue;
            }
            // The steps have stopped shrinking. That is a root if rounding accounts for what is left.
            let noise = system.noise(&state);
            let error = error(system, &state, &inverse, &noise);
            let is_solved = step.abs() <= error
                && residual.gap.abs() <= noise + residual.jacobian.abs() * error;
            let is_inside = (0..4).all(|k| region[k].widened(error[k]).contains(state[k]));
            return (is_solved && is_inside && error.sum().is_finite()).then_some(Self {
                state,
                error,
                shortfall: step,
            });
        }
        None
    }

    /// A known solution as a root in these `unknowns` of `pair`.
    pub fn at(system: &System<'_>, pair: &Pair, state: State, unknowns: &[usize]) -> Option<Self> {
        let inverse = inverse(&system.residual(&state), unknowns, &pair.weights()?)?;
        let error = error(system, &state, &inverse, &system.noise(&state));
        Some(Self { state, error, shortfall: State::zeros() })
    }

    /// Whether rounding leaves no doubt that it is a simple root in these `unknowns`, with the others
    /// held. On one sheet, it must also be two different places.
    pub fn is_simple(
        &self,
        system: &System<'_>,
        unknowns: impl Iterator<Item = usize> + Clone,
    ) -> bool {
        let domain = system.domain();
        let around = Pair(system.cells(from_fn(|k| {
            let radius = if unknowns.clone().any(|unknown| unknown == k) {
                CLEARANCE * self.error[k]
            } else {
                0.0
            };
            Interval::point(self.state[k]).widened(radius).intersection(domain[k])
        })));
        !around.is_on_diagonal(system) && around.is_regular(unknowns)
    }

    /// Whether `state` is this root, as far as rounding can tell.
    pub fn is_at(&self, state: &State) -> bool {
        (self.state - state).abs() <= self.error * CLEARANCE
    }
}

/// The matrix that takes a gap to the change in these `unknowns` that accounts for it.
fn inverse(residual: &Residual, unknowns: &[usize], weights: &Vector) -> Option<Matrix4x3<f64>> {
    let columns: Vec<Vector> =
        unknowns.iter().map(|&k| residual.jacobian.column(k).into()).collect();
    let rows = left_inverse(&columns, weights)?;
    let mut inverse = Matrix4x3::zeros();
    unknowns.iter().enumerate().for_each(|(row, &k)| inverse.set_row(k, &rows.row(row)));
    Some(inverse)
}

/// How far `noise` in the equations, and its own last digits, can move each unknown.
fn error(system: &System<'_>, state: &State, inverse: &Matrix4x3<f64>, noise: &Vector) -> State {
    let domain = system.domain();
    inverse.abs() * noise + State::from_fn(|k, _| resolution(state[k], domain[k]))
}
