//! The range of one parameter, as a few images of the unit interval.

use super::point::Point;
use crate::Number;
use dashu_base::BitTest;
use implicitize_algebra::{IBig, ParameterKind, Poly, RBig};
use implicitize_base::Result;
use std::f64::consts::{FRAC_PI_2, PI};

/// The relative error that is allowed for in the end of a range that is not rational.
const BLUR: f64 = 4.0 * f64::EPSILON;
/// A fraction of at most this many bits within that error is taken to be the end itself.
const ROUND_BITS: usize = 32;

/// A point of the projective line: a numerator, and a denominator that is not negative.
type End = [IBig; 2];

/// A stretch of a parameter `t`, on which the variable of its map runs from one end to another.
///
/// For an angle that variable is the tangent of the half angle.
#[derive(Clone, Debug)]
pub(super) struct Axis {
    kind: ParameterKind,
    ends: [End; 2],
    /// Whether each end belongs to this stretch rather than to another.
    closed: [bool; 2],
    /// The multiple of `pi` that an angle is counted from.
    turns: f64,
    /// The whole range of `t`.
    range: [f64; 2],
}

/// The shortest decimal that rounds to a finite `value`.
pub fn decimal(value: f64) -> RBig {
    let text = format!("{value:e}");
    let (mantissa, exponent) = text.split_once('e').unwrap_or_default();
    let places = mantissa.split_once('.').map_or(0, |(_, fraction)| fraction.len() as i32);
    let power = exponent.parse::<i32>().unwrap_or(0) - places;
    let digits = RBig::from(mantissa.replace('.', "").parse::<IBig>().unwrap_or_default());
    let scale = RBig::from(IBig::from(10).pow(power.unsigned_abs() as usize));
    if power < 0 { digits / scale } else { digits * scale }
}

/// The number that was probably typed: a decimal of up to 15 digits, or else the simplest fraction.
fn typed(value: f64) -> End {
    match format!("{value:.14e}").parse::<f64>() == Ok(value) {
        _ if value.is_infinite() => [(value.signum() as i8).into(), IBig::ZERO],
        true => projective(decimal(value)),
        false => {
            let exact = |x: f64| RBig::try_from(x.clamp(f64::MIN, f64::MAX)).unwrap_or_default();
            let halfway = |next: f64| (exact(value) + exact(next)) / RBig::from(2);
            projective(RBig::simplest_in(halfway(value.next_down()), halfway(value.next_up())))
        }
    }
}

fn projective(value: RBig) -> End {
    let (above, below) = value.into_parts();
    [above, below.into()]
}

/// A round fraction within `error` of `value`, or else one just beyond that, on the side of
/// `error`.
fn beyond(value: f64, error: f64) -> End {
    if !value.is_normal() {
        return typed(value);
    }
    let simplest = |steps: [f64; 2]| {
        let mut ends = steps.map(|step| RBig::try_from(value + step * error).unwrap_or_default());
        ends.sort();
        let [low, high] = ends;
        RBig::simplest_in(low, high)
    };
    let near = simplest([-1.0, 1.0]);
    let is_round = near.numerator().bit_len() + near.denominator().bit_len() <= ROUND_BITS;
    projective(if is_round { near } else { simplest([1.0, 2.0]) })
}

impl Axis {
    /// The stretches that make up `range`, in rising order. An angle gets at most one period.
    pub fn cover(kind: ParameterKind, range: [f64; 2]) -> Vec<Self> {
        let axis = |ends, closed, turns| Self { kind, ends, closed, turns, range };
        let outwards = |f: &dyn Fn(f64) -> f64| {
            let end = |t: f64, side: f64| {
                beyond(f(t), side * BLUR * f(t).abs() * (1.0 + f(t).abs().ln().abs()))
            };
            [end(range[0], -1.0), end(range[1], 1.0)]
        };
        let ends = match kind {
            ParameterKind::Angle(q) => return arcs(range.map(|t| t / (PI * f64::from(q))), axis),
            ParameterKind::Turns(q) => return arcs(range.map(|t| 2.0 * t / f64::from(q)), axis),
            ParameterKind::Power(1) => range.map(typed),
            ParameterKind::Power(q) if q % 2 == 0 && range[1] <= 0.0 => return Vec::new(),
            ParameterKind::Power(q) if q % 2 == 0 => {
                outwards(&|t| t.max(0.0).powf(1.0 / f64::from(q)))
            }
            ParameterKind::Power(q) => outwards(&|t| t.abs().powf(1.0 / f64::from(q)).copysign(t)),
            ParameterKind::Exponential(q) => outwards(&|t| (t / f64::from(q)).exp()),
        };
        match ends {
            [low, high] if low[1].is_zero() && high[1].is_zero() => {
                vec![
                    axis([low, typed(0.0)], [false; 2], 0.0),
                    axis([typed(0.0), high], [true; 2], 0.0),
                ]
            }
            ends => vec![axis(ends, [true; 2], 0.0)],
        }
    }

