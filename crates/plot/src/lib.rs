//! Pictures and meshes of implicit curves and surfaces.
//!
//! Internal to `implicitize`: only that crate has a stable interface.

pub mod chart;
