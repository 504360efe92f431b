//! Groebner bases over the rationals, and implicit ideals.
//!
//! Internal to `implicitize`: only that crate has a stable interface.
