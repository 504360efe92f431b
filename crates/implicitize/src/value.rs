//! The exact value of a polynomial at a point.

use crate::number::Rational;
use crate::polynomial::Polynomial;
use implicitize_algebra::{RBig, UBig};
use implicitize_base::{Error, Result};
use std::fmt;

/// What [`Polynomial::evaluate`] gives: a rational number, unless square roots or `pi` remain in it.
///
/// `Display` writes it exactly, as in `-2/3` or `(sqrt(2) - 1)/4`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Value {
    /// A polynomial in those variables alone that stand for numbers.
    numerator: Polynomial,
    denominator: UBig,
}

impl Polynomial {
    /// The exact value at a rational point.
    ///
    /// `point` has a number for each coordinate and then for each constant, in the order of
    /// [`variables`](Self::variables). Square roots and `pi` get none. A number is anything that
    /// converts to a [`Rational`]: an integer, a double, or a text such as `"1/3"`.
    ///
    /// # Errors
    ///
    /// [`Input`](crate::ErrorKind::Input) if the count of numbers is wrong, or one is not finite.
    ///
    /// ```
    /// use implicitize::{Options, Rational, equation};
    ///
    /// let answer = equation(&"x = cos(t); y = sin(t)".parse()?, &Options::new())?;
    /// let circle = &answer.polynomials()[0];
    /// assert!(circle.evaluate([0.6, 0.8])?.is_zero());
    /// assert_eq!(circle.evaluate(["1/3", "1"])?.to_rational(), Some(Rational::new(1, 9)?));
    /// # Ok::<(), implicitize::Error>(())
    /// ```
    pub fn evaluate(
        &self,
        point: impl IntoIterator<Item = impl TryInto<Rational>>,
    ) -> Result<Value> {
        let numbers = point.into_iter().map(|x| x.try_into().ok().map(|x: Rational| x.0));
        let numbers: Vec<RBig> = numbers
            .collect::<Option<_>>()
            .ok_or_else(|| Error::input("the point holds what is not a finite rational number"))?;
        let is_free = |&v: &usize| self.variables.number(v).is_none();
        let free: Vec<usize> = (0..self.variables.count()).filter(is_free).collect();
        if numbers.len() != free.len() {
            let names: Vec<&str> = self.variables.free().map(String::as_str).collect();
            return Err(Error::input(format!(
                "the point needs one number for each of {}, but has {}",
                names.join(", "),
                numbers.len()
            )));
        }
        let values: Vec<(usize, RBig)> = free.into_iter().zip(numbers).collect();
        let (poly, denominator) = self.poly.at_rationals(&values);
        let numerator = Self { poly, variables: self.variables.clone(), order: self.order };
        Ok(Value { numerator, denominator })
    }
}

impl Value {
    /// Whether it is exactly zero.
    pub fn is_zero(&self) -> bool {
        self.numerator.poly.is_zero()
    }

    /// The value, if it is rational.
    pub fn to_rational(&self) -> Option<Rational> {
        let poly = &self.numerator.poly;
        let constant = poly.coefficients().first().cloned().unwrap_or_default();
        poly.is_constant().then(|| Rational(RBig::from_parts(constant, self.denominator.clone())))
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.denominator.is_one() {
            self.numerator.fmt(f)
        } else if self.numerator.poly.term_count() == 1 {
            write!(f, "{}/{}", self.numerator, self.denominator)
        } else {
            write!(f, "({})/{}", self.numerator, self.denominator)
        }
    }
}
