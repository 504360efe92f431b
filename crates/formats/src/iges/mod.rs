//! IGES 5.3: the splines of a file as `pieces`, and its trimmed surfaces and solids as `faces`.

mod curves;
mod faces;
mod global;
mod pieces;
mod records;
mod splines;
mod structure;
mod surfaces;

pub use faces::read_faces;
pub use pieces::read;
