//! Bezier and NURBS pieces, and the CAD readers.
//!
//! A reader turns text into a [`Document`] of [`Spline`]s whose numbers are exact. A spline is cut,
//! one piece at a time, into exact [`Net`]s. A net gives a rational map, or is rounded once to a
//! floating-point [`Bezier`].
//!
//! Internal to `implicitize`: only that crate has a stable interface.

mod affine;
mod bezier;
mod document;
mod domain;
mod formats;
mod knots;
mod net;
mod number;
mod shape;
mod spline;
mod units;

pub use bezier::{Bezier, Jet};
pub use document::{Cut, Document};
pub use domain::Domain;
pub use formats::{Format, read};
pub use knots::Knots;
pub use net::Net;
pub use number::Number;
pub use shape::Shape;
pub use spline::{Points, Spline};
pub use units::Unit;
