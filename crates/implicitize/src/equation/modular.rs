//! The modular method: interpolation modulo primes, ended by the certificate.

use super::method::Method;
use super::problem::{Problem, Solution};
use super::stats::Stats;
use implicitize_algebra::{Monomials, Poly};
use implicitize_base::Result;
use implicitize_interpolation::{Settings, Work, small_curve};
use implicitize_support::Predictor;

pub(crate) fn settings<'a>(problem: &Problem<'a>) -> Settings<'a> {
    let options = problem.options;
    Settings { predictor: options.predictor, seed: options.seed, control: &options.control }
}

/// The equation of a curve that is so small that [`Method::Auto`] needs no primes for it.
pub(crate) fn without_primes(problem: &Problem<'_>) -> Result<Option<Solution>> {
    let options = problem.options;
    let is_left_to_us = options.method == Method::Auto && options.predictor == Predictor::Auto;
    let Some(candidate) = is_left_to_us.then(|| small_curve(&problem.map)).flatten() else {
        return Ok(None);
    };
    let work = Work { route: "small-curve", columns: candidate.term_count(), ..Work::default() };
    certify(problem, candidate, &work)
}

pub(crate) fn solve(problem: &Problem<'_>) -> Result<Solution> {
    if let Some(solution) = without_primes(problem)? {
        return Ok(solution);
    }
    implicitize_interpolation::equation(&problem.map, settings(problem), |candidate, work| {
        certify(problem, candidate, work)
    })
}

pub(crate) fn certify(
    problem: &Problem<'_>,
    candidate: Poly,
    work: &Work,
) -> Result<Option<Solution>> {
    let &Work { route, columns, primes, unlucky_primes } = work;
    problem.certify(
        &[candidate],
        Method::Modular,
        Stats { route: route.into(), columns, primes, unlucky_primes },
    )
}

/// The support of the minimal equation as one random prime shows it, greatest monomial first.
pub(crate) fn support_of(problem: &Problem<'_>) -> Result<Monomials> {
    implicitize_interpolation::support(&problem.map, settings(problem))
}
