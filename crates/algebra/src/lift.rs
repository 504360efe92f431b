//! From images modulo primes back to the rationals.

use crate::{Field, IBig, UBig};
use dashu::base::{BitTest, DivRem, Gcd, UnsignedAbs};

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

/// Collects the images of one rational vector modulo distinct primes.
#[derive(Clone, Debug)]
pub struct Lifter {
    modulus: UBig,
    residues: Vec<UBig>,
}

impl Lifter {
    /// Bits by which a value must fall short of the modulus to be believed.
    const SLACK: usize = 20;

    /// A lifter for vectors of `length` entries.
    pub fn new(length: usize) -> Self {
        Self { modulus: UBig::ONE, residues: vec![UBig::ZERO; length] }
    }

    /// Adds the image modulo one more prime. All images are scaled alike, say with one entry 1.
    pub fn push(&mut self, field: Field, image: &[u64]) {
        assert_eq!(image.len(), self.residues.len());
        let inverse = field.inv(&self.modulus % field.modulus());
        for (residue, &value) in self.residues.iter_mut().zip(image) {
            let digit = field.mul(field.sub(value, &*residue % field.modulus()), inverse);
            *residue += &self.modulus * digit;
        }
        self.modulus *= field.modulus();
    }

    /// The vector times its common denominator, once the primes seem to be enough.
    ///
    /// It is a guess that agrees with every image. The caller certifies it.
    pub fn reconstruct(&mut self) -> Option<Vec<IBig>> {
        let mut denominator = UBig::ONE;
        let mut numerators: Vec<IBig> = Vec::new();
        for residue in &self.residues {
            let scaled = residue * &denominator;
            let (numerator, extra) = rational_reconstruction(&scaled, &self.modulus, Self::SLACK)?;
            if !extra.is_one() {
                numerators.iter_mut().for_each(|n| *n *= &extra);
                denominator *= extra;
            }
            numerators.push(numerator);
        }
        Some(numerators)
    }
}
