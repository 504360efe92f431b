//! The sparse triangular solve of F4, with one row in each SIMD lane.
//!
//! The pivot rows are stored by columns, so each entry of a remainder is one long sum of products
//! that stays in registers and is reduced late.

use super::matrix::{Entry, Matrix, Row};
use implicitize_algebra::Field;
use implicitize_algebra::vector::simd::{self, Kernel, Lanes};
use implicitize_base::{Control, Result};
use rayon::prelude::*;
use std::ops::ControlFlow;

/// The entries from which a matrix is worth sharing among threads: some 20 microseconds a block.
const PARALLEL_ENTRIES: usize = 1 << 16;

/// The rows that one thread reduces at a time: as many as the widest registers hold.
const BLOCK: usize = 8;

/// A column of this many entries is split into four sums, which hides the latency of the
/// multiplier.
const LONG: usize = 16;

impl Matrix {
    /// Hands each row's remainder on the free columns to `take`, in order, until it breaks off.
    pub fn reduce(
        &self,
        field: Field,
        values: &[u64],
        control: &Control,
        mut take: impl FnMut(Vec<u64>) -> ControlFlow<()>,
    ) -> Result<()> {
        let parallel = self.entries.len() >= PARALLEL_ENTRIES && self.rows.len() > BLOCK;
        let threads = if parallel { rayon::current_num_threads() } else { 1 };
        let mut scratch = vec![Vec::new(); threads];
        for wave in self.rows.chunks(threads * BLOCK) {
            control.check()?;
            let solve =
                |(rows, scratch)| simd::run(field, Solve { matrix: self, values, rows, scratch });
            let blocks: Vec<_> = match threads {
                1 => wave.chunks(BLOCK).zip(&mut scratch).map(solve).collect(),
                _ => wave.par_chunks(BLOCK).zip(&mut scratch).map(solve).collect(),
            };
            if blocks.into_iter().flatten().try_for_each(&mut take).is_break() {
                break;
            }
        }
        Ok(())
    }
}

/// Finds the remainders of some rows on the free columns of a matrix.
pub struct Solve<'a> {
    pub matrix: &'a Matrix,
    pub values: &'a [u64],
    pub rows: &'a [Row],
    /// Space that is kept from one call to the next.
    pub scratch: &'a mut Vec<u64>,
}

impl Kernel for Solve<'_> {
    type Output = Vec<Vec<u64>>;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> Self::Output {
        let Self { matrix, values, rows, scratch } = self;
        let (width, pivots, columns) = (L::WIDTH, matrix.pivots, matrix.columns());
        scratch.resize((columns + pivots + 1) * width, 0);
        let (block, factors) = scratch.split_at_mut(columns * width);
        let factors = L::as_vectors(factors);
        let mut remainders = Vec::with_capacity(rows.len());
        for rows in rows.chunks(width) {
            block.fill(0);
            for (lane, row) in rows.iter().enumerate() {
                for (&column, &value) in row.columns.iter().zip(&values[row.first_value..]) {
                    block[column as usize * width + lane] = value;
                }
            }
            for (column, words) in block.chunks_exact_mut(width).enumerate() {
                let x =
                    add_column(lanes, lanes.load(words), matrix.column(column), factors, values);
                if column < pivots { factors[column] = lanes.neg(x) } else { lanes.store(x, words) }
            }
            for lane in 0..rows.len() {
                let free = block[pivots * width..].chunks_exact(width);
                remainders.push(free.map(|words| words[lane]).collect());
            }
        }
        remainders
    }
}

/// The centred sum of `x` and of `factors[pivot] * values[value]` over the entries.
#[inline(always)]
fn add_column<L: Lanes>(
    lanes: L,
    mut x: L::Vector,
    entries: &[Entry],
    factors: &[L::Vector],
    values: &[u64],
) -> L::Vector {
    // Only the factors are centred, so a sum holds half its depth, which is at least 8.
    let depth = lanes.depth() / 2;
    if entries.is_empty() {
        return lanes.centre(x);
    }
    if entries.len() >= LONG {
        let (fours, rest) = entries.as_chunks::<4>();
        let mut sums = [lanes.start(x), lanes.zero(), lanes.zero(), lanes.zero()];
        for (index, run) in fours.chunks(depth).enumerate() {
            if index > 0 {
                let [a, b, c, d] = sums;
                sums = [lanes.fold(a), lanes.fold(b), lanes.fold(c), lanes.fold(d)];
            }
            for four in run {
                for (sum, entry) in sums.iter_mut().zip(four) {
                    *sum = add_entry(lanes, *sum, entry, factors, values);
                }
            }
        }
        let mut total = lanes.zero();
        for sum in sums {
            total = lanes.mul_add(total, lanes.reduce(sum), lanes.splat(1));
        }
        for entry in rest {
            total = add_entry(lanes, total, entry, factors, values);
        }
        return lanes.reduce(total);
    }
    for run in entries.chunks(depth) {
        let mut sum = lanes.start(x);
        for entry in run {
            sum = add_entry(lanes, sum, entry, factors, values);
        }
        x = lanes.reduce(sum);
    }
    x
}

#[inline(always)]
fn add_entry<L: Lanes>(
    lanes: L,
    sum: L::Sum,
    entry: &Entry,
    factors: &[L::Vector],
    values: &[u64],
) -> L::Sum {
    lanes.mul_add(sum, factors[entry.pivot as usize], lanes.splat(values[entry.value as usize]))
}

#[cfg(test)]
mod tests {
    use super::*;
    use implicitize_algebra::Field;
    use implicitize_algebra::vector::simd::InstructionSet;
    use rand::Rng;

    #[test]
    fn every_instruction_set_matches_the_definition() {
        let mut random = implicitize_base::random(2, 0);
        for p in [3, (1 << 31) - 1, (1 << 49) - 81, (1 << 62) - 57] {
            let field = Field::new(p);
            let mut values = vec![p - 1, p - 1, 0];
            values.extend((0..20).map(|_| field.random(&mut random)));
            let row = |first_value| Row { first_value, columns: (0..9).collect() };
            let rows: Vec<Row> = (0..11).map(row).collect();
            let mut matrix = Matrix { pivots: 5, starts: vec![0, 0], entries: Vec::new(), rows };
            for (column, length) in (1..).zip([9003, 1, 0, 15, 4, 17, 0, 8001]) {
                matrix.entries.extend((0..length).map(|_| Entry {
                    pivot: random.random_range(0..column.min(5)),
                    value: random.random_range(0..column),
                }));
                matrix.starts.push(matrix.entries.len() as u32);
            }
            let remainder = |row: &Row| {
                let mut x = values[row.first_value..][..9].to_vec();
                for (j, entry) in (0..9).flat_map(|j| matrix.column(j).iter().map(move |e| (j, e)))
                {
                    let product = field.mul(x[entry.pivot as usize], values[entry.value as usize]);
                    x[j] = field.sub(x[j], product);
                }
                x.split_off(5)
            };
            let expected: Vec<_> = matrix.rows.iter().map(remainder).collect();
            for set in InstructionSet::available() {
                let (rows, scratch) = (&matrix.rows, &mut Vec::new());
                let found =
                    set.run(field, Solve { matrix: &matrix, values: &values, rows, scratch });
                assert_eq!(found, expected, "{p} {set:?}");
            }
        }
    }
}
