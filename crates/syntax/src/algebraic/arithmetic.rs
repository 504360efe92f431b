//! Rational functions of the symbols, with powers of roots reduced by their radicands.

use super::map::{Meaning, Role};
use super::table::Table;
use crate::exact::{Product, Ring};
use crate::notes::Notes;
use implicitize_algebra::{Fraction, IBig, Poly, RBig, gcd};
use implicitize_base::{Control, Result};
use rustc_hash::FxHashMap;

/// The state of one evaluation of a text.
pub(super) struct Arithmetic<'a> {
    pub table: &'a mut Table,
    pub ring: Ring<'a>,
    pub control: &'a Control,
    /// The notes of this evaluation. Only those of the last are given.
    pub notes: Vec<String>,
    /// What is positive wherever the formulas are real.
    pub conditions: Vec<Fraction>,
    /// Whether each of some polynomials is positive there, or else negative.
    pub signs: FxHashMap<Poly, bool>,
    /// The parameters with no range that were taken not to be negative.
    pub assumed_positive: Vec<usize>,
    /// Whether they may be.
    pub may_assume: bool,
    /// The radicand that each factor was first seen in.
    pub radicands: FxHashMap<Poly, Fraction>,
    /// Whether constant factors of radicands get roots of their own.
    pub splits_roots: &'a mut bool,
}

