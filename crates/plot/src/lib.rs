//! Pictures and meshes of implicit curves and surfaces.
//!
//! Internal to `implicitize`: only that crate has a stable interface.
//!
//! Geometry comes first: a [`Grid`] finds zero sets, and [`parametric`] follows parametrizations.
//! A [`Scene`] arranges the results in layers, and becomes a [`Figure`], which is SVG or PNG.

mod camera;
pub mod chart;
mod colour;
mod crossing;
mod figure;
pub mod framing;
mod function;
mod grid;
mod isolated;
pub mod members;
mod mesh;
pub mod parametric;
mod raster;
mod scene;
mod shading;
pub mod view;

pub use figure::Figure;
pub use function::Function;
pub use grid::{Grid, Zeros};
pub use implicitize_geometry::{Bounds, Vector};
pub use mesh::{Mesh, Vertex};
pub use scene::{Content, Layer, Scene};

/// Points that are joined in order.
pub type Line = Vec<Vector>;
