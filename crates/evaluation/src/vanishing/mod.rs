//! The checks that polynomials vanish on a parametrization.
//!
//! Substituting the map into a polynomial and clearing denominators gives a polynomial `N` in the
//! parameters and constants, whose coefficients are algebraic integers. The claim is that `N` is
//! zero. Polynomials are in the variables of an implicit equation, and each check returns `None`
//! when one of them certainly does not vanish.

mod bounds;
mod expansion;
mod grid;
mod integers;

use bounds::Bounds;
use implicitize_algebra::{Embedding, Field, IBig, Poly, RationalMap};
use implicitize_base::{Control, Error, Random, Result};
use integers::SmallClaim;
use rand::SeedableRng;
use rayon::prelude::*;
use sha2::{Digest, Sha256};
use std::ops::Range;

/// The least number of bits in the error bound.
const ERROR_BITS: f64 = 100.0;
/// The size of the random primes. It differs from that of the working primes, so they are fresh.
const BITS: u32 = 62;
/// The exponents and words of coefficients in one run of terms: about half a millisecond of checking.
const RUN_WORDS: usize = 1 << 17;
/// A round on this many terms takes half a millisecond, and the rounds run side by side.
const PARALLEL_TERMS: usize = 4000;
/// The most multiplications modulo a prime that a proof may take: some hours.
const MAX_PROOF_WORK: f64 = 1e14;
/// The cost of one term of an expansion, in those multiplications.
const TERM_COST: f64 = 1000.0;

/// What a check that passed has shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Evidence {
    /// A wrong claim passes with a chance of at most 2 to the minus this. A proof has none.
    pub error_bits: Option<u32>,
    /// The primes that were used.
    pub primes: u64,
    /// The points that were tested, over all primes.
    pub points: u64,
}

/// Decides the claim for certain: on a grid, or by expanding `N` if many parameters make that cheaper.
pub fn prove(map: &RationalMap, polys: &[Poly], control: &Control) -> Result<Option<Evidence>> {
    let grid = grid::Grid::new(map, polys);
    let (by_grid, by_expansion) = (grid.work(), TERM_COST * expansion::terms(map, polys));
    if by_grid.min(by_expansion) > MAX_PROOF_WORK {
        return Err(Error::limit(format!(
            "a proof needs {:.0e} operations, which is past the limit",
            by_grid.min(by_expansion)
        ))
        .with_help("the default certificate has an error bound of 2^-100"));
    }
    if by_grid < by_expansion { grid.test(control) } else { expansion::test(map, polys, control) }
}

/// A generator seeded by the input and the answer, so that no input is fitted to the points.
pub fn challenge<'a>(polys: impl Iterator<Item = &'a Poly>, radicands: &[IBig]) -> Random {
    let mut hash = Sha256::new();
    radicands.iter().for_each(|n| hash.update(format!("{n},")));
    for poly in polys {
        hash.update((poly.term_count() as u64).to_le_bytes());
        for digest in for_each_run(poly, |run| digest(poly, run)) {
            hash.update(digest);
        }
    }
    Random::from_seed(hash.finalize().into())
}

fn digest(poly: &Poly, run: Range<usize>) -> [u8; 32] {
    let mut bytes = Vec::with_capacity(run.len() * (4 * poly.variables() + 64));
    for i in run {
        let (sign, words) = poly.coefficients()[i].as_sign_words();
        bytes.extend(poly.monomials()[i].iter().flat_map(|e| e.to_le_bytes()));
        bytes.extend((2 * words.len() as u64 + u64::from(bool::from(sign))).to_le_bytes());
        bytes.extend(words.iter().flat_map(|word| word.to_le_bytes()));
    }
    Sha256::digest(bytes).into()
}

/// The results of `work` on consecutive runs of terms, which are shared among threads if there are
/// several. A large answer is so checked as a stream, with no copy of it.
fn for_each_run<T: Send>(poly: &Poly, work: impl Fn(Range<usize>) -> T + Sync) -> Vec<T> {
    let count = poly.term_count();
    let length = (RUN_WORDS / (poly.variables() + poly.height() / 64 + 1)).max(1);
    let run = |number: usize| work(number * length..count.min((number + 1) * length));
    match count.div_ceil(length) {
        runs @ ..=1 => (0..runs).map(run).collect(),
        runs => (0..runs).into_par_iter().map(run).collect(),
    }
}

