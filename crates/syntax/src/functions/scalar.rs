//! The numbers that a tape can run on.

use std::ops::{Add, Div, Mul, Neg, Sub};

/// Real numbers, or something that stands for them, such as intervals or dual numbers.
///
/// Every other function of the grammar is built from these. Outside a function's domain the result
/// is whatever the type has for "not a number".
pub trait Scalar:
    Clone
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
{
    /// The number `value` if `exact`, and otherwise a number whose nearest double is `value`.
    fn constant(value: f64, exact: bool) -> Self;
    /// An integer power, which may be zero or negative.
    fn powi(self, exponent: i32) -> Self;
    /// The real root of an index from 2 up. An odd root of a negative number is negative.
    fn root(self, index: u32) -> Self;
    /// The exponential.
    fn exp(self) -> Self;
    /// The natural logarithm.
    fn ln(self) -> Self;
    /// The sine.
    fn sin(self) -> Self;
    /// The cosine.
    fn cos(self) -> Self;
    /// The angle of the point `(x, self)`, from -pi to pi.
    fn atan2(self, x: Self) -> Self;
    /// The absolute value.
    fn abs(self) -> Self;

    /// -1, 0 or 1. The default has no value at zero, and encloses loosely near it.
    fn sign(self) -> Self {
        self.clone() / self.abs()
    }

    /// The hyperbolic sine. The default loses relative accuracy near zero.
    fn sinh(self) -> Self {
        (self.clone().exp() - (-self).exp()) * Self::constant(0.5, true)
    }

    /// The hyperbolic tangent. The default loses relative accuracy near zero.
    fn tanh(self) -> Self {
        let [one, two] = [1.0, 2.0].map(|value| Self::constant(value, true));
        one.clone() - two.clone() / ((two * self).exp() + one)
    }

    /// The inverse hyperbolic sine. The default loses accuracy for negative and tiny arguments.
    fn asinh(self) -> Self {
        (self.clone() + (self.powi(2) + Self::constant(1.0, true)).root(2)).ln()
    }
}

impl Scalar for f64 {
    fn constant(value: f64, _exact: bool) -> Self {
        value
    }

    fn powi(self, exponent: i32) -> Self {
        self.powi(exponent)
    }

    fn root(self, index: u32) -> Self {
        match index {
            2 => self.sqrt(),
            3 => self.cbrt(),
            _ if index % 2 == 1 => self.abs().powf(1.0 / f64::from(index)).copysign(self),
            _ => self.powf(1.0 / f64::from(index)),
        }
    }

    fn exp(self) -> Self {
        self.exp()
    }

    fn ln(self) -> Self {
        self.ln()
    }

    fn sin(self) -> Self {
        self.sin()
    }

    fn cos(self) -> Self {
        self.cos()
    }

    fn atan2(self, x: Self) -> Self {
        self.atan2(x)
    }

    fn abs(self) -> Self {
        self.abs()
    }

    fn sign(self) -> Self {
        if self == 0.0 { 0.0 } else { self.signum() }
    }

    fn sinh(self) -> Self {
        self.sinh()
    }

    fn tanh(self) -> Self {
        self.tanh()
    }

    fn asinh(self) -> Self {
        self.asinh()
    }
}
