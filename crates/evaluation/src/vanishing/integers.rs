//! The test of a small claim at one random point with integer coordinates.
//!
//! For a plane cubic, finding two random primes takes ten times as long as this whole test.

use super::Evidence;
use implicitize_algebra::{Fraction, IBig, Poly, RationalMap};
use implicitize_base::Random;
use rand::Rng;

/// The most terms times degree of `N` for this test. Its numbers grow with that degree, so a larger
/// claim is quicker modulo primes.
const MOST_WORK: u64 = 400;

/// The most bits in a coefficient, for the same reason.
const MOST_BITS: usize = 1000;

/// One polynomial on a map with no constants and no square roots.
pub(super) struct SmallClaim<'a> {
    map: &'a RationalMap,
    poly: &'a Poly,
    /// The degree of `poly` in each coordinate. That power of its denominator is cleared.
    powers: Vec<u32>,
    /// A bound on the total degree of `N`.
    degree: u64,
}

impl<'a> SmallClaim<'a> {
    /// The claim that `polys` vanish on `map`, if it is small.
    pub fn new(map: &'a RationalMap, polys: &'a [Poly]) -> Option<Self> {
        let [poly] = polys else { return None };
        if map.ring_size() != map.parameters.len() || poly.term_count() as u64 > MOST_WORK {
            return None;
        }
        let powers = poly.monomials().degrees();
        let cleared = |(fraction, &power): (&Fraction, &u32)| {
            let degree = fraction.numerator.degree().max(fraction.denominator.degree());
            degree.max(1).saturating_mul(power.into())
        };
        let degree = map.fractions.iter().zip(&powers).map(cleared).fold(1, u64::saturating_add);
        let is_light = |part: &Poly| part.degree() <= degree && part.height() <= MOST_BITS;
        let is_small = degree.saturating_mul(poly.term_count() as u64) <= MOST_WORK
            && map.polynomials().chain([poly]).all(is_light);
        is_small.then_some(Self { map, poly, powers, degree })
    }

    /// Evaluates `N` exactly. If it is not zero, it vanishes at no more than `degree` in 2^128 of
    /// the points (Schwartz and Zippel).
    pub fn test(&self, random: &mut Random) -> Option<Evidence> {
        let point: Vec<IBig> =
            self.map.parameters.iter().map(|_| random.random::<u128>().into()).collect();
        let of_parameters = |v: usize| {
            let degree = self.map.polynomials().map(|part| part.degree_in(v)).max().unwrap_or(0);
            powers(&point[v], degree)
        };
        let of_parameters: Vec<_> = (0..point.len()).map(of_parameters).collect();
        let of_coordinate = |(fraction, &power): (&Fraction, &u32)| {
            let above = powers(&sum(&fraction.numerator, &of_parameters), power);
            let below = powers(&sum(&fraction.denominator, &of_parameters), power);
            above.iter().zip(below.iter().rev()).map(|(a, b)| a * b).collect()
        };
        let of_coordinates: Vec<Vec<IBig>> =
            self.map.fractions.iter().zip(&self.powers).map(of_coordinate).collect();
        let error_bits = u128::BITS - self.degree.next_power_of_two().ilog2();
        let evidence = Evidence { error_bits: Some(error_bits), primes: 0, points: 1 };
        sum(self.poly, &of_coordinates).is_zero().then_some(evidence)
    }
}

/// `1, x, ..., x^degree`.
fn powers(x: &IBig, degree: u32) -> Vec<IBig> {
    let mut powers = Vec::with_capacity(degree as usize + 1);
    powers.push(IBig::ONE);
    for k in 0..degree as usize {
        powers.push(&powers[k] * x);
    }
    powers
}

/// The sum of the terms of `poly`, with `tables[v][e]` in the place of variable `v` to the power `e`.
fn sum(poly: &Poly, tables: &[Vec<IBig>]) -> IBig {
    let term = |(exponents, c): (&[u32], &IBig)| {
        let factors = tables.iter().zip(exponents).map(|(table, &e)| &table[e as usize]);
        factors.fold(c.clone(), |product, factor| product * factor)
    };
    poly.terms().map(term).sum()
}

#[cfg(test)]
mod tests {
    use super::*;
    use implicitize_base::{Control, random};
    use implicitize_syntax::{Symbols, parse_map};

    #[test]
    fn the_folium_passes_and_none_of_its_neighbours_does() {
        let text = "x = 3t/(1 + t^3); y = 3t^2/(1 + t^3)";
        let map = &parse_map(text, &Symbols::default(), &Control::new()).unwrap();
        let folium = [([3, 0], 1), ([0, 3], 1), ([1, 1], -3)];
        let folium = Poly::from_terms(2, folium.map(|(e, c)| (e, c.into())));
        let test = |poly: Poly| SmallClaim::new(map, &[poly]).unwrap().test(&mut random(1, 0));
        assert!(test(folium.clone()).unwrap().error_bits.unwrap() >= 100);
        for exponents in [[0, 0], [1, 0], [1, 1], [0, 3], [2, 2]] {
            assert_eq!(test(&folium + &Poly::term(&exponents, 1)), None);
        }
    }
}
