//! The readers of CAD files, one module for each format.
//!
//! [`read`] turns text into a [`Document`] of splines whose numbers are exact.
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
mod newell;
mod step;
mod svg;
mod units;
mod words;

pub use document::{Cut, Document};
pub use format::{Format, read};
pub use units::Unit;
