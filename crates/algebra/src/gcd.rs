//! Greatest common divisors, contents and squarefree parts, over the integers or with square roots.

mod common;

use crate::{IBig, MonomialOrder, Poly};
use implicitize_base::{Control, Result};
use std::collections::BTreeMap;
use std::sync::atomic::AtomicUsize;

/// The gcd over the integers, with a positive leading coefficient. It is zero for two zeros.
pub fn gcd(a: &Poly, b: &Poly, control: &Control) -> Result<Poly> {
    Ring::new(&[], control).gcd(a, b)
}

/// `a` and `b` divided by their gcd, whose leading coefficient is positive. Two zeros stay.
pub fn cancel(a: &Poly, b: &Poly, control: &Control) -> Result<(Poly, Poly)> {
    Ring::new(&[], control).cancel(a, b)
}

/// The primitive product of the distinct irreducible factors of a nonzero polynomial.
pub fn squarefree_part(a: &Poly, control: &Control) -> Result<Poly> {
    Ring::new(&[], control).squarefree_part(a)
}

/// `a` divided over the integers by one of its divisors. The divisor zero leaves it as it is.
pub fn quotient(a: &Poly, divisor: &Poly) -> Poly {
    match divisor.coefficients() {
        [] => a.clone(),
        [c] if divisor.is_constant() => a.map(|coefficient| coefficient / c),
        _ => a.divide(divisor).expect("the caller passes a divisor"),
    }
}

/// Both without the gcd of all their coefficients.
fn without_content(a: &Poly, b: &Poly) -> (Poly, Poly) {
    let content = Poly::constant(a.variables(), common::integer_gcd(a, b));
    (quotient(a, &content), quotient(b, &content))
}

/// The nonzero coefficients of `a` as a polynomial in the `main` variables, in the same ring.
pub fn coefficients(a: &Poly, main: &[usize]) -> Vec<Poly> {
    let mut groups = BTreeMap::<Vec<u32>, Poly>::new();
    for (exponents, c) in a.terms() {
        let mut rest = exponents.to_vec();
        let key = main.iter().map(|&v| std::mem::take(&mut rest[v])).collect();
        groups.entry(key).or_insert_with(|| Poly::zero(rest.len())).push_least(&rest, c.clone());
    }
    groups.into_values().collect()
}

/// Arithmetic on polynomials whose last variables are the square roots of some radicands.
///
/// The roots generate a field, so divisors and quotients are defined only up to a scalar.
#[derive(Clone, Copy, Debug)]
pub struct Ring<'a> {
    /// As in a [`RationalMap`](crate::RationalMap).
    pub radicands: &'a [IBig],
    /// Limits and reports.
    pub control: &'a Control,
    /// The seed of the random choices, on which no result depends.
    pub seed: u64,
    /// Where interpolations add up the primes that they use.
    pub primes: Option<&'a AtomicUsize>,
}

impl<'a> Ring<'a> {
    /// The ring with the seed zero.
    pub fn new(radicands: &'a [IBig], control: &'a Control) -> Self {
        Self { radicands, control, seed: 0, primes: None }
    }

    /// The number of variables of `a` that are not square roots.
    pub fn free(self, a: &Poly) -> usize {
        a.variables() - self.radicands.len()
    }

    /// Whether `a` is a number.
    pub fn is_scalar(self, a: &Poly) -> bool {
        (0..self.free(a)).all(|v| a.degree_in(v) == 0)
    }

    /// The product.
    pub fn mul(self, a: &Poly, b: &Poly) -> Poly {
        if self.radicands.is_empty() { a * b } else { (a * b).reduce_radicals(self.radicands) }
    }

    /// The one primitive multiple of `a` by a scalar whose leading coefficient has no square root.
    pub fn normal(self, a: &Poly) -> Poly {
        self.rationalize(a, &self.leading(a)).0.primitive()
    }

    /// The same quotient `a / b` with no square root in the leading coefficient below, and with no
    /// common integer factor.
    pub fn normal_ratio(self, a: &Poly, b: &Poly) -> (Poly, Poly) {
        let leading = self.leading(b);
        let [a, b] = [a, b].map(|part| self.rationalize(part, &leading).0);
        without_content(&a, &b)
    }

    /// The coefficient, with its square roots, of the greatest monomial in the free variables.
    fn leading(self, a: &Poly) -> Poly {
        let free = self.free(a);
        let rows = a.monomials().iter().map(|e| &e[..free]);
        let top = rows.max_by(|e, f| MonomialOrder::Grevlex.compare(e, f));
        let terms = a.terms().filter(|(e, _)| Some(&e[..free]) == top);
        let terms = terms.map(|(e, c)| ([&vec![0; free], &e[free..]].concat(), c.clone()));
        Poly::from_terms(a.variables(), terms)
    }

