//! The proof, modulo a prime, that what floating point has found is minimal.

use crate::columns::{Support, leading_column, without_common_monomial};
use crate::job::Job;
use implicitize_algebra::univariate::interpolate;
use implicitize_algebra::{Embedding, FactorDegrees, Monomials, PRIME_BITS, Poly};
use implicitize_base::{Result, random};
use implicitize_evaluation::modular::{Points, monomial_matrix};
use implicitize_kernel::modular::{Matrix, first_null_vector};

/// The lines on which a polynomial is factored. A few nearly always show an irreducible one to be so.
const LINES: usize = 16;

/// Factoring on lines is cheaper than a rank if there are this many columns for each unit of degree.
const COLUMNS_PER_DEGREE: usize = 16;

/// What `certify` makes of a `candidate` on `support`, if that is the equation times a monomial.
pub(crate) fn minimal_equation<T>(
    candidate: Poly,
    support: &Support,
    job: &Job<'_>,
    certify: &mut impl FnMut(Poly, usize) -> Result<Option<T>>,
) -> Result<Option<T>> {
    let terms = without_common_monomial(candidate.monomials(), job.map);
    let equation = Poly::new(&terms, candidate.coefficients().to_vec());
    let Some(certified) = certify(equation.clone(), support.width(job.map))? else {
        return Ok(None);
    };
    let columns = &support.monomials;
    let leading = leading_column(&candidate, columns);
    if support.are_terms {
        // Modulo the prime that showed the terms, the equation is a multiple of what that prime showed.
        return Ok((leading + 1 == columns.len()).then_some(certified));
    }
    // The candidate is some `G F`. The support is convex, so it holds `m F` for the least monomial `m`
    // of `G`. Unless `G` has only that term, `m F` is a dependency before the leading column.
    let is_dense = equation.degree() as usize * COLUMNS_PER_DEGREE <= leading;
    let is_minimal = is_dense && is_irreducible(&equation, job)?
        || are_independent(&columns.select(0..leading), job)?;
    Ok(is_minimal.then_some(certified))
}

/// Whether random lines modulo a prime prove that `equation` has no proper factor.
fn is_irreducible(equation: &Poly, job: &Job<'_>) -> Result<bool> {
    let ambient: Vec<usize> = (0..job.map.ambient_size()).collect();
    let degree = equation.monomials().project(&ambient).degree();
    let mut random = random(job.seed, 7);
    let Embedding { field, roots } = Embedding::random(PRIME_BITS, &job.map.radicands, &mut random);
    let reduced = equation.modulo(field);
    let nodes: Vec<u64> = (0..=degree).collect();
    let mut factors = FactorDegrees::new(degree as usize);
    for _ in 0..LINES {
        job.control.check()?;
        let line: Vec<[u64; 2]> =
            ambient.iter().map(|_| [(); 2].map(|()| field.random(&mut random))).collect();
        let value = |&node: &u64| {
            let on_line = line.iter().map(|&[start, step]| field.mul_add(step, node, start));
            let point = on_line.chain(roots.iter().copied()).take(equation.variables());
            reduced.evaluate(field, &point.collect::<Vec<_>>())
        };
        let values: Vec<u64> = nodes.iter().map(value).collect();
        if !factors.restrict(field, &interpolate(field, &nodes, &values)) {
            break;
        }
        if factors.is_irreducible() {
            return Ok(true);
        }
    }
    Ok(false)
}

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
