//! Batch inversion (Montgomery 1987), with one chain of products in each lane.

use super::simd::{Group, Kernel, Lanes};
use crate::Field;

/// Each level must shorten the batch this many times to pay for its allocations.
const SHORTEST_CHAIN: usize = 4;

pub(super) struct Invert<'a> {
    pub field: Field,
    pub values: &'a mut [u64],
}

impl Invert<'_> {
    #[inline(always)]
    fn in_chains<L: Lanes>(self, lanes: L) {
        let mut padded = vec![1; self.values.len().next_multiple_of(L::WIDTH)];
        for (factor, &value) in padded.iter_mut().zip(&*self.values) {
            *factor = value.max(1);
        }
        let mut product = lanes.splat(1);
        let mut prefixes = Vec::with_capacity(padded.len() / L::WIDTH);
        for factors in padded.chunks_exact(L::WIDTH) {
            prefixes.push(product);
            product = lanes.mul(product, lanes.load(factors));
        }
        let totals = &mut [0; 32][..L::WIDTH];
        lanes.store(product, totals);
        super::invert(self.field, totals);
        let mut inverse = lanes.load(totals);
        for (factors, &prefix) in padded.chunks_exact_mut(L::WIDTH).zip(&prefixes).rev() {
            let shorter = lanes.mul(inverse, lanes.load(factors));
            lanes.store(lanes.mul(inverse, prefix), factors);
            inverse = shorter;
        }
        for (value, &inverse) in self.values.iter_mut().zip(&padded) {
            *value = if *value == 0 { 0 } else { inverse };
        }
    }
}

impl Kernel for Invert<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        if self.values.len() >= SHORTEST_CHAIN * Group::<L>::WIDTH {
            self.in_chains(Group(lanes));
        } else if L::WIDTH > 1 && self.values.len() >= SHORTEST_CHAIN * L::WIDTH {
            self.in_chains(lanes);
        } else {
            self.field.invert_all(self.values);
        }
    }
}
