//! A map from lists of terms, held to the rules of a text so that it can be saved as one.

use crate::limits::{MAX_DEGREE, check_dimension, past_degree_limit};
use crate::read::name_in;
use implicitize_algebra::{Fraction, Parameter, Poly, RBig, RationalMap, gcd};
use implicitize_base::{Control, Error, Result};
use rustc_hash::FxHashSet;

/// Each term as its coefficient, and the exponents of the parameters and then of the constants.
type Terms = Vec<(RBig, Vec<u32>)>;

/// One coordinate, by its coefficients.
#[derive(Clone, Debug)]
pub struct Quotient {
    /// The name of the coordinate.
    pub name: String,
    /// Above the line.
    pub numerator: Terms,
    /// Below the line. A polynomial has none.
    pub denominator: Option<Terms>,
}

/// The map with these coordinates, with common factors cancelled.
pub fn assemble_map(
    parameters: Vec<String>,
    constants: Vec<String>,
    coordinates: Vec<Quotient>,
    control: &Control,
) -> Result<RationalMap> {
    if coordinates.is_empty() {
        return Err(Error::input("there are no coordinates"));
    }
    let size = parameters.len() + constants.len();
    check_dimension(size, "symbols")?;
    check_dimension(coordinates.len(), "coordinates")?;
    let names: Vec<String> = coordinates.iter().map(|quotient| quotient.name.clone()).collect();
    let mut seen = FxHashSet::default();
    for name in parameters.iter().chain(&constants).chain(&names) {
        if name_in(name).as_ref() != Some(name) {
            return Err(Error::input(format!("`{name}` cannot be a name"))
                .with_help("a name has letters, digits and `_`, and is not `pi` or a function"));
        }
        if !seen.insert(crate::names::spelled_out(name)) {
            return Err(Error::input(format!("`{name}` names two things")));
        }
    }
    let fraction = |quotient: &Quotient| {
        fraction(quotient, size, control).map_err(|e| e.within(format_args!("`{}`", quotient.name)))
    };
    Ok(RationalMap {
        coordinates: names,
        parameters: parameters.into_iter().map(Parameter::plain).collect(),
        constants,
        radicands: Vec::new(),
        fractions: coordinates.iter().map(fraction).collect::<Result<_>>()?,
    })
}

fn fraction(quotient: &Quotient, size: usize, control: &Control) -> Result<Fraction> {
    let one = vec![(RBig::ONE, vec![0; size])];
    let below = quotient.denominator.as_ref().unwrap_or(&one);
    for (_, exponents) in quotient.numerator.iter().chain(below) {
        if exponents.len() != size {
            return Err(Error::input(format!(
                "a term has {} exponents, but the parameters and constants are {size}",
                exponents.len()
            )));
        }
        if exponents.iter().any(|&e| i64::from(e) > MAX_DEGREE) {
            return Err(past_degree_limit());
        }
    }
    let (above, above_divisor) = Poly::from_rational_terms(size, &quotient.numerator);
    let (below, below_divisor) = Poly::from_rational_terms(size, below);
    if below.is_zero() {
        return Err(Error::input("the denominator is zero"));
    }
    let above = above.scale(&below_divisor.into());
    let below = below.scale(&above_divisor.into());
    let (numerator, denominator) = gcd::cancel(&above, &below, control)?;
    Ok(Fraction { numerator, denominator })
}
