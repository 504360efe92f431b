//! Approximate implicitization and its distance bounds.
//!
//! Internal to `implicitize`: only that crate has a stable interface.
