//! The JSON form of results: how every line starts, and the one reader of saved lines.

mod kind;
mod polynomials;
mod read;
mod write;

pub(crate) use kind::Kind;
pub use polynomials::saved_number;
pub(crate) use polynomials::{PolynomialJson, SavedPolynomials};
pub(crate) use read::{Saved, looks_saved, read};
pub(crate) use write::{displayed, line, write};
