//! From a parametric curve, surface or hypersurface to its certified implicit equation.
//!
//! Internal to `implicitize`: only that crate has a stable interface.
