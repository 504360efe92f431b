//! The choice of an arithmetic for the precision that is asked.

use super::arithmetic::{Arithmetic, BigIntegers};
use super::limbs::{self, Limbs};

/// Work that can be done in any arithmetic.
pub(super) trait Work {
    type Output;

    fn run<A: Arithmetic>(self, arithmetic: A) -> Self::Output;
}

/// Does `work`, whose sums have at most `terms` terms, in the cheapest arithmetic that has `bits` bits.
pub(super) fn with_bits<W: Work>(bits: usize, terms: usize, work: W) -> W::Output {
    if terms > limbs::MAX_TERMS {
        return work.run(BigIntegers { bits });
    }
    match limbs::count_for(bits) {
        0..=4 => work.run(Limbs::<4>),
        5 => work.run(Limbs::<5>),
        6 => work.run(Limbs::<6>),
        7 => work.run(Limbs::<7>),
        8 => work.run(Limbs::<8>),
        9 => work.run(Limbs::<9>),
        10 => work.run(Limbs::<10>),
        11..=12 => work.run(Limbs::<12>),
        13..=14 => work.run(Limbs::<14>),
        _ => work.run(BigIntegers { bits }),
    }
}
