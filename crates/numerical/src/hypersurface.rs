//! The exact equation of a hypersurface.

use crate::job::Job;
use crate::minimal::minimal_equation;
use crate::system::MonomialMatrix;
use implicitize_algebra::Poly;
use implicitize_base::Result;

/// The equation of a hypersurface, from a double-precision null vector.
///
/// Candidates go to `certify`, with the number of columns, until it finds that one vanishes on the
/// map. That one is then proved minimal. Primes play no part in finding it.
pub fn equation<T>(
    job: &Job<'_>,
    mut certify: impl FnMut(Poly, usize) -> Result<Option<T>>,
) -> Result<T> {
    job.with_columns(|columns| {
        let polytope = job.predict(columns)?;
        polytope.search(job, |support| {
            let matrix = MonomialMatrix::sample(job, support.with_roots(job)?)?;
            let vector = matrix.null_vector()?;
            vector.rationalize(|candidate| minimal_equation(candidate, support, job, &mut certify))
        })
    })
}
