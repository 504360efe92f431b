//! A parametrization from its coefficients.

use super::value::Parametrization;
use crate::{Control, Error, Rational, Result};
use implicitize_algebra::RBig;
use implicitize_syntax::{Quotient, assemble_map};

/// Builds a [`Parametrization`] from coefficients, one coordinate at a time.
///
/// A polynomial is a list of terms. A term is a coefficient and its exponents: one for each
/// parameter, and then one for each constant. Terms may repeat and come in any order. A coefficient
/// is anything that converts to a [`Rational`]: an integer, a double, or a text such as `"1/3"`.
///
/// ```
/// use implicitize::{Options, Parametrization, equation};
///
/// // x = (1 - t^2)/(1 + t^2) and y = 0.5 t/(1 + t^2)
/// let ellipse = Parametrization::builder(["t"])
///     .quotient("x", [(1, [0]), (-1, [2])], [(1, [0]), (1, [2])])
///     .quotient("y", [(0.5, [1])], [(1, [0]), (1, [2])])
///     .build()?;
/// assert_eq!(equation(&ellipse, &Options::new())?.to_string(), "x^2 + 16*y^2 - 1");
/// # Ok::<(), implicitize::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct ParametrizationBuilder {
    parameters: Vec<String>,
    constants: Vec<String>,
    /// A fault is kept here until `build` reports it.
    coordinates: Vec<Result<Quotient>>,
}

impl Parametrization {
    /// Starts a parametrization in these parameters, to be given by its coefficients.
    pub fn builder(
        parameters: impl IntoIterator<Item = impl Into<String>>,
    ) -> ParametrizationBuilder {
        ParametrizationBuilder {
            parameters: parameters.into_iter().map(Into::into).collect(),
            constants: Vec::new(),
            coordinates: Vec::new(),
        }
    }
}

impl ParametrizationBuilder {
    /// Names the symbolic constants, which stay in the answer.
    pub fn constants(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { constants: names.into_iter().map(Into::into).collect(), ..self }
    }

    /// Adds the coordinate `name`, which is a polynomial.
    pub fn polynomial(
        self,
        name: impl Into<String>,
        terms: impl IntoIterator<Item = (impl TryInto<Rational>, impl AsRef<[u32]>)>,
    ) -> Self {
        let name = name.into();
        let numerator = exact_terms(&name, terms);
        self.with(numerator.map(|numerator| Quotient { name, numerator, denominator: None }))
    }

    /// Adds the coordinate `name`, which is a quotient of polynomials.
    pub fn quotient(
        self,
        name: impl Into<String>,
        numerator: impl IntoIterator<Item = (impl TryInto<Rational>, impl AsRef<[u32]>)>,
        denominator: impl IntoIterator<Item = (impl TryInto<Rational>, impl AsRef<[u32]>)>,
    ) -> Self {
        let name = name.into();
        let quotient = exact_terms(&name, numerator).and_then(|numerator| {
            let denominator = Some(exact_terms(&name, denominator)?);
            Ok(Quotient { name, numerator, denominator })
        });
        self.with(quotient)
    }

    /// The parametrization, with common factors cancelled.
    ///
    /// # Errors
    ///
    /// [`Input`](crate::ErrorKind::Input) if there is no coordinate, a name is repeated or is none
    /// that equations can hold, a coefficient is not a finite number, a term has the wrong number of
    /// exponents, or a denominator is zero. [`Limit`](crate::ErrorKind::Limit) past the limits that
    /// hold for text.
    pub fn build(self) -> Result<Parametrization> {
        let coordinates = self.coordinates.into_iter().collect::<Result<_>>()?;
        let map = assemble_map(self.parameters, self.constants, coordinates, &Control::new())?;
        Ok(Parametrization::from_map(map))
    }

    fn with(mut self, coordinate: Result<Quotient>) -> Self {
        self.coordinates.push(coordinate);
        self
    }
}

fn exact_terms(
    name: &str,
    terms: impl IntoIterator<Item = (impl TryInto<Rational>, impl AsRef<[u32]>)>,
) -> Result<Vec<(RBig, Vec<u32>)>> {
    let mut exact = Vec::new();
    for (coefficient, exponents) in terms {
        let Ok(coefficient) = coefficient.try_into() else {
            let message = format!("a coefficient of `{name}` is not a finite rational number");
            return Err(Error::input(message));
        };
        exact.push((coefficient.0, exponents.as_ref().to_vec()));
    }
    Ok(exact)
}
