//! Four doubles in one register of AVX2, with fused multiply-add.
#![allow(unsafe_code)]

use super::doubles::{Doubles, InDoubles};
use super::lanes::Kernel;
use crate::Field;
use std::arch::x86_64::*;

/// Added to an integer below itself, it leaves that integer in the low bits.
const MANTISSA: f64 = (1u64 << 52) as f64;

/// Only [`run`] makes one, so that a value proves that the instructions exist.
#[derive(Clone, Copy)]
struct Avx2;

#[target_feature(enable = "avx2,fma")]
pub(super) fn run<K: Kernel>(field: Field, kernel: K) -> K::Output {
    kernel.run(InDoubles::new(Avx2, field))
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

impl Doubles for Avx2 {
    type Vector = __m256d;

    #[inline(always)]
    fn splat(self, value: f64) -> __m256d {
        // SAFETY: `self` proves that the instructions exist.
        unsafe { _mm256_set1_pd(value) }
    }

    #[inline(always)]
    fn splat_integer(self, value: u64) -> __m256d {
        // SAFETY: `self` proves that the instructions exist.
        self.convert(unsafe { _mm256_set1_epi64x(value as i64) })
    }

    #[inline(always)]
    fn load_integers(self, values: &[u64]) -> __m256d {
        // SAFETY: `self` proves that the instructions exist, and lanes past the end are masked.
        self.convert(unsafe {
            match values.len() {
                4.. => _mm256_loadu_si256(values.as_ptr().cast()),
                length => _mm256_maskload_epi64(values.as_ptr().cast(), self.mask(length)),
            }
        })
    }

    #[inline(always)]
    fn store_residues(self, vector: __m256d, p: __m256d, values: &mut [u64]) {
        // SAFETY: `self` proves that the instructions exist, and no lane past the end is written.
        unsafe {
            let negative = _mm256_cmp_pd::<_CMP_LT_OQ>(vector, _mm256_setzero_pd());
            let residue = _mm256_add_pd(vector, _mm256_and_pd(negative, p));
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
    fn store_bits(self, vector: __m256d, words: &mut [u64]) {
        // SAFETY: `self` proves that the instructions exist, and the slice has four words.
        unsafe { _mm256_storeu_pd(words[..4].as_mut_ptr().cast(), vector) }
    }

    #[inline(always)]
    fn as_vectors(words: &mut [u64]) -> &mut [__m256d] {
        // SAFETY: every bit pattern is valid in both types.
        unsafe { words.align_to_mut().1 }
    }

    #[inline(always)]
    fn add(self, a: __m256d, b: __m256d) -> __m256d {
        // SAFETY: `self` proves that the instructions exist.
        unsafe { _mm256_add_pd(a, b) }
    }

    #[inline(always)]
    fn sub(self, a: __m256d, b: __m256d) -> __m256d {
        // SAFETY: `self` proves that the instructions exist.
        unsafe { _mm256_sub_pd(a, b) }
    }

    #[inline(always)]
    fn round_product(self, a: __m256d, b: __m256d) -> __m256d {
        // SAFETY: `self` proves that the instructions exist.
        unsafe {
            _mm256_round_pd::<{ _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC }>(_mm256_mul_pd(
                a, b,
            ))
        }
    }

    #[inline(always)]
    fn add_product(self, c: __m256d, a: __m256d, b: __m256d) -> __m256d {
        // SAFETY: `self` proves that the instructions exist.
        unsafe { _mm256_fmadd_pd(a, b, c) }
    }

    #[inline(always)]
    fn sub_product(self, c: __m256d, a: __m256d, b: __m256d) -> __m256d {
        // SAFETY: `self` proves that the instructions exist.
        unsafe { _mm256_fnmadd_pd(a, b, c) }
    }
}
