//! From a parametric curve, surface or hypersurface to its certified implicit equation.

pub mod analysis;
pub mod approx;
pub mod cad;
mod certificate;
mod classical;
pub mod distributed;
pub mod envelope;
mod equation;
pub mod export;
pub mod groebner;
mod ideal;
mod json;
pub mod kernel;
mod modular;
mod options;
mod parametrization;
pub mod plot;
mod polynomial;
pub mod query;
mod saved;
mod source;
pub mod stability;
pub mod support;
pub mod svd;

pub use certificate::{Certificate, Certify};
pub use equation::{Equation, Stats, equation};
pub use implicitize_algebra::{Control, Error, ErrorKind, Event, Location, Named, Result};
pub use nalgebra;
pub use options::{Method, Options};
pub use parametrization::{Parametrization, ParseOptions};
pub use polynomial::{Integer, Polynomial, Term};
pub use source::Source;
