//! Point queries and intersections on implicit forms.
//!
//! Internal to `implicitize`: only that crate has a stable interface.
