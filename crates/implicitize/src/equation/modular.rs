//! The modular method: interpolation modulo primes, ended by the certificate.

use super::method::Method;
use super::problem::{Problem, Solution};
use super::stats::Stats;
use implicitize_algebra::{Monomials, Poly};
use implicitize_base::Result;
use implicitize_interpolation::{Settings, Work};

pub(crate) fn settings<'a>(problem: &Problem<'a>) -> Settings<'a> {
    let options = problem.options;
    Settings { predictor: options.predictor, seed: options.seed, control: &options.control }
}

pub(crate) fn solve(problem: &Problem<'_>) -> Result<Solution> {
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
