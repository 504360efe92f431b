//! The gcd of two polynomials.
//!
//! Univariate images modulo a prime bound its degrees, which usually proves it to be one term.
//! Otherwise it is interpolated from such images and proved by division.

use super::{Ring, coefficients};
use crate::blackbox::{self, point};
use crate::{Embedding, Field, ModPoly, PRIME_BITS, Poly, UBig, univariate};
use dashu_base::Gcd;
use implicitize_base::Result;

/// The prime of the first degree bounds. A short one makes Euclid's inversions cheap.
pub(super) const QUICK_PRIME: u64 = (1 << 31) - 1;

impl Ring<'_> {
    /// The normal gcd, times the gcd of the integer contents. It is zero for two zeros.
    pub fn gcd(self, a: &Poly, b: &Poly) -> Result<Poly> {
        let free = self.free(a);
        if a.is_zero() || b.is_zero() {
            return Ok(self
                .normal(if a.is_zero() { b } else { a })
                .scale(&integer_gcd(a, b).into()));
        }
        if free < a.variables()
            && (free..a.variables()).all(|v| a.degree_in(v) + b.degree_in(v) == 0)
        {
            return Ring { radicands: &[], ..self }.gcd(a, b);
        }
        let (low_a, low_b) = (least_exponents(a, free), least_exponents(b, free));
        let low: Vec<u32> = low_a.iter().zip(&low_b).map(|(&a, &b)| a.min(b)).collect();
        let term = Poly::term(&low, integer_gcd(a, b));
        if a.term_count() == 1 || b.term_count() == 1 {
            return Ok(term);
        }
        let bounds = self.degree_bounds(a, b)?;
        if bounds == low[..free] {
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
        strides.iter_mut().for_each(|stride| *stride = 1.max(*stride));
        let deflate = |v: usize, e: u32, low: &[u32]| (e - low[v]) / strides[v];
        let a = map_each(a, |v, e| deflate(v, e, &low_a));
        let b = map_each(b, |v, e| deflate(v, e, &low_b));
        let bounds: Vec<u32> = (0..free).map(|v| deflate(v, bounds[v], &low)).collect();
        let common = map_each(&self.within_bounds(&a, &b, &bounds)?, |v, e| e * strides[v]);
        Ok(&self.normal(&common) * &term)
    }

    /// For each variable, a proved upper bound on the degree of the gcd. It is nearly always reached.
    fn degree_bounds(self, a: &Poly, b: &Poly) -> Result<Vec<u32>> {
        let mut random = implicitize_base::random(self.seed, 0);
        let embedding = match self.radicands {
            [] => Embedding { field: Field::new(QUICK_PRIME), roots: Vec::new() },
            radicands => Embedding::random(PRIME_BITS, radicands, &mut random),
        };
        let (field, images) = (embedding.field, [a, b].map(|p| embedding.reduce(p)));
        let point = point(field, self.free(a), &mut random);
        let bound = |v: usize| {
            let (m, n) = (a.degree_in(v), b.degree_in(v));
            if m.min(n) == 0 {
                return Ok(0);
            }
            self.control.check()?;
            let [f, g] = images.each_ref().map(|image| image.on_line(field, v, &point));
            // An image of full degree keeps the degree of each of its factors.
            let faithful = f.len() > m as usize || g.len() > n as usize;
            let found = || univariate::gcd(field, &f, &g).len() as u32 - 1;
            Ok(if faithful { found().min(m).min(n) } else { m.min(n) })
        };
        (0..point.len()).map(bound).collect()
    }

    /// The gcd up to a scalar, given its degree bounds.
    fn within_bounds(self, a: &Poly, b: &Poly, bounds: &[u32]) -> Result<Poly> {
        for (small, large) in [(a, b), (b, a)] {
            let reached = small.monomials().degrees().starts_with(bounds);
            if reached && self.divide(large, small).is_some() {
                return Ok(small.clone());
            }
        }
        let variables = a.variables();
        let degree = |v: usize| a.degree_in(v).max(b.degree_in(v));
        let (absent, present): (Vec<usize>, Vec<usize>) =
            (0..bounds.len()).filter(|&v| degree(v) > 0).partition(|&v| bounds[v] == 0);
        if !absent.is_empty() {
            let parts = [coefficients(a, &absent), coefficients(b, &absent)];
            return self.gcd_all(variables, parts.iter().flatten());
        }
        // A simple leading coefficient keeps the scaled gcd small.
        let leading_terms = |p: &Poly, v: usize| {
            let top = p.degree_in(v);
            p.monomials().iter().filter(|e| e[v] == top).count()
        };
        let cost = |&v: &usize| (leading_terms(a, v).min(leading_terms(b, v)), degree(v));
        let Some(main) = present.into_iter().min_by_key(cost) else { return Ok(a.clone()) };
        let parts = [coefficients(a, &[main]), coefficients(b, &[main])];
        let content = self.gcd_all(variables, parts.iter().flatten())?;
        let scale = self.gcd_all(variables, parts.iter().filter_map(|list| list.last()))?;
        for seed in (1..).map(|attempt| self.seed.wrapping_add(attempt)) {
            let scaled = Ring { seed, ..self }.scaled_gcd([a, b, &scale], main)?;
            let found = self.primitive_in(&scaled, &[main])?;
            // No image has a lower degree than the gcd, so a common divisor of that degree is it.
            if self.divide(a, &found).is_some() && self.divide(b, &found).is_some() {
                return Ok(self.mul(&found, &content));
            }
        }
        Err(blackbox::unlucky())
    }

    /// The gcd in `main` of two inputs, scaled to have the third as its leading coefficient.
    fn scaled_gcd(self, inputs: [&Poly; 3], main: usize) -> Result<Poly> {
        let degree = inputs[0].degree_in(main) as usize;
        let parts = blackbox::polynomials(self, self.free(inputs[0]) - 1, |embedding| {
            let field = embedding.field;
            let [a, b, scale]: [ModPoly; 3] = inputs.map(|p| embedding.reduce(p));
            Some(move |point: &[u64]| {
                let point = [&point[..main], &[1], &point[main..]].concat();
                let [f, g] = [&a, &b].map(|image| image.on_line(field, main, &point));
                let scale = scale.evaluate(field, &point);
                let common = || univariate::scale(field, &univariate::gcd(field, &f, &g), scale);
                Ok((f.len() > degree).then(common))
            })
        })?;
        Ok(Poly::from_coefficients(&parts, main))
    }
}