    /// The same quotient `a / b` with no square root below.
    fn rationalize(self, a: &Poly, b: &Poly) -> (Poly, Poly) {
        let (mut a, mut b) = (a.clone(), b.clone());
        for root in self.free(&b)..b.variables() {
            if b.degree_in(root) > 0 {
                let conjugate = b.map_terms(|e, c| if e[root] == 1 { -c } else { c.clone() });
                (a, b) = (self.mul(&a, &conjugate), self.mul(&b, &conjugate));
            }
        }
        (a, b)
    }

    /// `a / b` as a polynomial and an integer below it, if `b` is nonzero and divides `a`.
    fn divide(self, a: &Poly, b: &Poly) -> Option<(Poly, IBig)> {
        let (a, b) = self.rationalize(a, b);
        let primitive = b.primitive();
        let below = b.coefficients().first()? / &primitive.coefficients()[0];
        Some((if b.is_constant() { a } else { a.divide(&primitive)? }, below))
    }

    /// The normal form of `a` divided by one of its nonzero divisors.
    pub fn quotient(self, a: &Poly, divisor: &Poly) -> Poly {
        self.normal(&self.divide(a, divisor).expect("the caller passes a divisor").0)
    }

    /// `a` and `b` divided by their gcd, with their ratio unchanged. Two zeros stay.
    pub fn cancel(self, a: &Poly, b: &Poly) -> Result<(Poly, Poly)> {
        if b.is_constant() && !b.is_zero() && !a.is_zero() && self.radicands.is_empty() {
            return Ok(without_content(a, b));
        }
        Ok(self.cofactors(a, b, &self.gcd(a, b)?))
    }

    fn cofactors(self, a: &Poly, b: &Poly, common: &Poly) -> (Poly, Poly) {
        if self.radicands.is_empty() || common.is_zero() {
            return (quotient(a, common), quotient(b, common));
        }
        // Both quotients have the same integer below them, which their ratio does not see.
        let [a, b] = [a, b].map(|p| self.divide(p, common).expect("the gcd divides both").0);
        without_content(&a, &b)
    }

    /// The gcd of a list of polynomials in this many variables.
    pub fn gcd_all<'p>(
        self,
        variables: usize,
        list: impl IntoIterator<Item = &'p Poly>,
    ) -> Result<Poly> {
        let mut list: Vec<&Poly> = list.into_iter().collect();
        list.sort_by_key(|poly| poly.term_count());
        list.iter().try_fold(Poly::zero(variables), |common, poly| self.gcd(&common, poly))
    }

    /// The greatest divisor of `a` in which none of the `main` variables occurs.
    pub fn content_in(self, a: &Poly, main: &[usize]) -> Result<Poly> {
        self.gcd_all(a.variables(), &coefficients(a, main))
    }

    /// The normal form of a nonzero `a` without its factors that are free of the `main` variables.
    pub fn primitive_in(self, a: &Poly, main: &[usize]) -> Result<Poly> {
        Ok(self.quotient(a, &self.content_in(a, main)?))
    }

    /// Coprime, normal, squarefree factors with their distinct multiplicities, lowest first.
    ///
    /// The product of the powers is `a` up to a scalar. A scalar has no factors.
    pub fn squarefree_decomposition(self, a: &Poly) -> Result<Vec<(Poly, u32)>> {
        let mut found = BTreeMap::<u32, Poly>::new();
        let mut rest = a.clone();
        for v in 0..self.free(a) {
            if rest.degree_in(v) == 0 {
                continue;
            }
            // Yun's algorithm sees the factors in which `v` occurs.
            let content = self.content_in(&rest, &[v])?;
            let part = self.quotient(&std::mem::replace(&mut rest, content), &rest);
            let (mut left, mut slope) = self.cancel(&part, &part.derivative(v))?;
            let mut multiplicity = 0;
            while left.degree_in(v) > 0 {
                multiplicity += 1;
                let excess = &slope - &left.derivative(v);
                let factor = self.gcd(&left, &excess)?;
                (left, slope) = self.cofactors(&left, &excess, &factor);
                if factor.degree_in(v) > 0 {
                    let earlier = found.get(&multiplicity).map(|f| self.mul(f, &factor));
                    found.insert(multiplicity, self.normal(&earlier.unwrap_or(factor)));
                }
            }
        }
        Ok(found.into_iter().map(|(multiplicity, factor)| (factor, multiplicity)).collect())
    }

    /// The normal product of the distinct irreducible factors of a nonzero polynomial.
    pub fn squarefree_part(self, a: &Poly) -> Result<Poly> {
        let (one, factors) = (Poly::constant(a.variables(), 1), self.squarefree_decomposition(a)?);
        Ok(self.normal(&factors.iter().fold(one, |all, (factor, _)| self.mul(&all, factor))))
    }
}

