//! Polynomial systems, and their generators in the order that an elimination needs.

use crate::{Control, Error, ParseOptions, Polynomial, Result, Source};
use implicitize_algebra::{ParameterKind, Poly};
use implicitize_syntax::{Purpose, parse_system};
use std::str::FromStr;

/// Equations with exact coefficients, which generate an ideal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct System {
    pub(super) equations: implicitize_algebra::System,
}

/// Generators whose variables are those to drop, then those to keep, then the square roots.
pub(super) struct Arranged {
    pub generators: Vec<Poly>,
    pub dropped: usize,
    /// The names that the user knows the dropped variables by.
    pub eliminated: Vec<String>,
    pub kept: Vec<String>,
}

impl System {
    /// Reads equations such as `vars: x, y; x^2 + y^2 = 1; x = y`. [`str::parse`] is the short form.
    ///
    /// `vars:` lists the variables, greatest first, and any other symbols follow them. Declared
    /// parameters are always eliminated, and may stand in sines and cosines.
    pub fn read(source: &Source, options: &ParseOptions, control: &Control) -> Result<Self> {
        let parse = |text: &str| parse_system(text, &options.symbols, Purpose::Ideal, control);
        source.parse(parse).map(|equations| Self { equations })
    }

    /// The system of some results of this crate, with the variables in the order of their arrival.
    pub fn from_polynomials(polynomials: &[Polynomial]) -> Result<Self> {
        let mut names: Vec<String> = Vec::new();
        for name in polynomials.iter().flat_map(|polynomial| polynomial.variables.free()) {
            names.extend((!names.contains(name)).then(|| name.clone()));
        }
        let lines: String = polynomials.iter().map(|p| format!("{p}\n")).collect();
        format!("{lines}0\n{}", declaration(&names)).parse()
    }

    /// The variables, greatest first, without the declared parameters.
    pub fn variables(&self) -> Vec<String> {
        [&self.equations.variables[..], &self.equations.constants].concat()
    }

    /// Moves the declared parameters and the variables `names` to the front.
    ///
    /// A solution must not make the text divide by zero. So each divisor gets a further variable to
    /// drop, which is its inverse.
    pub(super) fn arrange(&self, names: &[String], control: &Control) -> Result<Arranged> {
        let (equations, variables) = (&self.equations, self.variables());
        let mut all: Vec<String> = equations.parameters.iter().map(|p| p.name.clone()).collect();
        all.extend(variables.iter().cloned());
        if let Some(name) = names.iter().find(|name| !all.contains(name)) {
            return Err(Error::input(format!("cannot eliminate `{name}`, which does not occur"))
                .with_help(format!("the variables are {}", variables.join(", "))));
        }
        let (mut places, kept): (Vec<usize>, Vec<usize>) = (0..all.len())
            .partition(|&v| v < equations.parameters.len() || names.contains(&all[v]));
        let spell = |places: &[usize]| places.iter().map(|&v| all[v].clone()).collect::<Vec<_>>();
        let (units, mut eliminated) = (self.units(control), spell(&places));
        eliminated.dedup();
        let (dropped, size) = (units.len() + places.len(), units.len() + equations.ring_size());
        places.extend(kept.iter().copied().chain(all.len()..equations.ring_size()));
        let arrange = |poly: &Poly| {
            poly.map_exponents(size, |old, new| {
                new[units.len()..].iter_mut().zip(&places).for_each(|(e, &v)| *e = old[v]);
            })
        };
        let inverse =
            |(v, unit)| &(&Poly::variable(size, v) * &arrange(unit)) - &Poly::constant(size, 1);
        let generators = equations
            .polynomials
            .iter()
            .map(arrange)
            .chain((0..).zip(&units).map(inverse))
            .collect();
        Ok(Arranged { generators, dropped, eliminated, kept: spell(&kept) })
    }

    /// The polynomials that are nonzero at every solution.
    fn units(&self, control: &Control) -> Vec<Poly> {
        let equations = &self.equations;
        if !equations.divisors.is_empty() {
            control.note("the equations have denominators: points where one vanishes are left out");
        }
        let mut units = equations.divisors.clone();
        for (v, parameter) in equations.parameters.iter().enumerate() {
            if !matches!(parameter.kind, ParameterKind::Power(_)) {
                units.push(Poly::variable(equations.ring_size(), v));
            }
        }
        units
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
