//! The CAD readers, of pieces and of faces, and the point reader. The first byte picks the reader.

#![no_main]

use implicitize_base::{Control, Named};
use implicitize_faces::Assembly;
use implicitize_faces::implicit::Settings;
use implicitize_formats::{Format, read, read_faces};
use implicitize_syntax::decode;
use implicitize_table::read_points;
use std::time::Duration;

/// The pieces of a model that are cut out and converted, and the faces that are fitted.
const PIECES: usize = 4;

fn query(model: &Assembly, control: &Control) {
    let Some(bounds) = model.bounds() else { return };
    let _ = model.locate(&bounds.centre());
    let _ = model.cast(&bounds.low, &bounds.sides());
    let settings = Settings { tolerance: 1e-3 * bounds.sides().norm(), max_degree: 3, max_fits: 8 };
    for (face, _) in (0..model.faces().min(PIECES)).map(|index| model.face(index)) {
        let _ = (face.implicit(&settings, control), face.triangles());
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&choice, rest)) = bytes.split_first() else { return };
    let control = Control::new().timeout(Duration::from_millis(200)).max_memory(256 << 20);
    let Ok(text) = decode(rest.to_vec(), &control) else { return };
    let _ = Format::detect(&text, "");
    let Some(&format) = Format::ALL.get(usize::from(choice) % (Format::ALL.len() + 1)) else {
        let _ = read_points(&text, &control);
        return;
    };
    let faces = read_faces(format, &text, &control);
    if let Ok(model) = faces.and_then(|faces| Assembly::new(faces.brep, &control)) {
        query(&model, &control);
    }
    let Ok(document) = read(format, &text, &control) else { return };
    for piece in 0..document.pieces().min(PIECES as _) {
        let net = document.cut(piece).net;
        let _ = (net.to_map(), net.round(&Default::default()));
    }
});
