//! Four vectors handled as one, so that independent chains of products hide each other's latency.

use super::lanes::Lanes;

/// Four times the lanes of `L`.
#[derive(Clone, Copy)]
pub struct Group<L>(pub L);

/// The array of the values of an expression for the four members.
macro_rules! each {
    ($i:ident => $value:expr) => {
        each!($i => $value; 0 1 2 3)
    };
    ($i:ident => $value:expr; $($member:literal)*) => {
        [$({
            let $i: usize = $member;
            $value
        }),*]
    };
}

impl<L: Lanes> Lanes for Group<L> {
    const WIDTH: usize = 4 * L::WIDTH;
    type Vector = [L::Vector; 4];
    type Sum = [L::Sum; 4];

    #[inline(always)]
    fn depth(self) -> usize {
        self.0.depth()
    }

    #[inline(always)]
    fn splat(self, value: u64) -> Self::Vector {
        [self.0.splat(value); 4]
    }

    #[inline(always)]
    fn load(self, values: &[u64]) -> Self::Vector {
        each!(i => self.0.load(&values[values.len().min(i * L::WIDTH)..]))
    }

    #[inline(always)]
    fn store(self, vector: Self::Vector, values: &mut [u64]) {
        let length = values.len();
        each!(i => self.0.store(vector[i], &mut values[length.min(i * L::WIDTH)..]));
    }

    #[inline(always)]
    fn store_raw(self, vector: Self::Vector, words: &mut [u64]) {
        each!(i => self.0.store_raw(vector[i], &mut words[i * L::WIDTH..]));
    }

    #[inline(always)]
    fn as_vectors(words: &mut [u64]) -> &mut [Self::Vector] {
        L::as_vectors(words).as_chunks_mut().0
    }

    #[inline(always)]
    fn splat_raw(self, word: u64) -> Self::Vector {
        [self.0.splat_raw(word); 4]
    }

    #[inline(always)]
    fn centre(self, a: Self::Vector) -> Self::Vector {
        each!(i => self.0.centre(a[i]))
    }

    #[inline(always)]
    fn neg(self, a: Self::Vector) -> Self::Vector {
        each!(i => self.0.neg(a[i]))
    }

    #[inline(always)]
    fn double(self, a: Self::Vector) -> Self::Vector {
        each!(i => self.0.double(a[i]))
    }

    #[inline(always)]
    fn start(self, a: Self::Vector) -> Self::Sum {
        each!(i => self.0.start(a[i]))
    }

    #[inline(always)]
    fn mul_add(self, sum: Self::Sum, a: Self::Vector, b: Self::Vector) -> Self::Sum {
        each!(i => self.0.mul_add(sum[i], a[i], b[i]))
    }

    #[inline(always)]
    fn reduce(self, sum: Self::Sum) -> Self::Vector {
        each!(i => self.0.reduce(sum[i]))
    }

    #[inline(always)]
    fn reduce_short(self, sum: Self::Sum) -> Self::Vector {
        each!(i => self.0.reduce_short(sum[i]))
    }
}
