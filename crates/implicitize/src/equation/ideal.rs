//! Implicit ideals of any codimension, over the rationals.

use super::method::Method;
use super::options::Options;
use super::problem::{Problem, Solution};
use super::stats::Stats;
use implicitize_base::{Error, Result, option, option_set_to};
use implicitize_groebner::Lifted;
use implicitize_groebner::implicit::{Request, Strategy, ideal};

/// The reduced grevlex basis of the ideal of the image, or minimal generators of it, or their part up
/// to the degree asked for.
pub(crate) fn solve(problem: &Problem<'_>) -> Result<Solution> {
    let mut solution =
        ideal(problem.original, &problem.map, request(problem.options)?, |lifted| {
            let (method, stats) = history(&lifted);
            problem.certify(&lifted.polys, method, stats)
        })?;
    mark_if_bounded(&mut solution, problem.options);
    Ok(solution)
}

pub(super) fn request(options: &Options) -> Result<Request<'_>> {
    let &Options { method, minimal, max_degree, seed, ref control, .. } = options;
    let strategy = match method {
        Method::Modular => Strategy::Interpolation,
        Method::Groebner if max_degree.is_some() => {
            return Err(Error::input(format!(
                "{} works by interpolation, so it does not go with {}",
                option("max_degree"),
                option_set_to("method", method)
            )));
        }
        Method::Groebner => Strategy::Elimination,
        _ => Strategy::Auto,
    };
    Ok(Request { strategy, minimal, max_degree, seed, control })
}

/// The method that gave `lifted`, and its work.
pub(super) fn history(lifted: &Lifted) -> (Method, Stats) {
    if lifted.work.is_interpolated {
        (Method::Modular, Stats::of_lifted(lifted, "ideal interpolation"))
    } else {
        (Method::Groebner, Stats::of_lifted(lifted, "elimination"))
    }
}

/// Says so if the search stopped at a degree.
pub(super) fn mark_if_bounded(solution: &mut Solution, options: &Options) {
    let Some(degree) = options.max_degree else { return };
    solution.complete = false;
    if solution.polys.is_empty() {
        options.control.note("no equation has so low a degree");
    }
    options.control.note(format_args!(
        "only equations up to degree {degree} were sought, so the list may be incomplete"
    ));
}
