//! The CAD readers and the point reader. The first byte picks the reader.

#![no_main]

use implicitize_base::{Control, Named};
use implicitize_formats::{Format, read};
use implicitize_syntax::decode;
use implicitize_table::read_points;
use std::time::Duration;

/// The pieces of a model that are cut out and converted.
const PIECES: usize = 4;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&choice, rest)) = bytes.split_first() else { return };
    let control = Control::new().timeout(Duration::from_millis(200)).max_memory(256 << 20);
    let Ok(text) = decode(rest.to_vec(), &control) else { return };
    let _ = Format::detect(&text, "");
    let Some(&format) = Format::ALL.get(usize::from(choice) % (Format::ALL.len() + 1)) else {
        let _ = read_points(&text, &control);
        return;
    };
    let Ok(document) = read(format, &text, &control) else { return };
    for piece in 0..document.pieces().min(PIECES as _) {
        let net = document.cut(piece).net;
        let _ = (net.to_map(), net.round(&Default::default()));
    }
});
