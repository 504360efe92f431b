//! Sample strategies and the monomial matrix.
//!
//! Internal to `implicitize`: only that crate has a stable interface.

pub mod float;
pub mod modular;
pub mod vanishing;
