//! Bezier and NURBS pieces, and the CAD readers.
//!
//! Internal to `implicitize`: only that crate has a stable interface.
