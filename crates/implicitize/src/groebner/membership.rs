//! What a basis decides, in exact arithmetic: normal forms, membership and equality.

use super::result::{Basis, named};
use super::system::{System, declaration};
use crate::{Control, Error, Integer, ParseOptions, Polynomial, Result, Source};
use implicitize_algebra::{Fraction, Poly, Variables};
use implicitize_elimination::ideal::{normal_form, rename};
use implicitize_groebner::finite::PrimeField;
use std::fmt;
use std::sync::Arc;

/// The remainder of a division by a basis: an integer polynomial over a positive integer, in lowest
/// terms.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NormalForm {
    numerator: Polynomial,
    /// A constant.
    denominator: Polynomial,
}

impl NormalForm {
    /// The polynomial above the line.
    pub fn numerator(&self) -> &Polynomial {
        &self.numerator
    }

    /// The integer below the line.
    pub fn denominator(&self) -> Integer<'_> {
        self.denominator.terms().map(|term| term.coefficient).next().expect("it is not zero")
    }

    /// Whether the polynomial that was divided lies in the ideal.
    pub fn is_zero(&self) -> bool {
        self.numerator.poly.is_zero()
    }
}

impl fmt::Display for NormalForm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.denominator().to_i128() == Some(1) {
            return self.numerator.fmt(f);
        }
        write!(f, "({})/{}", self.numerator, self.denominator)
    }
}

impl Basis {
    /// The normal form of `polynomial`, which is text such as `x^2/3 - y`, or a [`Polynomial`].
    ///
    /// Two polynomials have the same normal form exactly when their difference lies in the ideal.
    pub fn normal_form(
        &self,
        polynomial: impl fmt::Display,
        control: &Control,
    ) -> Result<NormalForm> {
        let (ring, dividend) = self.read(&polynomial.to_string(), control)?;
        let basis = self.polynomials.iter().map(|p| rename(&p.poly, &self.ring, &ring));
        let basis: Vec<Poly> = basis.collect::<Result<_>>()?;
        let order = self.order.inner();
        let (remainder, divisor) = match self.modulus() {
            None => normal_form(dividend, &basis, &ring, order, control)?,
            Some(prime) if ring.radicands().is_empty() => {
                (PrimeField::new(prime)?.normal_form(&dividend, &basis, order, control)?, 1.into())
            }
            Some(_) => {
                return Err(Error::input("over a prime field, give a square root by its value"));
            }
        };
        Ok(NormalForm {
            numerator: named(&ring, remainder, self.order),
            denominator: named(&ring, Poly::constant(ring.count(), divisor), self.order),
        })
    }

    /// Whether `polynomial`, given as for [`Basis::normal_form`], lies in the ideal.
    pub fn contains(&self, polynomial: impl fmt::Display, control: &Control) -> Result<bool> {
        Ok(self.normal_form(polynomial, control)?.is_zero())
    }

    /// Whether the two bases generate the same ideal. Variables are matched by name, and the orders
    /// may differ. Bases over different fields cannot be compared.
    pub fn same_ideal(&self, other: &Self, control: &Control) -> Result<bool> {
        if self.modulus() != other.modulus() {
            return Err(Error::input("the two bases are over different fields"));
        }
        if (&self.ring, self.order) == (&other.ring, other.order) {
            return Ok(self.polynomials == other.polynomials);
        }
        Ok(self.includes(other, control)? && other.includes(self, control)?)
    }

    /// Whether `other` uses only variables of this basis, as the reduced basis of an equal ideal
    /// does, and lies in this ideal.
    fn includes(&self, other: &Self, control: &Control) -> Result<bool> {
        for polynomial in &other.polynomials {
            let is_foreign =
                |(v, name)| polynomial.poly.degree_in(v) > 0 && !self.ring.names().contains(name);
            if (0..).zip(other.ring.coordinates()).any(is_foreign)
                || !self.contains(polynomial, control)?
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The ring of this basis with any further square roots of `text`, and the text as a polynomial
    /// of that ring over a number.
    fn read(&self, text: &str, control: &Control) -> Result<(Arc<Variables>, Fraction)> {
        // With the roots of the basis as further lines, the reader expresses the text by them.
        let roots = self.ring.names()[self.ring.coordinates().len()..].join("\n");
        let source = Source::new(format!("{text}\n{roots}\n{}", declaration(self.ring.free())));
        let system = System::read(&source, &ParseOptions::new(), control)?;
        let equations = &system.equations;
        let is_single = equations.polynomials.len() == 1 + self.ring.radicands().len();
        if !(is_single && equations.parameters.is_empty() && equations.divisors.is_empty()) {
            return Err(Error::input("expected one polynomial"));
        }
        let own = Variables::real(&system.variables(), &[], &equations.radicands);
        let ring = Variables::real(self.ring.coordinates(), &[], &equations.radicands);
        let ring = Arc::new(ring.modulo(self.modulus()));
        let numerator = rename(&equations.polynomials[0], &own, &ring)?;
        let denominator = rename(&equations.denominators[0], &own, &ring)?;
        Ok((ring, Fraction { numerator, denominator }))
    }
}
