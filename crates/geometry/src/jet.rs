//! Automatic differentiation to first or second order, on doubles or on intervals.

use crate::interval::Interval;
use implicitize_syntax::Scalar;
use std::array::from_fn;
use std::ops::{Add, Div, Mul, Neg, Sub};

/// The numbers that a [`Jet`] is made of.
pub trait Real: Scalar + Copy {
    /// Zero, or no number if the angle of `(x, y)` may jump here, on the negative `x` axis.
    fn zero_off_the_cut(x: Self, y: Self) -> Self;
}

impl Real for f64 {
    fn zero_off_the_cut(_: Self, _: Self) -> Self {
        0.0
    }
}

impl Real for Interval {
    fn zero_off_the_cut(x: Self, y: Self) -> Self {
        if x.low < 0.0 && y.low < 0.0 && y.high >= 0.0 { Self::ENTIRE } else { Self::point(0.0) }
    }
}

/// A value with its first derivatives by `N` variables, and second ones if `M` is `N` and not 0.
///
/// On intervals, finite first derivatives prove that the function is defined and Lipschitz on the
/// whole box, so that the mean value theorem holds. Finite second ones prove Taylor's theorem.
#[derive(Clone, Copy, Debug)]
pub struct Jet<S, const N: usize, const M: usize> {
    /// The value.
    pub value: S,
    /// The gradient.
    pub first: [S; N],
    /// The Hessian.
    pub second: [[S; M]; M],
    /// Whether it depends on no variable, which saves most of the work of a product.
    is_constant: bool,
}

fn number<S: Scalar>(value: f64) -> S {
    S::constant(value, true)
}

impl<S: Real, const N: usize, const M: usize> Jet<S, N, M> {
    /// The jet with these derivatives. Of the Hessian only the lower triangle is asked for.
    #[inline]
    pub fn new(value: S, first: impl Fn(usize) -> S, second: impl Fn(usize, usize) -> S) -> Self {
        let mut hessian = [[value; M]; M];
        for (i, j) in (0..M).flat_map(|i| (0..=i).map(move |j| (i, j))) {
            hessian[i][j] = second(i, j);
            hessian[j][i] = hessian[i][j];
        }
        Self { value, first: from_fn(first), second: hessian, is_constant: false }
    }

    /// A quantity that changes at `rate` with variable `axis` alone.
    pub fn variable(axis: usize, value: S, rate: f64) -> Self {
        Self::new(value, |k| number(if k == axis { rate } else { 0.0 }), |_, _| number(0.0))
    }

    /// A quantity that depends on no variable.
    pub fn fixed(value: S) -> Self {
        let zero = number(0.0);
        Self { value, first: [zero; N], second: [[zero; M]; M], is_constant: true }
    }

    /// The chain rule, for a function with this `value`, `slope` and second derivative.
    #[inline]
    fn chain(self, value: S, slope: S, curvature: impl FnOnce() -> S) -> Self {
        if self.is_constant {
            return Self::fixed(value);
        }
        let curvature = if M == 0 { slope } else { curvature() };
        let square = |i: usize, j: usize| self.first[i] * self.first[j];
        Self::new(
            value,
            |k| slope * self.first[k],
            |i, j| slope * self.second[i][j] + curvature * square(i, j),
        )
    }

    #[inline]
    fn scaled(self, factor: S) -> Self {
        if self.is_constant {
            return Self::fixed(self.value * factor);
        }
        Self::new(
            self.value * factor,
            |k| self.first[k] * factor,
            |i, j| self.second[i][j] * factor,
        )
    }

    /// Zero, or no number where the value may be zero.
    fn zero_off_zero(self) -> S {
        number::<S>(0.0) / self.value
    }
}

impl<S: Real, const N: usize, const M: usize> Add for Jet<S, N, M> {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let value = self.value + other.value;
        match (self.is_constant, other.is_constant) {
            (_, true) => Self { value, ..self },
            (true, _) => Self { value, ..other },
            _ => Self::new(
                value,
                |k| self.first[k] + other.first[k],
                |i, j| self.second[i][j] + other.second[i][j],
            ),
        }
    }
}

impl<S: Real, const N: usize, const M: usize> Neg for Jet<S, N, M> {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        let negated = Self::new(-self.value, |k| -self.first[k], |i, j| -self.second[i][j]);
        Self { is_constant: self.is_constant, ..negated }
    }
}

impl<S: Real, const N: usize, const M: usize> Sub for Jet<S, N, M> {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        self.add(-other)
    }
}

impl<S: Real, const N: usize, const M: usize> Mul for Jet<S, N, M> {
    type Output = Self;

