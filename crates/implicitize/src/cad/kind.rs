//! What kind of input a text is.

use super::Format;
use crate::Source;
use implicitize_table::looks_like_table;
use std::path::Path;

/// What a [`Source`] holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum InputKind {
    /// Equations, or anything that is none of the others.
    Equations,
    /// A CAD file.
    Cad(Format),
    /// A table of points, such as CSV or XYZ.
    Points,
    /// Results that were saved as JSON.
    Saved,
}

impl InputKind {
    /// Tells the kind by the content and, if there is one, the extension in any case.
    pub fn of(source: &Source) -> Self {
        let extension = source.name().and_then(|name| Path::new(name).extension()?.to_str());
        let (extension, text) = (extension.unwrap_or("").to_lowercase(), source.text());
        if matches!(extension.as_str(), "csv" | "tsv" | "xyz" | "pts") {
            return Self::Points;
        }
        if let Some(format) = Format::detect(text, &extension) {
            return Self::Cad(format);
        }
        if crate::json::looks_saved(text) {
            Self::Saved
        } else if looks_like_table(text) {
            Self::Points
        } else {
            Self::Equations
        }
    }
}
