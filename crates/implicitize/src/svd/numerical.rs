//! Implicit equations in floating point, of formulas and of points.

use super::exact::with_job;
use super::points::{Origin, Points};
use super::result::NumericalEquation;
use crate::equation::problem::Problem;
use crate::{Error, Method, Options, Parametrization, Result};
use implicitize_algebra::Variables;
use implicitize_base::option;
use implicitize_numerical::points::{points_of_map, relations};
use implicitize_numerical::{float_equation, with_pi_as_number};

/// The most outliers that a note names. The result lists them all.
const NAMED_OUTLIERS: usize = 20;

/// The implicit equation of a hypersurface with floating-point coefficients. Nothing certifies it.
///
/// The vector is that of [`Method::Svd`], whatever method `options` names. It is refined as far as
/// the [`Recipe`](super::Recipe) and the conditioning allow, and [`NumericalEquation::digits`] says
/// how far that was. Square roots and pi go into the coefficients.
///
/// An image that is no hypersurface needs [`Options::max_degree`]. Its equations up to that degree
/// are then found from its samples, as by [`equation_of_points`].
///
/// # Errors
///
/// It is an error if the matrix passes the memory limit, or the coefficients the range of doubles.
///
/// ```
/// use implicitize::{Options, svd::numerical_equation};
///
/// let found = numerical_equation(&"x = t; y = t^2/4".parse()?, &Options::new())?;
/// assert_eq!(found.terms().map(|(_, c)| c).collect::<Vec<_>>(), [1.0, -4.0]);
/// # Ok::<(), implicitize::Error>(())
/// ```
pub fn numerical_equation(
    parametrization: &Parametrization,
    options: &Options,
) -> Result<NumericalEquation> {
    options.refuse_modulus()?;
    let map = &*with_pi_as_number(parametrization.rational()?);
    let problem = Problem::new(map, options)?;
    let variables = Variables::new(&map.coordinates, &map.constants, &[]);
    let parameters = map.parameter_names();
    if problem.is_hypersurface() {
        let found = with_job(&problem, float_equation)?;
        return Ok(NumericalEquation::of_vector(variables, parameters, found));
    }
    if options.max_degree.is_none() {
        return Err(Error::no_answer(
            "the image is no hypersurface, so no one polynomial defines it",
        )
        .with_help(format!(
            "give {}; without {}, the answer is the exact ideal",
            option("max_degree"),
            option("float")
        )));
    }
    let points = with_job(&problem, points_of_map)?;
    let found = relations(&points, options.max_degree, options.seed, &options.control)?;
    Ok(NumericalEquation::of_relations(variables, parameters, found, points.count(), None))
}

/// The polynomial relations of least degree among the coordinates of `points`. Nothing certifies them.
///
/// The degree and the noise are found from the points. The result has an error for each coefficient,
/// names the outliers, and where the points leave no doubt, has the
/// [`recognized`](NumericalEquation::recognized) polynomial with integer coefficients.
///
/// With [`Options::max_degree`], the relations of every degree up to that are found, but for multiples
/// of earlier ones. Of the other options, only the seed and the control are used.
///
/// # Errors
///
/// Too few points, points on too short an arc to decide, and points with no relation each give an
/// error of the kind [`NoAnswer`](crate::ErrorKind::NoAnswer) that says which it is.
///
/// ```
/// use implicitize::Options;
/// use implicitize::svd::{Points, equation_of_points};
///
/// let options = Options::new();
/// let points = Points::of_function([0.0..=6.0], &options, |t| [2.0 * t[0].cos(), t[0].sin()])?;
/// let found = equation_of_points(&points, &options)?;
/// assert_eq!(found.recognized().unwrap().to_string(), "x^2 + 4*y^2 - 4");
/// # Ok::<(), implicitize::Error>(())
/// ```
pub fn equation_of_points(points: &Points, options: &Options) -> Result<NumericalEquation> {
    options.refuse_modulus()?;
    let Options { method, max_degree, seed, ref control, .. } = *options;
    if !matches!(method, Method::Auto | Method::Svd) {
        return Err(Error::input(format!(
            "the method `{method}` needs exact formulas, not points"
        ))
        .with_help(format!("leave out {}", option("method"))));
    }
    let found = relations(&points.points, max_degree, seed, control)?;
    let lines = match &points.origin {
        Origin::Table(lines) => Some(found.outliers.iter().map(|&k| lines[k]).collect::<Vec<_>>()),
        Origin::Matrix | Origin::Function(..) => None,
    };
    if !found.outliers.is_empty() {
        let places = lines.as_ref().unwrap_or(&found.outliers);
        let named: Vec<String> =
            places.iter().take(NAMED_OUTLIERS).map(ToString::to_string).collect();
        control.note(format_args!(
            "outliers left out: {}, {} {}{}",
            places.len(),
            if lines.is_some() { "in the lines" } else { "at the positions from 0" },
            named.join(", "),
            if places.len() > NAMED_OUTLIERS { " and more" } else { "" }
        ));
    }
    let variables = Variables::new(&points.coordinates, &[], &[]);
    let parameters = points.parameters().to_vec();
    Ok(NumericalEquation::of_relations(variables, parameters, found, points.count(), lines))
}
