//! The check that a polynomial vanishes on a parametrization.
//!
//! Substituting the map into the polynomial and clearing denominators gives a polynomial `N` in the
//! parameters and constants, whose coefficients are algebraic integers. Its degree and height have
//! simple bounds, and the claim is that `N` is zero.

use crate::{Control, Error, Result};
use implicitize_algebra::{Embedding, IBig, Poly, Primes, Random, RationalMap, total_degree};
use rand::SeedableRng;
use rayon::prelude::*;
use serde::Serialize;
use sha2::{Digest, Sha256};

implicitize_algebra::named_enum! {
    /// How sure the certificate is.
    #[derive(Default)]
    pub enum Certify "certificate" {
        /// Random points modulo random primes, with an error bound of 2^-100 or less.
        #[default]
        Probable = "probable",
        /// A grid of points modulo so many primes that no error is possible.
        Proof = "proof",
    }
}

/// The evidence that an answer is right.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Certificate {
    strength: Strength,
    primes: u64,
    points: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Strength {
    Proof,
    /// A wrong answer passes with a chance of at most 2 to the minus this.
    Probable(u32),
    /// A computation modulo fresh primes gave the same answer.
    Agreement,
}

impl Certificate {
    /// Whether the check was deterministic.
    pub fn is_proof(&self) -> bool {
        self.strength == Strength::Proof
    }

    /// A bound on the chance that a wrong answer passes the check. It is zero for a proof.
    ///
    /// The default check of a Groebner basis, which repeats the work modulo fresh primes, has none.
    pub fn error_bound(&self) -> Option<f64> {
        match self.strength {
            Strength::Proof => Some(0.0),
            Strength::Probable(bits) => Some(0.5f64.powi(bits as i32)),
            Strength::Agreement => None,
        }
    }

    /// The certificate of an identity that was checked in exact integer arithmetic.
    pub(crate) const EXACT: Self = Self { strength: Strength::Proof, primes: 0, points: 0 };

    /// The certificate of random tests that a wrong answer passes once in `2^error_bits`.
    pub(crate) const fn probable(error_bits: u32, primes: u64, points: u64) -> Self {
        Self { strength: Strength::Probable(error_bits), primes, points }
    }

    /// The certificate of an answer that was computed anew modulo so many fresh primes.
    pub(crate) const fn agreement(primes: u64) -> Self {
        Self { strength: Strength::Agreement, primes, points: 0 }
    }

    pub(crate) fn json(&self) -> impl Serialize + use<> {
        let kind = match self.strength {
            Strength::Proof => "proof",
            Strength::Probable(_) => "probable",
            Strength::Agreement => "agreement",
        };
        serde_json::json!({
            "kind": kind,
            "error_bound": self.error_bound(),
            "primes": self.primes,
            "points": self.points,
        })
    }
}

/// The least number of bits in the error bound.
const ERROR_BITS: f64 = 100.0;
/// The size of the primes. It differs from that of the working primes, so these are always fresh.
const BITS: u32 = 62;
/// The most multiplications that a proof may take: some hours.
const MAX_PROOF_WORK: f64 = 1e13;

/// Certifies that every one of `polys`, in the variables of an implicit equation, vanishes on `map`.
///
/// `None` means that one of them certainly does not.
pub(crate) fn certify(
    map: &RationalMap,
    polys: &[Poly],
    kind: Certify,
    control: &Control,
) -> Result<Option<Certificate>> {
    if polys.iter().any(Poly::is_zero) {
        return Ok(None);
    }
    let bounds = Bounds::new(map, polys);
    match (at_random_points(map, polys, &bounds, control)?, kind) {
        (Some(_), Certify::Proof) => on_grid(map, polys, &bounds, control),
        (outcome, _) => Ok(outcome),
    }
}

/// Bounds that hold for the numerator `N` of each polynomial.
struct Bounds {
    /// The degree in each parameter and constant.
    degrees: Vec<f64>,
    /// The base-2 logarithm of the size of any coefficient, under any choice of signs for the roots.
    height: f64,
}

