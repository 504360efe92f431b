//! The matrix of one step of F4. It names its coefficients by position, so it serves every prime.

use super::simd::{Columns, LANES, Lanes};
use implicitize_algebra::{Control, Field, Result};
use rayon::prelude::*;
use std::ops::ControlFlow;

/// The entries from which a matrix is worth sharing among threads: some 20 microseconds a block.
const PARALLEL_ENTRIES: usize = 1 << 16;

/// A row to be reduced. Its coefficients are consecutive values.
#[derive(Clone)]
pub struct Row {
    pub first_value: usize,
    pub columns: Vec<u32>,
}

/// Monic pivot rows, and other rows that they reduce.
///
/// The columns with a pivot come first and the free columns after them, each part descending.
pub struct Matrix {
    pub pivots: usize,
    pub tails: Columns,
    pub rows: Vec<Row>,
}

impl Matrix {
    pub fn columns(&self) -> usize {
        self.tails.starts.len() - 1
    }

    pub fn free_columns(&self) -> usize {
        self.columns() - self.pivots
    }

    pub fn bytes(&self) -> usize {
        let rows: usize = self.rows.iter().map(|row| row.columns.len()).sum();
        4 * (self.columns() + rows) + 8 * self.tails.entries.len()
    }

    /// Hands each row's remainder on the free columns to `take`, in order, until it breaks off.
    pub fn reduce(
        &self,
        field: Field,
        values: &[u64],
        control: &Control,
        mut take: impl FnMut(Vec<u64>) -> ControlFlow<()>,
    ) -> Result<()> {
        let parallel = self.tails.entries.len() >= PARALLEL_ENTRIES && self.rows.len() > LANES;
        let threads = if parallel { rayon::current_num_threads() } else { 1 };
        let mut blocks = vec![Vec::new(); threads];
        for wave in self.rows.chunks(threads * LANES) {
            control.check()?;
            let solve = |(rows, block)| self.solve(field, values, rows, block);
            match threads {
                1 => wave.chunks(LANES).zip(&mut blocks).for_each(solve),
                _ => wave.par_chunks(LANES).zip(&mut blocks).for_each(solve),
            }
            for row in 0..wave.len() {
                let free = &blocks[row / LANES][self.pivots..];
                if take(free.iter().map(|x| x.0[row % LANES]).collect()).is_break() {
                    return Ok(());
                }
            }
        }
        Ok(())
    }

    fn solve(&self, field: Field, values: &[u64], rows: &[Row], block: &mut Vec<Lanes>) {
        block.clear();
        block.resize(self.columns(), Lanes::default());
        for (lane, row) in rows.iter().enumerate() {
            for (&column, &value) in row.columns.iter().zip(&values[row.first_value..]) {
                block[column as usize].0[lane] = value;
            }
        }
        self.tails.solve(field, values, block, rows.len());
    }

    /// The matrix with only the given rows, and the pivot rows that they can reach.
    pub fn restrict(mut self, rows: &[usize]) -> Self {
        if rows.len() == self.rows.len() {
            return self;
        }
        self.rows = rows.iter().map(|&row| self.rows[row].clone()).collect();
        let mut reached = vec![false; self.columns()];
        self.rows.iter().flat_map(|row| &row.columns).for_each(|&j| reached[j as usize] = true);
        let Columns { starts, entries } = &mut self.tails;
        let (mut start, mut kept) = (0, 0);
        for column in 0..reached.len() {
            let end = starts[column + 1] as usize;
            for position in start..end {
                entries[kept] = entries[position];
                kept += usize::from(reached[entries[position].pivot as usize]);
            }
            reached[column] |= kept > starts[column] as usize;
            (start, starts[column + 1]) = (end, kept as u32);
        }
        entries.truncate(kept);
        entries.shrink_to_fit();
        self
    }
}
