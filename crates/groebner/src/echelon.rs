//! A reduced row echelon form that grows one row at a time.

use implicitize_algebra::{Field, vector};

/// Independent rows, each with a leading 1 in a column where all the others are zero.
pub struct Echelon {
    field: Field,
    width: usize,
    /// The leading column of each row.
    pivots: Vec<usize>,
    entries: Vec<u64>,
}

impl Echelon {
    /// A row is added up in one pass once it needs one in this many of the known rows.
    const DENSE: usize = 4;

    pub fn new(field: Field, width: usize) -> Self {
        Self { field, width, pivots: Vec::new(), entries: Vec::new() }
    }

    pub fn rank(&self) -> usize {
        self.pivots.len()
    }

    /// Adds `row`, and tells whether it was independent of the earlier ones.
    pub fn insert(&mut self, mut row: Vec<u64>) -> bool {
        self.reduce(&mut row);
        let Some(pivot) = row.iter().position(|&x| x != 0) else { return false };
        let (field, tail) = (self.field, &mut row[pivot..]);
        vector::scale(field, tail, field.inv(tail[0]));
        for known in self.entries.chunks_exact_mut(self.width).filter(|known| known[pivot] != 0) {
            let factor = field.neg(known[pivot]);
            vector::add_scaled(field, &mut known[pivot..], factor, tail);
        }
        self.pivots.push(pivot);
        self.entries.extend(row);
        true
    }

    /// Clears the leading columns of `row`. It becomes zero exactly if it is in the span.
    pub fn reduce(&self, row: &mut [u64]) {
        let field = self.field;
        let factors: Vec<u64> = self.pivots.iter().map(|&j| field.neg(row[j])).collect();
        if Self::DENSE * factors.iter().filter(|&&factor| factor != 0).count() > self.rank() {
            let mut sum = vec![0; self.width];
            vector::combine(field, &mut sum, &factors, &self.entries, self.width);
            return vector::add_scaled(field, row, 1, &sum);
        }
        for (i, &factor) in factors.iter().enumerate().filter(|(_, factor)| **factor != 0) {
            vector::add_scaled(field, row, factor, self.row(i));
        }
    }

    /// The leading column of each row, in the order in which the rows came.
    pub fn leading_columns(&self) -> &[usize] {
        &self.pivots
    }

    /// The row that came as number `i`.
    pub fn row(&self, i: usize) -> &[u64] {
        &self.entries[i * self.width..][..self.width]
    }

    /// The rows, by ascending leading column.
    pub fn rows(&self) -> impl Iterator<Item = &[u64]> {
        let mut order: Vec<usize> = (0..self.rank()).collect();
        order.sort_by_key(|&i| self.pivots[i]);
        order.into_iter().map(|i| self.row(i))
    }
}
