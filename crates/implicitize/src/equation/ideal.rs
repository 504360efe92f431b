//! Implicit ideals of any codimension: the choice between interpolation and elimination.

use super::method::Method;
use super::problem::{Problem, Solution};
use super::stats::Stats;
use implicitize_algebra::grading::Grading;
use implicitize_base::{Error, Result, option, option_set_to};
use implicitize_groebner::Lifted;
use implicitize_groebner::implicit::{Interpolation, eliminate, is_modest_curve};

/// The reduced grevlex basis of the ideal of the image, or its part up to the degree asked for.
pub(crate) fn solve(problem: &Problem<'_>) -> Result<Solution> {
    let map = &problem.map;
    let is_curve = map.parameters.len() == 1 && map.constants.is_empty();
    match (problem.options.method, problem.options.max_degree) {
        (Method::Auto | Method::Modular, Some(degree)) => up_to_degree(problem, degree),
        (method, Some(_)) => Err(Error::input(format!(
            "{} works by interpolation, so it does not go with {}",
            option("max_degree"),
            option_set_to("method", method)
        ))),
        (Method::Auto, None) if is_modest_curve(map) => by_interpolation(problem),
        (Method::Modular, None) if is_curve => by_interpolation(problem),
        (Method::Auto | Method::Groebner, None) => by_elimination(problem),
        (method, None) => Err(Error::no_answer(format!(
            "the method `{method}` does not apply: the image has dimension {} in a space of \
             dimension {}, so it is not a hypersurface",
            map.parameters.len(),
            map.coordinates.len()
        ))
        .with_help(format!(
            "leave out {}, or choose `groebner`, to get the implicit ideal",
            option("method")
        ))),
    }
}

fn by_elimination(problem: &Problem<'_>) -> Result<Solution> {
    let certify = |lifted| certify(problem, lifted, Method::Groebner, "elimination");
    eliminate(&problem.map, problem.options.seed, &problem.options.control, certify)
}

fn by_interpolation(problem: &Problem<'_>) -> Result<Solution> {
    // Fixing the redundant parameters hides gradings that the map as given shows.
    let (options, grading) = (problem.options, &Grading::of(problem.original));
    let (max_degree, seed, control) = (options.max_degree, options.seed, &options.control);
    Interpolation { map: &problem.map, grading, max_degree, seed, control }
        .run(|lifted| certify(problem, lifted, Method::Modular, "ideal interpolation"))
}

fn up_to_degree(problem: &Problem<'_>, degree: u32) -> Result<Solution> {
    let mut solution = by_interpolation(problem)?;
    solution.complete = false;
    problem.options.control.note(format_args!(
        "only equations up to degree {degree} were sought, so the list may be incomplete"
    ));
    Ok(solution)
}

fn certify(
    problem: &Problem<'_>,
    lifted: Lifted,
    method: Method,
    route: &'static str,
) -> Result<Option<Solution>> {
    if lifted.polys.is_empty() {
        problem.options.control.note("no equation has so low a degree");
    }
    problem.certify(&lifted.polys, method, Stats::of_lifted(&lifted, route))
}
