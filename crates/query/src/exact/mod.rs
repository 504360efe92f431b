//! Exact point queries and intersections of rational curves.
//!
//! Each parametrization is cut into charts on the unit interval or square (`chart`). A curve is put
//! into the other's equation, and the real roots are isolated (`isolate`). The parameters that reach
//! each such point (`fibre`) are further algebraic numbers over that root (`point`).
//!
//! Every polynomial here has three variables, and then one for each square root. They are the
//! curve's `t` and the other's `u` and `v`, or else the coordinates.

mod axis;
mod chart;
mod fibre;
mod isolate;
mod itself;
mod meet;
mod multiplicity;
mod overlap;
mod point;
mod polynomials;
mod radicals;
mod stretch;
mod zeros;

pub use axis::decimal;
pub use chart::Atlas;
pub use itself::double_points;
pub use meet::{Target, meet, preimages};
pub use zeros::Zeros;

/// The variable of the curve that is substituted.
const T: usize = 0;
/// The first parameter of the curve or surface that it meets.
const U: usize = 1;
/// The second parameter of a surface.
const V: usize = 2;
/// The number of variables that are not square roots.
const FREE: usize = 3;
