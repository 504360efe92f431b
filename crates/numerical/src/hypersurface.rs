//! The exact equation of a hypersurface.

use crate::columns::{Support, without_common_monomial};
use crate::job::Job;
use crate::rank::are_independent;
use crate::system::{Integers, System, no_null_vector};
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
    job.on_supports(|supports| {
        let mut failure = None;
        for support in supports {
            match equation_on(support, job, &mut certify)? {
                Integers::Accepted(certified) => return Ok(certified),
                Integers::Independent => {}
                Integers::Failed(error) => failure = failure.or(Some(error)),
            }
        }
        Err(failure.unwrap_or_else(no_null_vector))
    })
}

fn equation_on<T>(
    support: &Support,
    job: &Job<'_>,
    certify: &mut impl FnMut(Poly, usize) -> Result<Option<T>>,
) -> Result<Integers<T>> {
    let system = System::new(job, support.with_roots(job.map, job.control)?)?;
    system.integers(|candidate| {
        let terms = without_common_monomial(candidate.monomials(), job.map);
        let equation = Poly::new(&terms, candidate.coefficients().to_vec());
        let Some(certified) = certify(equation, system.size()[1])? else { return Ok(None) };
        Ok(is_minimal(&candidate, support, job)?.then_some(certified))
    })
}

/// Whether a polynomial on `support` that vanishes on the map is a monomial times its equation `F`.
///
/// It is some `G F`. A predicted support is convex, so it holds `m F` for the least monomial `m` of
/// `G`. Unless `G` has only that term, `m F` is a dependency among the columns before the leading one.
fn is_minimal(candidate: &Poly, support: &Support, job: &Job<'_>) -> Result<bool> {
    let columns = &support.monomials;
    let is_term = |column: &[u32]| candidate.monomials().iter().any(|e| e.starts_with(column));
    let leading = (0..columns.len()).rfind(|&j| is_term(&columns[j])).unwrap_or(0);
    if support.are_terms {
        // Modulo the prime that showed the terms, `F` is a multiple of what that prime showed.
        return Ok(leading + 1 == columns.len());
    }
    are_independent(&columns.select(0..leading), job)
}
