//! The geometry that fits, queries and pictures share.
//!
//! The basic types need only nalgebra: a box ([`Bounds`]), local coordinates ([`Frame`]), an
//! [`Interval`], a [`Bernstein`] polynomial, and Newton's [`Projection`] onto a zero set.
//!
//! The feature `patches` adds curves and surfaces, and two ways to enclose them. A Taylor model of
//! high order gives the polynomial that the proof of a fit needs. An enclosure has only second
//! order, but it is cheap and copes with poles and gaps, which suits branch and bound.
//!
//! Internal to `implicitize`: only that crate has a stable interface.

mod bernstein;
mod bounds;
mod frame;
mod interval;
mod projection;

pub use bernstein::Bernstein;
pub use bounds::{Bounds, direction, is_finite, length};
pub use frame::{Frame, PrincipalAxes};
pub use interval::{Interval, round_up};
pub use projection::{Projection, newton_step};

#[cfg(feature = "patches")]
mod elementary;
#[cfg(feature = "patches")]
mod enclosure;
#[cfg(feature = "patches")]
mod expansion;
#[cfg(feature = "patches")]
mod growth;
#[cfg(feature = "patches")]
mod hull;
#[cfg(feature = "patches")]
mod jet;
#[cfg(feature = "patches")]
mod patch;
#[cfg(feature = "patches")]
mod taylor;
#[cfg(feature = "patches")]
mod union;

#[cfg(feature = "patches")]
pub use {
    enclosure::{Enclosure, coordinates},
    expansion::{Expansion, Spread},
    hull::bezier_noise,
    jet::{Jet, Real},
    patch::Patch,
    taylor::Taylor,
    union::Union,
};

/// A point or a vector. One in the plane has `z = 0`.
pub type Vector = nalgebra::Vector3<f64>;
