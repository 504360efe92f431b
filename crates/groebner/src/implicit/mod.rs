//! The ideal of all polynomials that vanish on the image of a map.
//!
//! Over the rationals, every method hands candidates to a caller, who checks that they vanish on the
//! map. That is all it takes. Modulo one prime a candidate is known to be complete, and monomials that
//! are independent modulo a prime are independent over the rationals. So once the candidate lies in
//! the ideal, the ideal has nothing more.

pub(crate) mod classes;
mod curve;
pub(crate) mod elimination;
pub(crate) mod minimal;
mod rational;
mod request;
mod staircase;
pub(crate) mod whole;

pub use rational::ideal;
pub use request::{Request, Strategy};
