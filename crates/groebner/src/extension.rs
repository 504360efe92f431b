//! Extensions of a prime field, for where it has too few elements to sample in.
//!
//! Elements are polynomials in `s` of degree below `k`, and come in batches. A batch holds the
//! constant coefficient of every element, then every coefficient of `s`, and so on. So all arithmetic
//! is on vectors of residues, and for `k = 1` a batch is just its residues.

use implicitize_algebra::{FactorDegrees, Field, vector};
use implicitize_base::Random;
use rand::Rng;

/// The field with `p^k` elements.
#[derive(Clone, Debug)]
pub struct Extension {
    pub field: Field,
    /// The coefficients of `s^k`.
    reduction: Vec<u64>,
}

impl Extension {
    /// The least extension with at least `2^bits` elements, for `bits` up to 64.
    pub fn with_bits(field: Field, bits: f64, random: &mut Random) -> Self {
        let degree = (bits / (field.modulus() as f64).log2()).ceil().max(1.0) as usize;
        let mut reduction = vec![0; degree];
        // One polynomial in `degree` is irreducible. One with few terms is quick to reduce by, so
        // the number of terms grows slowly.
        for attempt in (0..).take_while(|_| degree > 1) {
            let terms = (2 + attempt / degree).min(degree);
            reduction[..terms].fill_with(|| random.random_range(0..field.modulus()));
            let modulus: Vec<u64> = reduction.iter().map(|&c| field.neg(c)).chain([1]).collect();
            let mut factors = FactorDegrees::new(degree);
            if factors.restrict(field, &modulus) && factors.is_irreducible() {
                break;
            }
        }
        Self { field, reduction }
    }

    /// The degree `k` over the prime field.
    pub fn degree(&self) -> usize {
        self.reduction.len()
    }

    /// The base-2 logarithm of the number of elements.
    pub fn bits(&self) -> f64 {
        self.degree() as f64 * (self.field.modulus() as f64).log2()
    }

    /// `count` uniformly random elements.
    pub fn random(&self, count: usize, random: &mut Random) -> Vec<u64> {
        (0..count * self.degree()).map(|_| random.random_range(0..self.field.modulus())).collect()
    }

    /// `count` times the element 1.
    pub fn ones(&self, count: usize) -> Vec<u64> {
        let mut batch = vec![0; count * self.degree()];
        batch[..count].fill(1);
        batch
    }

    /// The coefficients of element `i` of a batch, which are a batch of one.
    pub fn element<'a>(&self, batch: &'a [u64], i: usize) -> impl Iterator<Item = u64> + use<'a> {
        batch[i..].iter().copied().step_by(batch.len() / self.degree())
    }

    /// Whether element `i` of a batch is zero.
    pub fn is_zero(&self, batch: &[u64], i: usize) -> bool {
        self.element(batch, i).all(|c| c == 0)
    }

    /// The products of two batches of one nonzero length.
    pub fn mul(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        let (field, degree) = (self.field, self.degree());
        let count = a.len() / degree;
        let mut product = vec![0; (2 * degree - 1) * count];
        if degree == 1 {
            vector::mul(field, &mut product, a, b);
            return product;
        }
        for (i, a) in a.chunks(count).enumerate() {
            for (sum, b) in product[i * count..].chunks_mut(count).zip(b.chunks(count)) {
                vector::add_product(field, sum, a, b);
            }
        }
        for power in (degree..2 * degree - 1).rev() {
            let (lower, top) = product.split_at_mut(power * count);
            let targets = lower[(power - degree) * count..].chunks_mut(count);
            for (sum, &c) in targets.zip(&self.reduction).filter(|(_, c)| **c != 0) {
                vector::add_scaled(field, sum, c, top);
            }
        }
        product.truncate(degree * count);
        product
    }

    /// The powers of a batch, for a positive exponent.
    pub fn pow(&self, base: &[u64], exponent: u128) -> Vec<u64> {
        (0..exponent.ilog2()).rev().fold(base.to_vec(), |power, bit| {
            let square = self.mul(&power, &power);
            if exponent >> bit & 1 == 1 { self.mul(&square, base) } else { square }
        })
    }

    /// The inverses of a batch. Zeros stay zero.
    pub fn invert(&self, mut batch: Vec<u64>) -> Vec<u64> {
        if self.degree() == 1 {
            vector::invert(self.field, &mut batch);
            return batch;
        }
        self.pow(&batch, u128::from(self.field.modulus()).pow(self.degree() as u32) - 2)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Modulo a reducible polynomial, Fermat's theorem would give no inverses.
    #[test]
    fn every_nonzero_element_has_an_inverse() {
        let mut random = implicitize_base::random(1, 0);
        for p in [2, 3, 5, 251, 32003, (1 << 31) - 1, (1 << 62) - 57] {
            for bits in [20.0, 33.0, 64.0] {
                let extension = Extension::with_bits(Field::new(p), bits, &mut random);
                assert!(extension.bits() >= bits);
                let batch = extension.random(5, &mut random);
                let inverses = extension.invert(batch.clone());
                assert_eq!(extension.mul(&batch, &inverses), extension.ones(5), "{p} {bits}");
            }
        }
    }
}
