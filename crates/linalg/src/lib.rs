//! Dense floating-point factorizations: every call to faer.
//!
//! Internal to `implicitize`: only that crate has a stable interface.
