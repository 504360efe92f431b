//! Classical resultants, mu-bases, inversion and envelopes.
//!
//! Every algorithm here is simple over a prime field with numbers for the constants, and
//! [`implicitize_algebra::blackbox`] turns it into one over the rationals, with constants and square
//! roots.
//!
//! Internal to `implicitize`: only that crate has a stable interface.

mod bivariate;
mod budget;
mod classical;
mod envelope;
mod fibre;
mod graph;
mod iterated;
mod luroth;
mod mu_basis;
mod relation;
mod resultant;

pub use budget::Budget;
pub use classical::{Eliminator, Step};
pub use envelope::{Critical, Family, NO_ENVELOPE};
pub use fibre::tower_degrees;
pub use graph::Graph;
pub use luroth::luroth_generator;
pub use mu_basis::mu_basis;
pub use relation::minimal_relation;
pub use resultant::{Formula, resultant};
