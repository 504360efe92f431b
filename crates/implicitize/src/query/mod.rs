//! Putting an equation to work: fast evaluation, point queries and intersections.

mod evaluator;
mod part;
mod read;
mod shape;

pub use evaluator::Evaluator;
pub use part::Part;
pub use shape::Shape;