/// The value of `poly` at `point`, modulo a prime.
fn value(poly: &Poly, field: Field, point: &[u64]) -> u64 {
    // A table serves the low powers. A sparse polynomial may have a few very high ones.
    let table = |(&x, degree): (&u64, u32)| match degree {
        0 => Vec::new(),
        _ => field.powers(x, (degree as usize).min(poly.term_count())),
    };
    let tables: Vec<Vec<u64>> = point.iter().zip(poly.monomials().degrees()).map(table).collect();
    let term = |i: usize| {
        let powers = poly.monomials()[i].iter().enumerate().filter(|&(_, &e)| e > 0);
        powers.fold(field.reduce_big(&poly.coefficients()[i]), |product, (v, &e)| {
            let power = tables[v].get(e as usize).copied();
            field.mul(product, power.unwrap_or_else(|| field.pow(point[v], e.into())))
        })
    };
    let add = |a, b| field.add(a, b);
    for_each_run(poly, |run| run.map(term).fold(0, add)).into_iter().fold(0, add)
}

/// Tests one random point modulo each of a few random primes (Schwartz and Zippel), or for a
/// small claim, one point in the integers.
///
/// It uses scalar arithmetic alone, so it shares no SIMD kernel with the work that it checks.
pub fn at_random_points(
    map: &RationalMap,
    polys: &[Poly],
    control: &Control,
) -> Result<Option<Evidence>> {
    control.check()?;
    let mut random = challenge(map.polynomials().chain(polys), &map.radicands);
    if let Some(claim) = SmallClaim::new(map, polys) {
        return Ok(claim.test(&mut random));
    }
    let bounds = Bounds::new(map, polys);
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
    let draw = |_| {
        let (embedding, reduced) = loop {
            let embedding = Embedding::random(BITS, &map.radicands, &mut random);
            if let Some(reduced) = map.modulo(&embedding) {
                break (embedding, reduced);
            }
        };
        let mut point = reduced.random_point(&mut random).1;
        point.extend(&embedding.roots[..map.real_radicands().len()]);
        (embedding.field, point)
    };
    let tests: Vec<_> = (0..rounds as u64).map(draw).collect();
    let passes = |(field, point): &(Field, Vec<u64>)| {
        polys.iter().all(|poly| value(poly, *field, point) == 0)
    };
    control.check()?;
    let is_large = polys.iter().map(Poly::term_count).sum::<usize>() >= PARALLEL_TERMS;
    let vanishes = if is_large { tests.par_iter().all(passes) } else { tests.iter().all(passes) };
    Ok(vanishes.then_some(Evidence {
        error_bits: Some((rounds * bits) as u32),
        primes: rounds as u64,
        points: rounds as u64,
    }))
}

#[cfg(test)]
mod tests {
    use super::*;
    use implicitize_algebra::Primes;
    use implicitize_syntax::{Symbols, parse_map};

    #[test]
    fn a_polynomial_that_vanishes_modulo_many_primes_is_refused() {
        let control = &Control::new();
        let text = "params: t; x = a*cos(t); y = sqrt(2)*a*sin(t) + 1/3";
        let map = &parse_map(text, &Symbols::default(), control).unwrap();
        let terms = [
            ([2, 0, 0, 0], 18),
            ([0, 2, 0, 0], 9),
            ([0, 1, 0, 0], -6),
            ([0, 0, 2, 0], -18),
            ([0; 4], 1),
        ];
        let right = Poly::from_terms(4, terms.map(|(e, c)| (e, c.into())));
        let primes = Primes::new(&map.radicands)
            .take(9)
            .chain(Primes::with_bits(BITS, &map.radicands).take(9));
        let product: IBig = primes.map(|embedding| IBig::from(embedding.field.modulus())).product();
        let wrong = &right + &Poly::term(&[0, 0, 0, 1], product);
        for (polys, expected) in [(&[right], true), (&[wrong], false)] {
            assert_eq!(at_random_points(map, polys, control).unwrap().is_some(), expected);
            assert_eq!(grid::Grid::new(map, polys).test(control).unwrap().is_some(), expected);
            assert_eq!(expansion::test(map, polys, control).unwrap().is_some(), expected);
        }
    }
}
