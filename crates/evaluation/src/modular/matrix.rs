//! The monomial matrix modulo a prime.

use super::points::Points;
use super::powers::Powers;
use implicitize_algebra::Monomials;
use rayon::prelude::*;
use std::ops::Range;

/// The entries from which a matrix is filled by several threads: about 0.1 ms of work.
const PARALLEL_ENTRIES: usize = 1 << 18;

/// The matrix with a row for each of the points `rows` and a column for each monomial, stored by
/// columns.
pub fn monomial_matrix(points: &Points, rows: Range<usize>, support: &Monomials) -> Vec<u64> {
    let values: Vec<&[u64]> =
        (0..support.variables()).map(|v| &points.coordinate(v)[rows.clone()]).collect();
    let powers = Powers::new(points.field(), &values, rows.len(), support.iter());
    let mut matrix = vec![0; rows.len() * support.len()];
    let fill = |(j, column): (usize, &mut [u64])| powers.monomial(&support[j], column);
    if matrix.len() < PARALLEL_ENTRIES {
        matrix.chunks_mut(rows.len().max(1)).enumerate().for_each(fill);
    } else {
        matrix.par_chunks_mut(rows.len()).enumerate().for_each(fill);
    }
    matrix
}
