//! Samples and matrices modulo a prime.
//!
//! Everything works on many samples at once, one per SIMD lane.

mod matrix;
mod points;
mod powers;
mod sections;

pub use matrix::monomial_matrix;
pub use points::Points;
pub use sections::root_degree;
