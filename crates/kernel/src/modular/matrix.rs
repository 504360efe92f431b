//! Dense matrices of residues.

use super::product::View;

/// A matrix of residues, stored column by column.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Matrix {
    rows: usize,
    columns: usize,
    data: Vec<u64>,
}

impl Matrix {
    /// The zero matrix.
    pub fn zeros(rows: usize, columns: usize) -> Self {
        Self { rows, columns, data: vec![0; rows * columns] }
    }

    /// The matrix whose columns, each `rows` long, follow one another in `data`.
    pub fn from_columns(rows: usize, data: Vec<u64>) -> Self {
        assert!(data.len().is_multiple_of(rows), "the last column is whole");
        Self { rows, columns: data.len() / rows.max(1), data }
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// Column `j`.
    pub fn column(&self, j: usize) -> &[u64] {
        &self.data[j * self.rows..][..self.rows]
    }

    /// Column `j`, for writing.
    pub fn column_mut(&mut self, j: usize) -> &mut [u64] {
        &mut self.data[j * self.rows..][..self.rows]
    }

    /// The columns, one after another.
    pub fn data(&self) -> &[u64] {
        &self.data
    }

    /// The columns, one after another, for writing.
    pub fn data_mut(&mut self) -> &mut [u64] {
        &mut self.data
    }

    pub(super) fn append(&mut self, other: &Self) {
        assert_eq!(self.rows, other.rows, "the columns are equally long");
        self.data.extend(&other.data);
        self.columns += other.columns;
    }

    pub(super) fn view(&self) -> View<'_> {
        View { data: &self.data, stride: self.rows }
    }

    pub(super) fn swap_rows(&mut self, i: usize, k: usize) {
        if i != k {
            self.data.chunks_exact_mut(self.rows).for_each(|column| column.swap(i, k));
        }
    }
}
