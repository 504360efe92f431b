//! Exact hulls, Newton and resultant polytopes, and lattice points.
//!
//! Internal to `implicitize`: only that crate has a stable interface.

mod bounds;
mod budget;
mod curve;
mod hull;
mod integer;
mod lattice;
mod mixed;
mod polytope;
mod predict;
mod prune;
#[cfg(feature = "qhull")]
mod qhull;
mod resultant;
mod scan;
mod surface;
mod symbolic;

pub use bounds::{DegreeBounds, degree_bounds, degree_bounds_within};
pub use curve::CurvePolygon;
pub use hull::Facet;
pub use polytope::Polytope;
pub use predict::{MAX_CURVE_DEGREE, Prediction, Predictor, predict, predict_from_volumes};
pub use resultant::resultant_polytope;
pub use symbolic::{Coefficient, SymbolicResultant};

/// A point of the integer lattice.
type Point = Vec<i64>;
