//! Approximate implicitization and its distance bounds.
//!
//! A [`Target`] is sampled in a [`Frame`] of its own. Least squares give a first polynomial of each
//! degree (`ladder`), which is moved towards the least largest distance (`minimax`). The distance
//! from the shape to the zero set of the resulting [`Form`] is then bounded (`proof`), and
//! [`subdivide`] cuts a shape until that bound meets a tolerance.
//!
//! Internal to `implicitize`: only that crate has a stable interface.

mod best;
mod cover;
mod dokken;
mod fitter;
mod form;
mod hypersurface;
mod implicit;
mod ladder;
mod matrix;
mod minimax;
mod nearby;
mod placement;
mod proof;
mod settings;
mod simplex;
mod space_curve;
mod subdivide;
mod support;
mod target;

pub use best::{Fit, fit};
pub use form::Form;
pub use implicit::{Exponents, Implicit};
pub use implicitize_geometry::{Frame, Patch};
pub use nearby::Nearby;
pub use settings::Settings;
pub use simplex::{bernstein_terms, simplex_vertices};
pub use subdivide::{Divisible, Miss, Parts, subdivide};
pub use support::{MAX_DEGREE, MAX_TERMS, Support};
pub use target::Target;

/// A point or a vector. One in the plane has `z = 0`.
pub type Point = implicitize_geometry::Vector;
