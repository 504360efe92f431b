//! Eight lanes of 52-bit integer multiply-add.
//!
//! Residues stay in `0..p`. A sum is `low + 2^52 * high`, so that a product costs two instructions,
//! and Barrett's method reduces it. Below, `b` is the number of bits of `p`.
#![allow(unsafe_code)]

use super::lanes::{Kernel, Lanes};
use crate::Field;
use std::arch::x86_64::*;

/// Only [`run`] makes one, so that a value proves that the instructions exist.
#[derive(Clone, Copy)]
struct Avx512 {
    p: __m512i,
    bits: __m512i,
    /// `2^(b + 51) / p`, too small by less than 1.25.
    reciprocal: __m512i,
    /// A number below `2p` that is congruent to `2^(b + 49)`.
    wrap: __m512i,
}

#[target_feature(enable = "avx512f,avx512ifma")]
pub(super) fn run<K: Kernel>(field: Field, kernel: K) -> K::Output {
    let p = field.modulus() as i64;
    let bits = i64::from(p.ilog2()) + 1;
    let power = f64::from_bits((1023 + 51 + bits as u64) << 52);
    let reciprocal = (power / p as f64 - 0.5) as i64;
    kernel.run(Avx512 {
        p: _mm512_set1_epi64(p),
        bits: _mm512_set1_epi64(bits),
        reciprocal: _mm512_set1_epi64(reciprocal),
        // The power of two vanishes modulo 2^64.
        wrap: _mm512_set1_epi64((reciprocal >> 2).wrapping_mul(-p)),
    })
}

impl Avx512 {
    /// `a - m` where that is not negative, and `a` elsewhere.
    #[inline(always)]
    fn lower(self, a: __m512i, m: __m512i) -> __m512i {
        // SAFETY: `self` proves that the instructions exist.
        unsafe { _mm512_min_epu64(a, _mm512_sub_epi64(a, m)) }
    }

    #[inline(always)]
    fn sub(self, a: __m512i, b: __m512i) -> __m512i {
        // SAFETY: `self` proves that the instructions exist.
        unsafe { _mm512_sub_epi64(a, b) }
    }
}

impl Lanes for Avx512 {
    const WIDTH: usize = 8;
    type Vector = __m512i;
    type Sum = (__m512i, __m512i);

    #[inline(always)]
    fn depth(self) -> usize {
        // The low word has room for 4096 terms of 52 bits.
        4000
    }

    #[inline(always)]
    fn splat(self, value: u64) -> __m512i {
        // SAFETY: `self` proves that the instructions exist.
        unsafe { _mm512_set1_epi64(value as i64) }
    }

    #[inline(always)]
    fn load(self, values: &[u64]) -> __m512i {
        // SAFETY: `self` proves that the instructions exist, and lanes past the end are masked.
        unsafe {
            match values.len() {
                8.. => _mm512_loadu_si512(values.as_ptr().cast()),
                length => _mm512_maskz_loadu_epi64((1 << length) - 1, values.as_ptr().cast()),
            }
        }
    }

    #[inline(always)]
    fn store(self, vector: __m512i, values: &mut [u64]) {
        let address = values.as_mut_ptr();
        // SAFETY: `self` proves that the instructions exist, and lanes past the end are masked.
        unsafe {
            match values.len() {
                8.. => _mm512_storeu_si512(address.cast(), vector),
                length => _mm512_mask_storeu_epi64(address.cast(), (1 << length) - 1, vector),
            }
        }
    }

    #[inline(always)]
    fn store_raw(self, vector: __m512i, words: &mut [u64]) {
        self.store(vector, &mut words[..8]);
    }

    #[inline(always)]
    fn as_vectors(words: &mut [u64]) -> &mut [__m512i] {
        // SAFETY: every bit pattern is valid in both types.
        unsafe { words.align_to_mut().1 }
    }

    #[inline(always)]
    fn splat_raw(self, word: u64) -> __m512i {
        self.splat(word)
    }

    #[inline(always)]
    fn centre(self, a: __m512i) -> __m512i {
        a
    }

    #[inline(always)]
    fn neg(self, a: __m512i) -> __m512i {
        self.lower(self.sub(self.p, a), self.p)
    }

    #[inline(always)]
    fn double(self, a: __m512i) -> __m512i {
        // SAFETY: `self` proves that the instructions exist.
        self.lower(unsafe { _mm512_add_epi64(a, a) }, self.p)
    }

    #[inline(always)]
    fn start(self, a: __m512i) -> Self::Sum {
        (a, self.splat(0))
    }

    #[inline(always)]
    fn mul_add(self, (low, high): Self::Sum, a: __m512i, b: __m512i) -> Self::Sum {
        // SAFETY: `self` proves that the instructions exist.
        unsafe { (_mm512_madd52lo_epu64(low, a, b), _mm512_madd52hi_epu64(high, a, b)) }
    }

    /// Wraps the part from `2^(b + 49)` up around, which leaves a short sum.
    #[inline(always)]
    fn reduce(self, (low, high): Self::Sum) -> __m512i {
        let (shift, one) = (self.sub(self.bits, self.splat(3)), self.splat(1));
        // SAFETY: `self` proves that the instructions exist.
        let (top, rest) = unsafe {
            let mask = self.sub(_mm512_sllv_epi64(one, shift), one);
            (_mm512_srlv_epi64(high, shift), _mm512_and_si512(high, mask))
        };
        self.reduce_short(self.mul_add((low, rest), top, self.wrap))
    }

    /// The sum is below `2^(b + 51)`. The quotient estimate is then short by at most three.
    #[inline(always)]
    fn reduce_short(self, (low, high): Self::Sum) -> __m512i {
        // SAFETY: `self` proves that the instructions exist.
        unsafe {
            let top = _mm512_add_epi64(
                _mm512_sllv_epi64(high, self.sub(self.splat(53), self.bits)),
                _mm512_srlv_epi64(low, self.sub(self.bits, self.splat(1))),
            );
            let quotient = _mm512_madd52hi_epu64(self.splat(0), top, self.reciprocal);
            let rest = _mm512_madd52lo_epu64(low, quotient, self.sub(self.splat(0), self.p));
            let rest = _mm512_and_si512(rest, self.splat((1 << 52) - 1));
            self.lower(self.lower(rest, _mm512_add_epi64(self.p, self.p)), self.p)
        }
    }
}
