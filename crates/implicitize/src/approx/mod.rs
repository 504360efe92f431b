//! Implicit polynomials of low degree that pass near a shape, with proved distances.
//!
//! ```
//! use implicitize::approx::{Geometry, Options};
//! use implicitize::nalgebra::Point3;
//! use implicitize::{Control, ParseOptions, Source};
//!
//! let cycloid = Source::new("x = t - sin(t); y = 1 - cos(t)");
//! let arch = Geometry::read(&cycloid, &ParseOptions::new(), Some("1..5"), &Control::new())?;
//! let fits = arch.approximations(&Options::new().degree(4))?;
//! assert!(fits[0].bound().is_some_and(|bound| bound < 1e-5));
//! assert!(fits[0].distance(&Point3::new(std::f64::consts::PI, 2.0, 0.0)) < 1e-5);
//! # Ok::<(), implicitize::Error>(())
//! ```

mod approximation;
pub(crate) mod formula;
mod geometry;
mod options;
mod saved;
pub(crate) mod subject;
mod text;

pub use approximation::{Approximation, LocalPolynomial};
pub use geometry::Geometry;
pub use options::{Basis, Method, Options};
pub use text::export;
pub(crate) use text::rounded_up;
