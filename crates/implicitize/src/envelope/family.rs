//! The input of an envelope.

use crate::{Control, Error, ParseOptions, Polynomial, Result, Source};
use implicitize_algebra::{Parameter, Poly, System, Variables};
use implicitize_syntax::{AlgebraicMap, Purpose, Reading, parse_equations};
use std::str::FromStr;

/// A family of curves or surfaces: an equation in the coordinates and some parameters.
///
/// Further equations may tie the parameters together, as `a^2 + b^2 = 1` does.
#[derive(Clone, Debug)]
pub struct Family {
    pub(crate) form: Form,
}

#[derive(Clone, Debug)]
pub(crate) enum Form {
    Polynomial(System),
    /// A family with roots or functions of constants, and the names of its constants.
    Algebraic(Box<AlgebraicMap>, Vec<String>),
}

impl Family {
    /// Reads an equation such as `x cos(t) + y sin(t) = 1`. [`str::parse`] is the short form.
    ///
    /// The errors are those of [`Parametrization::read`](crate::Parametrization::read). One that
    /// leaves its parameters in doubt, as `y = m x + a/m` does, needs [`ParseOptions::parameters`].
    pub fn read(source: &Source, options: &ParseOptions, control: &Control) -> Result<Self> {
        let parse =
            |text: &str| parse_equations(text, &options.symbols, &[], Purpose::Family, control);
        let form = match source.parse(parse)? {
            Reading::Plain(system) => Form::Polynomial(system),
            Reading::Algebraic(map, _) => {
                let constants = map.constants();
                Form::Algebraic(map, constants)
            }
        };
        Ok(Self { form })
    }

    /// The names of the coordinates.
    pub fn coordinates(&self) -> &[String] {
        match &self.form {
            Form::Polynomial(system) => &system.variables,
            Form::Algebraic(map, _) => &map.coordinates,
        }
    }

    /// The names of the parameters that choose a member.
    pub fn parameters(&self) -> Vec<String> {
        match &self.form {
            Form::Polynomial(system) => Parameter::names(&system.parameters),
            Form::Algebraic(map, _) => map.parameters.clone(),
        }
    }

    /// The names of the symbols that stay in the answer.
    pub fn constants(&self) -> &[String] {
        match &self.form {
            Form::Polynomial(system) => &system.constants,
            Form::Algebraic(_, constants) => constants,
        }
    }

    /// The equations, if they are polynomials.
    pub(crate) fn system(&self) -> Option<&System> {
        match &self.form {
            Form::Polynomial(system) => Some(system),
            Form::Algebraic(..) => None,
        }
    }

    /// Real polynomials that are free of the parameters, with one list of names for their variables.
    pub(crate) fn named(&self, polys: &[Poly]) -> Vec<Polynomial> {
        let System { parameters, variables, constants, radicands, .. } = match &self.form {
            Form::Polynomial(system) => system,
            Form::Algebraic(map, _) => {
                let (polys, variables) = implicitize_branches::named(map, polys);
                return Polynomial::equations(polys, variables);
            }
        };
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
