//! Null vectors from an echelon form, by back substitution.

use super::Matrix;
use super::echelon::{Arithmetic, Block, Dependent, Echelon, rows_of};
use super::product::{Product, Right, View};
use super::threads::for_column_groups;
use implicitize_algebra::vector::simd;
use implicitize_base::Result;

/// For each dependent column, the relation with the pivot columns that ends at it with a 1.
pub(super) fn relations(arithmetic: Arithmetic<'_>, form: Echelon) -> Result<Vec<Vec<u64>>> {
    let Echelon { mut matrix, blocks, dependent } = form;
    let words: f64 = dependent.iter().map(|free| (free.column + free.height) as f64).sum();
    arithmetic.control.reserve(8.0 * words, "the null space")?;
    let Some(&Dependent { height: rank, .. }) = dependent.last() else { return Ok(Vec::new()) };
    let blocks = &blocks[..blocks.partition_point(|block| block.first_row < rank)];
    let mut solutions = Matrix::zeros(rank, dependent.len());
    for (k, &Dependent { column, height }) in dependent.iter().enumerate() {
        solutions.column_mut(k)[..height].copy_from_slice(&matrix.column(column)[..height]);
    }
    let pivot_columns = close_up(&mut matrix, blocks);
    let (upper, size) = (matrix.view(), matrix.data().len());
    for_column_groups(solutions.data_mut(), rank, rank * rank / 2, size, |_, group| {
        backward(arithmetic, upper, blocks, group, rank)
    })?;
    drop(matrix);
    let relation = |(k, &Dependent { column, .. })| {
        let mut relation = vec![0; column + 1];
        let terms = pivot_columns.iter().zip(solutions.column(k));
        terms.take_while(|&(&j, _)| j < column).for_each(|(&j, &c)| relation[j] = c);
        relation[column] = 1;
        relation
    };
    Ok(dependent.iter().enumerate().map(relation).collect())
}

/// Moves the upper factor's column of each pivot `k` to column `k`, and tells where each was.
fn close_up(matrix: &mut Matrix, blocks: &[Block]) -> Vec<usize> {
    let (stride, mut origins) = (matrix.rows(), Vec::with_capacity(rows_of(blocks).len()));
    for Block { first_row, first_column, pivots } in blocks {
        for j in pivots.columns[..pivots.rank].iter().map(|j| first_column + j) {
            if j != origins.len() {
                let source = j * stride..j * stride + first_row;
                matrix.data_mut().copy_within(source, origins.len() * stride);
            }
            origins.push(j);
        }
    }
    origins
}

/// Multiplies the rows of `blocks` in `target` by minus the inverse of their upper factor.
fn backward(
    arithmetic: Arithmetic<'_>,
    upper: View<'_>,
    blocks: &[Block],
    target: &mut [u64],
    stride: usize,
) -> Result<()> {
    if let [Block { first_row, pivots, .. }] = blocks {
        let (left, right, rows) = (pivots.inverse(), Right::Within(*first_row), rows_of(blocks));
        let depth = pivots.rank;
        let product = Product { left, right, depth, target, stride, rows, accumulate: false };
        simd::run(arithmetic.field, product);
        return Ok(());
    }
    let (first, second) = blocks.split_at(blocks.len() / 2);
    backward(arithmetic, upper, second, target, stride)?;
    arithmetic.add_product(upper, (rows_of(first), rows_of(second)), target, stride)?;
    backward(arithmetic, upper, first, target, stride)
}
