//! The elementary functions on intervals.

use crate::interval::Interval;
use implicitize_syntax::Scalar;
use std::f64::consts::{FRAC_PI_2, PI};

/// The relative error allowed to the platform's `exp`, `ln`, `powf`, and circular and hyperbolic functions:
/// at least four units in the last place, where common libraries stay within one.
const LIBRARY_ERROR: f64 = 4.0 * f64::EPSILON;

impl Interval {
    /// The interval between two results of a library function with the given relative `error`.
    fn computed(low: f64, high: f64, error: f64) -> Self {
        let low = low.min(f64::MAX);
        let high = high.max(f64::MIN);
        Self::outward(
            low - error * low.abs() - f64::MIN_POSITIVE,
            high + error * high.abs() + f64::MIN_POSITIVE,
        )
    }

    fn non_negative(self) -> Self {
        Self::new(self.low.max(0.0), self.high)
    }

    /// The range of a sine or cosine, given its derivative, whose zeros are `pi` apart.
    fn wave(self, wave: fn(f64) -> f64, slope: fn(f64) -> f64) -> Self {
        let whole = Self::new(-1.0, 1.0);
        if self.high - self.low >= 3.0 {
            return whole;
        }
        // Less than a half turn holds at most one extremum, where the slope changes its sign.
        let [a, b] = [self.low, self.high].map(wave);
        let [first, last] = [self.low, self.high].map(slope);
        let low = if first < 0.0 && last > 0.0 { -1.0 } else { a.min(b) };
        let high = if first > 0.0 && last < 0.0 { 1.0 } else { a.max(b) };
        Self::computed(low, high, LIBRARY_ERROR).intersection(whole)
    }

    /// The inverse tangent.
    pub(crate) fn atan(self) -> Self {
        Self::computed(self.low.atan(), self.high.atan(), LIBRARY_ERROR)
    }
}

/// The angle of a point `(x, y)` in the box `(xs, ys)` by an inverse tangent, unless the box meets
/// the cut.
pub(crate) fn angle<S: Scalar>(
    [x, y]: [S; 2],
    [xs, ys]: [Interval; 2],
    atan: impl Fn(S) -> S,
) -> Option<S> {
    let clearance = |side: Interval| side.mignitude();
    if clearance(ys) > clearance(xs) {
        Some(S::constant(FRAC_PI_2.copysign(ys.low), false) - atan(x / y))
    } else if xs.low > 0.0 {
        Some(atan(y / x))
    } else if xs.high < 0.0 && (ys.low >= 0.0 || ys.high < 0.0) {
        Some(atan(y / x) + S::constant(if ys.low >= 0.0 { PI } else { -PI }, false))
    } else {
        None
    }
}

/// `base` to the power `exponent`, by repeated squaring.
pub(crate) fn power<S: Scalar>(base: S, exponent: u32) -> S {
    match exponent {
        0 => S::constant(1.0, true),
        1 => base,
        _ if exponent % 2 == 1 => power(base.clone(), exponent - 1) * base,
        _ => power(base.clone() * base, exponent / 2),
    }
}

impl Scalar for Interval {
    fn constant(value: f64, exact: bool) -> Self {
        if exact { Self::point(value) } else { Self::outward(value, value) }
    }

    fn powi(self, exponent: i32) -> Self {
        let ends = |x: Self| {
            let [low, high] = [x.low, x.high].map(|end| {
                power(Self::point(end.clamp(f64::MIN, f64::MAX)), exponent.unsigned_abs())
            });
            // An infinite end was cut to the greatest double, which a first power would keep.
            if exponent.unsigned_abs() == 1 { x } else { low.hull(high) }
        };
        let result = if exponent % 2 == 0 { ends(self.abs()).non_negative() } else { ends(self) };
        if exponent < 0 { Self::point(1.0) / result } else { result }
    }

    fn root(self, index: u32) -> Self {
        let is_even = index.is_multiple_of(2);
        if is_even && self.high < 0.0 {
            return Self::ENTIRE;
        }
        let ends = if is_even { [self.low.max(0.0), self.high] } else { [self.low, self.high] };
        let [low, high] = ends.map(|end| Scalar::root(end, index));
        // Beyond cube roots the exponent is rounded, which the logarithm of the base magnifies.
        let result = Self::computed(low, high, LIBRARY_ERROR * if index <= 3 { 1.0 } else { 32.0 });
        if ends[0] >= 0.0 { result.non_negative() } else { result }
    }

    fn exp(self) -> Self {
        Self::computed(self.low.exp(), self.high.exp(), LIBRARY_ERROR).non_negative()
    }

    fn ln(self) -> Self {
        Self::computed(self.low.max(0.0).ln(), self.high.ln(), LIBRARY_ERROR)
    }

    fn sin(self) -> Self {
        self.wave(f64::sin, f64::cos)
    }

    fn cos(self) -> Self {
        self.wave(f64::cos, |x| -x.sin())
    }

    fn atan2(self, x: Self) -> Self {
        angle([x, self], [x, self], Self::atan).unwrap_or(Self::outward(-PI, PI))
    }

    fn abs(self) -> Self {
        Self { low: self.mignitude(), high: self.magnitude() }
    }

    fn sign(self) -> Self {
        Self::new(self.low.sign(), self.high.sign())
    }

    fn sinh(self) -> Self {
        Self::computed(self.low.sinh(), self.high.sinh(), LIBRARY_ERROR)
    }

    fn tanh(self) -> Self {
        Self::computed(self.low.tanh(), self.high.tanh(), LIBRARY_ERROR)
    }

    fn asinh(self) -> Self {
        Self::computed(self.low.asinh(), self.high.asinh(), LIBRARY_ERROR)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_hold_their_turning_points() {
        assert_eq!(Interval::new(1.0, 2.0).sin().high, 1.0);
        assert_eq!(Interval::new(3.0, 3.5).cos().low, -1.0);
        assert_eq!(Interval::new(-1.0, 2.0).powi(2).low, 0.0);
        assert_eq!(Interval::new(-1e-9, 4.0).root(2).low, 0.0);
        assert!(Interval::new(-0.1, 0.1).atan2(Interval::point(-1.0)).contains(-3.1));
    }
}
