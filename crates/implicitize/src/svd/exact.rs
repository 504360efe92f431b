//! The floating-point route as a method of [`equation`](crate::equation).

use crate::equation::modular;
use crate::equation::problem::{Problem, Solution};
use crate::{Error, Method, Options, Result, Stats};
use implicitize_algebra::Poly;
use implicitize_base::option;
use implicitize_numerical::{Job, equation, equations_up_to};

/// The equation of a hypersurface, or the equations of any image up to the degree asked for.
pub(crate) fn solve(problem: &Problem<'_>) -> Result<Solution> {
    let certify = |polys: &[Poly], columns| {
        problem.certify(
            polys,
            Method::Svd,
            Stats { route: "svd".into(), columns, ..Stats::default() },
        )
    };
    let Some(degree) = problem.options.max_degree else {
        if !problem.is_hypersurface() {
            return Err(Error::no_answer(
                "the method `svd` does not apply without a degree: the image is no hypersurface",
            )
            .with_help(format!(
                "give {}, or leave out {} to get the whole ideal",
                option("max_degree"),
                option("method")
            )));
        }
        return with_job(problem, |job| equation(job, |poly, columns| certify(&[poly], columns)));
    };
    if problem.options.minimal && !problem.is_hypersurface() {
        return Err(Error::no_answer("the method `svd` does not choose minimal generators")
            .with_help(format!("leave out {} or {}", option("method"), option("minimal"))));
    }
    let (polys, columns) = with_job(problem, |job| equations_up_to(degree, job))?;
    let mut solution = certify(&polys, columns)?
        .ok_or_else(|| Error::no_answer("the SVD gave no certified equations"))?;
    solution.complete = false;
    let control = &problem.options.control;
    if polys.is_empty() {
        control.note("no equation has so low a degree");
    }
    control.note(format_args!(
        "only equations up to degree {degree} were sought, so the list may be incomplete"
    ));
    Ok(solution)
}

/// Runs `work` on the problem as the floating-point route takes it.
pub(super) fn with_job<T>(problem: &Problem<'_>, work: impl FnOnce(&Job<'_>) -> T) -> T {
    let Options { ref recipe, predictor, seed, ref control, .. } = *problem.options;
    let terms = &|| modular::support_of(problem);
    work(&Job { map: problem.original, recipe, predictor, terms, seed, control })
}
