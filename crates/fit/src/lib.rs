//! Approximate implicitization and its distance bounds.
//!
//! A [`Shape`] is sampled in a [`Frame`] of its own. Least squares give a first polynomial of each
//! degree (`ladder`), which is moved towards the least largest distance (`minimax`). The distance
//! from the shape to the zero set of the resulting [`Form`] is then bounded (`proof`), and
//! [`subdivide`] cuts a shape until that bound meets a tolerance.
//!
//! Internal to `implicitize`: only that crate has a stable interface.

mod bernstein;
mod cover;
mod fitter;
mod form;
mod frame;
mod hypersurface;
mod implicit;
mod interval;
mod ladder;
mod minimax;
mod nearby;
mod patch;
mod proof;
mod shape;
mod simplex;
mod space_curve;
mod subdivide;
mod support;
mod taylor;

pub use bernstein::Bernstein;
pub use fitter::{Fit, Settings, fit};
pub use form::Form;
pub use frame::Frame;
pub use implicit::{Exponents, Implicit};
pub use interval::Interval;
pub use nearby::Nearby;
pub use patch::Patch;
pub use shape::Shape;
pub use simplex::{bernstein_terms, simplex_vertices};
pub use subdivide::{Divisible, Miss, Parts, subdivide};
pub use support::{MAX_DEGREE, MAX_TERMS, Support};

/// A point or a vector. One in the plane has `z = 0`.
pub type Point = nalgebra::Vector3<f64>;
