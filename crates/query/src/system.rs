//! The equations of a point that two shapes share.
//!
//! The unknowns are the parameters of the first shape and then those of the second. The equations
//! say that the two points agree. If the second shape is a zero set, they say that its polynomials
//! vanish at the first point, and the last two unknowns stay zero.

use crate::cell::{Cell, REACH, Ranges};
use crate::contact::{Meeting, Site};
use crate::evaluator::Evaluator;
use crate::nearest::descend;
use crate::sheet::Sheet;
use implicitize_geometry::{
    Bounds, Enclosure, Expansion, Interval, Jet, Vector, direction, is_finite,
};
use implicitize_syntax::Scalar;
use nalgebra::{Matrix3x4, Vector4};
use std::array::from_fn;
use std::sync::Arc;

/// A value for each unknown.
pub(crate) type State = Vector4<f64>;
/// A range for each unknown.
pub(crate) type Region = [Interval; 4];

/// The second shape.
#[derive(Clone, Copy)]
pub(crate) enum Other<'a> {
    Sheet(&'a Sheet),
    /// The first sheet again. Equal parameters are then no solution.
    Itself,
    /// The common zeros of some polynomials, of which the first three are used.
    Zeros(&'a [&'a Evaluator]),
}

#[derive(Clone, Copy)]
pub(crate) struct System<'a> {
    pub first: &'a Sheet,
    pub other: Other<'a>,
}

/// The equations at one state.
pub(crate) struct Residual {
    /// The point on the first sheet, and its derivatives there.
    pub point: Vector,
    pub tangents: [Vector; 2],
    /// The value of each equation.
    pub gap: Vector,
    pub jacobian: Matrix3x4<f64>,
    /// The unit normal of the second shape, if it is a surface or a zero set.
    pub normal: Vector,
}

/// The parameters of one side of a state.
pub(crate) fn side_of(state: &State, side: usize) -> [f64; 2] {
    [state[2 * side], state[2 * side + 1]]
}

/// The state with these parameters on one side.
pub(crate) fn with_side(mut state: State, side: usize, at: [f64; 2]) -> State {
    state[2 * side] = at[0];
    state[2 * side + 1] = at[1];
    state
}

