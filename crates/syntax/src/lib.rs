//! Text to rational maps and polynomial systems, and polynomials to text.
//!
//! Internal to `implicitize`: only that crate has a stable interface.
