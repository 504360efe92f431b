//! Enclosures of rational functions on ranges that have no end.

use crate::interval::Interval;
use implicitize_syntax::Scalar;
use std::ops::{Add, Div, Mul, Neg, Sub};

/// `factor * r^p * s^q`, where `r` and `s` each run from 1 to infinity.
///
/// For `t >= 2`, intervals make `t^3 - t` infinity less infinity. Here it is `[6, 8] r^3`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Growth {
    factor: Interval,
    powers: [i64; 2],
}

/// The values of a negative power of `r`, and of a positive one.
const DECAYING: Interval = Interval { low: 0.0, high: 1.0 };
const GROWING: Interval = Interval { low: 1.0, high: f64::INFINITY };

impl Growth {
    /// Parameter `axis` on `range`. A half-line without zero is its finite end times `r`.
    pub fn variable(axis: usize, range: Interval) -> Self {
        if range.is_finite() || range.contains(0.0) {
            return Self::bounded_by(range);
        }
        let end = if range.low > 0.0 { range.low } else { range.high };
        Self { factor: Interval::point(end), powers: [0, 1].map(|k| i64::from(k == axis)) }
    }

    fn bounded_by(factor: Interval) -> Self {
        Self { factor, powers: [0, 0] }
    }

    /// All of its values.
    pub fn values(self) -> Interval {
        self.factor_at([0, 0])
    }

    /// The factor that holds the same values with other powers.
    fn factor_at(self, powers: [i64; 2]) -> Interval {
        let mut factor = self.factor;
        for (own, wanted) in
            self.powers.into_iter().zip(powers).filter(|(own, wanted)| own != wanted)
        {
            factor = factor.unbounded_product(if own < wanted { DECAYING } else { GROWING });
        }
        factor
    }

    fn map(self, function: impl Fn(Interval) -> Interval) -> Self {
        Self::bounded_by(function(self.values()))
    }
}

impl Add for Growth {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let powers = [0, 1].map(|k| self.powers[k].max(other.powers[k]));
        Self { factor: self.factor_at(powers) + other.factor_at(powers), powers }
    }
}

impl Neg for Growth {
    type Output = Self;

    fn neg(self) -> Self {
        Self { factor: -self.factor, ..self }
    }
}

impl Sub for Growth {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.add(-other)
    }
}

impl Mul for Growth {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let powers = [0, 1].map(|k| self.powers[k].saturating_add(other.powers[k]));
        Self { factor: self.factor.unbounded_product(other.factor), powers }
    }
}

impl Div for Growth {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        self.mul(other.powi(-1))
    }
}

impl Scalar for Growth {
    fn constant(value: f64, exact: bool) -> Self {
        Self::bounded_by(Interval::constant(value, exact))
    }

    fn powi(self, exponent: i32) -> Self {
        let powers = self.powers.map(|power| power.saturating_mul(exponent.into()));
        Self { factor: self.factor.powi(exponent), powers }
    }

    fn root(self, index: u32) -> Self {
        self.map(|x| x.root(index))
    }

    fn exp(self) -> Self {
        self.map(Scalar::exp)
    }

    fn ln(self) -> Self {
        self.map(Scalar::ln)
    }

    fn sin(self) -> Self {
        self.map(Scalar::sin)
    }

    fn cos(self) -> Self {
        self.map(Scalar::cos)
    }

    fn atan2(self, x: Self) -> Self {
        self.map(|y| y.atan2(x.values()))
    }

    fn abs(self) -> Self {
        Self { factor: self.factor.abs(), ..self }
    }
}
