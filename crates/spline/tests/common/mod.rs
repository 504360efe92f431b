//! Reading the samples, and looking at what comes out.

#![allow(dead_code, reason = "each test file uses its own part")]

use implicitize_algebra::RBig;
use implicitize_base::{Control, Error};
use implicitize_spline::{Document, Format, Net};

pub fn sample(name: &str) -> String {
    std::fs::read_to_string(format!("{}/../../data/cad/{name}", env!("CARGO_MANIFEST_DIR")))
        .unwrap()
}

pub fn read(format: Format, text: &str) -> Document {
    implicitize_spline::read(format, text, &Control::new()).unwrap()
}

pub fn refusal(format: Format, text: &str) -> Error {
    implicitize_spline::read(format, text, &Control::new()).map(drop).unwrap_err()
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

/// The exact value of the piece's rational map.
pub fn exact_point(net: &Net, at: &[RBig]) -> Vec<RBig> {
    let value = |poly: &implicitize_algebra::Poly| {
        let term = |exponents: &[u32]| {
            exponents.iter().zip(at).fold(RBig::ONE, |p, (&e, t)| (0..e).fold(p, |p, _| p * t))
        };
        poly.terms().fold(RBig::ZERO, |sum, (exponents, c)| sum + term(exponents) * c)
    };
    net.to_map().fractions.iter().map(|f| value(&f.numerator) / value(&f.denominator)).collect()
}
