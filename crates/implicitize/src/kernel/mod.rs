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
use crate::{Parametrization, Result};
use implicitize_numerical::Job;
use implicitize_numerical::kernel::{Wishes, of_map};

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
    let map = &parametrization.map;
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