impl<'a> System<'a> {
    /// The sheet of one side. A zero set has none.
    pub fn sheet(&self, side: usize) -> Option<&'a Sheet> {
        match (side, self.other) {
            (0, _) | (_, Other::Itself) => Some(self.first),
            (_, Other::Sheet(sheet)) => Some(sheet),
            (_, Other::Zeros(_)) => None,
        }
    }

    pub fn is_self_intersection(&self) -> bool {
        matches!(self.other, Other::Itself)
    }

    /// The range of each unknown.
    pub fn domain(&self) -> Region {
        from_fn(|k| self.sheet(k / 2).map_or(Interval::point(0.0), |sheet| sheet.domain()[k % 2]))
    }

    /// The state in the domain that is nearest to `state`.
    pub fn clamped(&self, state: &State) -> State {
        let domain = self.domain();
        State::from_fn(|k, _| state[k].clamp(domain[k].low, domain[k].high))
    }

    /// One side of the equations on `ranges`. Against a zero set, the first side is the values of
    /// its polynomials on the sheet, and the second is zero.
    pub fn enclose(&self, side: usize, ranges: Ranges) -> Enclosure {
        match (self.sheet(side), self.other) {
            (None, _) => Enclosure::point(Vector::zeros(), Vector::zeros()),
            (Some(sheet), Other::Zeros(equations)) => {
                let points = sheet.enclose(ranges);
                let smooth =
                    points.expansion().zip(points.bounds()).and_then(|(expansion, bounds)| {
                        if sheet.is_curve() {
                            compose::<1>(equations, expansion, &bounds)
                        } else {
                            compose::<2>(equations, expansion, &bounds)
                        }
                    });
                smooth.unwrap_or_else(|| {
                    Enclosure::Rough(values(equations, from_fn(|k| points.values(k))))
                })
            }
            (Some(sheet), _) => sheet.enclose(ranges),
        }
    }

    /// The cells of both sides on `region`, which keep their halves for as long as they live.
    pub fn cells(&self, region: Region) -> [Arc<Cell>; 2] {
        from_fn(|side| {
            let ranges = [region[2 * side], region[2 * side + 1]];
            Cell::new(ranges, self.enclose(side, ranges), u32::MAX)
        })
    }

    pub fn residual(&self, state: &State) -> Residual {
        let jet = self.first.jet(side_of(state, 0));
        let (point, tangents) = (jet.point, jet.derivatives);
        if let Other::Zeros(equations) = self.other {
            let mut gap = Vector::zeros();
            let mut jacobian = Matrix3x4::zeros();
            let mut normal = Vector::zeros();
            for (row, equation) in equations.iter().take(3).enumerate().rev() {
                let (value, gradient) = equation.jet(&point);
                gap[row] = value;
                (0..2).for_each(|k| jacobian[(row, k)] = gradient.dot(&tangents[k]));
                normal = direction(&gradient);
            }
            return Residual { point, tangents, gap, jacobian, normal };
        }
        let other = self.sheet(1).unwrap_or(self.first).jet(side_of(state, 1));
        let [dr, ds] = other.derivatives;
        let jacobian = Matrix3x4::from_columns(&[tangents[0], tangents[1], -dr, -ds]);
        let normal = direction(&direction(&dr).cross(&direction(&ds)));
        Residual { point, tangents, gap: point - other.point, jacobian, normal }
    }

    /// A bound on the rounding in each entry of the gap at `state`.
    pub fn noise(&self, state: &State) -> Vector {
        let at = side_of(state, 0);
        let noise = self.first.noise(at);
        let Other::Zeros(equations) = self.other else {
            return noise + self.sheet(1).unwrap_or(self.first).noise(side_of(state, 1));
        };
        let point = self.first.value(at);
        let around = from_fn(|k| Interval::point(point[k]).widened(noise[k]));
        values(equations, around).map(|value| value.high - value.low).into()
    }

    /// Holds the parameters of one side, and moves those of the other to the nearest point. It gives
    /// that state and the gap that is left.
    pub fn project(&self, state: &State, held: usize) -> (State, Vector) {
        let (Some(fixed), Some(moving)) = (self.sheet(held), self.sheet(1 - held)) else {
            return (*state, self.residual(state).gap);
        };
        let foot = descend(moving, side_of(state, 1 - held), &fixed.value(side_of(state, held)));
        (with_side(*state, 1 - held, foot.at), foot.offset)
    }

    /// The size of coordinates from which on a run towards a pole is cut off.
    pub fn reach(&self) -> f64 {
        REACH * self.first.typical_bounds().magnitude().max(1.0)
    }

    /// The point and sites at `state`. A zero set has a site without parameters.
    pub fn meeting(&self, state: &State) -> Meeting {
        let site =
            |side| self.sheet(side).map_or_else(Site::default, |s| s.site(side_of(state, side)));
        let points = (0..2).filter_map(|side| Some(self.sheet(side)?.value(side_of(state, side))));
        Meeting::numerical(points.into_iter().find(is_finite), [site(0), site(1)])
    }
}

/// The values of the first three `equations` at `point`, and zeros if there are fewer.
pub(crate) fn values<S: Scalar + Copy>(equations: &[&Evaluator], point: [S; 3]) -> [S; 3] {
    from_fn(|row| equations.get(row).map_or(S::constant(0.0, true), |e| e.enclose(point)))
}

/// The chain rule: the enclosure of the `equations` on a cell with `N` parameters.
fn compose<const N: usize>(
    equations: &[&Evaluator],
    cell: &Expansion,
    bounds: &Bounds,
) -> Option<Enclosure> {
    let (centre, whole): ([Jet<Interval, N, 0>; 3], _) = cell.jets(bounds);
    Enclosure::from_jets(&values(equations, centre), &values(equations, whole))
}
