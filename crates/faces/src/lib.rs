//! Trimmed and placed faces of CAD models.
//!
//! Internal to `implicitize`: only that crate has a stable interface.
