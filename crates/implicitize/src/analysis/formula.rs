//! Named rational functions.

use crate::Polynomial;
use implicitize_algebra::IBig;
use implicitize_elimination::analysis::Assignment;
use std::fmt;

/// A name and the rational function that it equals. `Display` writes `name = function`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Formula {
    name: String,
    /// The numerator and the denominator.
    parts: Vec<Polynomial>,
}

impl Formula {
    pub(super) fn new(Assignment { name, value, variables }: Assignment) -> Self {
        let sign = value.denominator.coefficients().first().map_or(IBig::ONE, IBig::signum);
        let parts = [&value.numerator, &value.denominator].map(|part| part.scale(&sign));
        Self { name, parts: Polynomial::all(parts.into(), variables) }
    }

    /// The left side: a coordinate, a parameter, or a function of one such as `tan(t/2)`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The numerator.
    pub fn numerator(&self) -> &Polynomial {
        &self.parts[0]
    }

    /// The denominator, in the same variables and with a positive leading term.
    pub fn denominator(&self) -> &Polynomial {
        &self.parts[1]
    }

    /// The right side as text.
    pub(super) fn value(&self) -> String {
        let (above, below) = (self.numerator().to_string(), self.denominator().to_string());
        if below == "1" {
            return above;
        }
        let bracketed = |text: String, needed| if needed { format!("({text})") } else { text };
        let is_sum = self.numerator().terms().len() > 1;
        let is_compound = below.contains([' ', '*']);
        format!("{}/{}", bracketed(above, is_sum), bracketed(below, is_compound))
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} = {}", self.name, self.value())
    }
}
