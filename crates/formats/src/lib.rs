//! The readers of CAD files.
//!
//! Internal to `implicitize`: only that crate has a stable interface.
