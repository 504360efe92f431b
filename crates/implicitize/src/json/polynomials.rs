//! Exact polynomials in JSON, both ways.

use super::kind::Kind;
use super::read::read;
use crate::decimal::{Decimal, Run};
use crate::polynomial::Polynomial;
use implicitize_algebra::{IBig, MonomialOrder, Poly, Variables};
use implicitize_base::{Error, Result};
use implicitize_groebner::finite::PrimeField;
use implicitize_syntax::{is_expression, number_named};
use serde::ser::SerializeStruct;
use serde::{Deserialize, Serialize, Serializer};
use std::fmt;

/// The most variables of a saved polynomial: all that the text of a map can give.
const MAX_VARIABLES: usize = 1 << 14;
/// The largest exponent in a saved polynomial.
const MAX_EXPONENT: u32 = 10_000_000;
/// The most digits in a saved coefficient.
const MAX_DIGITS: usize = 5_000_000;

/// The `text` and `terms` of one polynomial. They are made while they are written.
pub(crate) struct PolynomialJson<'a>(&'a Polynomial);

impl<'a> From<&'a Polynomial> for PolynomialJson<'a> {
    fn from(polynomial: &'a Polynomial) -> Self {
        Self(polynomial)
    }
}

impl Serialize for PolynomialJson<'_> {
    fn serialize<S: Serializer>(&self, to: S) -> std::result::Result<S::Ok, S::Error> {
        let Polynomial { poly, variables, order } = self.0;
        let decimal = Decimal::new(poly, variables, *order);
        let runs = decimal.runs();
        let mut fields = to.serialize_struct("Polynomial", 2)?;
        fields.serialize_field("text", &format_args!("{}", Text(&decimal, &runs)))?;
        fields.serialize_field("terms", &Terms(&runs))?;
        fields.end()
    }
}

struct Text<'a>(&'a Decimal<'a>, &'a [Run<'a>]);

impl fmt::Display for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.write_sum(self.1, f)
    }
}

struct Terms<'a>(&'a [Run<'a>]);

impl Serialize for Terms<'_> {
    fn serialize<S: Serializer>(&self, to: S) -> std::result::Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Term<'a> {
            exponents: &'a [u32],
            coefficient: &'a str,
        }
        let terms = self.0.iter().flat_map(Run::terms);
        to.collect_seq(terms.map(|(exponents, coefficient)| Term { exponents, coefficient }))
    }
}

/// The fields that `equation`, `envelope` and `groebner` all write.
#[derive(Deserialize)]
pub(crate) struct SavedPolynomials {
    variables: Vec<String>,
    coordinates: Vec<String>,
    polynomials: Vec<SavedTerms>,
    pub parametrization: Option<String>,
    pub complete: Option<bool>,
    order: Option<String>,
    modulus: Option<u64>,
}

#[derive(Deserialize)]
struct SavedTerms {
    terms: Vec<SavedTerm>,
}

#[derive(Deserialize)]
struct SavedTerm {
    exponents: Vec<u32>,
    coefficient: String,
}

impl Polynomial {
    /// The polynomials of one result that `equation`, `envelope` or `groebner` saved as JSON, exactly.
    pub fn all_from_json(text: &str) -> Result<Vec<Self>> {
        read::<SavedPolynomials>(text, &SavedPolynomials::KINDS)?.list()
    }
}

impl SavedPolynomials {
    /// The results that have these fields.
    pub const KINDS: [Kind; 3] = [Kind::Equation, Kind::Envelope, Kind::Basis];

    /// The polynomials, at least one and none zero.
    pub fn polynomials(&self) -> Result<Vec<Polynomial>> {
        if self.polynomials.is_empty() {
            return Err(Error::input("`polynomials` is empty"));
        }
        self.list()
    }

    /// The polynomials, of which there may be none.
    pub fn list(&self) -> Result<Vec<Polynomial>> {
        let variables = self.variables()?;
        let read = |(k, listed): (usize, &SavedTerms)| {
            let place = |error: Error| error.within(format_args!("`polynomials[{k}]`"));
            listed.read(&variables).map_err(place)
        };
        let polys = self.polynomials.iter().enumerate().map(read).collect::<Result<_>>()?;
        let mut all = Polynomial::all(polys, variables);
        if self.order.as_deref() == Some("lex") {
            all.iter_mut().for_each(|polynomial| polynomial.order = MonomialOrder::Lex);
        }
        Ok(all)
    }

