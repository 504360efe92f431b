//! The monomial matrix in double precision.
//!
//! A [`Strategy`] proposes parameter values, [`Samples`] keeps those that are away from the poles,
//! and [`SampledMatrix`] holds the monomials at their images. A sample is a double, and so an exact
//! number: the matrix can be evaluated again to any precision, which is what refinement needs.

mod arithmetic;
mod limbs;
mod matrix;
mod nested;
mod paired;
mod precise;
mod precision;
mod residuals;
mod samples;
mod scaling;
mod strategy;

pub use matrix::{Basis, SampledMatrix};
pub use precise::times_power_of_two;
pub use residuals::Residuals;
pub use samples::{Part, Samples};
pub use scaling::Scaling;
pub use strategy::{Request, Sampling, Strategy, plain_samples};
