//! Equations and ideals over a prime field.

use super::ideal::{history, mark_if_bounded, request};
use super::method::Method;
use super::options::Options;
use super::problem::Solution;
use crate::certificate::{Certificate, Certify};
use implicitize_algebra::{RationalMap, Variables};
use implicitize_base::{Error, Result, option, option_set_to};
use implicitize_groebner::finite::{Answer, PrimeField, ideal};

/// The solution over the integers modulo `prime`, and its variables.
pub(super) fn solve(
    map: &RationalMap,
    prime: u64,
    options: &Options,
) -> Result<(Solution, Variables)> {
    let field = PrimeField::new(prime)?;
    let method = if options.has_recipe { Method::Svd } else { options.method };
    if !matches!(method, Method::Auto | Method::Modular | Method::Groebner) {
        return Err(Error::no_answer(format!(
            "the method `{method}` does not apply with {}",
            option("modulus")
        ))
        .with_help(format!("{} takes any input", option_set_to("method", "auto"))));
    }
    let wants_proof = options.certify == Certify::Proof;
    let Answer { lifted, route, evidence } = ideal(map, field, request(options)?, wants_proof)?;
    if lifted.polys.is_empty() && options.max_degree.is_none() {
        return Err(Error::no_answer(format!(
            "the coordinates satisfy no polynomial equation modulo {prime}: the image fills the space"
        ))
        .with_help(format!(
            "if some of the symbols are constants, name the others with `params:` or {}",
            option("params")
        )));
    }
    let (method, mut stats) = history(&lifted);
    if let Some(route) = route {
        stats.route = route.into();
    }
    let certificate = Certificate::from_evidence(evidence);
    let (polys, minimal) = (lifted.polys, options.minimal);
    let mut solution = Solution { polys, method, certificate, stats, complete: true, minimal };
    mark_if_bounded(&mut solution, options);
    // Square roots have become numbers.
    Ok((solution, Variables::new(&map.coordinates, &map.constants, &[]).modulo(Some(prime))))
}
