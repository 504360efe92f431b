//! Residues in SIMD lanes: one interface, four instruction sets, and the choice among them.
//!
//! A [`Kernel`] is written once, in safe code, against [`Lanes`]. Everything between its `run` and
//! the lane operations must be `#[inline(always)]`, and so no closure: only inlined code is
//! compiled for the chosen instruction set.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod dense;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod doubles;
mod group;
mod lanes;
#[cfg(target_arch = "aarch64")]
mod neon;
mod portable;

use crate::Field;
pub use dense::{Zeros, add_products, gather, invert_lanes, scatter};
pub use group::Group;
pub use lanes::{Kernel, Lanes};
use std::sync::LazyLock;

/// An instruction set. Later ones are faster.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum InstructionSet {
    /// Products of 64-bit words.
    Portable,
    /// Four double-precision lanes with fused multiply-add, on ARM.
    Neon,
    /// The same on x86.
    Avx2,
    /// Eight lanes of 52-bit integer multiply-add (IFMA).
    Avx512,
}

/// The primes that SIMD lanes serve. The reductions' error bounds hold in this range.
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
const SIMD_PRIMES: std::ops::Range<u64> = 1 << 19..1 << 49;

static SELECTED: LazyLock<InstructionSet> = LazyLock::new(|| {
    let cap = std::env::var("IMPLICITIZE_SIMD").unwrap_or_default();
    let named =
        InstructionSet::ALL.iter().copied().find(|set| cap.eq_ignore_ascii_case(set.name()));
    named.unwrap_or(InstructionSet::Avx512).min(InstructionSet::detected())
});

impl InstructionSet {
    /// Those of this architecture.
    const ALL: &[Self] = if cfg!(target_arch = "aarch64") {
        &[Self::Portable, Self::Neon]
    } else {
        &[Self::Portable, Self::Avx2, Self::Avx512]
    };

    /// The best of this processor, or a lower one that `IMPLICITIZE_SIMD` names.
    #[inline]
    pub fn selected() -> Self {
        *SELECTED
    }

    /// The selected instruction set and all below it.
    pub fn available() -> impl Iterator<Item = Self> {
        Self::ALL.iter().copied().filter(|&set| set <= Self::selected())
    }

    /// The name that `IMPLICITIZE_SIMD` takes.
    pub fn name(self) -> &'static str {
        match self {
            Self::Portable => "portable",
            Self::Neon => "neon",
            Self::Avx2 => "avx2",
            Self::Avx512 => "avx512",
        }
    }

    fn detected() -> Self {
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma") {
            let wide =
                is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512ifma");
            return if wide { Self::Avx512 } else { Self::Avx2 };
        }
        #[cfg(target_arch = "aarch64")]
        if std::arch::is_aarch64_feature_detected!("neon") {
            return Self::Neon;
        }
        Self::Portable
    }

    /// Runs `kernel` on this instruction set, or a lower one if the processor or prime demands it.
    #[inline]
    #[allow(unsafe_code)]
    pub fn run<K: Kernel>(self, field: Field, kernel: K) -> K::Output {
        #[cfg(target_arch = "x86_64")]
        if SIMD_PRIMES.contains(&field.modulus()) {
            match self.min(Self::selected()) {
                // SAFETY: the selected set is never above the detected one.
                Self::Avx512 => return unsafe { avx512::run(field, kernel) },
                // SAFETY: as above.
                Self::Avx2 => return unsafe { avx2::run(field, kernel) },
                Self::Neon | Self::Portable => {}
            }
        }
        #[cfg(target_arch = "aarch64")]
        if SIMD_PRIMES.contains(&field.modulus()) && self.min(Self::selected()) == Self::Neon {
            // SAFETY: the selected set is never above the detected one.
            return unsafe { neon::run(field, kernel) };
        }
        portable::run(field, kernel)
    }
}

/// Runs `kernel` on the selected instruction set.
#[inline]
pub fn run<K: Kernel>(field: Field, kernel: K) -> K::Output {
    InstructionSet::Avx512.run(field, kernel)
}
