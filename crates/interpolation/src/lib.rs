//! The equation of a hypersurface by structured interpolation modulo primes.
//!
//! 1. `forecast` predicts or measures the degrees, and `learner` chooses how the first prime is to
//!    find the support.
//! 2. The later primes solve on that support by the cheapest of the `routes`, which `plan` chooses.
//! 3. The `images` are lifted as soon as they are enough, and the caller certifies the result.
//!
//! Where the inputs are tied by equations, only the routes by plane sections apply: see [`LocusPlan`].
//!
//! Internal to `implicitize`: only that crate has a stable interface.

mod class;
mod cost;
mod degrees;
mod discovery;
mod forecast;
mod grid;
mod images;
mod job;
mod learner;
mod locus;
mod plan;
mod reduction;
mod region;
mod remote;
mod routes;
mod search;
mod settings;
mod small_curve;
mod solve;
mod structure;
#[cfg(test)]
mod tests;

pub use degrees::{Degrees, degrees};
pub use locus::{LocusPlan, measured};
pub use remote::{Coordinator, run_task};
pub use settings::{Settings, Work};
pub use small_curve::small_curve;
pub use solve::{equation, support};
