//! Four lanes of exact integer arithmetic in double precision, for AVX2 and NEON alike.
//!
//! A residue is an integer in `-p..p`, and centred when it is at most about `p / 2` in size. A sum
//! is `high - OFFSET + low`. A fused multiply-add rounds each product into `high`, and a second one
//! recovers the rounding error, exactly, for `low`.

use super::lanes::Lanes;
use crate::Field;

/// Centred products are at most about 2^96, so 24 of them keep `high` between 2^98 and 2^102.
/// Its steps are then exact, and their errors, at most 2^48 each, leave `low` below 2^53.
const DEPTH: usize = 24;
const OFFSET: f64 = (1u128 << 101) as f64;
/// Added to a number below 2^51 in size, it rounds that number to an integer.
const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64;

/// The instructions on four doubles. A value of the type proves that they exist.
pub(super) trait Doubles: Copy {
    type Vector: Copy;

    fn splat(self, value: f64) -> Self::Vector;
    /// An integer below 2^52 in every lane.
    fn splat_integer(self, value: u64) -> Self::Vector;
    /// The first of some integers below 2^52, padded with zeros.
    fn load_integers(self, values: &[u64]) -> Self::Vector;
    /// Writes as many lanes as fit, each with `p` added if it is negative.
    fn store_residues(self, vector: Self::Vector, p: Self::Vector, values: &mut [u64]);
    fn store_bits(self, vector: Self::Vector, words: &mut [u64]);
    fn as_vectors(words: &mut [u64]) -> &mut [Self::Vector];
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The integer nearest to `a * b`.
    fn round_product(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `c + a * b`, rounded once.
    fn add_product(self, c: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `c - a * b`, rounded once.
    fn sub_product(self, c: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector;
}

#[derive(Clone, Copy)]
pub(super) struct InDoubles<D: Doubles> {
    set: D,
    p: D::Vector,
    reciprocal: D::Vector,
}

impl<D: Doubles> InDoubles<D> {
    #[inline(always)]
    pub fn new(set: D, field: Field) -> Self {
        let p = field.modulus() as i64 as f64;
        Self { set, p: set.splat(p), reciprocal: set.splat(1.0 / p) }
    }
}

impl<D: Doubles> Lanes for InDoubles<D> {
    const WIDTH: usize = 4;
    type Vector = D::Vector;
    type Sum = (D::Vector, D::Vector);

    #[inline(always)]
    fn depth(self) -> usize {
        DEPTH
    }

    #[inline(always)]
    fn splat(self, value: u64) -> D::Vector {
        self.set.splat_integer(value)
    }

    #[inline(always)]
    fn load(self, values: &[u64]) -> D::Vector {
        self.set.load_integers(values)
    }

    #[inline(always)]
    fn store(self, vector: D::Vector, values: &mut [u64]) {
        self.set.store_residues(vector, self.p, values);
    }

    #[inline(always)]
    fn store_raw(self, vector: D::Vector, words: &mut [u64]) {
        self.set.store_bits(vector, words);
    }

    #[inline(always)]
    fn as_vectors(words: &mut [u64]) -> &mut [D::Vector] {
        D::as_vectors(words)
    }

    #[inline(always)]
    fn splat_raw(self, word: u64) -> D::Vector {
        self.set.splat(f64::from_bits(word))
    }

    /// It takes any integer up to 2^53 in size.
    #[inline(always)]
    fn centre(self, a: D::Vector) -> D::Vector {
        let (set, rounder) = (self.set, self.set.splat(ROUNDER));
        let quotient = set.sub(set.add_product(rounder, a, self.reciprocal), rounder);
        set.sub_product(a, quotient, self.p)
    }

    #[inline(always)]
    fn neg(self, a: D::Vector) -> D::Vector {
        self.set.sub(self.set.splat(0.0), a)
    }

    #[inline(always)]
    fn double(self, a: D::Vector) -> D::Vector {
        self.centre(self.set.add(a, a))
    }

    #[inline(always)]
    fn start(self, a: D::Vector) -> Self::Sum {
        (a, self.set.splat(OFFSET))
    }

    #[inline(always)]
    fn mul_add(self, (low, high): Self::Sum, a: D::Vector, b: D::Vector) -> Self::Sum {
        let set = self.set;
        let next = set.add_product(high, a, b);
        (set.add(low, set.add_product(set.sub(high, next), a, b)), next)
    }

    /// The quotient of the high part is off by less than two, so that its remainder is exact.
    #[inline(always)]
    fn reduce(self, (low, high): Self::Sum) -> D::Vector {
        let set = self.set;
        let high = set.sub(high, set.splat(OFFSET));
        let quotient = set.round_product(high, self.reciprocal);
        self.centre(set.add(low, set.sub_product(high, quotient, self.p)))
    }
}