impl Poly {
    /// The polynomial in one more variable, put in at `position`, whose powers have the given
    /// coefficients, constant first. The list is not empty.
    pub fn from_coefficients(parts: &[Self], position: usize) -> Self {
        let terms = parts.iter().zip(0..).flat_map(|(part, power)| {
            let widened = move |e: &[u32]| [&e[..position], &[power], &e[position..]].concat();
            part.terms().map(move |(e, c)| (widened(e), c.clone()))
        });
        Self::from_terms(parts[0].variables() + 1, terms)
    }
}

/// The gcd of all coefficients.
pub(super) fn integer_gcd(a: &Poly, b: &Poly) -> UBig {
    let mut common = UBig::ZERO;
    // The second is often a short denominator, which makes every step cheap.
    for c in b.coefficients().iter().chain(a.coefficients()) {
        common = (&common).gcd(c);
        if common.is_one() {
            break;
        }
    }
    common
}

/// The least exponent of each of the `free` variables, and zero for the roots.
fn least_exponents(a: &Poly, free: usize) -> Vec<u32> {
    let least = |v: usize| a.monomials().iter().map(|e| e[v]).min().filter(|_| v < free);
    (0..a.variables()).map(|v| least(v).unwrap_or(0)).collect()
}

fn map_each(a: &Poly, f: impl Fn(usize, u32) -> u32) -> Poly {
    a.map_exponents(a.variables(), |old, new| (0..old.len()).for_each(|v| new[v] = f(v, old[v])))
}
