//! Block echelon form in place, by recursion on the columns (after Toledo 1997).
//!
//! Each panel of columns gives a square block of pivots, whose inverse is kept aside. So the lower
//! factor has identity blocks on its diagonal, and all the work is matrix products. The negated
//! multipliers of pivot `k` stand in column `k`, below its block. The upper factor stays where it
//! arises. A column is not touched until the half before it is finished.

use super::Matrix;
use super::pivot::{PANEL, Pivots, Search};
use super::product::{MAX_DEPTH, Product, Right, View};
use super::threads::for_column_groups;
use implicitize_algebra::Field;
use implicitize_algebra::vector::simd;
use implicitize_base::{Control, Result, Task};
use std::ops::Range;

/// Smaller matrices are finished before anyone could read a progress report.
const REPORTED_COLUMNS: usize = 2000;

/// The pivots of one panel.
pub(super) struct Block {
    pub first_row: usize,
    pub first_column: usize,
    pub pivots: Pivots,
}

/// The rows of some consecutive blocks.
pub(super) fn rows_of(blocks: &[Block]) -> Range<usize> {
    let end = blocks.last().map_or(0, |block| block.first_row + block.pivots.rank);
    blocks.first().map_or(0, |block| block.first_row)..end
}

/// How far to go.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Until {
    FirstDependency,
    End,
}

/// A column that is a combination of those before it.
pub(super) struct Dependent {
    pub column: usize,
    /// The number of its entries that belong to the upper factor.
    pub height: usize,
}

pub(super) struct Echelon {
    pub matrix: Matrix,
    pub blocks: Vec<Block>,
    pub dependent: Vec<Dependent>,
}

impl Echelon {
    pub fn new(field: Field, matrix: Matrix, until: Until, control: &Control) -> Result<Self> {
        let columns = match until {
            Until::FirstDependency => matrix.columns().min(matrix.rows() + 1),
            Until::End => matrix.columns(),
        };
        let blocks = Vec::with_capacity(columns.min(matrix.rows()).div_ceil(PANEL));
        let mut elimination = Elimination {
            arithmetic: Arithmetic { field, control },
            until,
            task: (columns >= REPORTED_COLUMNS)
                .then(|| control.task("columns eliminated", Some(columns as u64))),
            scratch: Vec::new(),
            form: Self { matrix, blocks, dependent: Vec::new() },
        };
        control.check()?;
        if columns > 0 {
            elimination.reduce(0..columns)?;
        }
        Ok(elimination.form)
    }

    /// Goes on to further columns, after an elimination that went to the end.
    pub fn extend(mut self, arithmetic: Arithmetic<'_>, mut more: Matrix) -> Result<Self> {
        if more.data().is_empty() {
            return Ok(self);
        }
        for Block { first_row, pivots, .. } in &self.blocks {
            for (k, &other) in pivots.swaps[..pivots.rank].iter().enumerate() {
                more.swap_rows(first_row + k, first_row + other);
            }
        }
        arithmetic.forward(self.matrix.view(), &self.blocks, more.rows(), more.data_mut())?;
        let columns = self.matrix.columns()..self.matrix.columns() + more.columns();
        self.matrix.append(&more);
        let mut elimination = Elimination {
            arithmetic,
            until: Until::End,
            task: None,
            scratch: Vec::new(),
            form: self,
        };
        elimination.reduce(columns)?;
        Ok(elimination.form)
    }
}

/// Products within whole columns, which stop when the control says so.
#[derive(Clone, Copy)]
pub(super) struct Arithmetic<'a> {
    pub field: Field,
    pub control: &'a Control,
}

