//! Rows cut into cells.

/// The delimiters that are tried, the likelier first. A blank stands for any run of white space.
pub const DELIMITERS: [u8; 5] = *b";\t,| ";

/// The cells of a row, without quotes or padding.
pub fn cells(row: &str, delimiter: u8) -> impl Iterator<Item = &str> {
    let mut rest = Some(row);
    std::iter::from_fn(move || {
        let text = if delimiter == b' ' { rest?.trim_ascii_start() } else { rest? };
        if delimiter == b' ' && text.is_empty() {
            return None;
        }
        let end = if delimiter == b' ' {
            end_of_word(text)
        } else {
            end_of_cell(text, |byte| byte == delimiter)
        };
        rest = text.get(end + 1..);
        Some(text[..end].trim_matches(|c: char| c.is_whitespace() || c == '"' || c == '\''))
    })
}

/// The position of the first delimiter outside quotes, or the end of the text.
fn end_of_cell(text: &str, is_delimiter: impl Fn(u8) -> bool) -> usize {
    let mut is_quoted = false;
    let ends_cell = |byte: u8| {
        is_quoted ^= byte == b'"';
        !is_quoted && is_delimiter(byte)
    };
    text.bytes().position(ends_cell).unwrap_or(text.len())
}

/// The end of a cell among blanks. Those in `1.5 + 2i` do not end it.
fn end_of_word(text: &str) -> usize {
    let end = |text| end_of_cell(text, |byte| byte.is_ascii_whitespace());
    let first = end(text);
    let after_sign = [" + ", " - "].iter().find_map(|sign| text[first..].strip_prefix(sign));
    match after_sign {
        Some(rest) if rest[..end(rest)].contains(['i', 'j', 'I']) => {
            text.len() - rest.len() + end(rest)
        }
        _ => first,
    }
}
