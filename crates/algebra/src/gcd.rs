//! Greatest common divisors, contents and squarefree parts of integer polynomials.
//!
//! Univariate images modulo a prime bound the degree of a gcd, which usually proves it constant.
//! Otherwise it is interpolated from such images and proved by division. Square roots are treated
//! as independent variables.

pub mod blackbox;

use crate::{Control, Embedding, Field, IBig, ModPoly, PRIME_BITS, Poly, Result, univariate};
use blackbox::BlackBox;
use dashu::base::Gcd;
use std::collections::BTreeMap;

/// The prime of the first degree bounds. A short one makes Euclid's inversions cheap.
const QUICK_PRIME: u64 = (1 << 31) - 1;

/// The gcd over the integers, with a positive leading coefficient. It is zero for two zeros.
pub fn gcd(a: &Poly, b: &Poly, control: &Control) -> Result<Poly> {
    if a.is_zero() || b.is_zero() {
        let other = if a.is_zero() { b } else { a };
        return Ok(other.primitive().scale(&other.content().into()));
    }
    let (low_a, low_b) = (least_exponents(a), least_exponents(b));
    let low: Vec<u32> = low_a.iter().zip(&low_b).map(|(&a, &b)| a.min(b)).collect();
    let term = Poly::term(&low, a.content().gcd(b.content()));
    if a.term_count() == 1 || b.term_count() == 1 {
        return Ok(term);
    }
    let bounds = degree_bounds(a, b, control)?;
    if bounds == low {
        return Ok(term);
    }
    // What is left may be a polynomial in powers of the variables.
    let mut strides = vec![0u32; low.len()];
    for (poly, low) in [(a, &low_a), (b, &low_b)] {
        for (v, e) in poly.monomials().iter().flat_map(|row| row.iter().enumerate()) {
            if *e > low[v] {
                strides[v] = strides[v].gcd(e - low[v]);
            }
        }
    }
    let deflate = |v: usize, e: u32, low: &[u32]| (e - low[v]) / strides[v].max(1);
    let a = map_each(&a.primitive(), |v, e| deflate(v, e, &low_a));
    let b = map_each(&b.primitive(), |v, e| deflate(v, e, &low_b));
    let bounds: Vec<u32> = (0..low.len()).map(|v| deflate(v, bounds[v], &low)).collect();
    let common = map_each(&primitive_gcd(&a, &b, &bounds, control)?, |v, e| e * strides[v]);
    Ok(&common.primitive() * &term)
}

/// `a` and `b` divided by their gcd, whose leading coefficient is positive. Two zeros stay.
pub fn cancel(a: &Poly, b: &Poly, control: &Control) -> Result<(Poly, Poly)> {
    let common = gcd(a, b, control)?;
    Ok((quotient(a, &common), quotient(b, &common)))
}

/// The gcd of a list of polynomials in so many variables.
pub fn gcd_all<'a>(
    variables: usize,
    list: impl IntoIterator<Item = &'a Poly>,
    control: &Control,
) -> Result<Poly> {
    let mut list: Vec<&Poly> = list.into_iter().collect();
    list.sort_by_key(|poly| poly.term_count());
    list.iter().try_fold(Poly::zero(variables), |common, poly| gcd(&common, poly, control))
}

/// The greatest divisor of `a` in which none of the `main` variables occurs.
pub fn content_in(a: &Poly, main: &[usize], control: &Control) -> Result<Poly> {
    gcd_all(a.variables(), &coefficients(a, main), control)
}

