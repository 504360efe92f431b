//! Intervals of doubles, rounded outwards.

use std::ops::{Add, Div, Mul, Neg, Sub};

/// An upper bound on an error term that was itself computed with rounding, or that underflowed.
pub fn round_up(error: f64) -> f64 {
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
    #[inline]
    pub fn new(low: f64, high: f64) -> Self {
        if low <= high && low < f64::INFINITY && high > f64::NEG_INFINITY {
            Self { low, high }
        } else {
            Self::ENTIRE
        }
    }

    /// Just `value`.
    #[inline]
    pub fn point(value: f64) -> Self {
        Self::new(value, value)
    }

    /// Whether `value` lies in it.
    #[inline]
    pub fn contains(self, value: f64) -> bool {
        self.low <= value && value <= self.high
    }

    /// The middle, or zero if an end is infinite.
    #[inline]
    pub fn middle(self) -> f64 {
        if self.is_finite() { self.low / 2.0 + self.high / 2.0 } else { 0.0 }
    }

    /// A bound on the distance from the [`middle`](Self::middle) to either end.
    #[inline]
    pub fn radius(self) -> f64 {
        (self - Self::point(self.middle())).magnitude()
    }

    /// The greatest absolute value.
    #[inline]
    pub fn magnitude(self) -> f64 {
        self.high.max(-self.low)
    }

    /// The least absolute value.
    #[inline]
    pub fn mignitude(self) -> f64 {
        self.low.max(-self.high).max(0.0)
    }

    /// Whether both ends are finite.
    #[inline]
    pub fn is_finite(self) -> bool {
        self.low.is_finite() && self.high.is_finite()
    }

    /// Whether the two share a number.
    #[inline]
    pub fn meets(self, other: Self) -> bool {
        self.low <= other.high && other.low <= self.high
    }

    /// The smallest interval that holds both.
    #[inline]
    pub fn hull(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    /// The common part of two intervals that hold the same values.
    #[inline]
    pub fn intersection(self, other: Self) -> Self {
        Self::new(self.low.max(other.low), self.high.min(other.high))
    }

    /// Everything within `error` of it.
    #[inline]
    pub fn widened(self, error: f64) -> Self {
        self + Self::new(-error, error)
    }

    /// The product, with infinite ends taken as limits: zero times a half-line is zero.
    ///
    /// The operator `*` gives every number there, so that what is undefined stays undefined.
    pub fn unbounded_product(self, b: Self) -> Self {
        let a = self;
        let corners = [a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high];
        Self::around(corners.map(|corner| if corner.is_nan() { 0.0 } else { corner }), a, b)
    }

    /// The interval between two rounded results, moved out by one unit in the last place.
    #[inline]
    pub(crate) fn outward(low: f64, high: f64) -> Self {
        Self::new(low.next_down(), high.next_up())
    }

    /// The range of a product or quotient of `a` and `b`, from its four rounded corner values.
    #[inline]
    fn around(corners: [f64; 4], a: Self, b: Self) -> Self {
        let [p, q, r, s] = corners;
        if p.is_nan() | q.is_nan() | r.is_nan() | s.is_nan() {
            return Self::ENTIRE;
        }
        let least = |x: f64, y: f64| if x < y { x } else { y };
        let greatest = |x: f64, y: f64| if x > y { x } else { y };
        let low = least(least(p, q), least(r, s));
        let high = greatest(greatest(p, q), greatest(r, s));
        if low != 0.0 && high != 0.0 {
            return Self::outward(low, high);
        }
        // An end at zero stays there if the signs allow nothing beyond it. That keeps signs, and
        // avoids subnormal numbers, which are slow.
        let may_be_negative = a.low < 0.0 && b.high > 0.0 || a.high > 0.0 && b.low < 0.0;
        let may_be_positive = a.high > 0.0 && b.high > 0.0 || a.low < 0.0 && b.low < 0.0;
        Self::new(
            if may_be_negative { low.next_down() } else { 0.0 },
            if may_be_positive { high.next_up() } else { 0.0 },
        )
    }
}

impl Add for Interval {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        // A sum that rounds to zero is exact, and keeping it so keeps signs.
        let low = self.low + other.low;
        let high = self.high + other.high;
        Self::new(
            if low == 0.0 { low } else { low.next_down() },
            if high == 0.0 { high } else { high.next_up() },
        )
    }
}

impl Neg for Interval {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self { low: -self.high, high: -self.low }
    }
}

impl Sub for Interval {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self.add(-other)
    }
}

impl Mul for Interval {
    type Output = Self;

    #[inline]
    fn mul(self, b: Self) -> Self {
        let a = self;
        Self::around([a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high], a, b)
    }
}

impl Div for Interval {
    type Output = Self;

    #[inline]
    fn div(self, b: Self) -> Self {
        if b.contains(0.0) {
            return Self::ENTIRE;
        }
        let a = self;
        Self::around([a.low / b.low, a.low / b.high, a.high / b.low, a.high / b.high], a, b)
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
}
