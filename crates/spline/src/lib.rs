//! Bezier and NURBS pieces.
//!
//! The numbers of a [`Spline`] are exact. It is cut, one piece at a time, into exact [`Net`]s. A net
//! gives a rational map, or is rounded once to a floating-point [`Bezier`]. Where exactness is not
//! needed, a [`Nurbs`] is cut in floating point, which is far quicker.
//!
//! Internal to `implicitize`: only that crate has a stable interface.

mod affine;
mod bezier;
mod domain;
mod knots;
mod layout;
mod net;
mod number;
mod nurbs;
mod spline;

pub use affine::Affine;
pub use bezier::{Bezier, Jet, SecondJet};
pub use domain::Domain;
pub use knots::Knots;
pub use layout::{Layout, check_degree};
pub use net::Net;
pub use number::{Number, dyadic, ratio_to_f64};
pub use nurbs::{Axis, Nurbs};
pub use spline::{Points, Spline};