    /// The variables. A file holds only their names, so here alone roots are told by their spelling.
    pub fn variables(&self) -> Result<Variables> {
        let names = &self.variables;
        if names.len() > MAX_VARIABLES {
            return Err(Error::limit(format!("`variables` is past the limit of {MAX_VARIABLES}")));
        }
        let others = names.strip_prefix(&self.coordinates[..]);
        let Some(others) = others.filter(|_| !self.coordinates.is_empty()) else {
            return Err(Error::input("`variables` must start with the `coordinates`"));
        };
        let mut radicands: Vec<IBig> = others.iter().rev().map_while(|n| radicand(n)).collect();
        radicands.reverse();
        let constants = &others[..others.len() - radicands.len()];
        if self.modulus.is_some_and(|p| PrimeField::new(p).is_err() || !radicands.is_empty()) {
            return Err(Error::input(
                "`modulus` must be a prime of up to 62 bits, with no square roots",
            ));
        }
        let variables =
            Variables::new(&self.coordinates, constants, &radicands).modulo(self.modulus);

        let is_letter = |c: char| c.is_alphanumeric() || "_'".contains(c);
        let is_name = |k: usize| !names[k].is_empty() && names[k].chars().all(is_letter);
        let is_number = |k: usize| k >= self.coordinates.len() && is_expression(&names[k]);
        let is_valid = |k: usize| (is_name(k) || is_number(k)) && !names[..k].contains(&names[k]);
        match (0..names.len()).find(|&k| !is_valid(k)) {
            Some(k) => Err(Error::input(format!("`variables[{k}]` is no name, or is repeated"))),
            None => Ok(variables),
        }
    }
}

/// The value of a saved variable that is a number, such as `sqrt(2)`, `cos(pi/7)` or `pi`.
pub fn saved_number(name: &str) -> Option<f64> {
    if is_expression(name) && radicand(name).is_none() {
        return number_named(name);
    }
    let variable = match radicand(name) {
        Some(radicand) => Variables::new(&[], &[], &[radicand]),
        None => Variables::new(&[], &[name.into()], &[]),
    };
    variable.number(0).map(|number| number.to_f64())
}

/// The number under the root in a name such as `sqrt(2)`.
fn radicand(name: &str) -> Option<IBig> {
    let digits = name.strip_prefix("sqrt(")?.strip_suffix(')')?;
    integer(digits).filter(|radicand| *radicand > IBig::ONE)
}

fn integer(text: &str) -> Option<IBig> {
    let digits = text.strip_prefix('-').unwrap_or(text);
    let is_plain = digits.len() <= MAX_DIGITS && digits.bytes().all(|b| b.is_ascii_digit());
    is_plain.then(|| text.parse().ok()).flatten()
}

impl SavedTerms {
    fn read(&self, variables: &Variables) -> Result<Poly> {
        let names = variables.names();
        let mut most = vec![MAX_EXPONENT; variables.symbols().len()];
        most.resize(names.len(), 1);
        let mut terms = Vec::new();
        for (k, SavedTerm { exponents, coefficient }) in self.terms.iter().enumerate() {
            if exponents.len() != names.len()
                || exponents.iter().zip(&most).any(|(e, most)| e > most)
            {
                return Err(Error::input(format!(
                    "`terms[{k}]` must have {} exponents, at most {MAX_EXPONENT}, and 1 for a root",
                    names.len()
                )));
            }
            let coefficient = integer(coefficient).ok_or_else(|| {
                Error::input(format!(
                    "the coefficient of `terms[{k}]` is no integer of at most {MAX_DIGITS} digits"
                ))
            })?;
            if variables.modulus().is_some_and(|p| (&coefficient % IBig::from(p)).is_zero()) {
                return Err(Error::input(format!(
                    "the coefficient of `terms[{k}]` is zero in its field"
                )));
            }
            terms.push((exponents, coefficient));
        }
        let poly = Poly::from_terms(names.len(), terms);
        if poly.is_zero() || poly.term_count() != self.terms.len() {
            return Err(Error::input("the `terms` must be distinct, nonzero, and at least one"));
        }
        Ok(poly)
    }
}
