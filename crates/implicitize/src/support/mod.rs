//! The predicted Newton polytope and its lattice points.
//!
//! ```
//! use implicitize::support::{Options, support};
//!
//! let folium = "x = 3t/(1 + t^3); y = 3t^2/(1 + t^3)".parse()?;
//! let polygon = support(&folium, &Options::new())?;
//! assert_eq!(polygon.vertices(), [[0, 3], [1, 1], [3, 0]]);
//! assert_eq!(polygon.lattice_point_count(), Some(5));
//! # Ok::<(), implicitize::Error>(())
//! ```

mod report;
mod symbolic;

pub use implicitize_support::Predictor;
pub use symbolic::Symbol;

use crate::equation::problem::Problem;
use crate::svd::Angles;
use crate::{Control, Error, ErrorKind, Parametrization, Polynomial, Result};
use implicitize_algebra::{Monomials, RationalMap};
use implicitize_base::option;
use implicitize_support::{Facet, Polytope, Prediction, predict};

/// Options of [`support`].
#[derive(Clone, Debug)]
pub struct Options {
    common: crate::Options,
    angles: Option<Angles>,
    symbolic: bool,
    exact: bool,
    peel: u32,
    count: bool,
    points: bool,
}

impl Default for Options {
    fn default() -> Self {
        let common = crate::Options::new();
        Self {
            common,
            angles: None,
            symbolic: false,
            exact: false,
            peel: 0,
            count: true,
            points: false,
        }
    }
}

impl Options {
    /// The tightest prediction, with its lattice points counted but not listed.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the predictor.
    pub fn predictor(self, predictor: Predictor) -> Self {
        Self { common: self.common.predictor(predictor), ..self }
    }

    /// Chooses how angles become rational. The default is the exponential form, and the half-angle
    /// form for the [symbolic](Self::symbolic) polytope, as in the literature.
    pub fn angles(self, angles: Angles) -> Self {
        Self { angles: Some(angles), ..self }
    }

    /// Asks for the whole resultant polytope, with one variable for each coefficient of the
    /// system, and for the products that its lattice points specialize to.
    pub fn symbolic(self, symbolic: bool) -> Self {
        Self { symbolic, ..self }
    }

    /// Asks for the true Newton polytope in place of a prediction. It is the hull of the terms of
    /// the certified equation, so it takes at least as long as [`equation`](crate::equation).
    pub fn exact(self, exact: bool) -> Self {
        Self { exact, ..self }
    }

    /// Takes the inner offset by this many layers. It is a support for approximations, and need not
    /// hold the equation.
    pub fn peel(self, layers: u32) -> Self {
        Self { peel: layers, ..self }
    }

    /// Whether to count the lattice points.
    pub fn count(self, count: bool) -> Self {
        Self { count, ..self }
    }

    /// Whether to list the lattice points, which also counts them.
    pub fn points(self, points: bool) -> Self {
        Self { points, ..self }
    }

    /// Seeds the primes and points at which degrees are measured.
    pub fn seed(self, seed: u64) -> Self {
        Self { common: self.common.seed(seed), ..self }
    }

    /// Sets the limits, and where notes and progress go.
    pub fn control(self, control: Control) -> Self {
        Self { common: self.common.control(control), ..self }
    }
}

/// A polytope that holds the Newton polytope of the implicit equation times some monomial.
///
/// The [module](self) has an example.
///
/// # Errors
///
/// [`NoAnswer`](crate::ErrorKind::NoAnswer) unless the image is a hypersurface, such as a plane curve
/// or a surface in space. [`Limit`](crate::ErrorKind::Limit) if the polytope is too complex, or has
/// too many points to count.
pub fn support(parametrization: &Parametrization, options: &Options) -> Result<Support> {
    let crate::Options { predictor, seed, ref control, .. } = options.common;
    let map = hypersurface(parametrization, options)?;
    if options.symbolic && options.exact {
        return Err(Error::input(
            "a symbolic polytope is a prediction, so it cannot be the exact one",
        ));
    }
    if options.symbolic {
        return symbolic::support(&map, options);
    }
    let mut prediction = if options.exact {
        newton_polytope(parametrization, options)?
    } else {
        predict(&map, predictor, seed, control)?
    };
    if options.peel > 0 {
        let inner = prediction.polytope.inner_offset(options.peel, control)?;
        let empty =
            || Error::no_answer(format!("nothing is left after peeling {} layers", options.peel));
        (prediction.polytope, prediction.exact) = (inner.ok_or_else(empty)?, false);
    }
    let variables = map.coordinates.iter().chain(&map.constants).cloned().collect();
    Support::new(variables, prediction, options)
}

