//! The point of a shape that is nearest to a given one, with a lower bound on the distance.
//!
//! A local `descent` gives an upper bound. Cells are then halved, the one with the least lower
//! `bound` first, until none can hold a nearer point (`search`). A shape that has only an equation
//! is searched in the same way, on boxes of space (`zeros`).

mod bound;
mod descent;
mod queue;
mod search;
mod zeros;

pub use descent::{Foot, descend};
pub use search::{Nearest, feet_within, may_contain, nearest};
pub use zeros::nearest_zero;
