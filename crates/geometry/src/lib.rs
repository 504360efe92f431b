//! Boxes, frames, enclosures and projection.
//!
//! Internal to `implicitize`: only that crate has a stable interface.
