//! Trimmed and placed faces of CAD models.
//!
//! A reader fills a [`Brep`](brep::Brep). Each face's surface gets parameters (`chart`), in which
//! its loops become a region (`trim`). The faces of one part make a body, with bounding hierarchies
//! for distances and rays (`search`), and an [`Assembly`] places the bodies. [`implicit`] gives
//! each face its polynomials.
//!
//! Internal to `implicitize`: only that crate has a stable interface.

mod assembly;
mod batch;
mod body;
pub mod brep;
mod chart;
mod clip;
mod face;
mod filled;
mod fitted;
pub mod implicit;
mod mesh;
mod search;
mod trim;

pub use assembly::{Assembly, Hit, Located, Occurrence};
pub use batch::in_parallel;
pub use body::{Body, Closure};
pub use face::TrimmedFace;
pub use filled::{Filled, FilledShape};
pub use fitted::{Fitted, PlacedFace, default_tolerance};
pub use mesh::Triangles;
