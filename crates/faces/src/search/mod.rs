//! The pieces that faces are searched by, and the hierarchy of their boxes.

mod edge;
mod ray;
mod tile;
mod tree;

pub(crate) use edge::{Edge, Parabola};
pub(crate) use ray::Ray;
pub(crate) use tile::{OrientedBox, Tile};
pub(crate) use tree::Tree;
