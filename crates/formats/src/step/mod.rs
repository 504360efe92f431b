//! STEP (ISO 10303): the B-splines of a file as `pieces`, and its `topology` and `assembly` as faces.

mod assembly;
mod curves;
mod file;
mod geometry;
mod pieces;
mod splines;
mod surfaces;
mod syntax;
mod topology;
mod units;

pub use assembly::read_faces;
pub use pieces::read;