    /// Whether its ends may lie a rounding error beyond those of the range.
    pub fn is_blurred(&self) -> bool {
        self.kind != ParameterKind::Power(1)
    }

    /// The numerator and denominator of the map's variable, in `variable` on the unit interval.
    pub fn substitution(&self, variables: usize, variable: usize) -> [Poly; 2] {
        let [from, to] = &self.ends;
        let slope = |k: usize| Poly::variable(variables, variable).scale(&(&to[k] - &from[k]));
        [0, 1].map(|k| &slope(k) + &Poly::constant(variables, from[k].clone()))
    }

    /// Whether the value of `variable` is not an end that belongs to another stretch.
    pub fn keeps(&self, point: &Point<'_>, variable: usize) -> bool {
        point
            .rational(variable)
            .is_none_or(|s| (self.closed[0] || !s.is_zero()) && (self.closed[1] || !s.is_one()))
    }

    /// The parameter `t` for the value of `variable`.
    pub fn parameter(
        &self,
        point: &mut Point<'_>,
        variables: usize,
        variable: usize,
    ) -> Result<Number> {
        let [above, below] = self.substitution(variables, variable);
        let w = if point.vanishes(&below)? {
            (f64::from(point.sign(&above)? as i8) * f64::INFINITY).into()
        } else {
            point.quotient(&above, &below)?
        };
        let t = match self.kind {
            ParameterKind::Power(1) => return Ok(w),
            ParameterKind::Power(q) => w.value.powi(q as i32),
            ParameterKind::Exponential(q) => f64::from(q) * w.value.ln(),
            ParameterKind::Angle(q) => f64::from(q) * (2.0 * w.value.atan() + self.turns * PI),
            ParameterKind::Turns(q) => f64::from(q) * (w.value.atan() / PI + self.turns / 2.0),
        };
        Ok(t.clamp(self.range[0], self.range[1]).into())
    }
}

/// The stretches of an angle between two multiples of `pi`, cut where it is a whole multiple.
fn arcs(range: [f64; 2], axis: impl Fn([End; 2], [bool; 2], f64) -> Axis) -> Vec<Axis> {
    let error = BLUR * (1.0 + range[0].abs().max(range[1].abs().min(range[0].abs() + 2.0)));
    let [low, high] = range.map(|x| if (x - x.round()).abs() <= error { x.round() } else { x });
    let is_period = high - low >= 2.0 - error;
    let high = if is_period { low + 2.0 } else { high };
    let inner = |x: f64, side: f64| {
        let w = (FRAC_PI_2 * x.rem_euclid(2.0)).tan();
        beyond(w, side * 2.0 * error * (1.0 + w * w))
    };
    let stretch = |start: f64| {
        let is_odd = start.rem_euclid(2.0) == 1.0;
        let [from, to] =
            if is_odd { [f64::NEG_INFINITY, 0.0] } else { [0.0, f64::INFINITY] }.map(typed);
        let from = if low > start { inner(low, -1.0) } else { from };
        let to = match high < start + 1.0 {
            true if is_period => inner(low, -1.0),
            true => inner(high, 1.0),
            false => to,
        };
        axis([from, to], [true, high <= start + 1.0 && !is_period], start + f64::from(is_odd))
    };
    let starts = (0..3).map(|k| low.floor() + f64::from(k));
    starts.filter(|&start| start < high).map(stretch).collect()
}
