//! The pivots of a narrow panel and the inverse of their square, for one inversion in the field.

use super::product::View;
use implicitize_algebra::vector::simd::{Kernel, Lanes};
use implicitize_algebra::{Field, vector};

/// The most columns in a panel: one AVX-512 vector. The search costs the cube of this.
pub(super) const PANEL: usize = 8;

/// A pivot for each column of a panel that is independent of those before it.
pub(super) struct Pivots {
    /// How many there are.
    pub rank: usize,
    /// The column of each, ascending.
    pub columns: [usize; PANEL],
    /// Swapping each row `k` with row `swaps[k]`, in turn, brings them to the top.
    pub swaps: [usize; PANEL],
    /// Minus the inverse of the square that they then form, by columns.
    pub inverse: [[u64; PANEL]; PANEL],
    /// The determinant of that square before the swaps, as a numerator and a denominator.
    /// It means something only if every column has a pivot.
    pub determinant: (u64, u64),
}

/// Gauss-Jordan elimination by columns, free of fractions, on a copy of the panel.
pub(super) struct Search<'a> {
    pub field: Field,
    pub panel: View<'a>,
    pub rows: usize,
    pub columns: usize,
    /// Room for the copy. An identity matrix stands above it, and records the operations.
    pub scratch: &'a mut Vec<u64>,
}

impl Kernel for Search<'_> {
    type Output = Pivots;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> Pivots {
        let Self { field, panel, rows, columns, scratch } = self;
        let height = PANEL + rows.next_multiple_of(PANEL);
        scratch.clear();
        scratch.resize(height * columns, 0);
        for (j, column) in scratch.chunks_exact_mut(height).enumerate() {
            column[j] = 1;
            column[PANEL..PANEL + rows].copy_from_slice(&panel.from(0, j).data[..rows]);
        }
        let mut pivots = Pivots {
            rank: 0,
            columns: [0; PANEL],
            swaps: [0; PANEL],
            inverse: [[0; PANEL]; PANEL],
            determinant: (1, 1),
        };
        let mut scale = 1;
        for j in 0..columns {
            let (rank, row) = (pivots.rank, PANEL + pivots.rank);
            let below = &scratch[j * height + row..(j + 1) * height];
            let Some(distance) = below.iter().position(|&value| value != 0) else { continue };
            if distance > 0 {
                scratch.chunks_exact_mut(height).for_each(|c| c.swap(row, row + distance));
                pivots.determinant.0 = field.neg(pivots.determinant.0);
            }
            (pivots.columns[rank], pivots.swaps[rank]) = (j, rank + distance);
            pivots.rank += 1;
            let (before, rest) = scratch.split_at_mut(j * height);
            let (column, after) = rest.split_at_mut(height);
            scale = field.mul(scale, column[row]);
            clear_row(lanes, after, column, row);
            clear_row(lanes, before, column, row);
        }
        // Each pivot has scaled every column but its own.
        pivots.determinant.1 = field.pow(scale, columns as u64 - 1);
        pivots.read_inverse(field, scratch, height);
        pivots
    }
}

/// Clears `row` in the `others` by combinations with the pivot's column.
#[inline(always)]
fn clear_row<L: Lanes>(lanes: L, others: &mut [u64], column: &[u64], row: usize) {
    let pivot = lanes.splat(column[row]);
    let mut rest = others;
    while let Some((other, later)) = rest.split_at_mut_checked(column.len()) {
        let factor = lanes.neg(lanes.splat(other[row]));
        for (a, b) in other.chunks_exact_mut(L::WIDTH).zip(column.chunks_exact(L::WIDTH)) {
            let scaled = lanes.mul_add(lanes.zero(), lanes.load(a), pivot);
            lanes.store(lanes.reduce_short(lanes.mul_add(scaled, lanes.load(b), factor)), a);
        }
        rest = later;
    }
}

impl Pivots {
    /// Divides the recorded operations by the diagonal that they have left.
    fn read_inverse(&mut self, field: Field, reduced: &[u64], height: usize) {
        let columns = &self.columns[..self.rank];
        let mut diagonal = [0; PANEL];
        for (k, &j) in columns.iter().enumerate() {
            diagonal[k] = reduced[j * height + PANEL + k];
            self.determinant.0 = field.mul(self.determinant.0, diagonal[k]);
        }
        vector::invert(field, &mut diagonal[..self.rank]);
        for ((out, &j), &factor) in self.inverse.iter_mut().zip(columns).zip(&diagonal) {
            out.iter_mut().zip(columns).for_each(|(out, &i)| *out = reduced[j * height + i]);
            vector::scale(field, out, field.neg(factor));
        }
    }

    /// Minus the inverse of the square of pivots.
    pub fn inverse(&self) -> View<'_> {
        View { data: self.inverse.as_flattened(), stride: PANEL }
    }
}
