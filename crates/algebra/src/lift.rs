//! From images modulo primes back to the rationals.

use crate::denominator::Lattice;
use crate::reconstruction::rational_reconstruction;
use crate::remainders::ProductTree;
use crate::{Field, IBig, UBig, vector};
use dashu_base::{BitTest, UnsignedAbs};
use rand::RngCore;
use rayon::prelude::*;

/// Bits by which a fraction must fall short of the modulus to be believed.
const SLACK: usize = 16;
/// An entry is believed to be an integer if it is under this fraction of the modulus.
const SMALL: f64 = 1.0 / 4096.0;
/// The numbers of random sums to choose from. Beyond ten, double precision cannot reduce the lattice.
const PROBES: std::ops::RangeInclusive<usize> = 3..=10;
/// A vector with fewer entries has too few independent sums, and is lifted by one fraction.
const SHORT: usize = 32;
/// One prime costs the lattice this many multiplications, times its dimension to this power: 0.35 ms
/// at dimension 11, in a profile of a bicubic patch of doubles.
const LATTICE_COST: f64 = 1300.0;
const LATTICE_EXPONENT: f64 = 3.3;
/// Word multiplications from which the final remaindering is worth sharing among threads.
const PARALLEL_WORK: usize = 1 << 19;
/// The fixed work of lifting one entry, which is mostly its allocations.
const ENTRY_WORK: usize = 100;

/// Collects the images of one rational vector modulo distinct primes.
///
/// Only a few random sums of the entries are followed from prime to prime. They reveal the common
/// denominator, and then the whole vector is lifted once.
#[derive(Clone, Debug)]
pub struct Lifter {
    length: usize,
    /// The number of random sums.
    probes: usize,
    images: Vec<(Field, Vec<u64>)>,
    /// How many images `modulus`, `probe` and `lattice` have taken in.
    absorbed: usize,
    modulus: UBig,
    /// The first of the random sums, modulo `modulus`.
    probe: UBig,
    lattice: Option<Lattice>,
    /// The number of images at which the probe is next tried as a single fraction.
    next_attempt: usize,
}

impl Lifter {
    /// A lifter for vectors of `length` entries, whose images cost about the cube of that.
    pub fn new(length: usize) -> Self {
        Self::with_cost(length, (length as f64).powi(3))
    }

    /// A lifter for vectors of `length` entries, whose images each take `cost` multiplications.
    ///
    /// With `k` random sums, the primes need `1 + 1/k` times the bits of the answer. More sums save
    /// primes, and make the lattice dearer for each.
    pub fn with_cost(length: usize, cost: f64) -> Self {
        let total = |probes: usize| {
            let lattice = LATTICE_COST * (probes as f64 + 1.0).powf(LATTICE_EXPONENT);
            (1.0 + 1.0 / probes as f64) * (cost + lattice)
        };
        let best = PROBES.min_by(|&a, &b| total(a).total_cmp(&total(b)));
        let probes = best.filter(|_| length >= SHORT).unwrap_or(1);
        let lattice = (probes > 1).then(|| Lattice::new(probes + 1));
        let (modulus, probe) = (UBig::ONE, UBig::ZERO);
        Self {
            length,
            probes,
            images: Vec::new(),
            absorbed: 0,
            modulus,
            probe,
            lattice,
            next_attempt: 0,
        }
    }

    /// Adds the image modulo one more prime. All images are scaled alike, say with one entry 1.
    pub fn push(&mut self, field: Field, image: &[u64]) {
        assert_eq!(image.len(), self.length);
        self.images.push((field, image.to_vec()));
    }

    /// The vector times its common denominator, once the primes seem to be enough.
    ///
    /// It is a guess that agrees with every image. The caller certifies it.
    pub fn reconstruct(&mut self) -> Option<Vec<IBig>> {
        while self.absorbed < self.images.len() {
            self.absorb();
        }
        let from_lattice = self.lattice.as_ref().and_then(Lattice::denominator);
        from_lattice.and_then(|denominator| self.numerators(denominator)).or_else(|| {
            // A single fraction is quicker when the denominator is far smaller than the numerators.
            // Its cost is quadratic, so the attempts thin out.
            if self.absorbed < self.next_attempt {
                return None;
            }
            let fraction = rational_reconstruction(&self.probe, &self.modulus, SLACK);
            let numerators = fraction.and_then(|(_, denominator)| self.numerators(denominator));
            if numerators.is_none() {
                self.next_attempt = self.absorbed + self.absorbed / 12;
            }
            numerators
        })
    }

    fn absorb(&mut self) {
        let (field, image) = &self.images[self.absorbed];
        let mut random = implicitize_base::random(0, 0);
        // Each entry gets a weight from 0 to 3, the same for every prime.
        let mut sum = || {
            let part = |chunk: &[u64]| {
                let bits = random.next_u64();
                chunk
                    .iter()
                    .enumerate()
                    .map(|(i, &x)| u128::from(x * (bits >> (2 * i) & 3)))
                    .sum::<u128>()
            };
            field.reduce_wide(image.chunks(32).map(part).sum())
        };
        let sums: Vec<u64> = [1].into_iter().chain((0..self.probes).map(|_| sum())).collect();
        let p = field.modulus();
        let digit = field.mul(field.sub(sums[1], &self.probe % p), field.inv(&self.modulus % p));
        self.probe += &self.modulus * digit;
        self.modulus *= p;
        self.lattice = self.lattice.take().and_then(|lattice| lattice.refine(*field, &sums));
        self.absorbed += 1;
    }

