//! The floating-point route: a kernel vector of the monomial matrix, refined and rationalized.
//!
//! [`Method::Svd`] ends in a certified equation or an error. [`numerical_equation`] stops before the
//! integers. A [`Recipe`] says how either builds its matrix.
//!
//! ```
//! use implicitize::svd::{Recipe, Sampling};
//! use implicitize::{Method, Options, equation};
//!
//! let recipe = Recipe::new().sampling(Sampling::RootsOfUnity);
//! let options = Options::new().method(Method::Svd).recipe(recipe);
//! let circle = equation(&"x = cos(t); y = sin(t)".parse()?, &options)?;
//! assert_eq!(circle.to_string(), "x^2 + y^2 - 1");
//! # Ok::<(), implicitize::Error>(())
//! ```

pub(crate) mod interpolation;
mod numerical;
mod recipe;

pub use implicitize_evaluation::float::{Request, Sampling, Scaling, Strategy};
pub use numerical::{NumericalEquation, numerical_equation};
pub use recipe::{Angles, Columns, Recipe};

pub(crate) use numerical::float_polynomial;

use crate::equation::problem::{Problem, Solution};
use crate::{Error, Method, Result, Stats};
use dashu_base::UnsignedAbs;
use implicitize_base::{option, option_set_to};
use implicitize_kernel::svd::{Gap, Refinement};
use interpolation::{Interpolation, Target, digits_above, overflow};

/// The equation of a hypersurface, with coefficients from a double-precision null vector.
pub(crate) fn solve(problem: &Problem<'_>) -> Result<Solution> {
    if !problem.is_hypersurface() || problem.options.max_degree.is_some() {
        return Err(Error::no_answer(
            "the method `svd` does not apply: it finds one whole equation",
        )
        .with_help(format!("leave out {} to get the implicit ideal", option("method"))));
    }
    let (recipe, control) = (&problem.options.recipe, &problem.options.control);
    let target = Target::of(problem)?.with_roots(problem.original, control)?;
    let system =
        Interpolation::new(problem.original, target, recipe, problem.options.seed, control)?;
    let system = system.ok_or_else(overflow)?;
    let vector = system.null_vector(control)?.ok_or_else(overflow)?;
    let stats = Stats { route: "svd".into(), columns: system.size()[1], ..Stats::default() };
    let mut refinement = Refinement::new(&vector);
    loop {
        if let Some(candidate) = system.candidate(&refinement)
            && let Some(solution) = problem.certify(&[candidate], Method::Svd, stats.clone())?
        {
            return Ok(solution);
        }
        if !system.refine(&mut refinement, recipe.refine, control)? {
            return Err(uncertified(&system, vector.gap(), &refinement, recipe));
        }
    }
}

fn uncertified(
    system: &Interpolation,
    gap: Gap,
    reached: &Refinement<'_>,
    recipe: &Recipe,
) -> Error {
    let corank = system.corank().map_or("unknown".into(), |corank| corank.to_string());
    let [rows, columns] = system.size();
    let largest = reached.entries().iter().max_by_key(|&x| x.unsigned_abs());
    let digits = largest.map_or(0.0, |x| digits_above(x, &reached.cautious_error()));
    let advice = match reached.steps() < recipe.refine || gap.uncertainty() > 0.1 {
        true => format!(
            "the gap is too narrow for double precision, though more {} may widen it",
            option("rows")
        ),
        false => format!("a higher {} gains more digits", option("refine")),
    };
    Error::no_answer(format!(
        "the SVD gave no certified equation: the {rows} x {columns} matrix has numerical corank \
         {corank}, with sigma_1/sigma_m = {:.0e} and sigma_1/sigma_(m-1) = {:.0e}, and {} steps of \
         refinement reached about {digits:.0} digits",
        1.0 / gap.least,
        1.0 / gap.next,
        reached.steps(),
    ))
    .with_help(format!(
        "{advice}; {} prints the numerical polynomial, and {} the exact one",
        option("float"),
        option_set_to("method", "modular")
    ))
}
