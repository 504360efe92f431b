//! The sparse triangular solve of F4, for eight rows at once.
//!
//! The matrix is stored by columns, so each entry of the result is one long sum of products that
//! stays in registers and is reduced once.

#![allow(unsafe_code, reason = "a SIMD module")]

use implicitize_algebra::Field;

/// The number of rows that are reduced together.
pub const LANES: usize = 8;

/// One column of a block of rows.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(align(64))]
pub struct Lanes(pub [u64; LANES]);

/// A nonzero entry of a pivot row.
#[derive(Clone, Copy, Default)]
pub struct Entry {
    /// The column at which the row starts.
    pub pivot: u32,
    /// Where the coefficient stands in the list of values.
    pub value: u32,
}

/// The entries of the pivot rows: column `j` has `entries[starts[j]..starts[j + 1]]`.
pub struct Columns {
    pub starts: Vec<u32>,
    pub entries: Vec<Entry>,
}

impl Columns {
    pub fn get(&self, column: usize) -> &[Entry] {
        &self.entries[self.starts[column] as usize..self.starts[column + 1] as usize]
    }

    /// For each column in turn, subtracts `block[pivot] * values[value]` over its entries.
    /// Only the first `rows` lanes need to be right.
    pub fn solve(&self, field: Field, values: &[u64], block: &mut [Lanes], rows: usize) {
        #[cfg(target_arch = "x86_64")]
        if field.modulus() < 1 << 50 && is_x86_feature_detected!("avx512ifma") {
            // SAFETY: the processor has the one feature that the function is compiled for.
            return unsafe { ifma::solve(self, field, values, block) };
        }
        self.solve_portably(field, values, block, rows);
    }

    fn solve_portably(&self, field: Field, values: &[u64], block: &mut [Lanes], rows: usize) {
        // Four sums of two words each fit the registers, and so many products fit one sum.
        const GROUP: usize = 4;
        let run = 1 << (2 * field.modulus().leading_zeros()).min(20);
        for column in 0..block.len() {
            for entries in self.get(column).chunks(run) {
                for group in 0..rows.div_ceil(GROUP).min(LANES / GROUP) {
                    let mut sums = [0u128; GROUP];
                    for entry in entries {
                        let value = u128::from(values[entry.value as usize]);
                        let factors = &block[entry.pivot as usize].0[group * GROUP..];
                        (0..GROUP).for_each(|i| sums[i] += value * u128::from(factors[i]));
                    }
                    for (x, sum) in block[column].0[group * GROUP..].iter_mut().zip(sums) {
                        *x = field.sub(*x, field.reduce_wide(sum));
                    }
                }
            }
        }
    }
}

#[cfg(target_arch = "x86_64")]
mod ifma {
    use super::{Columns, Entry, Field, Lanes};
    use std::arch::x86_64::*;

    /// So many low halves of 52 bits fit a lane, with room for the reduction.
    const RUN: usize = 2048;

    /// A sum of products, as `low + 2^52 high`.
    #[derive(Clone, Copy)]
    struct Sum {
        low: __m512i,
        high: __m512i,
    }

    impl Sum {
        #[inline]
        #[target_feature(enable = "avx512ifma")]
        fn zero() -> Self {
            Self { low: _mm512_setzero_si512(), high: _mm512_setzero_si512() }
        }

        /// Adds the product of the low 52 bits of `a` and `b`.
        #[inline]
        #[target_feature(enable = "avx512ifma")]
        fn add_product(self, a: __m512i, b: __m512i) -> Self {
            let low = _mm512_madd52lo_epu64(self.low, a, b);
            Self { low, high: _mm512_madd52hi_epu64(self.high, a, b) }
        }

        #[inline]
        #[target_feature(enable = "avx512ifma")]
        fn add(self, other: Self) -> Self {
            let low = _mm512_add_epi64(self.low, other.low);
            Self { low, high: _mm512_add_epi64(self.high, other.high) }
        }
    }

    /// Montgomery's constants for the radix `R = 2^52`.
    struct Modulus {
        p: __m512i,
        minus_inverse: __m512i,
        r2: __m512i,
        r3: __m512i,
    }

