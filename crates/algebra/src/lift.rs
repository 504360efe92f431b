//! From images modulo primes back to the rationals.

use crate::denominator::Lattice;
use crate::{Field, IBig, UBig, vector};
use dashu_base::{BitTest, DivRem, Gcd, Sign, UnsignedAbs};
use rand::RngCore;
use rayon::prelude::*;

/// The fraction `(numerator, denominator)` that equals `residue` modulo `modulus`, if there is one
/// whose two parts together are at least `slack` bits shorter than the modulus.
///
/// The parts may differ in size (Monagan's maximal quotient rule). A random residue passes with a
/// chance of about `2^-slack` times the bit length of the modulus.
pub fn rational_reconstruction(
    residue: &UBig,
    modulus: &UBig,
    slack: usize,
) -> Option<(IBig, UBig)> {
    let (mut r, mut next_r) = (modulus.clone(), residue % modulus);
    let (mut t, mut next_t) = (IBig::ZERO, IBig::ONE);
    let mut best = next_r.is_zero().then_some((IBig::ZERO, UBig::ONE));
    let mut widest = slack;
    while !next_r.is_zero() && r.bit_len() > widest {
        if let Some([a, b, c, d]) = small_steps(&r, &next_r, widest) {
            let (x, y) = (r.as_ibig(), next_r.as_ibig());
            (r, next_r) = ((x * a + y * b).unsigned_abs(), (x * c + y * d).unsigned_abs());
            (t, next_t) = (&t * a + &next_t * b, &t * c + &next_t * d);
            continue;
        }
        let (quotient, remainder) = r.div_rem(&next_r);
        if quotient.bit_len() > widest {
            widest = quotient.bit_len();
            best =
                Some((IBig::from_parts(next_t.sign(), next_r.clone()), (&next_t).unsigned_abs()));
        }
        t -= quotient * &next_t;
        std::mem::swap(&mut t, &mut next_t);
        r = std::mem::replace(&mut next_r, remainder);
    }
    best.filter(|(_, denominator)| denominator.gcd(modulus).is_one())
}

/// The matrix of the next steps of Euclid's algorithm, as far as the leading words decide them and
/// the quotients have at most `bits` bits (Lehmer 1938).
fn small_steps(r: &UBig, next_r: &UBig, bits: usize) -> Option<[i64; 4]> {
    let shift = r.bit_len().checked_sub(62).filter(|&shift| shift > 0)?;
    let (mut x, mut y) = (i64::try_from(r >> shift).ok()?, i64::try_from(next_r >> shift).ok()?);
    let [mut a, mut b, mut c, mut d] = [1, 0, 0, 1];
    while y + c > 0 && y + d > 0 {
        let quotient = (x + a) / (y + c);
        if quotient != (x + b) / (y + d) || quotient >> bits.min(62) != 0 {
            break;
        }
        [a, b, c, d] = [c, d, a - quotient * c, b - quotient * d];
        (x, y) = (y, x - quotient * y);
    }
    (b != 0).then_some([a, b, c, d])
}

/// Bits by which a fraction must fall short of the modulus to be believed.
const SLACK: usize = 16;
/// An entry is believed to be an integer if it is under this share of the modulus.
const SMALL: f64 = 1.0 / 4096.0;
/// Word multiplications from which the final remaindering is worth sharing among threads.
const PARALLEL_WORK: usize = 1 << 17;

/// Collects the images of one rational vector modulo distinct primes.
///
/// Only a few random sums of the entries are followed from prime to prime. They reveal the common
/// denominator, and then the whole vector is lifted once.
#[derive(Clone, Debug)]
pub struct Lifter {
    length: usize,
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
    /// A lifter for vectors of `length` entries.
    pub fn new(length: usize) -> Self {
        let lattice = (Self::probes(length) > 1).then(|| Lattice::new(Self::probes(length) + 1));
        let (modulus, probe) = (UBig::ONE, UBig::ZERO);
        Self { length, images: Vec::new(), absorbed: 0, modulus, probe, lattice, next_attempt: 0 }
    }