    #[inline]
    #[expect(clippy::suspicious_arithmetic_impl, reason = "the product rule has sums")]
    fn mul(self, b: Self) -> Self {
        let a = self;
        match (a.is_constant, b.is_constant) {
            (_, true) => a.scaled(b.value),
            (true, _) => b.scaled(a.value),
            _ => Self::new(
                a.value * b.value,
                |k| a.first[k] * b.value + a.value * b.first[k],
                |i, j| {
                    let cross = a.first[i] * b.first[j] + a.first[j] * b.first[i];
                    a.second[i][j] * b.value + a.value * b.second[i][j] + cross
                },
            ),
        }
    }
}

impl<S: Real, const N: usize, const M: usize> Div for Jet<S, N, M> {
    type Output = Self;

    /// The product rule for `a = q b`, solved for the derivatives of `q`.
    fn div(self, b: Self) -> Self {
        let a = self;
        let value = a.value / b.value;
        if b.is_constant {
            return Self { value, ..a.scaled(number::<S>(1.0) / b.value) };
        }
        let first: [S; N] = from_fn(|k| (a.first[k] - value * b.first[k]) / b.value);
        let second = |i: usize, j: usize| {
            let cross = first[i] * b.first[j] + first[j] * b.first[i];
            (a.second[i][j] - value * b.second[i][j] - cross) / b.value
        };
        Self::new(value, |k| first[k], second)
    }
}

impl<S: Real, const N: usize, const M: usize> Scalar for Jet<S, N, M> {
    fn constant(value: f64, exact: bool) -> Self {
        Self::fixed(S::constant(value, exact))
    }

    fn powi(self, exponent: i32) -> Self {
        let x = self.value;
        let n = f64::from(exponent);
        let power = |drop: i32| x.powi(exponent.saturating_sub(drop));
        match exponent {
            0 => self.chain(number(1.0), number(0.0), || number(0.0)),
            1 => self,
            _ => self.chain(power(0), number::<S>(n) * power(1), || {
                number::<S>(n) * number(n - 1.0) * power(2)
            }),
        }
    }

    fn root(self, index: u32) -> Self {
        let x = self.value;
        let n = f64::from(index);
        let value = x.root(index);
        let slope = number::<S>(1.0) / (number::<S>(n) * value.powi(index as i32 - 1));
        self.chain(value, slope, || slope * number(1.0 - n) / (number::<S>(n) * x))
    }

    fn exp(self) -> Self {
        let value = self.value.exp();
        self.chain(value, value, || value)
    }

    fn ln(self) -> Self {
        let value = self.value.ln();
        // Where the logarithm is undefined, its slope must be so too.
        let slope = number::<S>(1.0) / self.value + number::<S>(0.0) * value;
        self.chain(value, slope, || -slope.powi(2))
    }

    fn sin(self) -> Self {
        let value = self.value.sin();
        self.chain(value, self.value.cos(), || -value)
    }

    fn cos(self) -> Self {
        let value = self.value.cos();
        self.chain(value, -self.value.sin(), || -value)
    }

    fn atan2(self, x: Self) -> Self {
        let y = self;
        let value = y.value.atan2(x.value);
        if x.is_constant && y.is_constant {
            return Self::fixed(value);
        }
        let square = x.value.powi(2) + y.value.powi(2) + S::zero_off_the_cut(x.value, y.value);
        let first: [S; N] = from_fn(|k| (x.value * y.first[k] - y.value * x.first[k]) / square);
        let second = |i: usize, j: usize| {
            let turn = x.first[j] * y.first[i] - y.first[j] * x.first[i];
            let bend = x.value * y.second[i][j] - y.value * x.second[i][j];
            let growth = number::<S>(2.0) * (x.value * x.first[j] + y.value * y.first[j]);
            (turn + bend - first[i] * growth) / square
        };
        Self::new(value, |k| first[k], second)
    }

    fn abs(self) -> Self {
        self.chain(self.value.abs(), self.value.sign(), || self.zero_off_zero())
    }

    fn sign(self) -> Self {
        self.chain(self.value.sign(), self.zero_off_zero(), || self.zero_off_zero())
    }

    fn sinh(self) -> Self {
        let value = self.value.sinh();
        let cosh = (self.value.exp() + (-self.value).exp()) * number(0.5);
        self.chain(value, cosh, || value)
    }

    fn tanh(self) -> Self {
        let value = self.value.tanh();
        // The square of the secant, in a form that neither cancels nor overflows.
        let decay = (number::<S>(-2.0) * self.value.abs()).exp();
        let slope = number::<S>(4.0) * decay / (number::<S>(1.0) + decay).powi(2);
        self.chain(value, slope, || number::<S>(-2.0) * value * slope)
    }

    fn asinh(self) -> Self {
        let slope = number::<S>(1.0) / (number::<S>(1.0) + self.value.powi(2)).root(2);
        self.chain(self.value.asinh(), slope, || -self.value * slope.powi(3))
    }
}
