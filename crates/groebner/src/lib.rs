//! Groebner bases and implicit ideals, over the rationals and prime fields.
//!
//! Everything is first found modulo one prime, which leaves a plan. Further primes only follow the
//! plan, and their images are lifted to the rationals and checked.
//!
//! Internal to `implicitize`: only that crate has a stable interface.

mod budget;
mod division;
mod echelon;
mod extension;
mod f4;
mod fglm;
pub mod finite;
mod hilbert;
mod ideal;
pub mod implicit;
mod lift;
mod prime;
mod proof;
mod route;
mod samples;
mod system;
mod weights;

pub use division::Divisors;
pub use f4::MAX_DEGREE;
pub use ideal::Ideal;
pub use lift::{Lifted, Work};
pub use route::{Goal, basis_modulo};
