//! Equations in many variables, one degree after another and one class of a grading at a time (after
//! Cummings and Hollering 2023).
//!
//! The ideal is made homogeneous by one more variable, which is 1 on the image. Its part of each
//! degree splits into the classes of the `grading`, and each `symmetry` permutes those. So `listing`
//! keeps one class of each orbit, `solver` interpolates there and carries the result to the other
//! classes, and `search` goes from degree to degree.

mod grading;
mod listing;
mod multiples;
mod products;
mod search;
mod solver;
mod symmetry;

pub use grading::Weights;
pub use search::{Classes, Plan, Search};
pub use solver::Wanted;
