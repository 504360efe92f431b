//! Four lanes of exact integer arithmetic in double precision.
//!
//! A residue is an integer in `-p..p`, and centred when it is at most about `p / 2` in size. A sum
//! is `high - OFFSET + low`. A fused multiply-add rounds each product into `high`, and a second one
//! recovers the rounding error, exactly, for `low`.
#![allow(unsafe_code)]

use super::{Kernel, Lanes};
use crate::Field;
use std::arch::x86_64::*;

/// Centred products are at most about 2^96, so 24 of them keep `high` between 2^98 and 2^102.
/// Its steps are then exact, and their errors, at most 2^48 each, leave `low` below 2^53.
const DEPTH: usize = 24;
const OFFSET: f64 = (1u128 << 101) as f64;
/// Added to an integer below itself, it leaves that integer in the low bits.
const MANTISSA: f64 = (1u64 << 52) as f64;
/// Added to a number below 2^51 in size, it rounds that number to an integer.
const ROUNDER: f64 = 1.5 * MANTISSA;

/// Only [`run`] makes one, so that a value proves that the instructions exist.
#[derive(Clone, Copy)]
struct Avx2 {
    p: __m256d,
    reciprocal: __m256d,
}

#[target_feature(enable = "avx2,fma")]
pub(super) fn run<K: Kernel>(field: Field, kernel: K) -> K::Output {
    let p = field.modulus() as i64 as f64;
    kernel.run(Avx2 { p: _mm256_set1_pd(p), reciprocal: _mm256_set1_pd(1.0 / p) })
}

impl Avx2 {
    /// All ones in the first `length` lanes.
    #[inline(always)]
    fn mask(self, length: usize) -> __m256i {
        // SAFETY: `self` proves that the instructions exist.
        unsafe {
            _mm256_cmpgt_epi64(_mm256_set1_epi64x(length as i64), _mm256_setr_epi64x(0, 1, 2, 3))
        }
    }

    #[inline(always)]
    fn convert(self, words: __m256i) -> __m256d {
        // SAFETY: `self` proves that the instructions exist.
        unsafe {
            let mantissa = _mm256_set1_pd(MANTISSA);
            _mm256_sub_pd(_mm256_or_pd(_mm256_castsi256_pd(words), mantissa), mantissa)
        }
    }
}

impl Lanes for Avx2 {
    const WIDTH: usize = 4;
    type Vector = __m256d;
    type Sum = (__m256d, __m256d);

    #[inline(always)]
    fn depth(self) -> usize {
        DEPTH
    }

    #[inline(always)]
    fn splat(self, value: u64) -> __m256d {
        // SAFETY: `self` proves that the instructions exist.
        self.convert(unsafe { _mm256_set1_epi64x(value as i64) })
    }

    #[inline(always)]
    fn load(self, values: &[u64]) -> __m256d {
        // SAFETY: `self` proves that the instructions exist, and lanes past the end are masked.
        self.convert(unsafe {
            match values.len() {
                4.. => _mm256_loadu_si256(values.as_ptr().cast()),
                length => _mm256_maskload_epi64(values.as_ptr().cast(), self.mask(length)),
            }
        })
    }

    #[inline(always)]
    fn store(self, vector: __m256d, values: &mut [u64]) {
        // SAFETY: `self` proves that the instructions exist, and no lane past the end is written.
        unsafe {
            let negative = _mm256_cmp_pd::<_CMP_LT_OQ>(vector, _mm256_setzero_pd());
            let residue = _mm256_add_pd(vector, _mm256_and_pd(negative, self.p));
            let mantissa = _mm256_set1_pd(MANTISSA);
            let words = _mm256_xor_pd(_mm256_add_pd(residue, mantissa), mantissa);
            if values.len() >= 4 {
                return _mm256_storeu_pd(values.as_mut_ptr().cast(), words);
            }
            // Masked stores are microcoded on AMD processors before Zen 4.
            let words: [u64; 4] = std::mem::transmute(words);
            for (lane, &word) in words[..3].iter().enumerate() {
                if let Some(value) = values.get_mut(lane) {
                    *value = word;
                }
            }
        }
    }

    #[inline(always)]
    fn store_raw(self, vector: __m256d, words: &mut [u64]) {
        // SAFETY: `self` proves that the instructions exist, and the slice has four words.
        unsafe { _mm256_storeu_pd(words[..4].as_mut_ptr().cast(), vector) }
    }

    #[inline(always)]
    fn as_vectors(words: &mut [u64]) -> &mut [__m256d] {
        // SAFETY: every bit pattern is valid in both types.
        unsafe { words.align_to_mut().1 }
    }

    #[inline(always)]
    fn splat_raw(self, word: u64) -> __m256d {
        // SAFETY: `self` proves that the instructions exist.
        unsafe { _mm256_set1_pd(f64::from_bits(word)) }
    }

    /// It takes any integer up to 2^53 in size.
    #[inline(always)]
    fn centre(self, a: __m256d) -> __m256d {
        // SAFETY: `self` proves that the instructions exist.
        unsafe {
            let rounder = _mm256_set1_pd(ROUNDER);
            let quotient = _mm256_sub_pd(_mm256_fmadd_pd(a, self.reciprocal, rounder), rounder);
            _mm256_fnmadd_pd(quotient, self.p, a)
        }
    }

    #[inline(always)]
    fn neg(self, a: __m256d) -> __m256d {
        // SAFETY: `self` proves that the instructions exist.
        unsafe { _mm256_sub_pd(_mm256_setzero_pd(), a) }
    }

    #[inline(always)]
    fn double(self, a: __m256d) -> __m256d {
        // SAFETY: `self` proves that the instructions exist.
        self.centre(unsafe { _mm256_add_pd(a, a) })
    }

    #[inline(always)]
    fn start(self, a: __m256d) -> Self::Sum {
        (a, self.splat_raw(OFFSET.to_bits()))
    }

    #[inline(always)]
    fn mul_add(self, (low, high): Self::Sum, a: __m256d, b: __m256d) -> Self::Sum {
        // SAFETY: `self` proves that the instructions exist.
        unsafe {
            let next = _mm256_fmadd_pd(a, b, high);
            (_mm256_add_pd(low, _mm256_fmadd_pd(a, b, _mm256_sub_pd(high, next))), next)
        }
    }

    /// The quotient of the high part is off by less than two, so that its remainder is exact.
    #[inline(always)]
    fn reduce(self, (low, high): Self::Sum) -> __m256d {
        const NEAREST: i32 = _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC;
        // SAFETY: `self` proves that the instructions exist.
        self.centre(unsafe {
            let high = _mm256_sub_pd(high, _mm256_set1_pd(OFFSET));
            let quotient = _mm256_round_pd::<NEAREST>(_mm256_mul_pd(high, self.reciprocal));
            _mm256_add_pd(low, _mm256_fnmadd_pd(quotient, self.p, high))
        })
    }
}
