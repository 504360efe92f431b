//! The kinds of picture. Each takes plain geometry and a [`Canvas`](crate::Canvas).

pub mod error_map;
pub mod family;
pub mod model;
pub mod polytope;
pub mod section;
pub mod shape;
