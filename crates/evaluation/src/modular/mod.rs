//! Samples and matrices modulo a prime.
//!
//! Everything works on many samples at once, one per SIMD lane.

mod points;
mod powers;
mod sections;

pub use points::Points;
pub use powers::monomial_matrix;
pub use sections::root_degree;
