//! The loops of a face, as a region of its chart.

mod arc;
mod region;
mod trace;

pub(crate) use region::{Hint, Overlap, Region, hull};
pub(crate) use trace::{Ring, Stretch, Tracer};
