//! The equation of a hypersurface over a prime field, by the routes that serve the rationals.
//!
//! Those routes assume a large and general prime. So here they only propose a polynomial. It is the
//! equation if it vanishes on the image and is irreducible, and both are checked.

use super::coefficients::PrimeField;
use crate::implicit::Request;
use implicitize_algebra::univariate::{interpolate, mul, sub_scaled, trimmed};
use implicitize_algebra::{
    FactorDegrees, Field, Fraction, ModPoly, Poly, RationalMap, total_degree,
};
use implicitize_base::{Control, ErrorKind, Random, Result};
use implicitize_interpolation::{Settings, Work};
use implicitize_support::Predictor;
use rand::Rng;

/// From this size on, the routes run modulo the prime itself. They draw up to some thousands of distinct
/// values, and fail now and then with a chance of the degree over the prime.
const LARGE_PRIME: u64 = 1 << 14;
/// Modulo a smaller prime, coefficients of up to this many bits are first tried as they are, since their
/// residues may hide the structure that keeps an equation small.
const SHORT_BITS: usize = 32;
/// Up to this size a field has too few lines for a proof of irreducibility.
const TINY_PRIME: u64 = 7;
/// The general lines or conics that may be factored. About five prove an irreducible polynomial so.
const MAX_GENERAL_CURVES: usize = 30;
/// The curves that may be drawn. In a tiny field most are special.
const MAX_CURVES: usize = 200;

/// The first irreducible polynomial that `accept` takes among those proposed for the hypersurface
/// `map`, whose parameters are independent over the `field`.
pub fn equation<T>(
    map: &RationalMap,
    field: PrimeField,
    request: Request<'_>,
    random: &mut Random,
    mut accept: impl FnMut(&ModPoly, &Work) -> Result<Option<T>>,
) -> Result<Option<T>> {
    let Request { seed, control, .. } = request;
    let settings = Settings { predictor: Predictor::Auto, seed, control };
    let reduce = |f: &Fraction| Fraction {
        numerator: field.reduce(&f.numerator),
        denominator: field.reduce(&f.denominator),
    };
    let reduced =
        RationalMap { fractions: map.fractions.iter().map(reduce).collect(), ..map.clone() };
    let terms = |map: &RationalMap| map.polynomials().map(Poly::term_count).sum::<usize>();
    let degree = map.polynomials().map(Poly::degree).max().unwrap_or(0);
    let is_large = field.0.modulus() >= LARGE_PRIME.max(degree.saturating_mul(degree));
    let keeps_integers = if is_large {
        terms(map) == terms(&reduced)
    } else {
        map.polynomials().all(|poly| poly.height() <= SHORT_BITS)
    };
    let mut maps: Vec<&RationalMap> = keeps_integers.then_some(map).into_iter().collect();
    maps.extend((!keeps_integers || !is_large && reduced != *map).then_some(&reduced));

    // The outer `None` asks for another candidate from the same route.
    let mut check = |candidate: Poly, work: &Work| {
        let image = candidate.primitive().modulo(field.0);
        let inverse = field.0.inv(image.coefficients().first().copied().unwrap_or(0));
        let monic = image.map(|&c| field.0.mul(c, inverse));
        let Some(accepted) = accept(&monic, work)? else { return Ok(None) };
        Ok(Some(is_irreducible(field.0, &monic, random, control)?.then_some(accepted)))
    };
    for map in maps {
        let direct = is_large.then(|| settings.equation_modulo(map, field.0, &mut check));
        let found = match direct.unwrap_or(Ok(None)) {
            // The equation over the rationals reduces to a multiple of the one that is sought.
            Ok(None) => implicitize_interpolation::equation(map, settings, &mut check),
            direct => direct.map(Option::flatten),
        };
        match found {
            Ok(None) => {}
            Err(error) if matches!(error.kind(), ErrorKind::Limit | ErrorKind::NoAnswer) => {
                control.check()?;
            }
            found => return found,
        }
    }
    Ok(None)
}

/// Whether random lines or conics prove `poly` irreducible.
fn is_irreducible(
    field: Field,
    poly: &ModPoly,
    random: &mut Random,
    control: &Control,
) -> Result<bool> {
    /// Factoring on a line takes the cube of the degree, which past this is more than ten seconds.
    const MAX_DEGREE: u64 = 3000;
    if !(2..=MAX_DEGREE).contains(&poly.degree()) {
        return Ok(poly.degree() == 1);
    }
    let degree = poly.degree() as usize;
    let draw = |random: &mut Random| random.random_range(0..field.modulus());
    if field.modulus() > TINY_PRIME.max(poly.degree()) {
        return excludes_factors(field, degree, || {
            let line: Vec<_> =
                (0..poly.variables()).map(|_| [draw(random), draw(random)]).collect();
            on_line(field, poly, &line, control)
        });
    }
    // A tiny field has few lines. A factor shows on a conic too, with twice its degree.
    excludes_factors(field, 2 * degree, || {
        let conic: Vec<_> =
            (0..=poly.variables()).map(|_| [(); 3].map(|()| draw(random))).collect();
        on_conic(field, poly, &conic, control)
    })
}

/// Whether some of the restrictions of this `degree` that `next` draws leave no degree for a factor.
fn excludes_factors(
    field: Field,
    degree: usize,
    mut next: impl FnMut() -> Result<Vec<u64>>,
) -> Result<bool> {
    let mut factors = FactorDegrees::new(degree);
    let mut used = 0;
    for _ in 0..MAX_CURVES {
        if factors.is_irreducible() || used == MAX_GENERAL_CURVES {
            break;
        }
        used += usize::from(factors.restrict(field, &next()?));
    }
    Ok(factors.is_irreducible())
}

/// The coefficients in `s` of `poly` where each variable is `a + b s`, for its entry `[a, b]` of `line`.
fn on_line(field: Field, poly: &ModPoly, line: &[[u64; 2]], control: &Control) -> Result<Vec<u64>> {
    let nodes: Vec<u64> = (0..=poly.degree()).collect();
    let value = |&s: &u64| {
        let point: Vec<u64> = line.iter().map(|&[a, b]| field.mul_add(b, s, a)).collect();
        control.check().map(|()| poly.evaluate(field, &point))
    };
    let values: Vec<u64> = nodes.iter().map(value).collect::<Result<_>>()?;
    Ok(interpolate(field, &nodes, &values))
}

/// The homogenized `poly` with a quadratic in `s` for each variable. The last entry of `conic` is for
/// the new one. There are too few nodes to interpolate on, so the terms are multiplied out.
fn on_conic(
    field: Field,
    poly: &ModPoly,
    conic: &[[u64; 3]],
    control: &Control,
) -> Result<Vec<u64>> {
    let degree = poly.degree() as usize;
    let powers = |entry: &[u64; 3]| {
        let entry = trimmed(entry.to_vec());
        let next = |power: &Vec<u64>| Some(mul(field, power, &entry));
        std::iter::successors(Some(vec![1]), next).take(degree + 1).collect::<Vec<_>>()
    };
    let powers: Vec<_> = conic.iter().map(powers).collect();
    let mut sum = Vec::new();
    for (exponents, &c) in poly.terms() {
        control.check()?;
        let padding = powers[exponents.len()][degree - total_degree(exponents) as usize].clone();
        let factors = powers.iter().zip(exponents).filter(|(_, e)| **e > 0);
        let product = factors.fold(padding, |f, (table, &e)| mul(field, &f, &table[e as usize]));
        sum = sub_scaled(field, &sum, field.neg(c), &product);
    }
    Ok(sum)
}
