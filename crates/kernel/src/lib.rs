//! Null vectors, by SVD with refinement or by elimination modulo a prime.
//!
//! Internal to `implicitize`: only that crate has a stable interface.

pub mod modular;
pub mod svd;