impl Bounds {
    fn new(map: &RationalMap, polys: &[Poly]) -> Self {
        let inputs = map.parameters.len() + map.constants.len();
        let root_bits = |n: &IBig| Poly::constant(0, n.clone()).height() as f64 / 2.0;
        let roots: f64 = map.radicands.iter().map(root_bits).sum();
        // The sum of the sizes of the coefficients, which is submultiplicative.
        let norm = |p: &Poly| p.height() as f64 + (p.term_count().max(1) as f64).log2() + roots;
        let mut bounds = Self { degrees: vec![0.0; inputs], height: 0.0 };
        let groups = by_denominator(map);
        for poly in polys {
            let (mut degrees, mut height) = (vec![0.0; inputs], norm(poly));
            for (c, degree) in degrees[map.parameters.len()..].iter_mut().enumerate() {
                *degree = poly.degree_in(map.coordinates.len() + c).into();
            }
            for group in &groups {
                let power =
                    poly.monomials().project(group).iter().map(total_degree).max().unwrap_or(0)
                        as f64;
                let denominator = &map.fractions[group[0]].denominator;
                let factors =
                    group.iter().map(|&i| &map.fractions[i].numerator).chain([denominator]);
                height += power * factors.clone().map(norm).fold(0.0, f64::max);
                for (v, degree) in degrees.iter_mut().enumerate() {
                    *degree += power
                        * f64::from(factors.clone().map(|p| p.degree_in(v)).max().unwrap_or(0));
                }
            }
            bounds.height = bounds.height.max(height);
            bounds
                .degrees
                .iter_mut()
                .zip(degrees)
                .for_each(|(bound, degree)| *bound = bound.max(degree));
        }
        bounds
    }
}

/// The coordinates, grouped by equal denominators. One power of it clears a whole group.
fn by_denominator(map: &RationalMap) -> Vec<Vec<usize>> {
    let mut groups: Vec<Vec<usize>> = Vec::new();
    for (i, fraction) in map.fractions.iter().enumerate() {
        match groups
            .iter_mut()
            .find(|group| map.fractions[group[0]].denominator == fraction.denominator)
        {
            Some(group) => group.push(i),
            None => groups.push(vec![i]),
        }
    }
    groups
}

/// The values of an equation's variables: `outputs` of the map, then the real roots.
fn with_roots(map: &RationalMap, embedding: &Embedding, mut outputs: Vec<u64>) -> Vec<u64> {
    outputs.extend(&embedding.roots[..map.real_radicands().len()]);
    outputs
}

/// A generator seeded by the input and the answer, so that no input is fitted to the points.
pub(crate) fn challenge<'a>(polys: impl Iterator<Item = &'a Poly>, radicands: &[IBig]) -> Random {
    let mut hash = Sha256::new();
    radicands.iter().for_each(|n| hash.update(format!("{n},")));
    let mut bytes = Vec::new();
    for poly in polys {
        bytes.clear();
        bytes.extend((poly.term_count() as u64).to_le_bytes());
        for (exponents, coefficient) in poly.terms() {
            let (sign, words) = coefficient.as_sign_words();
            exponents.iter().for_each(|e| bytes.extend(e.to_le_bytes()));
            bytes.extend((2 * words.len() as u64 + u64::from(bool::from(sign))).to_le_bytes());
            words.iter().for_each(|word| bytes.extend(word.to_le_bytes()));
        }
        hash.update(&bytes);
    }
    Random::from_seed(hash.finalize().into())
}

/// Tests one random point modulo each of a few random primes (Schwartz and Zippel).
fn at_random_points(
    map: &RationalMap,
    polys: &[Poly],
    bounds: &Bounds,
    control: &Control,
) -> Result<Option<Certificate>> {
    // A nonzero N survives a round if the prime divides the norm of one chosen coefficient, or if
    // the point is a root. There are over 2^55 primes of this size, of which the square roots
    // leave one in `conjugates`. Both counts are doubled to cover the poles that are redrawn.
    let conjugates = 2f64.powi(map.radicands.len() as i32);
    let bad_primes = conjugates * bounds.height / f64::from(BITS - 1);
    let degree: f64 = bounds.degrees.iter().sum();
    let survival =
        2.0 * (bad_primes * conjugates / 2f64.powi(55) + degree / 2f64.powi(BITS as i32 - 1));
    let bits = -survival.log2().max(-60.0);
    if bits < 1.0 {
        return Err(Error::limit("the degree is too high for the answer to be certified"));
    }
    let rounds = (ERROR_BITS / bits).ceil();
    let mut random = challenge(map.polynomials().chain(polys), &map.radicands);
    for _ in 0..rounds as u64 {
        control.check()?;
        let (embedding, reduced) = loop {
            let embedding = Embedding::random(BITS, &map.radicands, &mut random);
            if let Some(reduced) = map.modulo(&embedding) {
                break (embedding, reduced);
            }
        };
        let (field, point) =
            (embedding.field, with_roots(map, &embedding, reduced.random_point(&mut random).1));
        if polys.iter().any(|poly| poly.modulo(field).evaluate(field, &point) != 0) {
            return Ok(None);
        }
    }
    Ok(Some(Certificate::probable((rounds * bits) as u32, rounds as u64, rounds as u64)))
}

