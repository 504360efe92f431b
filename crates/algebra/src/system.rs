//! Systems of polynomial equations.

use crate::{IBig, Parameter, Poly};

/// Equations `p = 0` with integer coefficients.
///
/// The variables of every polynomial are the parameters, then the variables, then the constants,
/// then one square root for each radicand, with exponent 0 or 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct System {
    /// The variables to eliminate. One that stands for an angle or an exponential is never zero.
    pub parameters: Vec<Parameter>,
    /// The names of the unknowns, greatest first.
    pub variables: Vec<String>,
    /// The names of the other symbols.
    pub constants: Vec<String>,
    /// As in [`RationalMap`](crate::RationalMap): -1 comes last, if there are angles.
    pub radicands: Vec<IBig>,
    /// The numerator of each left side minus its right side. It may be zero or have a content.
    pub polynomials: Vec<Poly>,
    /// The denominator that was cleared from each.
    pub denominators: Vec<Poly>,
    /// The distinct polynomials that the text divides by, cancelled or not. None is a number.
    pub divisors: Vec<Poly>,
}

impl System {
    /// The number of variables of each polynomial.
    pub fn ring_size(&self) -> usize {
        self.parameters.len() + self.variables.len() + self.constants.len() + self.radicands.len()
    }
}