/// The hull of the terms of the equation.
fn newton_polytope(parametrization: &Parametrization, options: &Options) -> Result<Prediction> {
    let variables: Vec<usize> = (0..parametrization.rational()?.ambient_size()).collect();
    let found = crate::equation(parametrization, &options.common)?;
    let terms = found.polynomials()[0].poly.monomials().project(&variables);
    let polytope = Polytope::from_points(&terms, &options.common.control)?;
    Ok(Prediction { polytope, predictor: options.common.predictor, exact: true })
}

/// The map with independent parameters, and its angles in the chosen form.
fn hypersurface(parametrization: &Parametrization, options: &Options) -> Result<RationalMap> {
    let problem = Problem::new(parametrization.rational()?, &options.common)?;
    problem.require_hypersurface("no one Newton polytope")?;
    let usual = if options.symbolic { Angles::HalfAngle } else { Angles::Exponential };
    Ok(options.angles.unwrap_or(usual).of(&problem.map, &options.common.control)?.into_owned())
}

/// The linear form `normal . exponents` and its greatest value on a polytope.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Constraint {
    /// The weight of each variable's exponent.
    pub normal: Vec<i128>,
    /// The value on the facet, or everywhere for an equation.
    pub offset: i128,
}

/// A predicted polytope. `Display` writes a report.
#[derive(Clone, Debug)]
pub struct Support {
    variables: Vec<String>,
    polytope: Polytope,
    predictor: Predictor,
    exact: bool,
    peel: u32,
    count: Option<u64>,
    points: Option<Monomials>,
    symbols: Vec<Symbol>,
    products: Option<Vec<Polynomial>>,
}

impl Support {
    fn new(variables: Vec<String>, prediction: Prediction, options: &Options) -> Result<Self> {
        let (Prediction { polytope, predictor, exact }, control) =
            (prediction, &options.common.control);
        let points = options.points.then(|| polytope.lattice_points(control)).transpose()?;
        let count = match &points {
            Some(points) => Some(points.len() as u64),
            None => {
                options.count.then(|| polytope.count(control)).transpose().map_err(uncounted)?
            }
        };
        let (peel, symbols, products) = (options.peel, Vec::new(), None);
        Ok(Self { variables, polytope, predictor, exact, peel, count, points, symbols, products })
    }

    /// The name of each exponent: the coordinates and then the constants, or the symbols.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// The predictor that gave the polytope. [`Predictor::Auto`] means an intersection of several.
    pub fn predictor(&self) -> Predictor {
        self.predictor
    }

    /// Whether this is known to be the Newton polytope of the implicit equation itself.
    pub fn is_exact(&self) -> bool {
        self.exact
    }

    /// The dimension: the number of variables less the number of equations.
    pub fn dimension(&self) -> usize {
        self.polytope.dimension()
    }

    /// The vertices, in lexicographic order.
    pub fn vertices(&self) -> &[Vec<i64>] {
        self.polytope.vertices()
    }

    /// The inequality `normal . exponents <= offset` of each facet.
    pub fn facets(&self) -> Vec<Constraint> {
        constraints(self.polytope.facets())
    }

    /// The equations of a flat polytope. Each is a grading in which the equation is homogeneous.
    pub fn equations(&self) -> Vec<Constraint> {
        constraints(self.polytope.equations())
    }

    /// Whether the monomial with these exponents, one for each variable, lies in the polytope.
    pub fn contains(&self, exponents: &[u32]) -> bool {
        exponents.len() == self.variables.len() && self.polytope.contains(exponents)
    }

    /// The number of lattice points, unless the options left it out.
    pub fn lattice_point_count(&self) -> Option<u64> {
        self.count
    }

    /// The lattice points in ascending grevlex order, if the options asked for them.
    pub fn points(&self) -> Option<impl ExactSizeIterator<Item = &[u32]>> {
        self.points.as_ref().map(Monomials::iter)
    }

    /// What each variable of a [symbolic](Options::symbolic) polytope stands for.
    pub fn symbols(&self) -> &[Symbol] {
        &self.symbols
    }

    /// What the lattice points of a symbolic polytope become when each symbol takes its value,
    /// without repeats. They are there whenever the points were counted.
    pub fn products(&self) -> Option<&[Polynomial]> {
        self.products.as_deref()
    }
}

fn constraints(facets: &[Facet]) -> Vec<Constraint> {
    facets.iter().map(|f| Constraint { normal: f.normal().to_vec(), offset: f.offset() }).collect()
}

fn uncounted(error: Error) -> Error {
    match error.kind() {
        ErrorKind::Limit => {
            error.with_help(format!("{} gives the polytope without its points", option("count")))
        }
        _ => error,
    }
}