/// Tests a grid that is larger than the degree, modulo primes whose product passes the height.
///
/// Each prime is used with every choice of signs for the roots, so it divides each coefficient of
/// `N` as an algebraic integer. One that is smaller than its divisor in every embedding is zero.
fn on_grid(
    map: &RationalMap,
    polys: &[Poly],
    bounds: &Bounds,
    control: &Control,
) -> Result<Option<Certificate>> {
    let primes = (bounds.height / f64::from(BITS - 1)).floor() + 1.0;
    let conjugates = 1u64 << map.radicands.len();
    let grid: f64 = bounds.degrees.iter().map(|degree| degree + 1.0).product();
    let points = grid * primes * conjugates as f64;
    let terms: usize = polys.iter().chain(map.polynomials()).map(Poly::term_count).sum();
    if points * terms as f64 > MAX_PROOF_WORK {
        return Err(Error::limit(format!(
            "a proof needs {points:.1e} points, which is past the limit"
        ))
        .with_help("the default certificate has an error bound of 2^-100"));
    }
    let sides: Vec<u64> = bounds.degrees.iter().map(|&degree| degree as u64 + 1).collect();
    let task = control.task("proof", Some(points as u64));
    let mut proved = 0;
    for (embedding, stream) in Primes::with_bits(BITS, &map.radicands).zip(0..) {
        if proved == primes as u64 {
            break;
        }
        let mut outcome = Grid::Vanishes;
        for signs in 0..conjugates {
            if outcome == Grid::Vanishes {
                outcome =
                    Grid::test(map, polys, &embedding.conjugate(signs), &sides, stream, &task)?;
            }
        }
        match outcome {
            Grid::Vanishes => proved += 1,
            Grid::HitsPole => {}
            Grid::Nonzero => return Ok(None),
        }
    }
    Ok(Some(Certificate { strength: Strength::Proof, primes: proved, points: points as u64 }))
}

/// The outcome of one grid, from best to worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Grid {
    Vanishes,
    HitsPole,
    Nonzero,
}

impl Grid {
    /// Points for one thread between two checks for cancellation.
    const BATCH: u64 = 256;

    fn test(
        map: &RationalMap,
        polys: &[Poly],
        embedding: &Embedding,
        sides: &[u64],
        stream: u64,
        task: &implicitize_algebra::Task<'_>,
    ) -> Result<Self> {
        let field = embedding.field;
        let Some(reduced) = map.modulo(embedding) else { return Ok(Self::HitsPole) };
        let polys: Vec<_> = polys.iter().map(|poly| poly.modulo(field)).collect();
        let corner = reduced.random_point(&mut implicitize_algebra::random(0, stream)).0;
        let at = |mut index: u64| {
            let mut input = corner.clone();
            for (x, side) in input.iter_mut().zip(sides) {
                (*x, index) = (field.add(*x, index % side), index / side);
            }
            let Some(outputs) = reduced.evaluate(&input) else { return Self::HitsPole };
            let point = with_roots(map, embedding, outputs);
            if polys.iter().all(|poly| poly.evaluate(field, &point) == 0) {
                Self::Vanishes
            } else {
                Self::Nonzero
            }
        };
        let size: u64 = sides.iter().product();
        let batch = |b: u64| {
            let indices = b * Self::BATCH..size.min((b + 1) * Self::BATCH);
            task.advance(indices.end - indices.start)?;
            Ok(indices.map(at).fold(Self::Vanishes, Self::max))
        };
        (0..size.div_ceil(Self::BATCH))
            .into_par_iter()
            .map(batch)
            .try_reduce(|| Self::Vanishes, |a, b| Ok(a.max(b)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Parametrization;

    #[test]
    fn a_polynomial_that_vanishes_modulo_many_primes_is_refused() {
        let circle = "x = cos(t); y = sin(t)".parse::<Parametrization>().unwrap().map;
        let with_constant = |c: IBig| Poly::from_terms(2, [([2, 0], IBig::ONE), ([0, 2], IBig::ONE), ([0, 0], c)]);
        let primes = Primes::with_bits(BITS, &circle.radicands).take(9);
        let product: IBig = primes.map(|embedding| IBig::from(embedding.field.modulus())).product();
        let (right, wrong) = ([with_constant(IBig::NEG_ONE)], [with_constant(product - 1)]);
        for test in [at_random_points, on_grid] {
            let passes = |polys| test(&circle, polys, &Bounds::new(&circle, polys), &Control::new()).unwrap().is_some();
            assert!(passes(&right) && !passes(&wrong));
        }
    }
}
