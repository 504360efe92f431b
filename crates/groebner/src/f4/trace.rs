//! The record of a run of F4, which other primes replay without any symbolic work (Traverso 1988).

use super::matrix::Matrix;
use crate::echelon::Echelon;
use implicitize_algebra::Field;
use implicitize_base::{Control, Result};
use std::ops::ControlFlow;

/// One matrix, cut down to the rows that gave something new.
pub struct Step {
    pub matrix: Matrix,
    /// The free columns on which each new polynomial is nonzero.
    pub supports: Vec<Vec<u32>>,
}

/// Every useful step of a run.
pub struct Trace {
    pub(super) steps: Vec<Step>,
    /// The reduction of the tails of the minimal basis.
    pub(super) tails: Step,
}

impl Trace {
    /// The most columns of any matrix.
    pub fn columns(&self) -> usize {
        self.steps.iter().map(|step| step.matrix.columns()).max().unwrap_or(0)
    }

    /// The coefficients of the result, for other coefficients on the same input monomials.
    ///
    /// `None` means that the prime does not follow the trace: a pivot vanished, or a term appeared
    /// that the traced run did not have. Rows that were zero then are taken to be zero now.
    pub fn replay(
        &self,
        field: Field,
        mut values: Vec<u64>,
        control: &Control,
    ) -> Result<Option<Vec<u64>>> {
        for Step { matrix, supports } in &self.steps {
            let (echelon, _) = echelon_form(matrix, field, &values, usize::MAX, control)?;
            let fits = |(row, support): (&[u64], &Vec<u32>)| {
                row[support[0] as usize] == 1 && gather(row, support, &mut values)
            };
            if echelon.rank() != supports.len() || !echelon.rows().zip(supports).all(fits) {
                return Ok(None);
            }
        }
        let (mut result, mut supports, mut fits) = (Vec::new(), self.tails.supports.iter(), true);
        self.tails.matrix.reduce(field, &values, control, |row| {
            result.push(1);
            fits &= supports.next().is_some_and(|support| gather(&row, support, &mut result));
            ControlFlow::Continue(())
        })?;
        Ok(fits.then_some(result))
    }
}

/// The echelon form of the remainders, until it has rank `enough`, and the rows that raised it.
pub fn echelon_form(
    matrix: &Matrix,
    field: Field,
    values: &[u64],
    enough: usize,
    control: &Control,
) -> Result<(Echelon, Vec<usize>)> {
    let mut echelon = Echelon::new(field, matrix.free_columns());
    let (enough, mut useful, mut index) = (enough.min(matrix.free_columns()), Vec::new(), 0);
    matrix.reduce(field, values, control, |row| {
        useful.extend(echelon.insert(row).then_some(index));
        index += 1;
        if useful.len() < enough { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    })?;
    Ok((echelon, useful))
}

/// The positions of the nonzero entries.
pub fn support(row: &[u64]) -> Vec<u32> {
    (0..).zip(row).filter(|(_, x)| **x != 0).map(|(j, _)| j).collect()
}

/// Appends the entries of `row` on `support`, and tells whether all the others are zero.
pub fn gather(row: &[u64], support: &[u32], values: &mut Vec<u64>) -> bool {
    let (start, count) = (values.len(), |row: &[u64]| row.iter().filter(|&&x| x != 0).count());
    values.extend(support.iter().map(|&j| row[j as usize]));
    count(&values[start..]) == count(row)
}
