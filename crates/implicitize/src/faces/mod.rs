//! Whole CAD models: every face, trimmed and placed, with its polynomials, and inside and outside.
//!
//! ```
//! use implicitize::faces::{Model, Options};
//! use implicitize::nalgebra::Point3;
//! use implicitize::{Control, Source};
//!
//! # let text = include_str!("../../../../data/cad/washers.step");
//! let model = Model::read(&Source::new(text), &Control::new())?;
//! let faces = model.faces(&Options::new())?;
//! assert_eq!((faces.len(), faces[0].kind()), (8, "cylinder"));
//!
//! let found = model.locate(&Point3::new(7.0, 0.0, 0.5))?;
//! assert_eq!((found.inside(), found.signed_distance()), (Some(true), Some(-0.5)));
//! # Ok::<(), implicitize::Error>(())
//! ```

mod face;
mod fit;
mod fitting;
mod model;
mod options;
mod queries;
mod saved;
mod text;

pub use face::Face;
pub use fit::Fit;
pub use model::Model;
pub use options::Options;
pub use queries::{Hit, Location};
pub use text::export;
