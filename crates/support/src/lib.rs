//! Exact hulls, Newton and resultant polytopes, and lattice points.
//!
//! Internal to `implicitize`: only that crate has a stable interface.
