//! The paper's pipeline in floating point.
//!
//! Internal to `implicitize`: only that crate has a stable interface.
