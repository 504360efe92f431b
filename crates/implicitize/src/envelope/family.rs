//! The input of an envelope.

use crate::{Control, Error, ParseOptions, Polynomial, Result, Source};
use implicitize_algebra::{Poly, System, Variables};
use implicitize_syntax::{Purpose, parse_system};
use std::str::FromStr;

/// A family of curves or surfaces: an equation in the coordinates and some parameters.
///
/// Further equations may tie the parameters together, as `a^2 + b^2 = 1` does.
#[derive(Clone, Debug)]
pub struct Family {
    pub(crate) system: System,
}

impl Family {
    /// Reads an equation such as `x cos(t) + y sin(t) = 1`. [`str::parse`] is the short form.
    ///
    /// The errors are those of [`Parametrization::read`](crate::Parametrization::read). One that
    /// leaves its parameters in doubt, as `y = m x + a/m` does, needs [`ParseOptions::parameters`].
    pub fn read(source: &Source, options: &ParseOptions, control: &Control) -> Result<Self> {
        let parse = |text: &str| parse_system(text, &options.symbols, Purpose::Family, control);
        source.parse(parse).map(|system| Self { system })
    }

    /// The names of the coordinates.
    pub fn coordinates(&self) -> &[String] {
        &self.system.variables
    }

    /// The names of the parameters that choose a member.
    pub fn parameters(&self) -> Vec<String> {
        implicitize_algebra::Parameter::names(&self.system.parameters)
    }

    /// The names of the symbols that stay in the answer.
    pub fn constants(&self) -> &[String] {
        &self.system.constants
    }

    /// Real polynomials that are free of the parameters, with names for their variables.
    pub(crate) fn named(&self, polys: &[Poly]) -> Vec<Polynomial> {
        let System { parameters, variables, constants, radicands, .. } = &self.system;
        let variables = Variables::real(variables, constants, radicands);
        let count = variables.count();
        let shorten = |poly: &Poly| {
            let kept = parameters.len()..parameters.len() + count;
            poly.map_exponents(count, |old, new| new.copy_from_slice(&old[kept.clone()]))
        };
        Polynomial::equations(polys.iter().map(shorten).collect(), variables)
    }
}

impl FromStr for Family {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::read(&Source::new(text), &ParseOptions::new(), &Control::new())
    }
}
