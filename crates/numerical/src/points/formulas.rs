//! Samples of formulas that have no exact form.
//!
//! A relation that holds on a real interval holds wherever the formulas can be continued, and complex
//! samples determine a far higher degree than real ones. But a root, a logarithm or an absolute value
//! may bring in another branch, so a parameter under one of those stays real.

use super::functions::{complex_samples, real_samples};
use crate::recipe::Recipe;
use implicitize_base::{Control, Result, random};
use implicitize_syntax::{Functions, Scalar};
use nalgebra::DMatrix;
use num_complex::Complex64;
use rand::Rng;
use std::f64::consts::PI;
use std::ops::{Add, Div, Mul, Neg, Sub};

/// Samples leave the real line, or the unit circle, by up to each of these in turn. The first serves a
/// high frequency or degree, and the last a low one.
const WIDTHS: [f64; 3] = [0.03, 0.1, 0.3];

/// The length on which a parameter is sampled if its range has only one end.
const OPEN_LENGTH: f64 = 4.0;

/// The samples, one in each row, and the coordinates at each. Some may not be finite.
pub fn formula_samples(
    functions: &Functions,
    recipe: &Recipe,
    seed: u64,
    control: &Control,
) -> Result<(DMatrix<Complex64>, Vec<Vec<Complex64>>)> {
    let roles: Vec<Role> =
        (0..functions.parameters.len()).map(|v| Role::of(v, functions)).collect();
    let range = |(role, range): (&Role, &Option<[f64; 2]>)| {
        range.filter(|_| *role == Role::Branched).map(|[low, high]| {
            // A range with one end, as in `t > 0`, is given a length.
            let end = |own: f64, other: f64| {
                if own.is_finite() { own } else { other + own.signum() * OPEN_LENGTH }
            };
            [end(low, high), end(high, low)]
        })
    };
    let ranges: Vec<_> = roles.iter().zip(&functions.ranges).map(range).collect();
    let mut samples = real_samples(&ranges, seed)?;
    let drawn = complex_samples(functions.parameters.len(), recipe, seed)?;
    let mut random = random(seed, 8);
    for (v, role) in roles.into_iter().enumerate() {
        for (k, sample) in samples.column_mut(v).iter_mut().enumerate() {
            // The reach of a real sample changes with each `k`, so the width changes more slowly.
            let offset = WIDTHS[k / 7 % WIDTHS.len()] * random.random_range(-1.0..1.0);
            *sample = match role {
                Role::Branched => *sample,
                _ if recipe.strategy.is_some() => drawn[(k, v)],
                Role::Angle => Complex64::new(sample.re, offset),
                Role::Exponent => Complex64::new(offset, PI * sample.re),
                Role::Absent | Role::Rational => drawn[(k, v)] * offset.exp(),
            };
        }
    }
    let mut scratch = Vec::new();
    let values = samples.row_iter().map(|row| {
        control.check()?;
        let sample: Vec<Continued> = row.iter().copied().map(Continued).collect();
        Ok(functions.evaluate(&sample, &mut scratch).map(|value| value.0).collect())
    });
    let values = values.collect::<Result<_>>()?;
    Ok((samples, values))
}

/// How an expression depends on one parameter. The later of two roles prevails.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Role {
    Absent,
    Rational,
    /// In an exponential, whose period is imaginary.
    Exponent,
    /// In a sine or cosine.
    Angle,
    /// In a function that has branches, or is not analytic.
    Branched,
}

impl Role {
    fn of(parameter: usize, functions: &Functions) -> Self {
        let start = |v: usize| if v == parameter { Self::Rational } else { Self::Absent };
        let point: Vec<Self> = (0..functions.parameters.len()).map(start).collect();
        functions.evaluate(&point, &mut Vec::new()).max().unwrap_or(Self::Absent)
    }

    /// The role once a function is applied that gives its argument the role `outer`.
    fn inside(self, outer: Self) -> Self {
        if self == Self::Absent { self } else { self.max(outer) }
    }
}

/// A complex number. The functions that have branches are applied only to real ones.
#[derive(Clone, Copy)]
struct Continued(Complex64);

impl Continued {
    fn on_real(self, function: impl FnOnce(f64) -> f64) -> Self {
        Self(function(self.0.re).into())
    }
}

macro_rules! operators {
    ($($operator:ident $method:ident),*) => {$(
        impl $operator for Role {
            type Output = Self;
            fn $method(self, other: Self) -> Self {
                self.max(other)
            }
        }

        impl $operator for Continued {
            type Output = Self;
            fn $method(self, other: Self) -> Self {
                Self(self.0.$method(other.0))
            }
        }
    )*};
}

operators!(Add add, Sub sub, Mul mul, Div div);

impl Neg for Role {
    type Output = Self;
    fn neg(self) -> Self {
        self
    }
}

impl Neg for Continued {
    type Output = Self;
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl Scalar for Role {
    fn constant(_: f64, _: bool) -> Self {
        Self::Absent
    }

    fn powi(self, _: i32) -> Self {
        self
    }

    fn root(self, _: u32) -> Self {
        self.inside(Self::Branched)
    }

    fn exp(self) -> Self {
        self.inside(Self::Exponent)
    }

    fn ln(self) -> Self {
        self.inside(Self::Branched)
    }

    fn sin(self) -> Self {
        self.inside(Self::Angle)
    }

    fn cos(self) -> Self {
        self.inside(Self::Angle)
    }

    fn atan2(self, x: Self) -> Self {
        self.max(x).inside(Self::Branched)
    }

    fn abs(self) -> Self {
        self.inside(Self::Branched)
    }
}

impl Scalar for Continued {
    fn constant(value: f64, _: bool) -> Self {
        Self(value.into())
    }

    fn powi(self, exponent: i32) -> Self {
        Self(self.0.powi(exponent))
    }

    fn root(self, index: u32) -> Self {
        self.on_real(|x| Scalar::root(x, index))
    }

    fn exp(self) -> Self {
        Self(self.0.exp())
    }

    fn ln(self) -> Self {
        self.on_real(f64::ln)
    }

    fn sin(self) -> Self {
        Self(self.0.sin())
    }

    fn cos(self) -> Self {
        Self(self.0.cos())
    }

    fn atan2(self, x: Self) -> Self {
        self.on_real(|y| y.atan2(x.0.re))
    }

    fn abs(self) -> Self {
        self.on_real(f64::abs)
    }

    fn sign(self) -> Self {
        self.on_real(Scalar::sign)
    }

    fn sinh(self) -> Self {
        Self(self.0.sinh())
    }

    fn asinh(self) -> Self {
        self.on_real(f64::asinh)
    }
}
