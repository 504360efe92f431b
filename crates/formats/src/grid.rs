//! Control nets that a file lists column by column.

/// The grid with its rows and columns exchanged. It has `columns` cells of `width` values in a row.
pub fn transpose<T: Clone>(grid: &[T], columns: usize, width: usize) -> Vec<T> {
    let column = |j| grid.chunks(width).skip(j).step_by(columns).flatten().cloned();
    (0..columns).flat_map(column).collect()
}
