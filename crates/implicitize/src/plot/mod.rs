//! Pictures and meshes.

#![allow(dead_code)]

mod options;
mod picture;

pub use options::{Format, Options, View};
pub use picture::Picture;

use crate::envelope::Family;
use crate::query::Shape;
use crate::{Error, ParseOptions, Result, Source};

/// A picture or mesh of all the parts of `shape`.
pub fn plot(_shape: &Shape, _options: &Options) -> Result<Picture> {
    Err(Error::no_answer("not built yet"))
}

/// Some members of `family`, with its envelope.
pub fn plot_family(_family: &Family, _domain: Option<&str>, _options: &Options) -> Result<Picture> {
    Err(Error::no_answer("not built yet"))
}

/// Reads a shape or a family, and draws it.
pub fn plot_source(
    _source: &Source,
    _symbols: &ParseOptions,
    _domain: Option<&str>,
    _options: &Options,
) -> Result<Picture> {
    Err(Error::no_answer("not built yet"))
}
