//! The predicted Newton polytope and its lattice points.

pub use implicitize_support::Predictor;
