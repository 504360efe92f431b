//! The interface that every instruction set has, and that every kernel is written against.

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
