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

/// A sample with the first `from` in it changed.
pub fn edited(name: &str, from: &str, to: &str) -> String {
    let text = sample(name);
    assert!(text.contains(from), "{from}");
    text.replacen(from, to, 1)
}

/// A STEP file with these entities.
pub fn step(data: &str) -> String {
    format!("ISO-10303-21;\nHEADER;\nENDSEC;\nDATA;\n{data}\nENDSEC;\nEND-ISO-10303-21;\n")
}

/// An IGES file in millimetres. Each entity is its parameters, its form, and the pointer to its
/// transform. The pointers of the entities are 1, 3, 5 and so on.
pub fn iges(entities: &[(&str, usize, usize)]) -> String {
    let mut text = format!("{:72}S      1\n{:72}G      1\n", "", ",,,,,,,,,,,,1.,2,2HMM;");
    let mut records = Vec::new();
    for (pointer, (parameters, form, transform)) in (1..).step_by(2).zip(entities) {
        let kind = parameters.split(',').next().unwrap();
        let fields: Vec<&str> = parameters.split_inclusive(',').collect();
        let lines: Vec<String> = fields.chunks(8).map(<[&str]>::concat).collect();
        text += &format!(
            "{kind:>8}{:8}{:32}{transform:8}{:16}D{pointer:7}\n",
            records.len() + 1,
            "",
            ""
        );
        text +=
            &format!("{kind:>8}{:16}{:8}{form:8}{:32}D{:7}\n", "", lines.len(), "", pointer + 1);
        records.extend(lines.iter().map(|line| format!("{line:64}{pointer:8}")));
    }
    for (index, record) in records.iter().enumerate() {
        text += &format!("{record}P{:7}\n", index + 1);
    }
    text + &format!("{:72}T      1\n", "")
}

/// The IGES parameters of the square from (0, 0, 0) to (8, 8, 0).
pub const SQUARE: &str =
    "128,1,1,1,1,0,0,1,0,0,0,0,1,1,0,0,1,1,1,1,1,1,0,0,0,8,0,0,0,8,0,8,8,0,0,1,0,1;";
