//! Reading the samples, and looking at what comes out.

#![allow(dead_code, reason = "each test file uses its own part")]

use implicitize_algebra::RBig;
use implicitize_base::{Control, Error};
use implicitize_formats::{Document, Format};
use implicitize_spline::Net;

pub fn sample(name: &str) -> String {
    std::fs::read_to_string(format!("{}/../../data/cad/{name}", env!("CARGO_MANIFEST_DIR")))
        .unwrap()
}

pub fn read(format: Format, text: &str) -> Document {
    implicitize_formats::read(format, text, &Control::new()).unwrap()
}

pub fn refusal(format: Format, text: &str) -> Error {
    implicitize_formats::read(format, text, &Control::new()).map(drop).unwrap_err()
}

pub fn nets(document: &Document) -> Vec<Net> {
    (0..document.pieces()).map(|k| document.cut(k).net).collect()
}

/// The control points of a piece.
pub fn points(document: &Document, piece: usize) -> Vec<[f64; 3]> {
    document.cut(piece).net.points().map(Into::into).collect()
}

pub fn ratio(top: i64, bottom: i64) -> RBig {
    RBig::from(top) / RBig::from(bottom)
}
