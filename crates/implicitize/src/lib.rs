//! From a parametric curve, surface or hypersurface to its certified implicit equation.
//!
//! ```
//! use implicitize::{Options, Parametrization, equation};
//!
//! let folium: Parametrization = "x = 3a t/(1+t^3); y = 3a t^2/(1+t^3)".parse()?;
//! assert_eq!(equation(&folium, &Options::new())?.to_string(), "x^3 + y^3 - 3*a*x*y");
//! # Ok::<(), implicitize::Error>(())
//! ```
//!
//! [`equation()`] is the main job. Each other command has a module, with its own `Options`:
//!
//! | Module | Job |
//! |---|---|
//! | [`cad`], [`approx`] | Bezier and NURBS models, and low-degree fits with proved distances |
//! | [`faces`] | Whole CAD models: trimmed and placed faces, their polynomials, and inside and outside |
//! | [`degree`], [`support`] | The degrees and the Newton polytope of the equation |
//! | [`kernel`], [`svd`], [`stability`] | Matrices and kernel vectors, and sample strategies |
//! | [`groebner`], [`analysis`], [`envelope`] | Groebner bases, inversion and properness, and envelopes |
//! | [`query`], [`plot`] | Points, intersections and pictures |
//! | [`export`], [`distributed`] | Other systems' notations, and one equation over many machines |
//!
//! Nothing here prints, exits or panics on input. A [`Control`] sets limits, cancels, and receives
//! notes and progress. Work runs on the current rayon pool.

pub mod analysis;
pub mod approx;
pub mod cad;
mod certificate;
mod decimal;
pub mod degree;
pub mod distributed;
pub mod envelope;
mod equation;
pub mod export;
pub mod faces;
pub mod groebner;
mod json;
pub mod kernel;
#[cfg(doctest)]
mod manual;
mod number;
mod parametrization;
pub mod plot;
mod polynomial;
pub mod query;
mod ranges;
mod source;
pub mod stability;
pub mod support;
pub mod svd;
mod value;

pub use certificate::{Certificate, Certify};
pub use equation::{Equation, Method, Options, Stats, equation};
pub use implicitize_base::{Control, Error, ErrorKind, Event, Location, Named, Result};
pub use nalgebra;
pub use number::{Integer, Rational};
pub use parametrization::{Parametrization, ParametrizationBuilder, ParseOptions};
pub use polynomial::{Polynomial, Term};
pub use source::Source;
pub use value::Value;

/// What only the command and the Python package use. It is no part of the interface.
#[doc(hidden)]
pub mod internal {
    pub use crate::json::saved_number;
    pub use implicitize_base::{Interface, option, option_set_to};
}
