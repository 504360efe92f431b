//! Point queries and intersections.
//!
//! [`locate`] and [`intersect`] choose a method for each [`Operand`].
//! `exact` decides all that involves a rational curve or a rational point, with real algebraic
//! numbers. The rest is branch and bound in floating point, on enclosures that cover rounding:
//!
//! - A [`Sheet`] is a parametrization, and a `cell` is a box of its parameters with an enclosure.
//!   An [`Evaluator`] is an implicit form.
//! - `nearest` finds the nearest point of a shape, with a lower bound on the distance.
//! - A `system` is the equations of a point on two shapes, and a `pair` of cells has the tests that
//!   rule out or isolate its solutions. `curve` solves it when the solutions are points, and `trace`
//!   when they are curves. `numerical` sets up the system for two shapes.
//! - `apart` and `merge` come before and after, for models of many pieces.
//!
//! Internal to `implicitize`: only that crate has a stable interface.

mod apart;
mod cell;
mod cluster;
mod contact;
mod curve;
mod equations;
mod evaluator;
mod exact;
mod formula;
mod intersect;
mod joints;
mod locate;
mod merge;
mod nearest;
mod numerical;
mod operand;
mod pair;
mod sheet;
mod system;
mod trace;

pub use cell::REACH;
pub use contact::{Contact, Kind, Meeting, Number, Site};
pub use equations::{Equations, no_value};
pub use evaluator::Evaluator;
pub use exact::{Atlas, Zeros, decimal};
pub use formula::{Formula, natural_range};
pub use implicitize_geometry::{Bounds, Vector};
pub use intersect::{intersect, intersect_itself};
pub use locate::{Closest, Location, Question, Status, locate};
pub use merge::Found;
pub use nearest::{Foot, Nearest, descend, nearest};
pub use numerical::ZeroSet;
pub use operand::{Form, Operand, Settings};
pub use sheet::Sheet;
