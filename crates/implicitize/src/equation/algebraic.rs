//! Maps with roots, tied parameters, or functions of constants.

use super::method::Method;
use super::options::Options;
use super::problem::{Problem, Solution};
use super::stats::Stats;
use crate::certificate::{Certificate, Certify};
use implicitize_algebra::Variables;
use implicitize_base::{Error, ErrorKind, Result, option, option_set_to};
use implicitize_branches::{ELIMINATION, Equations, Image, RationalForm, named, no_relation};
use implicitize_interpolation::Work;
use implicitize_syntax::AlgebraicMap;

/// The solution and its variables. A map that is rational in other parameters goes to `solve_rational`.
pub(super) fn solve(
    map: &AlgebraicMap,
    options: &Options,
    solve_rational: impl FnOnce(&Problem<'_>) -> Result<Solution>,
) -> Result<(Solution, Variables)> {
    let control = &options.control;
    let image = Image { map, seed: options.seed, control };
    let mut solution = match RationalForm::of(map, control)? {
        Some(form) => {
            image.require_real()?;
            let in_own_terms = |error: Error| {
                if error.kind() == ErrorKind::NoAnswer { no_relation(map) } else { error }
            };
            let mut solution =
                solve_rational(&Problem::new(&form.map, options).map_err(in_own_terms)?)?;
            let restored = solution.polys.iter().map(|poly| form.restore(map, poly, control));
            solution.polys = restored.collect::<Result<_>>()?;
            solution
        }
        None => on_branches(image, options)?,
    };
    let (polys, variables) = named(map, &solution.polys);
    solution.polys = polys;
    Ok((solution, variables))
}

fn on_branches(image: Image<'_>, options: &Options) -> Result<Solution> {
    let unavailable = match options.method {
        _ if options.max_degree.is_some() => Some(option("max_degree")),
        _ if options.certify == Certify::Proof => Some(option_set_to("certify", options.certify)),
        Method::Auto if options.has_recipe => Some(option_set_to("method", Method::Svd)),
        Method::Auto | Method::Modular | Method::Groebner => None,
        method => Some(option_set_to("method", method)),
    };
    if let Some(choice) = unavailable {
        return Err(Error::no_answer(format!(
            "{choice} needs a rational map, and this one has roots, ties or algebraic numbers"
        ))
        .with_help("leave it out"));
    }
    let Equations { polys, evidence, work } =
        image.equations(options.method == Method::Groebner)?;
    if options.minimal && polys.len() > 1 {
        options.control.note("the map is not rational, so its ideal is given by a Groebner basis, which may not be minimal");
    }
    // A basis of two elements is minimal, since its ideal is not principal.
    if options.minimal && polys.len() > 2 {
        let name = option("minimal");
        return Err(Error::no_answer(format!(
            "{name} needs a rational map, and this one has roots, ties or algebraic numbers"
        ))
        .with_help("leave it out to get the Groebner basis"));
    }
    let Work { route, columns, primes, unlucky_primes } = work;
    Ok(Solution {
        polys,
        method: if route == ELIMINATION { Method::Groebner } else { Method::Modular },
        certificate: evidence.map_or(Certificate::agreement(1), Certificate::from_evidence),
        stats: Stats { route: route.into(), columns, primes, unlucky_primes },
        complete: true,
        minimal: options.minimal,
    })
}
