//! The claim that an ideal is prime, and the test for nonzerodivisors that the proofs share.

use crate::budget::Budget;
use crate::f4::F4;
use crate::system::System;
use implicitize_algebra::{Field, ModPoly, MonomialOrder, Monomials};
use implicitize_base::Result;

/// A permutation of the variables, with signs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symmetry {
    /// For each variable, the one that takes its place, and whether that is negated.
    pub images: Vec<(usize, bool)>,
}

impl Symmetry {
    /// The polynomial with each variable replaced by its image.
    pub fn apply(&self, field: Field, poly: &ModPoly) -> ModPoly {
        let (mut monomials, mut coefficients) = (Monomials::new(poly.variables()), Vec::new());
        let mut row = vec![0; poly.variables()];
        for (exponents, &c) in poly.terms() {
            let mut is_negated = false;
            for (&e, &(image, negates)) in exponents.iter().zip(&self.images) {
                row[image] = e;
                is_negated ^= negates && e % 2 == 1;
            }
            monomials.push(&row);
            coefficients.push(if is_negated { field.neg(c) } else { c });
        }
        ModPoly::new(&monomials, coefficients)
    }
}

/// A homogeneous ideal that is to be proved prime.
pub struct Claim {
    pub field: Field,
    pub generators: System,
    /// A number that the Krull dimension of the quotient ring is known to reach. It is positive.
    pub dimension: usize,
    /// Some symmetries of the ideal.
    pub symmetries: Vec<Symmetry>,
}

impl Claim {
    /// The variable `v` as a polynomial.
    pub fn variable(&self, v: usize) -> ModPoly {
        let exponents: Vec<u32> = (0..self.generators.variables).map(|w| (w == v).into()).collect();
        ModPoly::new(&Monomials::from_rows(exponents.len(), [exponents]), vec![1])
    }

    /// Whether a `form` of positive degree `k` is a nonzerodivisor modulo the ideal.
    ///
    /// Adjoining `z` with `z^k = form` gives a free extension, in which `z` is a nonzerodivisor exactly
    /// if the form is. A Groebner basis with `z` last decides that.
    pub fn is_regular(&self, form: &ModPoly, budget: &Budget<'_>) -> Result<bool> {
        let mut system = self.generators.clone();
        system.supports.push(form.monomials().clone());
        system.values.extend(form.coefficients());
        // The polynomials are homogeneous already, so this only adds the variable.
        let mut system = system.homogenized();
        let mut power = vec![0; system.variables];
        power[system.variables - 1] = form.degree() as u32;
        system.supports.last_mut().expect("the form is there").push(&power);
        system.values.push(self.field.neg(1));
        F4::new(self.field, &system, MonomialOrder::Grevlex, budget)?.is_last_variable_regular()
    }
}