impl Arithmetic<'_> {
    /// `target[rows] += factor[rows, inner] * target[inner]`, where the two ranges are disjoint
    /// and the columns of `target` are `stride` long.
    pub fn add_product(
        self,
        factor: View<'_>,
        (rows, inner): (Range<usize>, Range<usize>),
        target: &mut [u64],
        stride: usize,
    ) -> Result<()> {
        for start in inner.clone().step_by(MAX_DEPTH).take_while(|_| !rows.is_empty()) {
            self.control.check()?;
            let product = Product {
                left: factor.from(rows.start, start),
                right: Right::Within(start),
                depth: MAX_DEPTH.min(inner.end - start),
                target,
                stride,
                rows: rows.clone(),
                accumulate: true,
            };
            simd::run(self.field, product);
        }
        Ok(())
    }

    /// Applies to `target` the row operations that `blocks` made, down to the row `end`.
    fn forward(
        self,
        lower: View<'_>,
        blocks: &[Block],
        end: usize,
        target: &mut [u64],
    ) -> Result<()> {
        let inner = rows_of(blocks);
        if blocks.len() > 1 {
            let (first, second) = blocks.split_at(blocks.len() / 2);
            self.forward(lower, first, inner.end, target)?;
            self.forward(lower, second, inner.end, target)?;
        }
        self.add_product(lower, (inner.end..end, inner), target, lower.stride)
    }
}

struct Elimination<'a> {
    arithmetic: Arithmetic<'a>,
    until: Until,
    task: Option<Task<'a>>,
    scratch: Vec<u64>,
    form: Echelon,
}

impl Elimination<'_> {
    /// Reduces columns to which all earlier blocks have been applied.
    fn reduce(&mut self, columns: Range<usize>) -> Result<()> {
        if columns.len() <= PANEL {
            self.reduce_panel(columns.clone());
            return self.task.as_ref().map_or(Ok(()), |task| task.advance(columns.len() as u64));
        }
        let middle = columns.start + (columns.len() / 2).next_multiple_of(PANEL);
        let earlier = self.form.blocks.len();
        self.reduce(columns.start..middle)?;
        if self.until == Until::FirstDependency && !self.form.dependent.is_empty() {
            return Ok(());
        }
        let Echelon { matrix, blocks, .. } = &mut self.form;
        let (blocks, height, arithmetic) = (&blocks[earlier..], matrix.rows(), self.arithmetic);
        let size = matrix.data().len();
        let (left, right) = matrix.data_mut()[..columns.end * height].split_at_mut(middle * height);
        let (lower, inner) = (View { data: left, stride: height }, rows_of(blocks));
        let cost = inner.len() * (height - inner.start);
        for_column_groups(right, height, cost, size, |_, group| {
            arithmetic.forward(lower, blocks, height, group)
        })?;
        self.reduce(middle..columns.end)
    }

    fn reduce_panel(&mut self, columns: Range<usize>) {
        let (first_row, first_column) = (rows_of(&self.form.blocks).end, columns.start);
        let rows = self.form.matrix.rows() - first_row;
        // Nearly always the top rows hold every pivot.
        let mut pivots = self.search(first_row, rows.min(PANEL), &columns);
        if pivots.rank < columns.len() && rows > PANEL {
            pivots = self.search(first_row, rows, &columns);
        }
        let (rank, height) = (pivots.rank, first_row + pivots.rank);
        let free = columns.filter(|j| !pivots.columns[..rank].contains(&(j - first_column)));
        self.form.dependent.extend(free.map(|column| Dependent { column, height }));
        for (k, &other) in pivots.swaps[..rank].iter().enumerate() {
            self.form.matrix.swap_rows(first_row + k, first_row + other);
        }
        if rank > 0 {
            let block = Block { first_row, first_column, pivots };
            self.store_multipliers(&block);
            self.form.blocks.push(block);
        }
    }

    fn search(&mut self, first_row: usize, rows: usize, columns: &Range<usize>) -> Pivots {
        let (field, scratch) = (self.arithmetic.field, &mut self.scratch);
        let panel = self.form.matrix.view().from(first_row, columns.start);
        simd::run(field, Search { field, panel, rows, columns: columns.len(), scratch })
    }

    fn store_multipliers(&mut self, Block { first_row, first_column, pivots }: &Block) {
        let (matrix, depth) = (&mut self.form.matrix, pivots.rank);
        let (below, stride) = (first_row + depth, matrix.rows());
        self.scratch.clear();
        for j in &pivots.columns[..depth] {
            self.scratch.extend_from_slice(&matrix.column(first_column + j)[below..]);
        }
        let product = Product {
            left: View { data: &self.scratch, stride: stride - below },
            right: Right::Apart(pivots.inverse()),
            depth,
            target: &mut matrix.data_mut()[first_row * stride..below * stride],
            stride,
            rows: below..stride,
            accumulate: false,
        };
        simd::run(self.arithmetic.field, product);
    }
}
