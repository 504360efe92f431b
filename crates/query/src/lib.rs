//! Point queries and intersections on implicit forms.
//!
//! `exact` decides all that involves a rational curve or a rational point, with real algebraic
//! numbers. The rest is floating point: the [`Evaluator`] of an implicit form, the [`Sheet`] of a
//! parametrization, `cell` for boxes around it, `sampled` for curves without an exact form, and
//! `trace` for the curves in which surfaces meet.
//!
//! Internal to `implicitize`: only that crate has a stable interface.

mod cell;
mod contact;
mod evaluator;
mod exact;
mod merge;
mod sampled;
mod sheet;
mod trace;

pub use cell::{may_contain, near_pairs};
pub use contact::{Contact, Kind, Meeting, Number, Site};
pub use evaluator::Evaluator;
pub use exact::{Atlas, Target, Zeros, decimal, meet, preimages};
pub use merge::{Found, merge};
pub use sampled::{Approximate, crossings};
pub use sheet::{Foot, Sheet};
pub use trace::{trace, trace_zeros};

pub use implicitize_geometry::{Bounds, Vector};
