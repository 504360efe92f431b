//! The geometry that fits, queries and pictures share.
//!
//! The basic types need only nalgebra: a box ([`Bounds`]), local coordinates ([`Frame`]), an
//! [`Interval`], a [`Bernstein`] polynomial, and Newton's [`Projection`] onto a zero set. The
//! feature `patches` adds curves and surfaces, and the arithmetics that enclose their formulas.
//!
//! Internal to `implicitize`: only that crate has a stable interface.

mod bernstein;
mod bounds;
#[cfg(feature = "patches")]
mod elementary;
mod frame;
mod interval;
#[cfg(feature = "patches")]
mod patch;
mod projection;
#[cfg(feature = "patches")]
mod taylor;

pub use bernstein::Bernstein;
pub use bounds::{Bounds, is_finite};
pub use frame::{Frame, PrincipalAxes};
pub use interval::{Interval, round_up};
#[cfg(feature = "patches")]
pub use patch::Patch;
pub use projection::{Projection, newton_step};
#[cfg(feature = "patches")]
pub use taylor::Taylor;

/// A point or a vector. One in the plane has `z = 0`.
pub type Vector = nalgebra::Vector3<f64>;
