//! The monomial matrix and its whole numerical kernel, for other tools.
//!
//! ```
//! use implicitize::kernel::{Options, kernel};
//!
//! let options = Options::new().support([[2, 0], [0, 2], [0, 0]]);
//! let circle = kernel(&"x = cos(t); y = sin(t)".parse()?, &options)?;
//! assert_eq!(circle.equations(), 1);
//! assert!((circle.matrix() * circle.vectors()).norm() < 1e-14);
//! # Ok::<(), implicitize::Error>(())
//! ```

mod options;
mod read;
mod result;

pub use implicitize_numerical::kernel::{Array, SupportAs};
pub use options::Options;
pub use result::Kernel;

pub(crate) use implicitize_table::csv_text;

use crate::equation::modular;
use crate::equation::problem::Problem;
use crate::svd::Input;
use crate::svd::points::{Origin, Points};
use crate::{Error, Parametrization, Result};
use implicitize_algebra::Variables;
use implicitize_numerical::Job;
use implicitize_numerical::kernel::{Names, Table, Wishes, of_map, of_points};

/// Fills the matrix of `parametrization` on a support, and takes its singular value decomposition.
///
/// The columns are the lattice points of the predicted Newton polytope and the samples are drawn,
/// unless `options` give others. The vectors are neither refined nor certified.
///
/// # Errors
///
/// A support that holds no equation is an error, unless [`Options::vectors`] asks for the vectors
/// that come nearest. An image that is no hypersurface needs a given support.
pub fn kernel(parametrization: &Parametrization, options: &Options) -> Result<Kernel> {
    let map = parametrization.rational()?;
    let Options { ref recipe, predictor, vectors, seed, ref control, .. } = *options;
    let wishes = Wishes {
        support: options.given_support(map.equation_variables().symbols())?,
        samples: options.given_samples(map)?,
        vectors,
    };
    let general = crate::Options::new().predictor(predictor).seed(seed).control(control.clone());
    let terms = &|| modular::support_of(&Problem::new(map, &general)?);
    of_map(&Job { map, recipe, predictor, terms, seed, control }, &wishes).map(Kernel)
}

/// Fills the matrix of `points` on a support, and takes its singular value decomposition.
///
/// Unless `options` give a support, the columns are all monomials up to the degree that
/// [`equation_of_points`](crate::svd::equation_of_points) finds, and its outliers are left out. At
/// most 10,000 points are used, or the recipe's rows if those are more.
///
/// # Errors
///
/// They are those of `equation_of_points`, or with a given support, those of [`kernel`].
pub fn kernel_of_points(points: &Points, options: &Options) -> Result<Kernel> {
    if options.has_samples() {
        return Err(Error::input("the points are the samples, so no others can be given"));
    }
    let coordinates = points.coordinates();
    let (sample_names, samples, sampling) = match &points.origin {
        Origin::Function(parameters, samples) => (&parameters[..], Some(samples), "function"),
        Origin::Matrix | Origin::Table(_) => (coordinates, None, "given"),
    };
    let names = Names {
        variables: Variables::new(coordinates, &[], &[]),
        parameters: points.parameters().to_vec(),
        samples: sample_names.to_vec(),
        sampling: sampling.into(),
    };
    let support = options.given_support(coordinates)?;
    let table = Table { points: &points.points, samples, names, support, vectors: options.vectors };
    of_points(table, &options.recipe, options.seed, &options.control).map(Kernel)
}

impl Input {
    /// The [`kernel`] or the [`kernel_of_points`].
    pub fn kernel(&self, options: &Options) -> Result<Kernel> {
        match self {
            Self::Exact(parametrization) => kernel(parametrization, options),
            Self::Points(points) => kernel_of_points(points, options),
        }
    }
}
