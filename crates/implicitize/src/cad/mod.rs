//! CAD models: reading them, their Bezier pieces, and the exact equation of each.
//!
//! ```
//! use implicitize::cad::{ControlPoints, Model};
//! use implicitize::nalgebra::{Point2, Point3};
//!
//! let corners = [Point2::new(1.0, 0.0), Point2::new(1.0, 1.0), Point2::new(0.0, 1.0)];
//! let mut model = Model::new();
//! model.add_bezier_curve(&ControlPoints::new(corners).weights([1.0, 1.0, 2.0]))?;
//! let quarter = model.pieces().next().unwrap();
//! assert_eq!(quarter.point(&[0.5]), Point3::new(0.6, 0.8, 0.0));
//! # Ok::<(), implicitize::Error>(())
//! ```

mod build;
mod cloud;
mod equations;
mod kind;
mod model;
pub(crate) mod packed;
mod piece;
pub(crate) mod saved;

pub use build::ControlPoints;
pub use cloud::PointCloud;
pub use equations::PieceEquation;
pub use implicitize_formats::Format;
pub use kind::InputKind;
pub use model::Model;
pub use piece::{Piece, PieceKind};
