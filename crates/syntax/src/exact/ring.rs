//! Rational functions kept as products, so that equal factors cancel before anything expands.

use super::form;
use super::product::Product;
use crate::limits::{
    EXPANSION_PER_BYTE, MAX_COMPUTED_BITS, MAX_DEGREE, MAX_EXPANSION, past_degree_limit,
};
use dashu_base::{BitTest, Gcd};
use implicitize_algebra::{Fraction, IBig, Monomials, Poly, RBig, UBig};
use implicitize_base::{Control, Error, Result};
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

/// Powers with up to this many terms are kept on the way, since a Bernstein form asks for each.
const KEPT_TERMS: usize = 256;

/// Work below this does not pay for a look at the clock.
const UNCHECKED_WORK: f64 = 128.0;

/// Products of machine words that cost as much as the bookkeeping for one term.
const WORDS_PER_TERM: f64 = 32.0;

/// The arithmetic of products, within the limits on expansion.
pub(crate) struct Ring<'a> {
    pub variables: usize,
    /// The squares of the last variables.
    radicands: Vec<IBig>,
    /// Primitive polynomials that no variable divides.
    factors: Vec<Rc<Poly>>,
    indices: FxHashMap<Rc<Poly>, usize>,
    powers: BTreeMap<(usize, i64), Rc<Poly>>,
    dividing_variables: BTreeSet<usize>,
    dividing_factors: BTreeSet<usize>,
    /// The terms of the fractions that have been multiplied out.
    kept_rows: usize,
    allowance: f64,
    max_bits: usize,
    control: &'a Control,
}

impl<'a> Ring<'a> {
    pub fn new(variables: usize, radicands: Vec<IBig>, text: &str, control: &'a Control) -> Self {
        Self {
            variables,
            radicands,
            factors: Vec::new(),
            indices: FxHashMap::default(),
            powers: BTreeMap::new(),
            dividing_variables: BTreeSet::new(),
            dividing_factors: BTreeSet::new(),
            kept_rows: 0,
            allowance: MAX_EXPANSION + EXPANSION_PER_BYTE * text.len() as f64,
            max_bits: MAX_COMPUTED_BITS + 8 * text.len(),
            control,
        }
    }

    pub fn number(&self, scale: impl Into<RBig>) -> Product {
        Product { scale: scale.into(), exponents: Vec::new(), factors: BTreeMap::new() }
    }

    /// The factor with this index in a product.
    pub fn factor(&self, index: usize) -> &Poly {
        &self.factors[index]
    }

    pub fn multiply(&mut self, mut a: Product, b: &Product) -> Result<Product> {
        self.spend(b.factors.len() as f64 + cost(form::bits(&a.scale), form::bits(&b.scale)))?;
        if !b.scale.is_one() {
            a.scale *= &b.scale;
        }
        b.exponents.iter().for_each(|&(variable, e)| a.raise(variable, e));
        for (&factor, e) in &b.factors {
            match a.factors.remove(&factor).unwrap_or(0) + e {
                0 => {}
                sum if sum.abs() > MAX_DEGREE => return Err(past_degree_limit()),
                sum => drop(a.factors.insert(factor, sum)),
            }
        }
        self.normalize(a)
    }

    pub fn power(&mut self, mut a: Product, exponent: i64) -> Result<Product> {
        if !a.scale.is_one() {
            a.scale = form::integer_power(&a.scale, exponent)?;
            self.spend(cost(form::bits(&a.scale), form::bits(&a.scale) / 8))?;
        }
        self.spend(a.factors.len() as f64)?;
        let exponents = a.exponents.iter_mut().map(|(_, e)| e);
        exponents.chain(a.factors.values_mut()).for_each(|e| *e *= exponent);
        a.factors.retain(|_, e| *e != 0);
        if a.factors.values().any(|e| e.abs() > MAX_DEGREE) {
            return Err(past_degree_limit());
        }
        self.normalize(a)
    }

