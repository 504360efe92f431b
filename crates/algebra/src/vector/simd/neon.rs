//! Four doubles in two registers of NEON.
//!
//! NEON has twice the registers of AVX2 at half the width, so pairs of them suit the same tiles.
#![allow(unsafe_code)]

use super::doubles::{Doubles, InDoubles};
use super::lanes::Kernel;
use crate::Field;
use std::arch::aarch64::*;

type Pair = [float64x2_t; 2];

/// Only [`run`] makes one, so that a value proves that the instructions exist.
#[derive(Clone, Copy)]
struct Neon;

#[target_feature(enable = "neon")]
pub(super) fn run<K: Kernel>(field: Field, kernel: K) -> K::Output {
    kernel.run(InDoubles::new(Neon, field))
}

impl Doubles for Neon {
    type Vector = Pair;

    #[inline(always)]
    fn splat(self, value: f64) -> Pair {
        // SAFETY: `self` proves that the instructions exist.
        [unsafe { vdupq_n_f64(value) }; 2]
    }

    #[inline(always)]
    fn splat_integer(self, value: u64) -> Pair {
        self.splat(value as f64)
    }

    #[inline(always)]
    fn load_integers(self, values: &[u64]) -> Pair {
        let words: [u64; 4] = match values.first_chunk() {
            Some(words) => *words,
            None => std::array::from_fn(|lane| values.get(lane).copied().unwrap_or(0)),
        };
        // SAFETY: `self` proves that the instructions exist, and each load has two words to read.
        unsafe {
            [
                vcvtq_f64_u64(vld1q_u64(words.as_ptr())),
                vcvtq_f64_u64(vld1q_u64(words[2..].as_ptr())),
            ]
        }
    }

    #[inline(always)]
    fn store_residues(self, vector: Pair, p: Pair, values: &mut [u64]) {
        let mut words = [0; 4];
        for half in 0..2 {
            // SAFETY: `self` proves that the instructions exist, and the store has two words to write.
            unsafe {
                let raised = vaddq_f64(vector[half], p[half]);
                let residue = vbslq_f64(vcltzq_f64(vector[half]), raised, vector[half]);
                vst1q_u64(words[2 * half..].as_mut_ptr(), vcvtq_u64_f64(residue));
            }
        }
        match values.first_chunk_mut() {
            Some(values) => *values = words,
            None => values.copy_from_slice(&words[..values.len()]),
        }
    }

    #[inline(always)]
    fn store_bits(self, vector: Pair, words: &mut [u64]) {
        // SAFETY: every bit pattern is valid in both types.
        words[..4].copy_from_slice(&unsafe { std::mem::transmute::<Pair, [u64; 4]>(vector) });
    }

    #[inline(always)]
    fn as_vectors(words: &mut [u64]) -> &mut [Pair] {
        // SAFETY: every bit pattern is valid in both types.
        unsafe { words.align_to_mut().1 }
    }

    #[inline(always)]
    fn add(self, a: Pair, b: Pair) -> Pair {
        // SAFETY: `self` proves that the instructions exist.
        unsafe { [vaddq_f64(a[0], b[0]), vaddq_f64(a[1], b[1])] }
    }

    #[inline(always)]
    fn sub(self, a: Pair, b: Pair) -> Pair {
        // SAFETY: `self` proves that the instructions exist.
        unsafe { [vsubq_f64(a[0], b[0]), vsubq_f64(a[1], b[1])] }
    }

    #[inline(always)]
    fn round_product(self, a: Pair, b: Pair) -> Pair {
        // SAFETY: `self` proves that the instructions exist.
        unsafe { [vrndnq_f64(vmulq_f64(a[0], b[0])), vrndnq_f64(vmulq_f64(a[1], b[1]))] }
    }

    #[inline(always)]
    fn add_product(self, c: Pair, a: Pair, b: Pair) -> Pair {
        // SAFETY: `self` proves that the instructions exist.
        unsafe { [vfmaq_f64(c[0], a[0], b[0]), vfmaq_f64(c[1], a[1], b[1])] }
    }

    #[inline(always)]
    fn sub_product(self, c: Pair, a: Pair, b: Pair) -> Pair {
        // SAFETY: `self` proves that the instructions exist.
        unsafe { [vfmsq_f64(c[0], a[0], b[0]), vfmsq_f64(c[1], a[1], b[1])] }
    }
}
