//! The polynomial relations of least degree among points, with no degree or noise level given.
//!
//! 1. `search` raises the `degree` until the `spectrum` of the monomial matrix has a gap.
//! 2. `fit` solves for each relation by weighted least squares, and finds the noise and the outliers.
//! 3. The result is an `estimate`: coefficients with their joint errors. Those within their error of
//!    zero are pruned.
//! 4. `recognize` rounds the estimate to integers, but only where chance cannot explain the agreement.

mod basis;
mod cloud;
mod degree;
mod estimate;
mod fit;
mod formulas;
mod functions;
mod misfit;
mod recognize;
mod relation;
mod search;
mod spectrum;

pub use cloud::Points;
pub use formulas::formula_samples;
pub use functions::{complex_samples, finite_points, grid_samples, points_of_map, real_samples};
pub use relation::{Relation, Relations};
pub use search::relations;