/// `a` without its factors that are free of the `main` variables. Its leading sign is positive.
pub fn primitive_in(a: &Poly, main: &[usize], control: &Control) -> Result<Poly> {
    Ok(quotient(a, &content_in(a, main, control)?).primitive())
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

/// Coprime, primitive, squarefree factors with their distinct multiplicities, lowest first.
///
/// The product of the powers is `a` up to an integer. A constant has no factors.
pub fn squarefree_decomposition(a: &Poly, control: &Control) -> Result<Vec<(Poly, u32)>> {
    let mut found = BTreeMap::<u32, Poly>::new();
    let mut rest = a.primitive();
    for v in 0..a.variables() {
        if rest.degree_in(v) == 0 {
            continue;
        }
        // Yun's algorithm sees the factors in which `v` occurs.
        let content = content_in(&rest, &[v], control)?;
        let part = quotient(&std::mem::replace(&mut rest, content), &rest);
        let (mut left, mut slope) = cancel(&part, &part.derivative(v), control)?;
        let mut multiplicity = 0;
        while !left.is_constant() {
            multiplicity += 1;
            let excess = &slope - &left.derivative(v);
            let factor = gcd(&left, &excess, control)?;
            (left, slope) = (quotient(&left, &factor), quotient(&excess, &factor));
            if !factor.is_constant() {
                found.entry(multiplicity).and_modify(|f| *f = &*f * &factor).or_insert(factor);
            }
        }
    }
    Ok(found.into_iter().map(|(multiplicity, factor)| (factor, multiplicity)).collect())
}

/// The primitive product of the distinct irreducible factors of a nonzero polynomial.
pub fn squarefree_part(a: &Poly, control: &Control) -> Result<Poly> {
    let one = Poly::constant(a.variables(), 1);
    Ok(squarefree_decomposition(a, control)?.iter().fold(one, |all, (factor, _)| &all * factor))
}

/// `a` divided by one of its divisors. The divisor zero leaves it as it is.
pub fn quotient(a: &Poly, divisor: &Poly) -> Poly {
    match divisor.coefficients() {
        [] => a.clone(),
        [c] if divisor.is_constant() => a.map(|coefficient| coefficient / c),
        _ => a.divide(divisor).expect("the caller passes a divisor"),
    }
}

fn least_exponents(a: &Poly) -> Vec<u32> {
    (0..a.variables()).map(|v| a.monomials().iter().map(|e| e[v]).min().unwrap_or(0)).collect()
}

fn map_each(a: &Poly, f: impl Fn(usize, u32) -> u32) -> Poly {
    a.map_exponents(a.variables(), |old, new| (0..old.len()).for_each(|v| new[v] = f(v, old[v])))
}

/// For each variable, a proved upper bound on the degree of the gcd. It is nearly always reached.
fn degree_bounds(a: &Poly, b: &Poly, control: &Control) -> Result<Vec<u32>> {
    let (field, mut random) = (Field::new(QUICK_PRIME), crate::random(0, 0));
    let point: Vec<u64> = (0..a.variables()).map(|_| field.random(&mut random)).collect();
    let (image_a, image_b) = (a.modulo(field), b.modulo(field));
    let bound = |v: usize| {
        let (m, n) = (a.degree_in(v), b.degree_in(v));
        if m.min(n) == 0 {
            return Ok(0);
        }
        control.check()?;
        let (f, g) = (image_a.on_line(field, v, &point), image_b.on_line(field, v, &point));
        // An image of full degree keeps the degree of each of its factors.
        let faithful = f.len() > m as usize || g.len() > n as usize;
        let found = || univariate::gcd(field, &f, &g).len() as u32 - 1;
        Ok(if faithful { found().min(m).min(n) } else { m.min(n) })
    };
    (0..a.variables()).map(bound).collect()
}

/// The gcd of primitive polynomials with positive leading coefficients, given its degree bounds.
fn primitive_gcd(a: &Poly, b: &Poly, bounds: &[u32], control: &Control) -> Result<Poly> {
    for (small, large) in [(a, b), (b, a)] {
        if small.monomials().degrees() == bounds && large.divide(small).is_some() {
            return Ok(small.clone());
        }
    }
    let variables = a.variables();
    let degree = |v: usize| a.degree_in(v).max(b.degree_in(v));
    let (absent, present): (Vec<usize>, Vec<usize>) =
        (0..variables).filter(|&v| degree(v) > 0).partition(|&v| bounds[v] == 0);
    if !absent.is_empty() {
        let parts = [coefficients(a, &absent), coefficients(b, &absent)];
        return gcd_all(variables, parts.iter().flatten(), control);
    }
    // A simple leading coefficient keeps the scaled gcd small.
    let leading_terms = |p: &Poly, v: usize| {
        let top = p.degree_in(v);
        p.monomials().iter().filter(|e| e[v] == top).count()
    };
    let cost = |&v: &usize| (leading_terms(a, v).min(leading_terms(b, v)), degree(v));
    let Some(main) = present.into_iter().min_by_key(cost) else { return Ok(a.clone()) };
    let parts = [coefficients(a, &[main]), coefficients(b, &[main])];
    let content = gcd_all(variables, parts.iter().flatten(), control)?;
    let scale = gcd_all(variables, parts.iter().filter_map(|list| list.last()), control)?;
    let images = Images { inputs: [a, b, &scale], main, length: 0 };
    Ok(&images.primitive_gcd(control)? * &content)
}

/// The coefficients in `main` of the gcd of two inputs, scaled to have the third as the leading one.
struct Images<'a> {
    inputs: [&'a Poly; 3],
    main: usize,
    /// One more than the degree that lucky images have.
    length: usize,
}

impl Images<'_> {
    /// The part of the gcd that is primitive in `main`.
    fn primitive_gcd(mut self, control: &Control) -> Result<Poly> {
        let ([a, b, _], main) = (self.inputs, self.main);
        let mut random = crate::random(0, 1);
        loop {
            control.check()?;
            let field = Embedding::random(PRIME_BITS, &[], &mut random).field;
            let point: Vec<u64> = (0..a.variables()).map(|_| field.random(&mut random)).collect();
            let Some(image) = self.monic_gcd(&self.modulo(field), field, &point) else { continue };
            self.length = image.len();
            let Some((parts, _)) = blackbox::interpolate(&self, &mut random, control)? else {
                continue;
            };
            let terms = parts.iter().zip(0..).flat_map(|(part, power)| {
                part.terms().map(move |(e, c)| ([&e[..main], &[power], &e[main..]].concat(), c))
            });
            let scaled = Poly::from_terms(a.variables(), terms.map(|(e, c)| (e, IBig::clone(c))));
            let found = primitive_in(&scaled, &[main], control)?;
            let full = found.degree_in(main) as usize + 1 == self.length;
            if full && a.divide(&found).is_some() && b.divide(&found).is_some() {
                return Ok(found);
            }
        }
    }

    fn monic_gcd(&self, image: &[ModPoly; 3], field: Field, point: &[u64]) -> Option<Vec<u64>> {
        let [f, g] = [0, 1].map(|i| image[i].on_line(field, self.main, point));
        let faithful = f.len() > self.inputs[0].degree_in(self.main) as usize;
        faithful.then(|| univariate::gcd(field, &f, &g))
    }
}

