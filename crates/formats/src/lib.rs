//! The readers of CAD files, one module for each format.
//!
//! [`read`] turns text into a [`Document`] of splines whose numbers are exact. [`read_faces`]
//! turns it into the trimmed and placed faces of a [`FaceDocument`], in floating point.
//!
//! Internal to `implicitize`: only that crate has a stable interface.

mod bpt;
mod detect;
mod document;
mod format;
mod g2;
mod geomdl;
mod grid;
mod iges;
mod model;
mod newell;
mod step;
mod svg;
mod units;
mod words;

pub use document::{Cut, Document};
pub use format::{Format, read, read_faces};
pub use model::FaceDocument;
pub use units::Unit;
