//! Residues in SIMD lanes: one interface, three instruction sets, and the choice among them.
//!
//! A [`Kernel`] is written once, in safe code, against [`Lanes`]. Everything between its `run` and
//! the lane operations must be `#[inline(always)]`, and so no closure: only inlined code is
//! compiled for the chosen instruction set.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod dense;
mod group;
mod portable;

use crate::Field;
pub use dense::{Zeros, add_products, gather, invert_lanes, scatter};
pub use group::Group;
use std::sync::LazyLock;

/// Arithmetic on several residues at once, with sums of products that are reduced late.
pub trait Lanes: Copy {
    /// The number of lanes.
    const WIDTH: usize;
    /// A residue in each lane, in a form of the instruction set's choosing.
    type Vector: Copy;
    /// An unreduced sum of products in each lane.
    type Sum: Copy;

    /// How many products of [centred](Self::centre) factors a sum holds; at least 16. It holds half
    /// as many when only one factor is centred, and a quarter when neither is.
    fn depth(self) -> usize;
    /// `value` in every lane.
    fn splat(self, value: u64) -> Self::Vector;
    /// The first values of a slice, padded with zeros.
    fn load(self, values: &[u64]) -> Self::Vector;
    /// Writes as many lanes as fit.
    fn store(self, vector: Self::Vector, values: &mut [u64]);
    /// Writes every lane in its internal form, for [`splat_raw`](Self::splat_raw).
    fn store_raw(self, vector: Self::Vector, words: &mut [u64]);
    /// A word from [`store_raw`](Self::store_raw) in every lane.
    fn splat_raw(self, word: u64) -> Self::Vector;
    /// The aligned part of `words`, as room for vectors.
    fn as_vectors(words: &mut [u64]) -> &mut [Self::Vector];
    /// The same residues, in the form of which a sum holds the most products.
    fn centre(self, a: Self::Vector) -> Self::Vector;
    /// `-a`, centred if `a` is.
    fn neg(self, a: Self::Vector) -> Self::Vector;
    /// `2 * a`, centred.
    fn double(self, a: Self::Vector) -> Self::Vector;
    /// A sum that starts at `a`.
    fn start(self, a: Self::Vector) -> Self::Sum;
    /// `sum + a * b`.
    fn mul_add(self, sum: Self::Sum, a: Self::Vector, b: Self::Vector) -> Self::Sum;
    /// The centred residues of a sum.
    fn reduce(self, sum: Self::Sum) -> Self::Vector;

    /// The centred residues of a sum of at most four products.
    #[inline(always)]
    fn reduce_short(self, sum: Self::Sum) -> Self::Vector {
        self.reduce(sum)
    }

    /// The empty sum.
    #[inline(always)]
    fn zero(self) -> Self::Sum {
        self.start(self.splat(0))
    }

    /// An equal sum that has its whole depth free.
    #[inline(always)]
    fn fold(self, sum: Self::Sum) -> Self::Sum {
        self.start(self.reduce(sum))
    }

    /// `a * b`.
    #[inline(always)]
    fn mul(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        self.reduce_short(self.mul_add(self.zero(), a, b))
    }
}

/// A computation that can run on any instruction set.
pub trait Kernel {
    /// Its result.
    type Output;
    /// Runs it. Implementations are `#[inline(always)]`.
    fn run<L: Lanes>(self, lanes: L) -> Self::Output;
}

/// An instruction set. Later ones are faster.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum InstructionSet {
    /// Products of 64-bit words.
    Portable,
    /// Four double-precision lanes with fused multiply-add.
    Avx2,
    /// Eight lanes of 52-bit integer multiply-add (IFMA).
    Avx512,
}

/// The primes that SIMD lanes serve. The reductions' error bounds hold in this range.
#[cfg(target_arch = "x86_64")]
const SIMD_PRIMES: std::ops::Range<u64> = 1 << 19..1 << 49;

static SELECTED: LazyLock<InstructionSet> = LazyLock::new(|| {
    let cap = std::env::var("IMPLICITIZE_SIMD").unwrap_or_default();
    let named = InstructionSet::ALL.into_iter().find(|set| cap.eq_ignore_ascii_case(set.name()));
    named.unwrap_or(InstructionSet::Avx512).min(InstructionSet::detected())
});

impl InstructionSet {
    const ALL: [Self; 3] = [Self::Portable, Self::Avx2, Self::Avx512];

    /// The best of this processor, or a lower one that `IMPLICITIZE_SIMD` names.
    #[inline]
    pub fn selected() -> Self {
        *SELECTED
    }

    /// The selected instruction set and all below it.
    pub fn available() -> impl Iterator<Item = Self> {
        Self::ALL.into_iter().filter(|&set| set <= Self::selected())
    }

    /// The name that `IMPLICITIZE_SIMD` takes.
    pub fn name(self) -> &'static str {
        match self {
            Self::Portable => "portable",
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
                Self::Portable => {}
            }
        }
        portable::run(field, kernel)
    }
}

/// Runs `kernel` on the selected instruction set.
#[inline]
pub fn run<K: Kernel>(field: Field, kernel: K) -> K::Output {
    InstructionSet::Avx512.run(field, kernel)
}
