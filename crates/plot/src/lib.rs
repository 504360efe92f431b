//! Pictures and meshes of curves, surfaces and CAD models.
//!
//! A picture is made in four steps, and each of the [`views`] goes through them:
//!
//! 1. [`framing`] chooses the box that is worth showing, which with a [`Canvas`] makes a stage.
//! 2. Geometry is found in that box: zero sets from the signs on a grid (`grid`), and lines and
//!    meshes from parametrizations (`parametric`).
//! 3. A scene arranges the geometry in layers, with axes, a legend and a colour bar (`scene`).
//! 4. The scene is projected to a list of marks (`figure`), which is written as SVG or PNG.
//!
//! Internal to `implicitize`: only that crate has a stable interface.

mod camera;
pub mod chart;
mod colour;
mod crossing;
mod figure;
pub mod framing;
mod function;
mod grid;
mod isolated;
mod members;
mod mesh;
mod parametric;
mod picture;
mod pixel;
mod raster;
mod scene;
mod shading;
mod stage;
#[cfg(test)]
mod tests;
mod viewport;
pub mod views;
mod zero_set;

pub use implicitize_geometry::{Bounds, Vector};
pub use picture::{Format, Picture};
pub use stage::Canvas;
pub use zero_set::ZeroSet;

/// Points that are joined in order.
type Line = Vec<Vector>;