    /// Brings the exponents of square roots to 0 or 1, and checks the limits.
    pub fn normalize(&self, mut a: Product) -> Result<Product> {
        let first_root = self.variables - self.radicands.len();
        for (root, e) in a.exponents.iter_mut().filter(|(v, e)| *v >= first_root && *e != 1) {
            let radicand = self.radicands[*root - first_root].clone();
            a.scale *= form::integer_power(&radicand.into(), e.div_euclid(2))?;
            *e = e.rem_euclid(2);
        }
        a.exponents.retain(|&(_, e)| e != 0);
        if a.exponents.iter().any(|(_, e)| e.abs() > MAX_DEGREE) {
            return Err(past_degree_limit());
        }
        if form::bits(&a.scale) > self.max_bits {
            return Err(form::number_too_long());
        }
        Ok(if a.scale.is_zero() { self.number(0) } else { a })
    }

    /// The sum. What all terms share stays a product, and the rest is expanded once.
    pub fn sum(&mut self, mut terms: Vec<Product>) -> Result<Product> {
        terms.retain(|term| !term.scale.is_zero());
        if terms.len() <= 1 {
            return Ok(terms.pop().unwrap_or_else(|| self.number(0)));
        }
        let (common, denominator) = self.common_part(&terms)?;
        let (mut monomials, mut coefficients) = (Monomials::new(self.variables), Vec::new());
        let mut row = vec![0; self.variables];
        self.reserve_rows(terms.len())?;
        let one = Rc::new(Poly::constant(self.variables, 1));
        for mut term in terms {
            for (&factor, e) in &common.factors {
                *term.factors.entry(factor).or_default() -= e;
            }
            common.exponents.iter().for_each(|&(variable, e)| term.raise(variable, -e));
            let (above, below) = term.scale.into_parts();
            let scale = if below == denominator { above } else { above * (&denominator / below) };
            let poly = self.expand(term.factors.into_iter())?.unwrap_or_else(|| one.clone());
            let each = 1.0
                + (scale.bit_len() + poly.height()) as f64 / 512.0
                + self.variables as f64 / 16.0;
            self.spend(common.factors.len() as f64 + poly.term_count() as f64 * each)?;
            for (exponents, c) in poly.terms() {
                row.copy_from_slice(exponents);
                term.exponents.iter().for_each(|&(variable, e)| row[variable] += e as u32);
                monomials.push(&row);
                coefficients.push(c * &scale);
            }
        }
        let sum = self.reduce(Poly::merging(&monomials, coefficients, |a, b| a + b));
        let sum = self.product_of(sum)?;
        self.multiply(common, &sum)
    }

    /// The least power of each variable and factor, over the common denominator of the scales.
    fn common_part(&mut self, terms: &[Product]) -> Result<(Product, UBig)> {
        let (mut common, mut denominator) = (self.number(1), UBig::ONE);
        for term in terms {
            let below = term.scale.denominator();
            if !below.is_one() {
                self.spend(cost(denominator.bit_len(), 8 * below.bit_len()))?;
                denominator *= below / (&denominator).gcd(below);
            }
        }
        let variables = terms.iter().flat_map(|term| term.exponents.iter().copied());
        common.exponents = least_exponents(variables, terms.len()).collect();
        let factors = terms.iter().flat_map(|term| term.factors.iter().map(|(&f, &e)| (f, e)));
        common.factors = least_exponents(factors, terms.len()).collect();
        common.scale = RBig::from_parts(IBig::ONE, denominator.clone());
        Ok((common, denominator))
    }

    /// Takes the content and a monomial out of `poly`, and makes the rest a factor.
    pub fn product_of(&mut self, poly: Poly) -> Result<Product> {
        let Some(leading) = poly.coefficients().first() else { return Ok(self.number(0)) };
        let mut least = poly.monomials()[0].to_vec();
        for exponents in poly.monomials().iter() {
            least.iter_mut().zip(exponents).for_each(|(least, &e)| *least = e.min(*least));
        }
        let mut factor = poly.primitive();
        let mut product = self.number(leading / &factor.coefficients()[0]);
        least.iter().enumerate().for_each(|(variable, &e)| product.raise(variable, e.into()));
        if !product.exponents.is_empty() {
            factor = shifted(&factor, product.exponents.iter().map(|&(v, e)| (v, -e)));
        }
        check_degrees(&factor)?;
        if !factor.is_constant() {
            let (factor, next) = (Rc::new(factor), self.factors.len());
            let index = *self.indices.entry(factor.clone()).or_insert(next);
            if index == next {
                self.factors.push(factor);
            }
            product.factors.insert(index, 1);
        }
        Ok(product)
    }

