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
/// it has passed the check that [`Equation::certificate`] describes. Its polynomials are primitive
/// over the integers. Those of an ideal are its reduced grevlex Groebner basis.
///
/// # Arguments
///
/// A [`Parametrization`] is parsed from text, read from a file, or built from coefficients. No
/// degree is needed, and [`Options::new`] suits any input. These options change the answer:
///
/// | Option | Effect |
/// |---|---|
/// | [`certify`](Options::certify) | A proof, in place of a test that errs with a chance of 2^-100 |
/// | [`minimal`](Options::minimal) | Minimal generators, in place of a Groebner basis |
/// | [`max_degree`](Options::max_degree) | Only the equations up to a degree, which may not be all |
/// | [`modulus`](Options::modulus) | The answer over a prime field |
///
/// The [`method`](Options::method), the [`seed`](Options::seed) and the number of threads change
/// only the time. A [`control`](Options::control) sets limits, and receives notes and progress.
///
/// # Errors
///
/// - [`NoAnswer`](crate::ErrorKind::NoAnswer) if the coordinates satisfy no polynomial, as for a
///   cycloid, or if the chosen method does not apply.
/// - [`Input`](crate::ErrorKind::Input) if the options do not go together, or with this input.
/// - [`Limit`](crate::ErrorKind::Limit) or [`Cancelled`](crate::ErrorKind::Cancelled), from the control.
///
/// # Example
///
/// ```
/// use implicitize::{Certify, ErrorKind, Options, equation};
///
/// let options = Options::new().certify(Certify::Proof);
/// let ellipse = equation(&"x = 2 cos t; y = sin t".parse()?, &options)?;
/// assert_eq!(ellipse.to_string(), "x^2 + 4*y^2 - 4");
/// assert!(ellipse.certificate().is_proof());
///
/// let cycloid = equation(&"x = t - sin t; y = 1 - cos t".parse()?, &options);
/// assert_eq!(cycloid.unwrap_err().kind(), ErrorKind::NoAnswer);
/// # Ok::<(), implicitize::Error>(())
/// ```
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
