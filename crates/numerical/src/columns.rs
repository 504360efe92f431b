//! The monomials among which an equation is sought.

use crate::job::Job;
use implicitize_algebra::{MonomialOrder, Monomials, Poly, RationalMap};
use implicitize_base::{Control, Result};

/// The columns of one matrix, in ascending grevlex order.
#[derive(Clone, Debug)]
pub(crate) struct Support {
    pub monomials: Monomials,
    /// Whether they are just the terms of the equation, so that no multiple of it fits in them.
    pub are_terms: bool,
}

impl Support {
    /// The terms of the minimal equation, in any order.
    pub fn of_terms(terms: &Monomials) -> Self {
        Self { monomials: terms.sorted(MonomialOrder::Grevlex), are_terms: true }
    }

    /// Ascending monomials that may hold any number of equations.
    pub fn new(monomials: Monomials) -> Self {
        Self { monomials, are_terms: false }
    }

    /// The number of columns that [`Self::with_roots`] has made.
    pub fn width(&self, map: &RationalMap) -> usize {
        let leading = usize::from(self.are_terms);
        ((self.monomials.len() - leading) << map.real_radicands().len()) + leading
    }

    /// Each monomial times each product of the map's real square roots, so that the coefficients
    /// are rational. The first dependency is then the one whose leading coefficient has no root.
    pub fn with_roots(&self, job: &Job<'_>) -> Result<Self> {
        let roots = job.map.real_radicands().len();
        let count = self.monomials.len() as f64 * (roots as f64).exp2();
        reserve(count, count, job.control)?;
        let mut monomials = Monomials::new(self.monomials.variables() + roots);
        for (j, monomial) in self.monomials.iter().enumerate() {
            let is_leading = self.are_terms && j + 1 == self.monomials.len();
            let products = if is_leading { 1 } else { 1u32 << roots };
            for product in 0..products {
                let roots = (0..roots).map(|root| product >> root & 1);
                monomials.push(&monomial.iter().copied().chain(roots).collect::<Vec<_>>());
            }
        }
        Ok(Self { monomials, are_terms: self.are_terms })
    }
}

/// The position of the last of `columns` that is a term of `poly`, times any square roots.
pub(crate) fn leading_column(poly: &Poly, columns: &Monomials) -> usize {
    let is_term = |column: &[u32]| poly.monomials().iter().any(|e| e.starts_with(column));
    (0..columns.len()).rfind(|&j| is_term(&columns[j])).unwrap_or(0)
}

/// The terms of a polynomial that vanishes on `map`, divided by their greatest common monomial.
///
/// A polytope with room to spare holds monomial multiples of the equation. If there is only one
/// term, the equation is a coordinate that is zero.
pub(crate) fn without_common_monomial(terms: &Monomials, map: &RationalMap) -> Monomials {
    let least = |v: usize| terms.iter().map(|exponents| exponents[v]).min().unwrap_or(0);
    let mut common: Vec<u32> = (0..terms.variables()).map(least).collect();
    let zero_coordinate = map.fractions.iter().position(|fraction| fraction.numerator.is_zero());
    if let Some(v) = zero_coordinate.filter(|&v| common[v] > 0) {
        common[v] -= 1;
    }
    let divided = |exponents: &[u32]| -> Vec<u32> {
        exponents.iter().zip(&common).map(|(exponent, shift)| exponent - shift).collect()
    };
    Monomials::from_rows(terms.variables(), terms.iter().map(divided))
}

/// Asks for the memory of the matrix, its samples, and its triangular factor with one copy.
pub(crate) fn reserve(rows: f64, columns: f64, control: &Control) -> Result<()> {
    let bytes = rows * (8.0 * columns + 2048.0) + 16.0 * columns * columns;
    control.reserve(bytes, format_args!("a floating-point matrix of {columns} columns"))
}
