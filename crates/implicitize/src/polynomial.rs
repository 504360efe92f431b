//! Exact polynomials in named variables.

use crate::decimal::Decimal;
use crate::number::Integer;
use implicitize_algebra::{IBig, MonomialOrder, Poly, Variables};
use implicitize_syntax::is_expression;
use std::fmt;
use std::sync::Arc;

/// One term of a [`Polynomial`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Term<'a> {
    /// The exponent of each variable.
    pub exponents: &'a [u32],
    /// The coefficient, which is not zero.
    pub coefficient: Integer<'a>,
}

/// A polynomial with integer coefficients.
///
/// `Display` writes text that this crate, SymPy, Singular and Macaulay2 read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Polynomial {
    pub(crate) poly: Poly,
    pub(crate) variables: Arc<Variables>,
    /// The order in which terms are listed.
    pub(crate) order: MonomialOrder,
}

impl Polynomial {
    /// The polynomials in one list of variables, with terms listed in grevlex order. Square roots,
    /// and functions such as `cos(delta)`, are part of the coefficients, so they only break ties.
    pub(crate) fn all(polys: Vec<Poly>, variables: Variables) -> Vec<Self> {
        let plain = variables.constants().iter().take_while(|name| !is_expression(name));
        let symbols = variables.coordinates().len() + plain.count();
        let order = if symbols == variables.count() {
            MonomialOrder::Grevlex
        } else {
            MonomialOrder::Elimination(symbols)
        };
        let variables = Arc::new(variables);
        polys.into_iter().map(|poly| Self { poly, variables: variables.clone(), order }).collect()
    }

    /// Like [`all`](Self::all), with each negated if that makes its leading term positive.
    pub(crate) fn equations(polys: Vec<Poly>, variables: Variables) -> Vec<Self> {
        let mut all = Self::all(polys, variables);
        for Self { poly, order, .. } in &mut all {
            if poly
                .terms()
                .max_by(|a, b| order.compare(a.0, b.0))
                .is_some_and(|(_, c)| *c < IBig::ZERO)
            {
                *poly = -&*poly;
            }
        }
        all
    }

    /// The coordinates, then the constants, then any functions of those and numbers, under names like
    /// `cos(delta)`, `2^(1/3)` and `sqrt(2)`.
    pub fn variables(&self) -> &[String] {
        self.variables.names()
    }

    /// The prime that the coefficients are taken modulo, unless they are rational.
    pub fn modulus(&self) -> Option<u64> {
        self.variables.modulus()
    }

    /// The number of leading variables that are coordinates.
    pub(crate) fn dimension(&self) -> usize {
        self.variables.coordinates().len()
    }

    /// The total degree in the coordinates.
    pub fn degree(&self) -> u64 {
        let degree = |e: &[u32]| implicitize_algebra::total_degree(&e[..self.dimension()]);
        self.poly.monomials().iter().map(degree).max().unwrap_or(0)
    }

    /// The terms, leading term first.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = Term<'_>> {
        let (monomials, coefficients) = (self.poly.monomials(), self.poly.coefficients());
        let term = |i| Term { exponents: &monomials[i], coefficient: Integer(&coefficients[i]) };
        monomials.ranking(self.order).into_iter().rev().map(term)
    }
}

impl fmt::Display for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Decimal::new(&self.poly, &self.variables, self.order).fmt(f)
    }
}
