//! Polynomials and rational functions that are known only by their values modulo primes.
//!
//! A *source* takes an [`Embedding`] and gives a function from points to lists of values. Either
//! step gives `None` when it is unlucky. Results are guesses that are wrong with a chance near
//! `2^-40`, so the caller checks them. They come as polynomials in the variables of the points and
//! then the square roots, and only up to one common scalar. A source is therefore free to scale its
//! values differently for each embedding.

mod thiele;
mod zippel;

use crate::gcd::Ring;
use crate::{Embedding, Field, IBig, Lifter, Monomials, PRIME_BITS, Poly};
use crate::{MonomialOrder, conjugates};
use implicitize_base::{Error, Random, Result, option};
use std::sync::atomic::Ordering;
use zippel::Probe;

/// The values of a list of functions at one point, unless the point is unlucky.
pub type Values = Result<Option<Vec<u64>>>;

/// Bad luck is so rare that it does not strike this often in a row.
const ATTEMPTS: u64 = 4;

/// The polynomials in this many `variables` that `source` evaluates.
///
/// The cost follows the number of their terms, not the number of monomials of their degree.
pub fn polynomials<F: Fn(&[u64]) -> Values + Sync>(
    ring: Ring<'_>,
    variables: usize,
    source: impl Fn(&Embedding) -> Option<F>,
) -> Result<Vec<Poly>> {
    let boxed = |embedding: &Embedding| source(embedding).map(|f| Box::new(f) as Box<Function<'_>>);
    for attempt in 0..ATTEMPTS {
        let mut random = implicitize_base::random(ring.seed, attempt);
        if let Some(found) = lift(ring, variables, &boxed, &mut random)? {
            return Ok(found);
        }
    }
    Err(unlucky())
}

/// The numerators, over their least common denominator, of the functions that `source` evaluates.
///
/// Only the last `below` variables may occur in a denominator. The denominator is found first, from
/// its restrictions to lines through one point (Kaltofen and Trager 1990).
pub fn numerators<F: Fn(&[u64]) -> Values + Sync>(
    ring: Ring<'_>,
    variables: usize,
    below: usize,
    source: impl Fn(&Embedding) -> Option<F>,
) -> Result<Vec<Poly>> {
    if below == 0 {
        return polynomials(ring, variables, source);
    }
    let denominator = polynomials(ring, below, |embedding| {
        let (field, function) = (embedding.field, source(embedding)?);
        let base = point(field, variables, &mut random_for(field, &[]));
        Some(move |end: &[u64]| {
            Ok(thiele::denominator(field, &function, &base, end)?.map(|value| vec![value]))
        })
    })?;
    polynomials(ring, variables, |embedding| {
        let (field, function) = (embedding.field, source(embedding)?);
        let denominator = embedding.reduce(&denominator[0]);
        Some(move |point: &[u64]| {
            let scale = denominator.evaluate(field, &point[variables - below..]);
            Ok(function(point)?.map(|values| values.iter().map(|&v| field.mul(v, scale)).collect()))
        })
    })
}

/// A generator for the random choices that a source makes at `point`.
pub fn random_for(field: Field, point: &[u64]) -> Random {
    implicitize_base::random(
        field.modulus(),
        point.iter().fold(0, |hash, &x| hash.rotate_left(7) ^ x),
    )
}

/// A random point with no zero entry.
pub fn point(field: Field, length: usize, random: &mut Random) -> Vec<u64> {
    (0..length).map(|_| field.random(random)).collect()
}

/// The failure of a method whose random choices were special.
pub fn unlucky() -> Error {
    Error::no_answer("the random choices of the method were unlucky")
        .with_help(format!("another {} makes other choices", option("seed")))
}

type Function<'a> = dyn Fn(&[u64]) -> Values + Sync + 'a;
type Source<'a> = dyn Fn(&Embedding) -> Option<Box<Function<'a>>> + 'a;

/// Finds the supports modulo one prime, and the coefficients on them modulo as many as it takes.
fn lift(
    ring: Ring<'_>,
    variables: usize,
    source: &Source<'_>,
    random: &mut Random,
) -> Result<Option<Vec<Poly>>> {
    let task = ring.control.task("interpolation", None);
    let probe = |embedding: &Embedding| {
        let (field, control) = (embedding.field, ring.control);
        Some(Probe { function: source(embedding)?, field, variables, task: &task, control })
    };
    let mut embedding = Embedding::random(PRIME_BITS, ring.radicands, random);
    let Some(first) = probe(&embedding) else { return Ok(None) };
    let Some((supports, image)) = first.discover(random)? else { return Ok(None) };
    let roots = ring.radicands.len();
    let Some(pivot) = supports.iter().find_map(|s| s.ranking(MonomialOrder::Grevlex).pop()) else {
        return Ok(Some(vec![Poly::zero(variables + roots); supports.len()]));
    };
    let mut lifter = Lifter::new(image.len() << roots);
    let (mut images, mut guess) = (vec![image], None::<Vec<IBig>>);
    let (mut primes, mut next_try) = (0, 1);
    loop {
        let field = embedding.field;
        for signs in images.len() as u64..1 << roots {
            let Some(probe) = probe(&embedding.conjugate(signs)) else { return Ok(None) };
            let Some(image) = probe.coefficients(&supports, random)? else { return Ok(None) };
            images.push(image);
        }
        for image in &mut images {
            let inverse = field.inv(image[pivot]);
            crate::vector::scale(field, image, inverse);
        }
        let image = conjugates::coordinates(&embedding, std::mem::take(&mut images));
        if let Some(guess) = guess.take().filter(|guess| agrees(field, guess, &image, pivot)) {
            ring.primes.inspect(|count| _ = count.fetch_add(primes + 1, Ordering::Relaxed));
            return Ok(Some(split(&supports, roots, &guess)));
        }
        lifter.push(field, &image);
        primes += 1;
        if primes == next_try {
            // Reconstruction is quadratic in the primes, so the tries thin out.
            next_try += 1 + primes / 8;
            guess = lifter.reconstruct();
        }
        embedding = Embedding::random(PRIME_BITS, ring.radicands, random);
    }
}

/// Whether `guess`, divided by its entry at `pivot`, has the given image.
fn agrees(field: Field, guess: &[IBig], image: &[u64], pivot: usize) -> bool {
    let scale = field.reduce_big(&guess[pivot]);
    guess.iter().zip(image).all(|(c, &value)| field.reduce_big(c) == field.mul(scale, value))
}

/// The polynomials whose coefficients follow one another within each product of roots.
fn split(supports: &[Monomials], roots: usize, coefficients: &[IBig]) -> Vec<Poly> {
    let mut start = 0;
    let next = |support: &Monomials| {
        let parts = coefficients.chunks(coefficients.len() >> roots);
        let own = parts.flat_map(|part| &part[start..][..support.len()]).cloned().collect();
        start += support.len();
        conjugates::polynomial(support, roots, own)
    };
    supports.iter().map(next).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use implicitize_base::Control;

    fn poly(terms: &[([u32; 4], i64)]) -> Poly {
        Poly::from_terms(4, terms.iter().map(|&(e, c)| (e, IBig::from(c).pow(9))))
    }

    #[test]
    fn a_planted_quotient_comes_back_in_lowest_terms() {
        let (control, radicands) = (Control::new(), [IBig::from(2)]);
        let ring = Ring::new(&radicands, &control);
        let top = poly(&[([900, 2, 0, 0], 1), ([1, 0, 7, 1], -12345), ([0, 3, 1, 0], 77)]);
        let bottom = poly(&[([0, 2, 1, 0], 5), ([0, 0, 3, 1], 1), ([0, 0, 0, 0], -3)]);
        let found = numerators(ring, 3, 2, |embedding| {
            let (field, [f, g]) = (embedding.field, [&top, &bottom].map(|p| embedding.reduce(p)));
            Some(move |x: &[u64]| {
                Ok(Some(vec![
                    field.mul(f.evaluate(field, x), field.inv(g.evaluate(field, x))),
                    0,
                    1,
                ]))
            })
        });
        assert_eq!(found, Ok(vec![top, Poly::zero(4), bottom]));
    }
}
