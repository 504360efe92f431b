//! Floating-point numbers of a few machine words, for the long sums of refinement.
//!
//! A number is `L` signed digits in base 2^56, called limbs, and its exponent counts whole limbs. So
//! aligning two numbers shifts no bits. Products of limbs are added up in 128-bit columns, which have
//! room to spare: carries are made once for each sum, and nothing is allocated.

use super::arithmetic::Arithmetic;
use super::precise::{Precise, Wide, bits_at};
use implicitize_algebra::IBig;
use num_complex::Complex64;

const LIMB_BITS: i64 = 56;

/// The most terms in one sum. A column holds 2^15 products of limbs, and a term brings up to 28.
pub(super) const MAX_TERMS: usize = 1024;

/// The exponent of zero: below every other, and safe to add.
const ZERO_EXPONENT: i64 = i64::MIN / 256;

/// The limbs that give products of `bits` bits. The leading limb of each factor may be nearly empty.
pub(super) fn count_for(bits: usize) -> usize {
    bits.div_ceil(LIMB_BITS as usize) + 2
}

/// The arithmetic of numbers with `L` limbs.
#[derive(Clone, Copy)]
pub(super) struct Limbs<const L: usize>;

/// The sum of `(re[k] + i im[k]) * 2^(56 (exponent - k))`, for limbs or for columns.
#[derive(Clone, Copy)]
pub(super) struct Digits<T, const L: usize> {
    re: [T; L],
    im: [T; L],
    exponent: i64,
}

impl<T: Copy + Default, const L: usize> Default for Digits<T, L> {
    fn default() -> Self {
        Self { re: [T::default(); L], im: [T::default(); L], exponent: ZERO_EXPONENT }
    }
}

impl<const L: usize> Digits<i128, L> {
    /// Makes room for a product with this exponent, and returns the column of its leading limbs.
    #[inline(always)]
    fn align(&mut self, exponent: i64) -> usize {
        if exponent > self.exponent {
            let shift = (exponent - self.exponent).min(L as i64) as usize;
            let lowered = |old: &[i128; L]| {
                std::array::from_fn(|k| k.checked_sub(shift).map_or(0, |from| old[from]))
            };
            *self = Self { re: lowered(&self.re), im: lowered(&self.im), exponent };
        }
        (self.exponent - exponent).min(L as i64) as usize
    }
}

/// Adds `a * b` to the columns from `first` on. What falls below the last column is dropped.
#[inline(always)]
fn accumulate<const L: usize>(columns: &mut [i128; L], first: usize, a: &[i64; L], b: &[i64; L]) {
    // Bounds that are constants let the compiler unroll both loops.
    for k in 0..L {
        let Some(column) = columns.get_mut(first + k) else { return };
        let mut sum = *column;
        for i in 0..L {
            if i <= k {
                sum += i128::from(a[i]) * i128::from(b[k - i]);
            }
        }
        *column = sum;
    }
}

/// Carries between the columns. The result has two more limbs at the top, and each limb is at
/// most 2^55 in size, so that a small number of either sign starts with zeros.
#[inline(always)]
fn carried<const L: usize>(columns: &[i128; L]) -> ([i64; 2], [i64; L]) {
    let mut carry = 0;
    let mut next_limb = |column: i128| {
        let sum = column + carry;
        carry = (sum + (1 << (LIMB_BITS - 1))) >> LIMB_BITS;
        (sum - (carry << LIMB_BITS)) as i64
    };
    let mut limbs = [0; L];
    for k in (0..L).rev() {
        limbs[k] = next_limb(columns[k]);
    }
    let second = next_limb(0);
    ([next_limb(0), second], limbs)
}

impl<const L: usize> Arithmetic for Limbs<L> {
    type Number = Digits<i64, L>;
    type Sum = Digits<i128, L>;

    fn import(self, value: &Precise) -> Self::Number {
        if value.is_zero() {
            return Digits::default();
        }
        let exponent = value.top().div_euclid(LIMB_BITS);
        let limbs = |part: &IBig| {
            let lowest_bit = |k: usize| LIMB_BITS * (exponent - k as i64) - value.exponent;
            std::array::from_fn(|k| bits_at(part, lowest_bit(k), LIMB_BITS as u32))
        };
        Digits { re: limbs(&value.re), im: limbs(&value.im), exponent }
    }

