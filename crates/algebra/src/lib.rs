//! Prime fields, polynomials, reconstruction and rational maps.
//!
//! Internal to `implicitize`: only that crate has a stable interface.
