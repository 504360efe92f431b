//! Sums of products in more than double precision: the interface, and its most general numbers.

use super::precise::{Precise, Wide};

/// Complex arithmetic whose sums are accurate to some number of bits of their largest term.
pub(super) trait Arithmetic: Copy + Sync {
    type Number: Clone + Sync;
    type Sum: Default;

    fn import(self, value: &Precise) -> Self::Number;
    fn export(self, value: &Self::Number) -> Precise;
    fn rounded(self, value: &Self::Number) -> Wide;
    /// Adds `a * b`.
    fn add_product(self, sum: &mut Self::Sum, a: &Self::Number, b: &Self::Number);
    /// The same for a real `b`, at half the cost.
    fn add_real_product(self, sum: &mut Self::Sum, a: &Self::Number, b: &Self::Number);
    fn total(self, sum: Self::Sum) -> Self::Number;

    fn product(self, a: &Self::Number, b: &Self::Number) -> Self::Number {
        let mut sum = Self::Sum::default();
        self.add_product(&mut sum, a, b);
        self.total(sum)
    }
}

/// Any precision, at the price of an allocation for each operation.
#[derive(Clone, Copy)]
pub(super) struct BigIntegers {
    pub bits: usize,
}

impl Arithmetic for BigIntegers {
    type Number = Precise;
    type Sum = Precise;

    fn import(self, value: &Precise) -> Precise {
        value.clone()
    }

    fn export(self, value: &Precise) -> Precise {
        value.clone()
    }

    fn rounded(self, value: &Precise) -> Wide {
        value.rounded()
    }

    fn add_product(self, sum: &mut Precise, a: &Precise, b: &Precise) {
        *sum = std::mem::take(sum).plus(a.times(b, self.bits), self.bits);
    }

    fn add_real_product(self, sum: &mut Precise, a: &Precise, b: &Precise) {
        self.add_product(sum, a, b);
    }

    fn total(self, sum: Precise) -> Precise {
        sum
    }
}