    fn export(self, value: &Self::Number) -> Precise {
        if value.exponent == ZERO_EXPONENT {
            return Precise::default();
        }
        let integer = |limbs: &[i64; L]| {
            limbs.iter().fold(IBig::ZERO, |high, &limb| (high << LIMB_BITS as usize) + limb)
        };
        let exponent = LIMB_BITS * (value.exponent + 1 - L as i64);
        Precise { re: integer(&value.re), im: integer(&value.im), exponent }
    }

    fn rounded(self, value: &Self::Number) -> Wide {
        const BASE: f64 = (1u64 << LIMB_BITS) as f64;
        let leading = |limbs: &[i64; L]| {
            let high = (i128::from(limbs[0]) << LIMB_BITS) + i128::from(limbs[1]);
            high as f64 + limbs[2] as f64 / BASE
        };
        let mantissa = Complex64::new(leading(&value.re), leading(&value.im));
        Wide::new(mantissa, LIMB_BITS * (value.exponent - 1))
    }

    #[inline]
    fn add_product(self, sum: &mut Self::Sum, a: &Self::Number, b: &Self::Number) {
        let first = sum.align(a.exponent + b.exponent);
        accumulate(&mut sum.re, first, &a.re, &b.re);
        accumulate(&mut sum.re, first, &a.im, &b.im.map(|limb| -limb));
        accumulate(&mut sum.im, first, &a.re, &b.im);
        accumulate(&mut sum.im, first, &a.im, &b.re);
    }

    #[inline]
    fn add_real_product(self, sum: &mut Self::Sum, a: &Self::Number, b: &Self::Number) {
        let first = sum.align(a.exponent + b.exponent);
        accumulate(&mut sum.re, first, &a.re, &b.re);
        accumulate(&mut sum.im, first, &a.im, &b.re);
    }

    #[inline]
    fn total(self, sum: Self::Sum) -> Self::Number {
        let (re, im) = (carried(&sum.re), carried(&sum.im));
        let limb = |(top, rest): &([i64; 2], [i64; L]), k: usize| {
            if k < 2 { top[k] } else { rest.get(k - 2).copied().unwrap_or(0) }
        };
        let Some(start) = (0..L + 2).find(|&k| limb(&re, k) != 0 || limb(&im, k) != 0) else {
            return Digits::default();
        };
        Digits {
            re: std::array::from_fn(|k| limb(&re, start + k)),
            im: std::array::from_fn(|k| limb(&im, start + k)),
            exponent: sum.exponent + 2 - start as i64,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::arithmetic::BigIntegers;
    use super::*;
    use implicitize_base::random;
    use rand::Rng;

    fn dot<A: Arithmetic>(arithmetic: A, pairs: &[[Precise; 2]]) -> Precise {
        let mut sum = A::Sum::default();
        for [a, b] in pairs {
            arithmetic.add_product(&mut sum, &arithmetic.import(a), &arithmetic.import(b));
        }
        arithmetic.export(&arithmetic.total(sum))
    }

    #[test]
    fn sums_agree_with_big_integers_to_the_promised_bits() {
        let mut random = random(3, 0);
        for terms in [1, 2, 5, 40, MAX_TERMS].into_iter().cycle().take(60) {
            let mut number = || {
                let size = random.random_range(-20.0..20.0f64).exp2()
                    * f64::from(random.random_bool(0.95));
                let z = Complex64::from_polar(size, random.random_range(0.0..7.0));
                Precise::exactly(z).power(9, 600)
            };
            let pairs: Vec<[Precise; 2]> = (0..terms).map(|_| [number(), number()]).collect();
            let sizes = pairs.iter().map(|[a, b]| a.rounded().log2() + b.rounded().log2());
            let largest = sizes.fold(f64::NEG_INFINITY, f64::max) + (terms as f64).log2();
            let exact = dot(BigIntegers { bits: 2000 }, &pairs).negated();
            for (found, bits) in
                [(dot(Limbs::<4>, &pairs), 112.0), (dot(Limbs::<8>, &pairs), 336.0)]
            {
                let error = found.plus(exact.clone(), 2000).rounded().log2();
                assert!(error <= largest - bits + 6.0, "{error} against {largest}");
            }
        }
    }
}
