//! The main job: from a parametrization to its certified equations.
//!
//! A [`Problem`] knows the dimension of the image. One method solves it, and returns through
//! [`Problem::certify`]. The solution then gets its names, and is an [`Equation`]. A map with
//! roots or ties that is not rational in any parameters has a route of its own, in `algebraic`.

mod algebraic;
mod classical;
mod ideal;
mod method;
pub(crate) mod modular;
pub(crate) mod options;
mod prime_field;
pub(crate) mod problem;
mod result;
mod stats;

pub use method::Method;
pub use options::Options;
pub use result::Equation;
pub use stats::Stats;

use crate::parametrization::{Form, Parametrization};
use crate::svd;
use implicitize_base::{Error, Result, option};
use problem::{Problem, Solution};

/// The implicit equation of `parametrization`, or its implicit ideal if it is not a hypersurface.
///
/// The answer has no extra factor, whatever base points or redundant parameters the input has, and
/// it has passed the check that [`Equation::certificate`] describes.
pub fn equation(parametrization: &Parametrization, options: &Options) -> Result<Equation> {
    if let Some(prime) = options.modulus {
        let in_own_terms = |error: Error| {
            error
                .within(option("modulus"))
                .with_help("name each root, and eliminate with `groebner`")
        };
        let map = parametrization.rational().map_err(in_own_terms)?;
        let (solution, variables) = prime_field::solve(map, prime, options)?;
        return Ok(Equation::new(parametrization, variables, solution));
    }
    let (solution, variables) = match &parametrization.form {
        Form::Rational(map) => (solve(&Problem::new(map, options)?)?, map.equation_variables()),
        Form::Algebraic { map, .. } => algebraic::solve(map, options, solve)?,
    };
    Ok(Equation::new(parametrization, variables, solution))
}

fn solve(problem: &Problem<'_>) -> Result<Solution> {
    let options = problem.options;
    let wants_one_equation = problem.is_hypersurface() && options.max_degree.is_none();
    let method = problem.method();
    if options.has_recipe && method != Method::Svd {
        options.control.note("the options of the matrix are for the method svd, and are not used");
    }
    match method {
        Method::Auto | Method::Modular if wants_one_equation => modular::solve(problem),
        Method::Svd => svd::solve(problem),
        Method::Sylvester | Method::Bezout | Method::MuBasis => classical::solve(problem),
        Method::Auto | Method::Modular | Method::Groebner => ideal::solve(problem),
    }
}
