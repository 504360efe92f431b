//! What a basis decides, in exact arithmetic: normal forms, membership and equality.

use super::system::declaration;
use super::{Basis, System, named};
use crate::{Control, Error, Integer, ParseOptions, Polynomial, Result, Source};
use dashu_base::{Gcd, UnsignedAbs};
use implicitize_algebra::{IBig, Poly, Variables};
use implicitize_groebner::Divisors;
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
        match self.denominator().to_i128() == Some(1) {
            true => self.numerator.fmt(f),
            false => write!(f, "({})/{}", self.numerator, self.denominator),
        }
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
        let (ring, dividend, divisor) = self.read(&polynomial.to_string(), control)?;
        let basis = self.polynomials.iter().map(|p| rename(&p.poly, &self.ring, &ring));
        let basis: Vec<Poly> = basis.collect::<Result<_>>()?;
        let divisors =
            Divisors::new(&basis, ring.coordinates().len(), ring.radicands(), self.order.inner());
        let (numerator, denominator) = divisors.remainder(&dividend, control)?;
        let common =
            IBig::from_parts(divisor.sign(), numerator.content().gcd((&divisor).unsigned_abs()));
        let numerator = named(&ring, numerator.map(|c| c / &common), self.order);
        let denominator = Poly::constant(ring.count(), denominator * (divisor / common));
        Ok(NormalForm { numerator, denominator: named(&ring, denominator, self.order) })
    }

    /// Whether `polynomial`, given as for [`Basis::normal_form`], lies in the ideal.
    pub fn contains(&self, polynomial: impl fmt::Display, control: &Control) -> Result<bool> {
        Ok(self.normal_form(polynomial, control)?.is_zero())
    }

    /// Whether the two bases generate the same ideal. Variables are matched by name, and the orders
    /// may differ.
    pub fn same_ideal(&self, other: &Self, control: &Control) -> Result<bool> {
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
    /// of that ring over an integer.
    fn read(&self, text: &str, control: &Control) -> Result<(Arc<Variables>, Poly, IBig)> {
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
        let ring = Arc::new(Variables::real(self.ring.coordinates(), &[], &equations.radicands));
        let (mut numerator, mut denominator) =
            (equations.polynomials[0].clone(), equations.denominators[0].clone());
        // Conjugates clear the denominator of its square roots.
        for root in own.coordinates().len()..own.count() {
            let conjugate = denominator.map_terms(|e, c| if e[root] == 1 { -c } else { c.clone() });
            numerator = (&numerator * &conjugate).reduce_radicals(ring.radicands());
            denominator = (&denominator * &conjugate).reduce_radicals(ring.radicands());
        }
        let numerator = rename(&numerator, &own, &ring)?;
        Ok((ring, numerator, denominator.coefficients()[0].clone()))
    }
}

/// A polynomial of one ring in another that has the variables it uses.
fn rename(poly: &Poly, from: &Variables, to: &Variables) -> Result<Poly> {
    let place = |v: usize| match to.names().iter().position(|name| *name == from.names()[v]) {
        Some(place) => Ok((v, place)),
        None => Err(Error::input(format!(
            "the polynomial and the basis do not share `{}`",
            from.names()[v]
        ))),
    };
    let used = (0..from.count()).filter(|&v| poly.degree_in(v) > 0);
    let places: Vec<_> = used.map(place).collect::<Result<_>>()?;
    Ok(poly.map_exponents(to.count(), |old, new| places.iter().for_each(|&(v, w)| new[w] = old[v])))
}
