//! Division by a basis in exact integer arithmetic.

use crate::f4;
use crate::system::divides;
use dashu_base::{BitTest, Gcd, UnsignedAbs};
use implicitize_algebra::{Field, IBig, MonomialOrder, Monomials, Poly, total_degree};
use implicitize_base::{Control, Error, Result};
use rayon::prelude::*;
use std::collections::BTreeMap;
use std::sync::atomic::{AtomicI64, Ordering};

/// The work of updating one term of a dividend, beside the products of the words of its numbers.
const TERM_WORK: usize = 300;

/// Weights that sort like the order, and then the exponents. Keys add as monomials multiply.
type Key = Vec<i64>;

struct Divisor {
    lead: Vec<u32>,
    /// The terms, descending.
    terms: Vec<(Key, IBig)>,
}

/// Polynomials to divide by.
pub struct Divisors {
    order: MonomialOrder,
    /// The variables, without the square roots.
    variables: usize,
    roots: usize,
    /// The relation of each square root, and then the basis.
    divisors: Vec<Divisor>,
    /// The field of the coefficients, unless they are rational.
    field: Option<Field>,
    /// The work that all divisions together may still do, in the units of a `Budget`.
    work: AtomicI64,
}

impl Divisors {
    /// The divisors `basis`, in this many `variables` and then one square root for each radicand.
    /// No leading coefficient in `order` holds a root.
    pub fn new(basis: &[Poly], variables: usize, radicands: &[IBig], order: MonomialOrder) -> Self {
        let (size, roots) = (variables + radicands.len(), radicands.len());
        let relation = |(v, n): (usize, &IBig)| {
            &Poly::variable(size, v).pow(2) - &Poly::constant(size, n.clone())
        };
        let relations: Vec<Poly> = (variables..).zip(radicands).map(relation).collect();
        let mut all = Self {
            order,
            variables,
            roots,
            divisors: Vec::new(),
            field: None,
            work: i64::MAX.into(),
        };
        for poly in relations.iter().chain(basis).filter(|poly| !poly.is_zero()) {
            let terms: Vec<_> = all.keyed(poly).into_iter().rev().collect();
            all.divisors.push(Divisor { lead: all.exponents(&terms[0].0), terms });
        }
        all
    }

    /// The same divisors, which are monic, over a prime field.
    pub(crate) fn modulo(self, field: Field) -> Self {
        Self { field: Some(field), ..self }
    }

    /// The same divisors, which fail once they have done this much `work`.
    pub(crate) fn within(self, work: f64) -> Self {
        Self { work: AtomicI64::new(work as i64), ..self }
    }

    /// The remainder of `poly`, as a polynomial over a positive denominator, in lowest terms.
    /// Division by a Groebner basis gives the normal form.
    pub fn remainder(&self, poly: &Poly, control: &Control) -> Result<(Poly, IBig)> {
        let (terms, denominator) = self.divide(self.keyed(poly), control)?;
        let terms = terms.into_iter().map(|(key, c)| (self.exponents(&key), c));
        let remainder = Poly::from_terms(poly.variables(), terms);
        let common = IBig::from(remainder.content().gcd((&denominator).unsigned_abs()));
        Ok((remainder.map(|c| c / &common), denominator / common))
    }

    /// Whether every one of `polys` leaves no remainder.
    pub fn divide_all(&self, polys: &[Poly], control: &Control) -> Result<bool> {
        self.all_vanish(polys, |poly| self.keyed(poly), control)
    }

    /// Whether the divisors, of whose leading monomials none divides another, are a Groebner basis.
    pub(crate) fn is_basis(&self, control: &Control) -> Result<bool> {
        let s_polynomial = |pair: &[usize; 2]| {
            let [f, g] = pair.map(|i| &self.divisors[self.roots + i]);
            let lcm: Vec<u32> = f.lead.iter().zip(&g.lead).map(|(a, b)| *a.max(b)).collect();
            let (lcm, mut sum) = (self.key(&lcm), BTreeMap::new());
            let (a, b) = cofactors(&f.terms[0].1, &g.terms[0].1);
            f.subtract_tail(&mut sum, &lcm, &b);
            g.subtract_tail(&mut sum, &lcm, &-a);
            sum
        };
        self.all_vanish(&f4::critical_pairs(&self.leads())?, s_polynomial, control)
    }