    /// The vector times a multiple of `denominator`, if that makes every entry small.
    ///
    /// With the modulus `M`, entry `j` is `M` times the sum over the primes of `digits[i][j] / p_i`,
    /// less the nearest integer. That sum in double precision tells a small entry before it is lifted.
    fn numerators(&self, mut denominator: UBig) -> Option<Vec<IBig>> {
        let fields: Vec<Field> = self.images.iter().map(|(field, _)| *field).collect();
        let tree = ProductTree::new(&fields);
        let cofactors = tree.cofactors();
        while denominator.bit_len() < self.modulus.bit_len() {
            let mut digits = Vec::new();
            let mut fractions = vec![0.0; self.length];
            for ((field, image), &cofactor) in self.images.iter().zip(&cofactors) {
                let p = field.modulus();
                let mut own = image.clone();
                vector::scale(*field, &mut own, field.mul(&denominator % p, field.inv(cofactor)));
                let reciprocal = 1.0 / p as f64;
                fractions
                    .iter_mut()
                    .zip(&own)
                    .for_each(|(sum, &digit)| *sum += digit as i64 as f64 * reciprocal);
                digits.push(own);
            }
            let entry = |j: usize| {
                let own: Vec<u64> = digits.iter().map(|digits| digits[j]).collect();
                IBig::from(tree.sum(&own)) - &self.modulus * fractions[j].round() as u64
            };
            let Some(large) = fractions.iter().position(|sum| (sum - sum.round()).abs() > SMALL)
            else {
                let is_parallel = self.length * (fields.len().pow(2) + ENTRY_WORK) >= PARALLEL_WORK;
                return Some(if is_parallel {
                    (0..self.length).into_par_iter().map(entry).collect()
                } else {
                    (0..self.length).map(entry).collect()
                });
            };
            // The sums happened to share a factor with the denominator.
            let (_, factor) =
                rational_reconstruction(&entry(large).unsigned_abs(), &self.modulus, SLACK)?;
            denominator *= Some(factor).filter(|factor| !factor.is_one())?;
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Monomials, PRIME_BITS, Poly, Primes};
    use dashu_base::Sign;

    fn random_vector(length: usize, words: usize, seed: u64) -> Vec<IBig> {
        let mut random = implicitize_base::random(seed, 0);
        let mut number = || {
            let words: Vec<u64> = (0..words).map(|_| random.next_u64()).collect();
            IBig::from_parts(Sign::from(words[0] & 2 == 0), UBig::from_words(&words))
        };
        (0..length).map(|_| number()).collect()
    }

    /// The number of primes after which the planted vector comes back.
    fn primes_needed(planted: &[IBig]) -> usize {
        let support = Monomials::up_to_degree(1, planted.len() as u32 - 1);
        let primitive = |vector: &[IBig]| Poly::new(&support, vector.to_vec()).primitive();
        let mut lifter = Lifter::with_cost(planted.len(), 1e12);
        let succeeds = |embedding: crate::Embedding| {
            let field = embedding.field;
            let inverse = field.inv(field.reduce_big(&planted[0]));
            lifter.push(
                field,
                &planted
                    .iter()
                    .map(|x| field.mul(field.reduce_big(x), inverse))
                    .collect::<Vec<_>>(),
            );
            lifter.reconstruct().is_some_and(|found| primitive(&found) == primitive(planted))
        };
        1 + Primes::new(&[]).take(400).position(succeeds).unwrap()
    }

    #[test]
    fn long_vectors_need_little_more_than_their_height() {
        for (length, words, excess) in
            [(3, 5, 2.0), (40, 9, 1.34), (200, 20, 1.17), (1000, 30, 1.1)]
        {
            for seed in 0..4 {
                let bits = primes_needed(&random_vector(length, words, seed)) as u32 * PRIME_BITS;
                assert!(
                    f64::from(bits) < 64.0 * words as f64 * excess + 100.0,
                    "{length} entries: {bits} bits"
                );
            }
        }
    }

    #[test]
    fn structured_vectors_come_back() {
        let few = random_vector(3, 6, 9);
        primes_needed(&(0..300).map(|i| &few[i % 3] * (1 + i % 7)).collect::<Vec<_>>());
        let mut lopsided = random_vector(150, 1, 10);
        lopsided[77] = IBig::from(10).pow(900);
        lopsided[5] = IBig::ZERO;
        assert!(primes_needed(&lopsided) < 70);
        assert_eq!(primes_needed(&[IBig::ONE]), 1);
        assert_eq!(primes_needed(&[6, 3, 2, 0].map(IBig::from)), 1);
    }
}
