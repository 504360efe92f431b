//! Compressed files, as `.stpZ` and `.svgz` are.

use crate::{Error, Result};
use flate2::read::{DeflateDecoder, MultiGzDecoder};
use std::io::Read;

const GZIP: [u8; 2] = [0x1f, 0x8b];
const ZIP: [u8; 4] = *b"PK\x03\x04";
/// The fixed part of the header of a member of a ZIP archive, and of the record that ends the archive.
const ZIP_HEADER: usize = 30;
const ZIP_END: usize = 22;
const DEFLATE: usize = 8;

/// What a gzip file or a ZIP archive of one file holds, up to one byte past `limit`. Any other
/// bytes come back as they are.
pub(crate) fn unpacked(bytes: Vec<u8>, limit: u64) -> Result<Vec<u8>> {
    let decoder: Box<dyn Read> = if bytes.starts_with(&GZIP) {
        Box::new(MultiGzDecoder::new(&bytes[..]))
    } else if let Some(member) = only_member(&bytes) {
        Box::new(DeflateDecoder::new(member))
    } else {
        return Ok(bytes);
    };
    let mut content = Vec::new();
    match decoder.take(limit + 1).read_to_end(&mut content) {
        Ok(_) => Ok(content),
        Err(cause) => {
            Err(Error::input(format!("the compressed data are damaged or cut short: {cause}")))
        }
    }
}

/// The deflated data of a ZIP archive with a single member, and all that follows them.
fn only_member(bytes: &[u8]) -> Option<&[u8]> {
    let number =
        |at: usize| Some(usize::from(u16::from_le_bytes(*bytes.get(at..)?.first_chunk()?)));
    let members = number(bytes.len().checked_sub(ZIP_END)? + 10)?;
    let is_readable = bytes.starts_with(&ZIP) && members == 1 && number(8)? == DEFLATE;
    bytes.get(ZIP_HEADER + number(26)? + number(28)?..).filter(|_| is_readable)
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::io::Write;

    #[test]
    fn the_limit_applies_to_what_is_unpacked() {
        let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        encoder.write_all(&[7; 5000]).unwrap();
        let packed = encoder.finish().unwrap();
        assert_eq!(unpacked(packed.clone(), 9999).unwrap(), [7; 5000]);
        assert_eq!(unpacked(packed.clone(), 100).unwrap().len(), 101);
        assert!(unpacked(packed[..packed.len() - 9].into(), 9999).is_err());
    }
}