impl Arithmetic<'_> {
    pub fn note(&mut self, note: String) {
        self.notes.extend((!self.notes.contains(&note)).then_some(note));
    }

    pub fn give_notes(&mut self) {
        let mut notes = Notes::new(self.control);
        self.notes.drain(..).for_each(|note| notes.once(note));
    }

    pub fn number(&self, value: impl Into<RBig>) -> Product {
        self.ring.number(value)
    }

    pub fn variable(&self, v: usize) -> Product {
        let mut product = self.number(1);
        product.raise(v, 1);
        product
    }

    pub fn monomial(&self, v: usize) -> Poly {
        Poly::variable(self.table.capacity, v)
    }

    /// The polynomial over 1.
    pub fn whole(&self, numerator: Poly) -> Fraction {
        Fraction { numerator, denominator: Poly::constant(self.table.capacity, 1) }
    }

    pub fn of_fraction(&mut self, fraction: &Fraction) -> Result<Product> {
        let above = self.ring.product_of(fraction.numerator.clone())?;
        let below = self.ring.product_of(fraction.denominator.clone())?;
        self.divide(above, below)
    }

    pub fn negated(&self, mut a: Product) -> Product {
        a.scale = -a.scale;
        a
    }

    pub fn add(&mut self, a: Product, b: Product) -> Result<Product> {
        self.ring.sum(vec![a, b])
    }

    pub fn subtract(&mut self, a: Product, b: Product) -> Result<Product> {
        self.add(a, self.negated(b))
    }

    pub fn multiply(&mut self, a: Product, b: &Product) -> Result<Product> {
        let product = self.ring.multiply(a, b)?;
        self.with_small_exponents(product)
    }

    pub fn divide(&mut self, above: Product, below: Product) -> Result<Product> {
        let inverse = self.whole_power(below, -1)?;
        self.multiply(above, &inverse)
    }

    pub fn whole_power(&mut self, mut base: Product, exponent: i64) -> Result<Product> {
        if exponent < 0 {
            // Only then is a divisor such as `(sqrt(t) + 1)(sqrt(t) - 1) - t + 1` seen to be zero.
            base = self.reduced(base)?;
        }
        let power = self.ring.power(base, exponent)?;
        self.with_small_exponents(power)
    }

    /// The radicand and the index, if the symbol is a root.
    fn root_at(&self, v: usize) -> Option<(&Fraction, i64)> {
        match &self.table.symbols[v].meaning {
            Meaning::Root(radicand, index) => Some((radicand, (*index).into())),
            _ => None,
        }
    }

    /// Brings the exponent of each root in the monomial below its index. That of a number is not negative.
    fn with_small_exponents(&mut self, mut a: Product) -> Result<Product> {
        loop {
            let whole_powers = |&(v, e): &(usize, i64)| {
                let (radicand, index) = self.root_at(v)?;
                let is_number = self.table.symbols[v].role == Role::Number;
                let count = if is_number { e.div_euclid(index) } else { e / index };
                (count != 0).then(|| (v, radicand.clone(), index, count))
            };
            let Some((v, radicand, index, count)) = a.exponents.iter().rev().find_map(whole_powers)
            else {
                return Ok(a);
            };
            a.raise(v, -count * index);
            let radicand = self.of_fraction(&radicand)?;
            let power = self.ring.power(radicand, count)?;
            a = self.ring.multiply(a, &power)?;
        }
    }

    /// The same value, in whose factors each root has a degree below its index.
    pub fn reduced(&mut self, mut a: Product) -> Result<Product> {
        loop {
            let excess = |(&factor, &exponent): (&usize, &i64)| {
                let degrees = self.ring.factor(factor).monomials().degrees();
                let is_high =
                    |&v: &usize| self.root_at(v).is_some_and(|(_, n)| i64::from(degrees[v]) >= n);
                (0..self.table.symbols.len()).rev().find(is_high).map(|v| (factor, exponent, v))
            };
            let Some((factor, exponent, v)) = a.factors.iter().find_map(excess) else {
                return Ok(a);
            };
            a.factors.remove(&factor);
            let mut terms = Vec::new();
            for (power, part) in self.ring.factor(factor).coefficients_in(v).into_iter().enumerate()
            {
                let mut term = self.ring.product_of(part)?;
                if !term.scale.is_zero() {
                    term.raise(v, power as i64);
                    terms.push(self.with_small_exponents(term)?);
                }
            }
            let sum = self.ring.sum(terms)?;
            let power = self.ring.power(sum, exponent)?;
            a = self.multiply(a, &power)?;
        }
    }

    /// The value multiplied out, reduced and in lowest terms.
    pub fn fraction(&mut self, a: Product) -> Result<Fraction> {
        let a = self.reduced(a)?;
        let mut fraction = self.ring.fraction(&a)?;
        let has_root =
            |poly: &Poly| self.table.occurring(poly).any(|(v, _)| self.root_at(v).is_some());
        if has_root(&fraction.numerator) || has_root(&fraction.denominator) {
            // Multiplying out may have raised the powers of roots again.
            let again = self.of_fraction(&fraction)?;
            let again = self.reduced(again)?;
            fraction = self.ring.fraction(&again)?;
        }
        let Fraction { numerator, denominator } = &mut fraction;
        if numerator.term_count() > 1 && denominator.term_count() > 1 {
            (*numerator, *denominator) = gcd::cancel(numerator, denominator, self.control)?;
        }
        Ok(fraction)
    }

    /// The symbols and the members of the base that `a` is a product of, apart from its scale.
    pub fn factors(&mut self, a: &Product) -> Result<Vec<(Poly, i64)>> {
        let mut all: Vec<(Poly, i64)> =
            a.exponents.iter().map(|&(v, e)| (self.monomial(v), e)).collect();
        for (&factor, &exponent) in &a.factors {
            let parts = self.table.factors(self.ring.factor(factor), self.control)?;
            all.extend(parts.into_iter().map(|(part, power)| (part, power * exponent)));
        }
        Ok(merged(all))
    }

    /// The members of the base that the size of a nonzero number is a product of.
    pub fn number_factors(&mut self, number: &RBig) -> Result<Vec<(Poly, i64)>> {
        let mut all = Vec::new();
        let size = number.numerator() * number.numerator().signum();
        for (side, sign) in [(size, 1), (IBig::from(number.denominator().clone()), -1)] {
            let parts =
                self.table.factors(&Poly::constant(self.table.capacity, side), self.control)?;
            all.extend(parts.into_iter().map(|(part, power)| (part, sign * power)));
        }
        Ok(merged(all))
    }

    /// `factor^exponent`.
    pub fn power_of(&mut self, factor: &Poly, exponent: i64) -> Result<Product> {
        let base = self.ring.product_of(factor.clone())?;
        self.whole_power(base, exponent)
    }
}

/// The powers with equal factors taken together.
fn merged(powers: Vec<(Poly, i64)>) -> Vec<(Poly, i64)> {
    let mut distinct: Vec<(Poly, i64)> = Vec::new();
    for (factor, exponent) in powers {
        match distinct.iter_mut().find(|(known, _)| *known == factor) {
            Some((_, sum)) => *sum += exponent,
            None => distinct.push((factor, exponent)),
        }
    }
    distinct.retain(|&(_, exponent)| exponent != 0);
    distinct
}
