//! The dimension of a map's image, and maps with some inputs fixed.

use crate::{Embedding, Fraction, IBig, Poly, RationalMap};
use implicitize_base::Random;
use rand::Rng;

impl RationalMap {
    /// The largest set of independent parameters that a few random primes show.
    ///
    /// One prime never overstates the rank. It understates it with a chance near 2^-50, so three
    /// agree on too low a rank less often than a certificate errs.
    pub fn independent_parameters(&self, random: &mut Random) -> Vec<usize> {
        // A fraction whose two parts differ in degree is not constant.
        let moves = |f: &Fraction| {
            !f.numerator.is_zero() && f.numerator.degree_in(0) != f.denominator.degree_in(0)
        };
        if self.parameters.len() == 1 && self.fractions.iter().any(moves) {
            return vec![0];
        }
        let mut best = Vec::new();
        let mut trials = 0;
        while trials < 3 && best.len() < self.parameters.len().min(self.coordinates.len()) {
            if let Some(reduced) = self.modulo(&Embedding::random(62, &self.radicands, random)) {
                best = std::cmp::max_by_key(best, reduced.independent_parameters(random), Vec::len);
                trials += 1;
            }
        }
        best
    }

    /// A map with the same image in only the `independent` parameters, and the small integers that
    /// the other parameters were set to.
    pub fn keep_parameters(
        &self,
        independent: &[usize],
        random: &mut Random,
    ) -> (Self, Vec<(usize, IBig)>) {
        if independent.len() == self.parameters.len() {
            return (self.clone(), Vec::new());
        }
        let mut range = 1i64;
        loop {
            let redundant = (0..self.parameters.len()).filter(|v| !independent.contains(v));
            let values: Vec<_> =
                redundant.map(|v| (v, random.random_range(1..=range).into())).collect();
            match self.with_values(&values) {
                Some(map) if map.independent_parameters(random).len() == independent.len() => {
                    return (map, values);
                }
                _ => range = range.saturating_mul(3),
            }
        }
    }

    /// The map with the listed parameters and constants replaced by integers, unless a denominator
    /// vanishes. Constants are numbered after the parameters.
    pub fn with_values(&self, values: &[(usize, IBig)]) -> Option<Self> {
        let kept: Vec<usize> =
            (0..self.ring_size()).filter(|v| values.iter().all(|(w, _)| v != w)).collect();
        let set = |poly: &Poly| {
            let value = |(e, c): (&[u32], &IBig)| {
                values.iter().fold(c.clone(), |c, (v, x)| c * x.pow(e[*v] as usize))
            };
            Poly::merging(
                &poly.monomials().project(&kept),
                poly.terms().map(value).collect(),
                |a, b| a + b,
            )
        };
        let fraction = |f: &Fraction| {
            let denominator =
                Some(set(&f.denominator)).filter(|denominator| !denominator.is_zero())?;
            Some(Fraction { numerator: set(&f.numerator), denominator })
        };
        let constant =
            |&v: &usize| self.constants.get(v.checked_sub(self.parameters.len())?).cloned();
        Some(Self {
            coordinates: self.coordinates.clone(),
            parameters: kept.iter().filter_map(|&v| self.parameters.get(v).cloned()).collect(),
            constants: kept.iter().filter_map(constant).collect(),
            radicands: self.radicands.clone(),
            fractions: self.fractions.iter().map(fraction).collect::<Option<_>>()?,
        })
    }
}