    impl Modulus {
        #[target_feature(enable = "avx512ifma")]
        fn new(field: Field) -> Self {
            let (p, r) = (field.modulus(), field.reduce(1 << 52));
            let newton = |x: u64, _| x.wrapping_mul(2u64.wrapping_sub(p.wrapping_mul(x)));
            let all = |x: u64| _mm512_set1_epi64(x as i64);
            let minus_inverse = all((0..5).fold(p, newton).wrapping_neg());
            Self { p: all(p), minus_inverse, r2: all(field.pow(r, 2)), r3: all(field.pow(r, 3)) }
        }

        /// A value congruent to `sum / R`, and less than `sum / R + p`.
        #[inline]
        #[target_feature(enable = "avx512ifma")]
        fn divide(&self, sum: Sum) -> __m512i {
            let factor = _mm512_madd52lo_epu64(_mm512_setzero_si512(), sum.low, self.minus_inverse);
            let Sum { low, high } = sum.add_product(factor, self.p);
            _mm512_add_epi64(high, _mm512_srli_epi64::<52>(low))
        }

        /// The residue of `x - sum`.
        #[inline]
        #[target_feature(enable = "avx512ifma")]
        fn subtract(&self, x: __m512i, sum: Sum) -> __m512i {
            let quotient = self.divide(sum);
            let top = _mm512_srli_epi64::<52>(quotient);
            let scaled = Sum::zero().add_product(quotient, self.r2).add_product(top, self.r3);
            let raise = |x| _mm512_min_epu64(x, _mm512_add_epi64(x, self.p));
            let lower = |x| _mm512_min_epu64(x, _mm512_sub_epi64(x, self.p));
            raise(_mm512_sub_epi64(x, lower(lower(self.divide(scaled)))))
        }
    }

    #[target_feature(enable = "avx512ifma")]
    pub fn solve(columns: &Columns, field: Field, values: &[u64], block: &mut [Lanes]) {
        // SAFETY: both types are 64 bytes, aligned to 64, and valid for every bit pattern.
        let block: &mut [__m512i] =
            unsafe { std::slice::from_raw_parts_mut(block.as_mut_ptr().cast(), block.len()) };
        let modulus = Modulus::new(field);
        for column in 0..block.len() {
            for entries in columns.get(column).chunks(RUN) {
                let add = |sum: Sum, entry: &Entry| {
                    let value = _mm512_set1_epi64(values[entry.value as usize] as i64);
                    sum.add_product(block[entry.pivot as usize], value)
                };
                // Four sums hide the latency of the multiplier.
                let [mut a, mut b, mut c, mut d] = [Sum::zero(); 4];
                let (fours, rest) = entries.as_chunks();
                for [p, q, r, s] in fours {
                    [a, b, c, d] = [add(a, p), add(b, q), add(c, r), add(d, s)];
                }
                let sum = rest.iter().fold(a, add).add(b).add(c.add(d));
                block[column] = modulus.subtract(block[column], sum);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::Rng;

    #[test]
    fn both_kernels_match_the_definition() {
        let mut random = implicitize_algebra::random(2, 0);
        for p in [3, 65521, (1 << 49) - 81, (1 << 50) - 27, (1 << 62) - 57] {
            let field = Field::new(p);
            let values = [p - 1, p - 1, 0, field.random(&mut random)];
            let mut columns = Columns { starts: vec![0, 0], entries: Vec::new() };
            for (column, length) in (1..).zip([9000, 1, 0, 3, 4, 17, 2049]) {
                columns.entries.extend((0..length).map(|_| Entry {
                    pivot: random.random_range(0..column),
                    value: random.random_range(0..column.min(4)),
                }));
                columns.starts.push(columns.entries.len() as u32);
            }
            let mut fast = vec![Lanes([p - 1; LANES]); 8];
            fast.iter_mut().for_each(|x| x.0[1..].fill_with(|| field.random(&mut random)));
            let (mut portable, mut expected) = (fast.clone(), fast.clone());
            for (column, lane) in (0..8).flat_map(|j| (0..LANES).map(move |i| (j, i))) {
                for entry in columns.get(column) {
                    let factor = expected[entry.pivot as usize].0[lane];
                    let x = &mut expected[column].0[lane];
                    *x = field.sub(*x, field.mul(factor, values[entry.value as usize]));
                }
            }
            columns.solve(field, &values, &mut fast, LANES);
            columns.solve_portably(field, &values, &mut portable, LANES);
            assert_eq!((&fast, &portable), (&expected, &expected), "{p}");
        }
    }
}
