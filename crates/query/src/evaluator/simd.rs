//! Doubles in SIMD lanes, and the choice among them.

#![allow(unsafe_code)]

use super::{Evaluator, horner};
use crate::Vector;
use implicitize_algebra::vector::simd::InstructionSet;
use nalgebra::Point3;

/// Four registers at a time: value and slope then make eight chains, which fill two FMA units.
type Four<L> = ((L, L), (L, L));

/// [`Evaluator::fill`] on one thread, with `set` or a lower one if the processor demands it.
pub(super) fn fill(
    set: InstructionSet,
    evaluator: &Evaluator,
    points: &[Point3<f64>],
    values: &mut [f64],
    gradients: &mut [Vector],
) {
    match set.min(InstructionSet::selected()) {
        #[cfg(target_arch = "x86_64")]
        // SAFETY: the selected set is never above the detected one.
        InstructionSet::Avx512 => unsafe { avx512::fill(evaluator, points, values, gradients) },
        #[cfg(target_arch = "x86_64")]
        // SAFETY: as above.
        InstructionSet::Avx2 => unsafe { avx2::fill(evaluator, points, values, gradients) },
        _ => horner::fill::<Four<(f64, f64)>>(evaluator, points, values, gradients),
    }
}

/// A module whose private lanes are reached only through a `fill` that demands their features.
macro_rules! lanes {
    ($name:ident, $features:literal, $width:literal, $register:ident, $splat:ident, $load:ident, $store:ident, $fma:ident) => {
        #[cfg(target_arch = "x86_64")]
        mod $name {
            use super::{Evaluator, Four, Point3, Vector, horner};
            use std::arch::x86_64::{$fma, $load, $register, $splat, $store};

            #[derive(Clone, Copy)]
            struct Register($register);

            impl horner::Lanes for Register {
                const WIDTH: usize = $width;

                #[inline(always)]
                fn splat(value: f64) -> Self {
                    // SAFETY: only `fill` uses this type, and it has the features.
                    Self(unsafe { $splat(value) })
                }

                #[inline(always)]
                fn load(values: &[f64]) -> Self {
                    // SAFETY: as above, and the slice has been cut to the width.
                    Self(unsafe { $load(values[..$width].as_ptr()) })
                }

                #[inline(always)]
                fn store(self, values: &mut [f64]) {
                    // SAFETY: as above.
                    unsafe { $store(values[..$width].as_mut_ptr(), self.0) }
                }

                #[inline(always)]
                fn times_plus(self, a: Self, b: Self) -> Self {
                    // SAFETY: only `fill` uses this type, and it has the features.
                    Self(unsafe { $fma(self.0, a.0, b.0) })
                }
            }

            #[target_feature(enable = $features)]
            pub(super) fn fill(
                evaluator: &Evaluator,
                points: &[Point3<f64>],
                values: &mut [f64],
                gradients: &mut [Vector],
            ) {
                horner::fill::<Four<Register>>(evaluator, points, values, gradients)
            }
        }
    };
}

lanes!(
    avx2,
    "avx2,fma",
    4,
    __m256d,
    _mm256_set1_pd,
    _mm256_loadu_pd,
    _mm256_storeu_pd,
    _mm256_fmadd_pd
);
lanes!(
    avx512,
    "avx512f",
    8,
    __m512d,
    _mm512_set1_pd,
    _mm512_loadu_pd,
    _mm512_storeu_pd,
    _mm512_fmadd_pd
);
