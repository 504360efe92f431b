//! Prime fields, polynomials, reconstruction and rational maps.
//!
//! Internal to `implicitize`: only that crate has a stable interface.

pub mod blackbox;
pub mod conjugates;
mod control;
mod denominator;
mod dimension;
mod error;
mod field;
pub mod gcd;
pub mod grading;
mod half_angle;
mod lift;
mod map;
mod map_mod;
mod monomials;
pub mod moving_lines;
mod named;
mod poly;
mod primes;
pub mod roots;
mod sparse;
mod stream;
mod system;
pub mod univariate;
pub mod vector;

pub use control::{Control, Event, Task};
pub use dashu::integer::{IBig, UBig};
pub use dashu::rational::RBig;
pub use error::{Error, ErrorKind, Location, Result};
pub use field::Field;
pub use lift::{Lifter, rational_reconstruction};
pub use map::{Fraction, Parameter, ParameterKind, RationalMap};
pub use map_mod::MapMod;
pub use monomials::{MonomialOrder, Monomials, total_degree};
pub use named::Named;
pub use poly::Poly;
pub use primes::{Embedding, PRIME_BITS, Primes, is_prime};
pub use sparse::{ModPoly, Sparse};
pub use stream::in_order;
pub use system::System;

/// The generator behind every random choice. Its output is the same on every platform.
pub type Random = rand_xoshiro::Xoshiro256PlusPlus;

/// An independent generator for each `stream` of one `seed`.
///
/// Parallel work takes one stream per item, so that results do not depend on the thread count.
pub fn random(seed: u64, stream: u64) -> Random {
    use rand::{RngCore, SeedableRng};
    Random::seed_from_u64(Random::seed_from_u64(seed).next_u64() ^ stream)
}
