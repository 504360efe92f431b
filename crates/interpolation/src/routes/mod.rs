//! The ways to find the equation modulo one prime.

pub(crate) mod curve;
pub(crate) mod dense;
pub(crate) mod determinant;
pub(crate) mod peeling;
pub(crate) mod planes;
pub(crate) mod slices;
mod solved;

pub(crate) use solved::Solved;
