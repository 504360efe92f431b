//! Point queries and intersections on implicit forms.
//!
//! Internal to `implicitize`: only that crate has a stable interface.

mod evaluator;
mod sheet;

pub use evaluator::Evaluator;
pub use sheet::{Foot, Sheet};

/// A point or a vector. One in the plane has `z = 0`.
pub type Vector = nalgebra::Vector3<f64>;
