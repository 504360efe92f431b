//! Roots of univariate polynomials modulo a prime (Cantor and Zassenhaus 1981).

mod batch;
mod power;
#[cfg(test)]
mod tests;

pub use batch::one_root_each;
