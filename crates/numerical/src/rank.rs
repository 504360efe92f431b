//! Ranks modulo a prime, which certify what floating point has found.

use crate::job::Job;
use implicitize_algebra::{Embedding, Monomials, PRIME_BITS};
use implicitize_base::{Result, random};
use implicitize_evaluation::modular::{Points, monomial_matrix};
use implicitize_kernel::modular::{Matrix, first_null_vector};

/// Whether no polynomial on `monomials` vanishes on the map.
///
/// `true` is a proof, since reduction can only lower a rank. `false` is wrong only for an unlucky
/// prime or unlucky points.
pub(crate) fn are_independent(monomials: &Monomials, job: &Job<'_>) -> Result<bool> {
    if monomials.is_empty() {
        return Ok(true);
    }
    let (embedding, matrix) = modular_matrix(monomials, monomials.len(), job)?;
    Ok(first_null_vector(embedding.field, matrix, job.control)?.is_none())
}

/// The monomials at `rows` random points of the map modulo a random prime.
pub(crate) fn modular_matrix(
    monomials: &Monomials,
    rows: usize,
    job: &Job<'_>,
) -> Result<(Embedding, Matrix)> {
    job.control.reserve(8.0 * rows as f64 * monomials.len() as f64, "a matrix modulo a prime")?;
    let mut random = random(job.seed, 1);
    loop {
        let embedding = Embedding::random(PRIME_BITS, &job.map.radicands, &mut random);
        if let Some(reduced) = job.map.modulo(&embedding) {
            let points = Points::random(&reduced, rows, &mut random);
            let entries = monomial_matrix(&points, 0..rows, monomials);
            return Ok((embedding, Matrix::from_columns(rows, entries)));
        }
    }
}