impl BlackBox for Images<'_> {
    type Image = [ModPoly; 3];

    fn variables(&self) -> usize {
        self.inputs[0].variables() - 1
    }

    fn modulo(&self, field: Field) -> Self::Image {
        self.inputs.map(|poly| poly.modulo(field))
    }

    fn values(&self, image: &Self::Image, field: Field, point: &[u64]) -> Option<Vec<u64>> {
        let point = [&point[..self.main], &[1], &point[self.main..]].concat();
        let monic = self.monic_gcd(image, field, &point).filter(|g| g.len() == self.length)?;
        let scale = image[2].evaluate(field, &point);
        Some(monic.iter().map(|&c| field.mul(c, scale)).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Random;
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
        let (control, mut random) = (Control::new(), crate::random(5, 0));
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
        let (control, mut random) = (Control::new(), crate::random(6, 0));
        for _ in 0..10 {
            let [a, b] = [0; 2].map(|_| irreducible(3, 3, &mut random));
            let c = &Poly::variable(3, 1) + &Poly::constant(3, 7);
            let product = (&(&a * &b.pow(3)) * &c.pow(3)).scale(&(-4).into());
            let factors = squarefree_decomposition(&product, &control).unwrap();
            assert_eq!(factors, [(a.clone(), 1), (&b * &c, 3)]);
            assert_eq!(primitive_in(&product, &[2], &control).unwrap(), &a * &b.pow(3));
        }
    }
}
