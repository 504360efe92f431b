//! Exact numbers. The library that holds their digits is no part of the interface.

use implicitize_algebra::{IBig, RBig};
use implicitize_base::{Error, Result};
use std::fmt;
use std::str::FromStr;

/// An integer of any size. `Display` writes it in decimal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Integer<'a>(pub(crate) &'a IBig);

impl Integer<'_> {
    /// The value, if it fits.
    pub fn to_i128(self) -> Option<i128> {
        self.0.try_into().ok()
    }

    /// The nearest double, which is infinite for a value past its range.
    pub fn to_f64(self) -> f64 {
        self.0.to_f64().value()
    }

    /// The bytes of the two's complement, least significant first, for other integer libraries.
    pub fn to_le_bytes(self) -> Vec<u8> {
        self.0.to_le_bytes().into_vec()
    }
}

impl fmt::Display for Integer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A fraction of any size, in lowest terms. `Display` writes it as `-2/3`, or as an integer.
///
/// It is made from any integer, from a double, or from a text such as `1/3` or `2.5e-3`.
///
/// ```
/// use implicitize::Rational;
///
/// assert_eq!(Rational::new(3, -30)?, "-1/10".parse()?);
/// assert_eq!(Rational::try_from(0.1)?.to_string(), "1/10");
/// assert_eq!(Rational::from_binary(0.1)?.to_string(), "3602879701896397/36028797018963968");
/// # Ok::<(), implicitize::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Rational(pub(crate) RBig);

impl Rational {
    /// The quotient of two numbers. Fails if the denominator is zero.
    pub fn new(numerator: impl Into<Self>, denominator: impl Into<Self>) -> Result<Self> {
        let denominator = denominator.into();
        if denominator.is_zero() {
            return Err(Error::input("division by zero"));
        }
        Ok(Self(numerator.into().0 / denominator.0))
    }

    /// The very number that a double holds, where `try_from` takes the decimal that it prints as.
    /// Fails unless it is finite.
    pub fn from_binary(value: f64) -> Result<Self> {
        RBig::try_from(value).map(Self).map_err(|_| not_finite(value))
    }

    /// The integer above the line, which carries the sign.
    pub fn numerator(&self) -> Integer<'_> {
        Integer(self.0.numerator())
    }

    /// The positive integer below the line.
    pub fn denominator(&self) -> Integer<'_> {
        Integer(self.0.denominator().as_ibig())
    }

    /// Whether it is zero.
    pub fn is_zero(&self) -> bool {
        self.0.is_zero()
    }

    /// The nearest double, which is infinite for a value past its range.
    pub fn to_f64(&self) -> f64 {
        self.0.to_f64().value()
    }
}

macro_rules! from_integers {
    ($($integer:ty),*) => {$(
        impl From<$integer> for Rational {
            fn from(value: $integer) -> Self {
                Self(value.into())
            }
        }
    )*};
}

from_integers!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize);

impl From<Integer<'_>> for Rational {
    fn from(value: Integer<'_>) -> Self {
        Self(value.0.clone().into())
    }
}

impl From<&Self> for Rational {
    fn from(value: &Self) -> Self {
        value.clone()
    }
}

/// The shortest decimal that rounds to the double, so that `0.1` is 1/10, as it is in equations.
impl TryFrom<f64> for Rational {
    type Error = Error;

    fn try_from(value: f64) -> Result<Self> {
        if value.is_finite() { format!("{value:e}").parse() } else { Err(not_finite(value)) }
    }
}

impl TryFrom<&str> for Rational {
    type Error = Error;

    fn try_from(text: &str) -> Result<Self> {
        text.parse()
    }
}

impl FromStr for Rational {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        implicitize_syntax::parse_rational(text).map(Self)
    }
}

impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

fn not_finite(value: f64) -> Error {
    Error::input(format!("{value} is not a finite number"))
}
