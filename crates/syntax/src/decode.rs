//! Bytes to text, however an editor saved them.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use implicitize_base::{Control, Error, Result};

/// The bytes that are searched for the zeros of UTF-16 without a byte-order mark.
const SNIFFED_BYTES: usize = 4096;

/// The text in `bytes`, with line feeds for line ends.
///
/// UTF-8, UTF-16 and UTF-32 are recognized. Anything else is read as Windows-1252, with a note.
pub fn decode(bytes: Vec<u8>, control: &Control) -> Result<String> {
    let mut text = characters(bytes, control)?;
    if text.starts_with('\u{feff}') {
        text.remove(0);
    }
    // DOS editors end a file with Ctrl-Z, and some writers pad it with zeros.
    text.truncate(text.trim_end_matches(['\x1a', '\0']).len());
    if text.contains('\0') {
        return Err(Error::input("this is binary data, not text"));
    }
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    Ok(text)
}

fn characters(bytes: Vec<u8>, control: &Control) -> Result<String> {
    let damaged = |name: &str| Error::input(format!("the {name} text is damaged or cut short"));
    let wide: Option<fn([u8; 4]) -> u32> = match bytes[..] {
        [0xff, 0xfe, 0, 0, ..] => Some(u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] => Some(u32::from_be_bytes),
        _ => None,
    };
    if let Some(unit) = wide {
        let character = |chunk: &[u8]| char::from_u32(unit(chunk.try_into().ok()?));
        return bytes.chunks(4).map(character).collect::<Option<_>>().ok_or(damaged("UTF-32"));
    }
    let marked = Encoding::for_bom(&bytes).map(|(encoding, _)| encoding);
    match marked.or_else(|| unmarked_utf16(&bytes)) {
        Some(encoding) if encoding != UTF_8 => encoding
            .decode_without_bom_handling_and_without_replacement(&bytes)
            .map(String::from)
            .ok_or_else(|| damaged("UTF-16")),
        Some(_) => String::from_utf8(bytes).map_err(|_| damaged("UTF-8")),
        None => Ok(String::from_utf8(bytes).unwrap_or_else(|error| {
            control.note("the text is not UTF-8, and is read as Windows-1252");
            WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0.into_owned()
        })),
    }
}

/// Mostly ASCII text in UTF-16 has a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = bytes[..bytes.len().min(SNIFFED_BYTES)].chunks_exact(2);
    let mostly = |zero: usize| {
        2 * pairs.clone().filter(|pair| pair[zero] == 0 && pair[1 - zero] != 0).count()
            > pairs.len()
    };
    [(1, UTF_16LE), (0, UTF_16BE)].into_iter().find(|&(zero, _)| mostly(zero)).map(|(_, e)| e)
}
