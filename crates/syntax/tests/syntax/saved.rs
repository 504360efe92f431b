//! Files as editors save them.

use crate::noted;
use implicitize_base::Control;
use implicitize_syntax::decode;

#[test]
fn every_unicode_form_gives_one_text() {
    let plain = "x = cos θ\ny = 𝑡²\n";
    for text in [plain.into(), plain.replace('\n', "\r\n"), plain.replace('\n', "\r") + "\x1a"] {
        let marked = format!("\u{feff}{text}");
        let mut forms: Vec<Vec<u8>> = Vec::new();
        for text in [&text, &marked] {
            forms.push(text.clone().into());
            forms.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
            forms.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
        }
        forms.push(marked.chars().map(u32::from).flat_map(u32::to_le_bytes).collect());
        forms.push(marked.chars().map(u32::from).flat_map(u32::to_be_bytes).collect());
        for bytes in forms {
            assert_eq!(noted(|control| decode(bytes, control)), (Ok(plain.into()), String::new()));
        }
    }
}

#[test]
fn a_code_page_is_read_with_a_note() {
    let (text, notes) = noted(|control| decode(b"# B\xe9zier\nx = 2\xb7t\xb2".into(), control));
    assert_eq!(text.unwrap(), "# Bézier\nx = 2·t²");
    assert!(notes.contains("Windows-1252"));
}

#[test]
fn damaged_and_binary_files_are_refused() {
    for bytes in [&b"\xff\xfex\0="[..], b"\xef\xbb\xbfx\xff", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"] {
        assert!(decode(bytes.into(), &Control::new()).is_err());
    }
}
