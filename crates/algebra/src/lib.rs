//! Prime fields, polynomials, reconstruction and rational maps.
//!
//! Internal to `implicitize`: only that crate has a stable interface.

pub mod blackbox;
pub mod conjugates;
mod denominator;
mod dimension;
mod field;
pub mod gcd;
pub mod grading;
mod half_angle;
mod irreducible;
mod lift;
mod map;
mod map_mod;
mod monomials;
pub mod moving_lines;
mod poly;
mod primes;
mod rationals;
mod reconstruction;
mod remainders;
pub mod roots;
mod sparse;
mod system;
pub mod univariate;
mod variables;
pub mod vector;

pub use dashu_int::{IBig, UBig};
pub use dashu_ratio::RBig;
pub use field::Field;
pub use irreducible::FactorDegrees;
pub use lift::Lifter;
pub use map::{Fraction, Parameter, ParameterKind, RationalMap};
pub use map_mod::MapMod;
pub use monomials::{MonomialOrder, Monomials, fingerprint, total_degree};
pub use poly::Poly;
pub use primes::{Embedding, PRIME_BITS, Primes, is_prime};
pub use reconstruction::rational_reconstruction;
pub use sparse::{ModPoly, Sparse};
pub use system::System;
pub use variables::{Number, Variables};