    /// The numerator and the denominator, multiplied out.
    pub fn fraction(&mut self, a: &Product) -> Result<Fraction> {
        let mut side = |sign: i64, scale: IBig| {
            let factors = a.factors.iter().map(|(&factor, e)| (factor, sign * e));
            let poly =
                self.expand(factors)?.unwrap_or_else(|| Poly::constant(self.variables, 1).into());
            let mut poly = poly.scale(&scale);
            let powers = a.exponents.iter().map(|&(v, e)| (v, sign * e)).filter(|&(_, e)| e > 0);
            if powers.clone().next().is_some() {
                poly = self.reduce(shifted(&poly, powers));
            }
            // The result is kept, and its rows are as long as the variables are many.
            self.kept_rows += poly.term_count();
            self.reserve_rows(0)?;
            check_degrees(&poly).map(|()| poly)
        };
        let (above, below) = a.scale.clone().into_parts();
        Ok(Fraction { numerator: side(1, above)?, denominator: side(-1, below.into())? })
    }

    /// Records that the text divides by `a`.
    pub fn record_divisor(&mut self, a: &Product) {
        let unknowns = self.variables - self.radicands.len();
        let variables = a.exponents.iter().filter(|&&(v, e)| v < unknowns && e > 0);
        self.dividing_variables.extend(variables.map(|&(v, _)| v));
        self.dividing_factors
            .extend(a.factors.iter().filter(|&(_, &e)| e > 0).map(|(&factor, _)| factor));
    }

    /// The variables and polynomials that the text divides by.
    pub fn divisors(&self) -> Vec<Poly> {
        let variables = self.dividing_variables.iter().map(|&v| Poly::variable(self.variables, v));
        let factors =
            self.dividing_factors.iter().map(|&factor| Poly::clone(&self.factors[factor]));
        variables.chain(factors).collect()
    }

    /// The product of the positive powers among `factors`, if there are any.
    fn expand(&mut self, factors: impl Iterator<Item = (usize, i64)>) -> Result<Option<Rc<Poly>>> {
        let mut product: Option<Rc<Poly>> = None;
        for (factor, exponent) in factors.filter(|&(_, e)| e > 0) {
            let power = self.factor_power(factor, exponent)?;
            product = Some(match product {
                Some(product) => self.times(&product, &power)?.into(),
                None => power,
            });
        }
        Ok(product)
    }

    /// A power by repeated multiplication, which beats squaring for few terms (Fateman 1974).
    fn factor_power(&mut self, factor: usize, exponent: i64) -> Result<Rc<Poly>> {
        let base = self.factors[factor].clone();
        let known = self.powers.range((factor, 0)..=(factor, exponent)).next_back();
        let (reached, mut power) =
            known.map_or((1, base.clone()), |(&(_, e), power)| (e, power.clone()));
        let steps = reached + 1..=exponent;
        let unknowns = self.variables - self.radicands.len();
        let estimate: f64 = steps.clone().map(|e| power_terms(&base, unknowns, e - 1)).sum();
        if estimate * base.term_count() as f64 > self.allowance {
            return Err(too_large());
        }
        for e in steps {
            power = self.times(&power, &base)?.into();
            if power.term_count() <= KEPT_TERMS || e == exponent {
                self.powers.insert((factor, e), power.clone());
            }
        }
        Ok(power)
    }

