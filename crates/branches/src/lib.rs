//! The images of maps with roots, tied parameters and algebraic numbers.
//!
//! With every sign for its roots and every solution of its ties, such a map lives on a `variety`, which
//! may have several components. The steps are:
//!
//! 1. A random `fibre` modulo a prime meets every component, and shows its dimension (`survey`).
//! 2. Plane sections through one point give the equation of one of the `components`. Points are drawn
//!    until a whole fibre is covered.
//! 3. The components are matched from prime to prime, and their `orbits` are lifted to irreducible
//!    equations over the field of the `numbers`.
//! 4. The `certificate` shows that these vanish on fresh fibres.
//! 5. Points of the `real` trace, with principal roots, choose among them.
//!
//! Internal to `implicitize`: only that crate has a stable interface.

mod certificate;
mod coefficients;
mod components;
mod envelope;
mod factor;
mod fibre;
mod ideal;
mod image;
mod naming;
mod numbers;
mod orbits;
mod rational;
mod real;
mod residues;
mod signs;
mod solve;
mod survey;
mod system;
mod variety;

pub use certificate::rounds;
pub use envelope::{Critical, Sorted, critical_set};
pub use image::{ELIMINATION, Equations, Image, no_relation};
pub use naming::named;
pub use rational::RationalForm;
pub use system::{algebraic_system, in_symbols, polynomial_system};