    /// The leading monomials of the basis.
    pub(crate) fn leads(&self) -> Monomials {
        let leads = self.divisors[self.roots..].iter().map(|d| &d.lead[..self.variables]);
        Monomials::from_rows(self.variables, leads)
    }

    fn all_vanish<T: Sync>(
        &self,
        items: &[T],
        dividend: impl Fn(&T) -> BTreeMap<Key, IBig> + Sync,
        control: &Control,
    ) -> Result<bool> {
        let task = control.task("exact divisions", Some(items.len() as u64));
        let vanishes = |item| {
            let (remainder, _) = self.divide(dividend(item), control)?;
            task.advance(1).map(|()| remainder.is_empty())
        };
        items.par_iter().map(vanishes).try_reduce(|| true, |a, b| Ok(a && b))
    }

    /// The terms of the remainder of a multiple of `rest`, and that positive multiplier.
    fn divide(
        &self,
        mut rest: BTreeMap<Key, IBig>,
        control: &Control,
    ) -> Result<(Vec<(Key, IBig)>, IBig)> {
        let (mut remainder, mut multiplier) = (Vec::<(Key, IBig)>::new(), IBig::ONE);
        while let Some((key, c)) = rest.pop_last() {
            let c = if let Some(field) = self.field { field.reduce_big(&c).into() } else { c };
            if c.is_zero() {
                continue;
            }
            let monomial = self.exponents(&key);
            let Some(divisor) = self.divisors.iter().find(|d| divides(&d.lead, &monomial)) else {
                remainder.push((key, c));
                continue;
            };
            let term_bytes = 64 + 8 * key.len() + c.bit_len() / 8;
            control.check()?;
            control
                .reserve(((rest.len() + remainder.len()) * term_bytes) as f64, "the division")?;
            let (factor, scale) = cofactors(&c, &divisor.terms[0].1);
            let words = |n: &IBig| n.bit_len() / 64 + 1;
            let scaled = if scale.is_one() { 0 } else { rest.len() + remainder.len() };
            let products = words(&c) * words(&divisor.terms[0].1);
            let work = ((divisor.terms.len() + scaled) * (TERM_WORK + products)) as i64;
            if self.work.fetch_sub(work, Ordering::Relaxed) < work {
                return Err(Error::limit("the divisions are past their budget"));
            }
            if !scale.is_one() {
                let coefficients = rest.values_mut().chain(remainder.iter_mut().map(|(_, c)| c));
                coefficients.chain([&mut multiplier]).for_each(|c| *c *= &scale);
            }
            divisor.subtract_tail(&mut rest, &key, &factor);
        }
        Ok((remainder, multiplier))
    }

    fn keyed(&self, poly: &Poly) -> BTreeMap<Key, IBig> {
        poly.terms().map(|(e, c)| (self.key(e), c.clone())).collect()
    }

    fn key(&self, exponents: &[u32]) -> Key {
        let own = &exponents[..self.variables];
        let blocks = match self.order {
            MonomialOrder::Lex => [&[][..]; 2],
            MonomialOrder::Grevlex => [own, &[]],
            MonomialOrder::Elimination(count) => own.split_at(count).into(),
        };
        let mut key = Vec::new();
        for block in blocks.into_iter().filter(|block| !block.is_empty()) {
            key.push(total_degree(block) as i64);
            key.extend(block[1..].iter().rev().map(|&e| -i64::from(e)));
        }
        key.extend(exponents.iter().map(|&e| i64::from(e)));
        key
    }

    fn exponents(&self, key: &[i64]) -> Vec<u32> {
        key[key.len() - self.variables - self.roots..].iter().map(|&e| e as u32).collect()
    }
}

impl Divisor {
    /// Subtracts `factor` times the tail of the multiple that starts at `lead`.
    fn subtract_tail(&self, sum: &mut BTreeMap<Key, IBig>, lead: &[i64], factor: &IBig) {
        let shift: Key = lead.iter().zip(&self.terms[0].0).map(|(a, b)| a - b).collect();
        for (key, c) in &self.terms[1..] {
            let key = key.iter().zip(&shift).map(|(a, b)| a + b).collect();
            *sum.entry(key).or_default() -= factor * c;
        }
    }
}

/// The fraction `a / b` in lowest terms, with a positive denominator.
fn cofactors(a: &IBig, b: &IBig) -> (IBig, IBig) {
    let common = IBig::from_parts(b.sign(), a.gcd(b));
    (a / &common, b / common)
}
