//! Classical resultants, mu-bases, inversion and envelopes.
//!
//! Every algorithm here is simple over a prime field with numbers for the constants, and
//! [`implicitize_algebra::blackbox`] turns it into one over the rationals, with constants and square
//! roots.
//!
//! Internal to `implicitize`: only that crate has a stable interface.

pub mod analysis;
mod bivariate;
mod budget;
mod classical;
pub mod envelope;
mod fibre;
mod graph;
pub mod ideal;
mod iterated;
mod luroth;
mod mu_basis;
mod relation;
mod resultant;

pub use classical::{Eliminator, Step};
pub use graph::Graph;
pub use resultant::{Formula, resultant};
