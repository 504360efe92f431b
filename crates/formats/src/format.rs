//! The formats, and the reader of each.

use crate::{Document, FaceDocument, bpt, g2, geomdl, iges, newell, step, svg};
use implicitize_base::{Control, Error, Result};

implicitize_base::named_enum! {
    /// A file format that holds Bezier or NURBS curves and surfaces.
    pub enum Format "CAD format" {
        /// A count, then the degrees and control points of each Bezier patch.
        Bpt = "bpt",
        /// Newell's bicubic patches, as indices into a list of vertices.
        Newell = "newell",
        /// ISO 10303-21.
        Step = "step",
        /// The Initial Graphics Exchange Specification, in its usual 80 columns.
        Iges = "iges",
        /// The format of GoTools and Splipy.
        G2 = "g2",
        /// The JSON of geomdl (NURBS-Python).
        Geomdl = "geomdl",
        /// Scalable Vector Graphics.
        Svg = "svg",
    }
}

/// Reads `text` as a file of the given format, in time and memory linear in its length.
pub fn read(format: Format, text: &str, control: &Control) -> Result<Document> {
    if text.trim().is_empty() {
        return Err(Error::input("the file is empty"));
    }
    match format {
        Format::Bpt => bpt::read(text, control),
        Format::Newell => newell::read(text, control),
        Format::G2 => g2::read(text, control),
        Format::Step => step::read(text, control),
        Format::Iges => iges::read(text, control),
        Format::Geomdl => geomdl::read(text, control),
        Format::Svg => svg::read(text, control),
    }
}

/// Reads the faces of a file. In a format that has no faces, each surface is one.
pub fn read_faces(format: Format, text: &str, control: &Control) -> Result<FaceDocument> {
    match format {
        Format::Step if !text.trim().is_empty() => step::read_faces(text, control),
        Format::Iges if !text.trim().is_empty() => iges::read_faces(text, control),
        _ => read(format, text, control).map(Document::into_faces),
    }
}
