//! Greatest common divisors over the field of a point's coordinates, and so exact tests for zero.

use super::{Coordinate, Point};
use crate::exact::FREE;
use crate::exact::polynomials::{assemble, is_univariate, leading, pseudo_divide, specialize};
use implicitize_algebra::Poly;
use implicitize_algebra::gcd::quotient;
use implicitize_base::Result;

impl Point<'_> {
    /// Whether `poly` vanishes: whether its gcd with the polynomial of its last variable changes
    /// sign around that root. If so, the gcd defines the root from now on.
    pub(super) fn is_root_of(&mut self, poly: &Poly) -> Result<bool> {
        let poly = self.simplify(poly);
        let last = (0..FREE).rfind(|&k| poly.degree_in(k) > 0);
        let Some((k, Coordinate::Root(mut root))) = last.map(|k| (k, self.coordinates[k].clone()))
        else {
            return Ok(poly.is_zero());
        };
        let common = self.gcd(&root.poly, &poly, k)?;
        if [0, root.poly.degree_in(k)].contains(&common.degree_in(k)) {
            return Ok(common.degree_in(k) > 0);
        }
        let [low, high] = root.isolating.ends().map(|end| specialize(&common, k, &end));
        let below = self.sign(&low)?;
        if below == self.sign(&high)? {
            return Ok(false);
        }
        (root.poly, root.below) = (common, below);
        self.coordinates[k] = Coordinate::Root(root);
        Ok(true)
    }

    /// `poly` without the leading coefficients in `variable` that vanish.
    pub(super) fn trim(&mut self, poly: &Poly, variable: usize) -> Result<Poly> {
        let mut parts = poly.coefficients_in(variable);
        while let Some(top) = parts.last()
            && self.vanishes(top)?
        {
            parts.pop();
        }
        Ok(assemble(poly.variables(), &parts, variable))
    }

    /// A nonzero multiple of `poly` of low degree in the variables before `variable`.
    fn reduce(&self, poly: &Poly, variable: usize) -> Result<Poly> {
        let mut poly = self.simplify(poly);
        for (k, coordinate) in self.coordinates[..variable].iter().enumerate().rev() {
            if let Coordinate::Root(root) = coordinate {
                poly =
                    self.simplify(&pseudo_divide(&poly, &root.poly, k, None, self.ring.control)?);
            }
        }
        Ok(poly.primitive())
    }

    /// The gcd in `variable` once the earlier variables have their values.
    ///
    /// It is Collins's subresultant sequence, started afresh when a leading coefficient vanishes.
    pub(super) fn gcd(&mut self, a: &Poly, b: &Poly, variable: usize) -> Result<Poly> {
        let (a, b) = (self.reduce(a, variable)?, self.reduce(b, variable)?);
        if is_univariate(&a, variable) && is_univariate(&b, variable) {
            return self.ring.gcd(&a, &b);
        }
        let (mut a, mut b) = (self.trim(&a, variable)?, self.trim(&b, variable)?);
        if a.is_zero() || a.degree_in(variable) < b.degree_in(variable) {
            std::mem::swap(&mut a, &mut b);
        }
        let [mut lead, mut scale] = [0; 2].map(|_| Poly::constant(a.variables(), 1));
        while b.degree_in(variable) > 0 {
            let drop = a.degree_in(variable) - b.degree_in(variable);
            let remainder = pseudo_divide(&a, &b, variable, None, self.ring.control)?;
            let remainder = quotient(&remainder, &(&lead * &scale.pow(drop)));
            let trimmed = self.trim(&remainder, variable)?;
            if trimmed.is_zero() {
                return Ok(b.primitive());
            } else if trimmed.degree_in(variable) < remainder.degree_in(variable) {
                return self.gcd(&b, &trimmed, variable);
            }
            lead = leading(&b, variable);
            if drop > 0 {
                scale = quotient(&lead.pow(drop), &scale.pow(drop - 1));
            }
            a = std::mem::replace(&mut b, remainder);
        }
        Ok(if b.is_zero() { a } else { b })
    }
}