    /// The number of random sums. More of them save primes, which long vectors pay more for.
    fn probes(length: usize) -> usize {
        match length {
            0..32 => 1,
            32..128 => 3,
            128..1000 => 6,
            _ => 10,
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
        let sums: Vec<u64> =
            [1].into_iter().chain((0..Self::probes(self.length)).map(|_| sum())).collect();
        let p = field.modulus();
        let digit = field.mul(field.sub(sums[1], &self.probe % p), field.inv(&self.modulus % p));
        self.probe += &self.modulus * digit;
        self.modulus *= p;
        self.lattice = self.lattice.take().and_then(|lattice| lattice.refine(*field, &sums));
        self.absorbed += 1;
    }

    /// The vector times a multiple of `denominator`, if that makes every entry small.
    fn numerators(&self, mut denominator: UBig) -> Option<Vec<IBig>> {
        let cofactors: Vec<UBig> =
            self.images.iter().map(|(field, _)| &self.modulus / field.modulus()).collect();
        let reciprocals: Vec<f64> =
            self.images.iter().map(|(field, _)| 1.0 / field.modulus() as f64).collect();
        while denominator.bit_len() < self.modulus.bit_len() {
            // Entry j is the sum over the primes of digits[i][j] * cofactors[i], less whole moduli.
            let digits: Vec<Vec<u64>> = (self.images.iter().zip(&cofactors))
                .map(|((field, image), cofactor)| {
                    let (p, mut digits) = (field.modulus(), image.clone());
                    vector::scale(
                        *field,
                        &mut digits,
                        field.mul(&denominator % p, field.inv(cofactor % p)),
                    );
                    digits
                })
                .collect();
            let moduli = |j: usize| {
                digits.iter().zip(&reciprocals).map(|(d, r)| d[j] as f64 * r).sum::<f64>()
            };
            let entry = |j: usize| {
                let parts = digits.iter().map(|d| d[j]).zip(&cofactors);
                difference(parts, moduli(j).round() as u64, &self.modulus)
            };
            let Some(large) =
                (0..self.length).find(|&j| (moduli(j) - moduli(j).round()).abs() > SMALL)
            else {
                return Some(match self.length * self.images.len().pow(2) < PARALLEL_WORK {
                    true => (0..self.length).map(entry).collect(),
                    false => (0..self.length).into_par_iter().map(entry).collect(),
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

/// The sum of the products in `parts`, less `count` times `modulus`, which is the longest number.
fn difference<'a>(
    parts: impl Iterator<Item = (u64, &'a UBig)>,
    count: u64,
    modulus: &UBig,
) -> IBig {
    let mut words = vec![0u64; modulus.as_words().len() + 1];
    let add = |words: &mut [u64], factor: u64, number: &UBig| {
        let (low, high) = words.split_at_mut(number.as_words().len());
        let mut carry = low.iter_mut().zip(number.as_words()).fold(0, |carry, (word, &x)| {
            let sum = u128::from(x) * u128::from(factor) + u128::from(*word) + carry;
            *word = sum as u64;
            sum >> 64
        });
        for word in high {
            carry += u128::from(*word);
            (*word, carry) = (carry as u64, carry >> 64);
        }
    };
    let negate = |words: &mut [u64]| {
        words.iter_mut().fold(true, |carry, word| {
            let overflow;
            (*word, overflow) = (!*word).overflowing_add(carry.into());
            overflow
        });
    };
    add(&mut words, count, modulus);
    negate(&mut words);
    parts.for_each(|(factor, number)| add(&mut words, factor, number));
    let negative = words[words.len() - 1] >> 63 == 1;
    if negative {
        negate(&mut words);
    }
    IBig::from_parts(Sign::from(negative), UBig::from_words(&words))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Monomials, PRIME_BITS, Poly, Primes};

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
        let mut lifter = Lifter::new(planted.len());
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
    fn fractions_of_unequal_parts_come_back() {
        let modulus = UBig::from(3u8).pow(2000);
        let ring = dashu_int::fast_div::ConstDivisor::new(modulus.clone());
        for bits in (1..3000).step_by(97) {
            let (numerator, denominator) =
                (IBig::ONE - (IBig::ONE << bits), UBig::ONE << (3100 - bits));
            let residue =
                (ring.reduce(numerator.clone()) / ring.reduce(denominator.clone())).residue();
            assert_eq!(
                rational_reconstruction(&residue, &modulus, 40),
                Some((numerator, denominator))
            );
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