    fn times(&mut self, a: &Poly, b: &Poly) -> Result<Poly> {
        let pairs = a.term_count() as f64 * b.term_count() as f64;
        self.spend(pairs * (1.0 + cost(a.height(), b.height()) + self.variables as f64 / 16.0))?;
        let degrees = a.monomials().degrees().into_iter().zip(b.monomials().degrees());
        let terms = pairs.min(degrees.map(|(d, e)| f64::from(d + e + 1)).product());
        let bytes = 100 + 12 * self.variables + (a.height() + b.height()) / 8;
        self.control.reserve(terms * bytes as f64, "multiplying out the input")?;
        self.control.check()?;
        let product = self.reduce(a * b);
        check_degrees(&product).map(|()| product)
    }

    fn reduce(&self, poly: Poly) -> Poly {
        let first = self.variables - self.radicands.len();
        let reduced = poly.monomials().iter().all(|e| e[first..].iter().all(|&e| e < 2));
        if reduced { poly } else { poly.reduce_radicals(&self.radicands) }
    }

    /// Asks for the memory of the kept terms, and of two copies of `more`, as sorting them takes.
    fn reserve_rows(&self, more: usize) -> Result<()> {
        let bytes = (self.kept_rows + 2 * more) as f64 * (size_of::<u32>() * self.variables) as f64;
        self.control.reserve(bytes, "multiplying out the input")
    }

    fn spend(&mut self, work: f64) -> Result<()> {
        self.allowance -= work;
        if self.allowance < 0.0 {
            return Err(too_large());
        }
        if work > UNCHECKED_WORK { self.control.check() } else { Ok(()) }
    }
}

/// The cost of multiplying numbers of these lengths, in terms.
fn cost(a_bits: usize, b_bits: usize) -> f64 {
    (a_bits / 64 + 1) as f64 * (b_bits / 64 + 1) as f64 / WORDS_PER_TERM
}

/// A bound on the terms of `base^exponent`: the least of a multiset, a box and a simplex count.
fn power_terms(base: &Poly, unknowns: usize, exponent: i64) -> f64 {
    let choose = |n: f64, k: usize| (1..=k).map(|i| (n + i as f64) / i as f64).product::<f64>();
    let (e, others) = (exponent as f64, base.term_count() - 1);
    let multisets = choose(e.max(others as f64), others.min(exponent as usize));
    let mut degrees = base.monomials().degrees();
    degrees.truncate(unknowns);
    degrees.retain(|&d| d > 0);
    let in_box: f64 = degrees.iter().map(|&d| f64::from(d) * e + 1.0).product();
    multisets.min(in_box).min(choose(base.degree() as f64 * e, degrees.len()))
}

/// The least exponent of each key among `terms` terms, where it is not 0. `powers` are those of all
/// the terms, and a term that lacks a key has the exponent 0.
fn least_exponents(
    powers: impl Iterator<Item = (usize, i64)>,
    terms: usize,
) -> impl Iterator<Item = (usize, i64)> {
    let mut least = BTreeMap::<usize, (i64, usize)>::new();
    for (key, e) in powers {
        let (exponent, count) = least.entry(key).or_insert((e, 0));
        *exponent = e.min(*exponent);
        *count += 1;
    }
    let shared = least.into_iter().filter(move |&(_, (e, count))| e < 0 || count == terms);
    shared.map(|(key, (e, _))| (key, e))
}

/// The product of `poly` with `powers` of variables.
fn shifted(poly: &Poly, powers: impl Iterator<Item = (usize, i64)> + Clone) -> Poly {
    poly.map_exponents(poly.variables(), |old, new| {
        new.copy_from_slice(old);
        powers.clone().for_each(|(v, e)| new[v] = (i64::from(old[v]) + e) as u32);
    })
}

fn check_degrees(poly: &Poly) -> Result<()> {
    let past = |&d: &u32| i64::from(d) > MAX_DEGREE;
    if poly.monomials().degrees().iter().any(past) { Err(past_degree_limit()) } else { Ok(()) }
}

fn too_large() -> Error {
    Error::limit(format!(
        "multiplying this out is past the limit of {MAX_EXPANSION:e} products of terms"
    ))
}
