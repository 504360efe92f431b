//! The matrix of one step of F4. It names its coefficients by position, so it serves every prime.

/// A nonzero entry in the tail of a pivot row.
#[derive(Clone, Copy, Default)]
pub struct Entry {
    /// The column at which the row starts.
    pub pivot: u32,
    /// Where the coefficient stands in the list of values.
    pub value: u32,
}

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
    /// Where the entries of each column start, and where the last end.
    pub starts: Vec<u32>,
    pub entries: Vec<Entry>,
    pub rows: Vec<Row>,
}

impl Matrix {
    pub fn columns(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub fn column(&self, column: usize) -> &[Entry] {
        &self.entries[self.starts[column] as usize..self.starts[column + 1] as usize]
    }

    pub fn free_columns(&self) -> usize {
        self.columns() - self.pivots
    }

    pub fn bytes(&self) -> usize {
        let rows: usize = self.rows.iter().map(|row| row.columns.len()).sum();
        4 * (self.columns() + rows) + 8 * self.entries.len()
    }

    /// The matrix with only the given rows, and the pivot rows that they can reach.
    pub fn restrict(mut self, rows: &[usize]) -> Self {
        if rows.len() == self.rows.len() {
            return self;
        }
        self.rows = rows.iter().map(|&row| self.rows[row].clone()).collect();
        let mut reached = vec![false; self.columns()];
        self.rows.iter().flat_map(|row| &row.columns).for_each(|&j| reached[j as usize] = true);
        let Self { starts, entries, .. } = &mut self;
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
