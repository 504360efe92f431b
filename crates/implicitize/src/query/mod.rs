//! Putting an equation to work: fast evaluation, point queries and intersections.
//!
//! ```
//! use implicitize::Parametrization;
//! use implicitize::query::{Options, Shape, Status, intersect};
//!
//! let circle = Shape::try_from(&"x = cos(t); y = sin(t)".parse::<Parametrization>()?)?;
//! assert_eq!(circle.locate(&"3/5, 0.8".parse()?, &Options::new())?.status(), Status::On);
//!
//! let ray = Shape::ray(&"-2, 1".parse()?, &"1, 0".parse()?)?;
//! let hits = intersect(&circle, &ray, &Options::new())?;
//! assert_eq!((hits.len(), hits[0].multiplicity()), (1, Some(2)));
//! # Ok::<(), implicitize::Error>(())
//! ```

mod evaluator;
mod faces;
mod intersect;
mod intersection;
mod locate;
mod numbers;
mod options;
mod part;
mod place;
mod placement;
mod point;
mod read;
mod reader;
mod shape;
mod shared;

pub use evaluator::Evaluator;
pub use implicitize_query::Status;
pub use intersect::{intersect, self_intersections};
pub use intersection::{Intersection, IntersectionKind, Vertex};
pub use options::Options;
pub use part::Part;
pub use place::Place;
pub use placement::Placement;
pub use point::Point;
pub use shape::Shape;
