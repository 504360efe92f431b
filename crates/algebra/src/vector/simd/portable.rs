//! One lane in a machine word, for every processor and every prime.

use super::lanes::{Kernel, Lanes};
use crate::Field;

#[derive(Clone, Copy)]
struct Portable(Field);

#[inline(never)]
pub(super) fn run<K: Kernel>(field: Field, kernel: K) -> K::Output {
    kernel.run(Portable(field))
}

impl Lanes for Portable {
    const WIDTH: usize = 1;
    type Vector = u64;
    type Sum = u128;

    #[inline(always)]
    fn depth(self) -> usize {
        1 << (2 * self.0.modulus().leading_zeros()).min(20)
    }

    #[inline(always)]
    fn splat(self, value: u64) -> u64 {
        value
    }

    #[inline(always)]
    fn load(self, values: &[u64]) -> u64 {
        values.first().copied().unwrap_or(0)
    }

    #[inline(always)]
    fn store(self, vector: u64, values: &mut [u64]) {
        if let Some(value) = values.first_mut() {
            *value = vector;
        }
    }

    #[inline(always)]
    fn store_raw(self, vector: u64, words: &mut [u64]) {
        words[0] = vector;
    }

    #[inline(always)]
    fn as_vectors(words: &mut [u64]) -> &mut [u64] {
        words
    }

    #[inline(always)]
    fn splat_raw(self, word: u64) -> u64 {
        word
    }

    #[inline(always)]
    fn centre(self, a: u64) -> u64 {
        a
    }

    #[inline(always)]
    fn neg(self, a: u64) -> u64 {
        self.0.neg(a)
    }

    #[inline(always)]
    fn double(self, a: u64) -> u64 {
        self.0.add(a, a)
    }

    #[inline(always)]
    fn start(self, a: u64) -> u128 {
        a.into()
    }

    #[inline(always)]
    fn mul_add(self, sum: u128, a: u64, b: u64) -> u128 {
        sum + u128::from(a) * u128::from(b)
    }

    #[inline(always)]
    fn reduce(self, sum: u128) -> u64 {
        self.0.reduce_wide(sum)
    }

    #[inline(always)]
    fn mul(self, a: u64, b: u64) -> u64 {
        self.0.mul(a, b)
    }
}
