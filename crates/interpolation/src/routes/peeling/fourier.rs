//! The two uses of roots of unity of order `2^k`: the Fourier transform, and discrete logarithms.

use implicitize_algebra::{Field, vector};
use rustc_hash::FxHashMap;

/// The bits of a logarithm that one table resolves. Tables of a thousand entries stay in the cache.
const DIGIT_BITS: u32 = 10;

/// The coefficients of a polynomial, from its values at the powers of [`Field::root_of_unity`]. The
/// number of values is a power of two.
pub(super) fn inverse_transform(field: Field, values: &[u64]) -> Vec<u64> {
    let size = values.len();
    let bits = size.ilog2();
    let reversed = |i: usize| i.reverse_bits().checked_shr(usize::BITS - bits).unwrap_or(0);
    let mut entries: Vec<u64> = (0..size).map(|i| values[reversed(i)]).collect();
    let root = field.inv(field.root_of_unity(bits));
    for half in (0..bits).map(|level| 1 << level) {
        let twiddles = field.powers(field.pow(root, (size / (2 * half)) as u64), half - 1);
        for block in entries.chunks_mut(2 * half) {
            let (low, high) = block.split_at_mut(half);
            for ((a, b), &twiddle) in low.iter_mut().zip(high).zip(&twiddles) {
                let turned = field.mul(*b, twiddle);
                (*a, *b) = (field.add(*a, turned), field.sub(*a, turned));
            }
        }
    }
    vector::scale(field, &mut entries, field.inv(size as u64));
    entries
}

/// Logarithms in the subgroup of order `2^bits`, a digit at a time (Pohlig and Hellman 1978).
#[derive(Debug)]
pub(super) struct Logarithms {
    field: Field,
    pub generator: u64,
    width: u32,
    /// The logarithm of each element of the subgroup of order `2^width`.
    small: FxHashMap<u64, u64>,
    /// For each digit, least first: its position, and the powers that cancel each value of it.
    digits: Vec<(u32, Vec<u64>)>,
    bits: u32,
}

impl Logarithms {
    pub fn new(field: Field, bits: u32) -> Self {
        let generator = field.root_of_unity(bits);
        let width = DIGIT_BITS.min(bits).max(1);
        let small = field
            .powers(field.root_of_unity(width), (1 << width) - 1)
            .into_iter()
            .zip(0..)
            .collect();
        let digit = |position: u32| {
            (
                position,
                field.powers(field.pow(field.inv(generator), 1 << position), (1 << width) - 1),
            )
        };
        let digits = (0..bits).step_by(width as usize).map(digit).collect();
        Self { field, generator, width, small, digits, bits }
    }

    /// The logarithm of `x`, if it lies in the subgroup.
    pub fn of(&self, mut x: u64) -> Option<u64> {
        let mut logarithm = 0;
        for (position, cancelling) in &self.digits {
            // This power of x depends on this digit alone. The last digit may be short.
            let left = self.bits - position;
            let power = (self.width..left).fold(x, |power, _| self.field.mul(power, power));
            let digit = self.small.get(&power)? >> self.width.saturating_sub(left);
            x = self.field.mul(x, cancelling[digit as usize]);
            logarithm |= digit << position;
        }
        (x == 1).then_some(logarithm)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use implicitize_algebra::{Primes, univariate};

    #[test]
    fn planted_coefficients_and_logarithms_come_back() {
        let field = Primes::fourier(&[]).next().unwrap().field;
        let random = &mut implicitize_base::random(0, 0);
        for bits in 0..7 {
            let planted: Vec<u64> = (0..1 << bits).map(|_| field.random(random)).collect();
            let nodes = field.powers(field.root_of_unity(bits), planted.len() - 1);
            let values: Vec<u64> =
                nodes.iter().map(|&x| univariate::evaluate(field, &planted, x)).collect();
            assert_eq!(inverse_transform(field, &values), planted);
        }
        for bits in [0, 1, 9, 10, 11, 37, 40] {
            let logarithms = Logarithms::new(field, bits);
            let planted = field.random(random) % (1 << bits);
            assert_eq!(logarithms.of(field.pow(logarithms.generator, planted)), Some(planted));
            assert_eq!(logarithms.of(field.root_of_unity(bits + 1)), None);
        }
    }
}
