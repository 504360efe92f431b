//! Groebner bases over the rationals, and implicit ideals.
//!
//! Everything is first found modulo one prime, which leaves a plan. Further primes only follow the
//! plan, and their images are lifted to the rationals and checked.
//!
//! Internal to `implicitize`: only that crate has a stable interface.

mod division;
mod echelon;
mod f4;
mod fglm;
mod hilbert;
mod ideal;
pub mod implicit;
mod lift;
mod proof;
mod route;
mod system;

pub use division::Divisors;
pub use f4::MAX_DEGREE;
pub use ideal::Ideal;
pub use lift::Lifted;
pub use route::{Goal, basis_modulo};