#[cfg(test)]
mod tests {
    use super::common::QUICK_PRIME;
    use super::*;
    use implicitize_base::Random;
    use rand::Rng;

    /// A random polynomial in all variables but the last, plus the last: irreducible.
    fn irreducible(variables: usize, degree: u32, random: &mut Random) -> Poly {
        let terms = (0..5).map(|_| {
            let mut e = vec![0; variables];
            (0..3).for_each(|_| {
                e[random.random_range(0..variables)] = random.random_range(0..degree)
            });
            e[variables - 1] = 0;
            (e, IBig::from(random.random_range(-99..100)).pow(random.random_range(1..15)))
        });
        let sum = Poly::from_terms(variables, terms.collect::<Vec<_>>());
        (&sum + &Poly::variable(variables, variables - 1)).primitive()
    }

    #[test]
    fn planted_factors_are_found() {
        let (control, mut random) = (Control::new(), implicitize_base::random(5, 0));
        for (variables, degree, runs) in
            [(1, 2, 9), (2, 6, 30), (4, 4, 30), (30, 3, 5), (3, 200, 1)]
        {
            for _ in 0..runs {
                let [a, b, c, d] = [0; 4].map(|_| irreducible(variables, degree, &mut random));
                let monomial = Poly::variable(variables, 0).scale(&6.into());
                let common = &(&c * &d) * &monomial;
                assert_eq!(gcd(&a, &b, &control).unwrap(), Poly::constant(variables, 1));
                let (left, right) = (&a * &common, -&(&b * &common));
                assert_eq!(gcd(&left, &right, &control).unwrap(), common);
                assert_eq!(cancel(&left, &right, &control).unwrap(), (a, -&b));
            }
        }
    }

    #[test]
    fn the_quick_prime_can_be_unlucky() {
        let (x, p) = (Poly::variable(1, 0), Poly::constant(1, QUICK_PRIME));
        let (one, control) = (Poly::constant(1, 1), Control::new());
        assert_eq!(gcd(&(&x + &one), &(&(&x + &one) + &p), &control).unwrap(), one);
        let hidden = &(&x * &p) + &one;
        assert_eq!(gcd(&(&hidden * &(&x + &one)), &(&hidden * &(&x - &one)), &control), Ok(hidden));
    }

    #[test]
    fn planted_powers_and_contents_are_found() {
        let (control, mut random) = (Control::new(), implicitize_base::random(6, 0));
        for _ in 0..10 {
            let [a, b] = [0; 2].map(|_| irreducible(3, 3, &mut random));
            let c = &Poly::variable(3, 1) + &Poly::constant(3, 7);
            let product = (&(&a * &b.pow(3)) * &c.pow(3)).scale(&(-4).into());
            let factors = Ring::new(&[], &control).squarefree_decomposition(&product).unwrap();
            assert_eq!(factors, [(a.clone(), 1), (&b * &c, 3)]);
            assert_eq!(
                Ring::new(&[], &control).primitive_in(&product, &[2]).unwrap(),
                &a * &b.pow(3)
            );
        }
    }

    #[test]
    fn factors_that_need_square_roots_are_found() {
        let (control, radicands) = (Control::new(), [IBig::from(2), IBig::NEG_ONE]);
        let ring = Ring::new(&radicands, &control);
        let [x, y, root, i] = [0, 1, 2, 3].map(|v| Poly::variable(4, v));
        let common = &(&(&x * &y) + &(&root * &y)) + &i;
        let (a, b) = (&(&x * &root) + &y, &(&y * &y) - &(&x * &i));
        let (left, right) = (ring.mul(&a, &common), ring.mul(&b, &ring.mul(&common, &common)));
        assert_eq!(ring.gcd(&left, &right).unwrap(), common);
        let (top, bottom) = ring.cancel(&left, &right).unwrap();
        assert_eq!((top.degree_in(0), ring.mul(&top, &right)), (1, ring.mul(&bottom, &left)));
        assert_eq!(ring.squarefree_decomposition(&right).unwrap(), [(b, 1), (common, 2)]);
    }
}
