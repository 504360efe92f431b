//! The input of a Groebner basis.

use crate::{Control, Error, ParseOptions, Polynomial, Result, Source};
use implicitize_branches::polynomial_system;
use implicitize_syntax::{Purpose, Reading, parse_equations};
use std::str::FromStr;

/// Equations with exact coefficients, which generate an ideal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct System {
    pub(super) equations: implicitize_algebra::System,
    /// The prime of the results that it was made from, unless they are rational.
    pub(super) modulus: Option<u64>,
}

impl System {
    /// Reads equations such as `vars: x, y; x^2 + y^2 = 1; x = y`. [`str::parse`] is the short form.
    ///
    /// `vars:` lists the variables, greatest first, and any other symbols follow them. Declared
    /// parameters are always eliminated, and may stand in sines and cosines. So may the names of
    /// [`ParseOptions::eliminate`]. The errors are those of
    /// [`Parametrization::read`](crate::Parametrization::read).
    pub fn read(source: &Source, options: &ParseOptions, control: &Control) -> Result<Self> {
        let parse = |text: &str| match parse_equations(
            text,
            &options.symbols,
            &options.eliminated,
            Purpose::Ideal,
            control,
        )? {
            Reading::Plain(system) => Ok(system),
            Reading::Algebraic(map, _) => polynomial_system(&map, control),
        };
        source.parse(parse).map(|equations| Self { equations, modulus: None })
    }

    /// The system of some results of this crate, with the variables in the order of their arrival.
    ///
    /// Results over a prime field give a system over that field.
    pub fn from_polynomials(polynomials: &[Polynomial]) -> Result<Self> {
        let mut moduli = polynomials.iter().map(|polynomial| polynomial.variables.modulus());
        let modulus = moduli.next().flatten();
        if moduli.any(|other| other != modulus) {
            return Err(Error::input("the polynomials are over different fields"));
        }
        let mut names: Vec<String> = Vec::new();
        for name in polynomials.iter().flat_map(|polynomial| polynomial.variables.free()) {
            names.extend((!names.contains(name)).then(|| name.clone()));
        }
        let lines: String = polynomials.iter().map(|p| format!("{p}\n")).collect();
        Ok(Self { modulus, ..format!("{lines}0\n{}", declaration(&names)).parse()? })
    }

    /// The variables, greatest first, without the declared parameters.
    pub fn variables(&self) -> Vec<String> {
        [&self.equations.variables[..], &self.equations.constants].concat()
    }
}

impl FromStr for System {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::read(&Source::new(text), &ParseOptions::new(), &Control::new())
    }
}

/// The line that declares `names` as variables, if there are any.
pub(super) fn declaration<'a>(names: impl IntoIterator<Item = &'a String>) -> String {
    let names: Vec<&str> = names.into_iter().map(String::as_str).collect();
    if names.is_empty() { String::new() } else { format!("vars: {}\n", names.join(", ")) }
}
