//! Intervals of doubles, rounded outwards.

use implicitize_syntax::Scalar;
use std::f64::consts::{FRAC_PI_2, PI};
use std::ops::{Add, Div, Mul, Neg, Sub};

/// Twice the relative error of one rounding.
pub(crate) const EPSILON: f64 = f64::EPSILON;
/// The relative error allowed to the platform's `exp`, `ln`, `sin`, `cos`, `atan` and `powf`:
/// at least four units in the last place, where common libraries stay within one.
const LIBRARY_ERROR: f64 = 4.0 * EPSILON;

/// An upper bound on an error term that was itself computed with rounding, or that underflowed.
pub(crate) fn round_up(error: f64) -> f64 {
    if error.is_nan() { f64::INFINITY } else { error * (1.0 + 1e-12) + 1e-290 }
}

/// The real numbers from `low` to `high`.
///
/// The result of an operation holds every value that it takes where it is defined.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    /// The lower end, which may be infinite.
    pub low: f64,
    /// The upper end, which may be infinite.
    pub high: f64,
}

impl Interval {
    /// Every real number.
    pub const ENTIRE: Self = Self { low: f64::NEG_INFINITY, high: f64::INFINITY };

    /// The interval with these ends, or [`ENTIRE`](Self::ENTIRE) if they make none.
    pub fn new(low: f64, high: f64) -> Self {
        if low <= high && low < f64::INFINITY && high > f64::NEG_INFINITY {
            Self { low, high }
        } else {
            Self::ENTIRE
        }
    }

    /// Just `value`.
    pub fn point(value: f64) -> Self {
        Self::new(value, value)
    }

    /// Whether `value` lies in it.
    pub fn contains(self, value: f64) -> bool {
        self.low <= value && value <= self.high
    }

    /// The middle, or zero if an end is infinite.
    pub fn middle(self) -> f64 {
        Some(self.low / 2.0 + self.high / 2.0).filter(|middle| middle.is_finite()).unwrap_or(0.0)
    }

    /// A bound on the distance from the [`middle`](Self::middle) to either end.
    pub fn radius(self) -> f64 {
        (self - Self::point(self.middle())).magnitude()
    }

    /// The greatest absolute value.
    pub fn magnitude(self) -> f64 {
        self.high.max(-self.low)
    }

    /// The smallest interval that holds both.
    pub fn hull(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    /// The common part of two intervals that hold the same values.
    pub(crate) fn meet(self, other: Self) -> Self {
        Self::new(self.low.max(other.low), self.high.min(other.high))
    }

    /// Everything within `error` of it.
    pub(crate) fn widened(self, error: f64) -> Self {
        self + Self::new(-error, error)
    }

    fn outward(low: f64, high: f64) -> Self {
        Self::new(low.next_down(), high.next_up())
    }

    /// The smallest interval around four rounded results.
    fn around(results: [f64; 4]) -> Self {
        match results.iter().any(|result| result.is_nan()) {
            true => Self::ENTIRE,
            false => Self::outward(
                results.into_iter().fold(results[0], f64::min),
                results.into_iter().fold(results[0], f64::max),
            ),
        }
    }

    /// The interval between two results of a library function with the given relative `error`.
    fn computed(low: f64, high: f64, error: f64) -> Self {
        let low = low.min(f64::MAX);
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
        let ([a, b], [first, last]) =
            ([self.low, self.high].map(wave), [self.low, self.high].map(slope));
        let low = if first < 0.0 && last > 0.0 { -1.0 } else { a.min(b) };
        let high = if first > 0.0 && last < 0.0 { 1.0 } else { a.max(b) };
        Self::computed(low, high, LIBRARY_ERROR).meet(whole)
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
    let clearance = |side: Interval| side.abs().low;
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

impl Add for Interval {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        // A sum that rounds to zero is exact, and keeping it so keeps signs.
        let (low, high) = (self.low + other.low, self.high + other.high);
        Self::new(
            if low == 0.0 { low } else { low.next_down() },
            if high == 0.0 { high } else { high.next_up() },
        )
    }
}

impl Neg for Interval {
    type Output = Self;

    fn neg(self) -> Self {
        Self { low: -self.high, high: -self.low }
    }
}

impl Sub for Interval {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.add(-other)
    }
}

impl Mul for Interval {
    type Output = Self;

    fn mul(self, b: Self) -> Self {
        Self::around([self.low * b.low, self.low * b.high, self.high * b.low, self.high * b.high])
    }
}

impl Div for Interval {
    type Output = Self;

    fn div(self, b: Self) -> Self {
        match b.contains(0.0) {
            true => Self::ENTIRE,
            false => Self::around([
                self.low / b.low,
                self.low / b.high,
                self.high / b.low,
                self.high / b.high,
            ]),
        }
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
            let [low, high] =
                [x.low, x.high].map(|end| power(Self::point(end), exponent.unsigned_abs()));
            low.hull(high)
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
        Self { low: self.low.max(-self.high).max(0.0), high: self.magnitude() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sums_and_quotients_are_rounded_outwards() {
        let sum = Interval::point(1.0) + Interval::point(1e-30);
        assert!(sum.low <= 1.0 && sum.high > 1.0);
        let third = Interval::point(1.0) / Interval::point(3.0);
        assert!(third.low.mul_add(3.0, -1.0) < 0.0 && third.high.mul_add(3.0, -1.0) > 0.0);
        assert_eq!(third / Interval::new(0.0, 1.0), Interval::ENTIRE);
    }

    #[test]
    fn ranges_hold_their_turning_points() {
        assert_eq!(Interval::new(1.0, 2.0).sin().high, 1.0);
        assert_eq!(Interval::new(3.0, 3.5).cos().low, -1.0);
        assert_eq!(Interval::new(-1.0, 2.0).powi(2).low, 0.0);
        assert_eq!(Interval::new(-1e-9, 4.0).root(2).low, 0.0);
        assert!(Interval::new(-0.1, 0.1).atan2(Interval::point(-1.0)).contains(-3.1));
    }
}
