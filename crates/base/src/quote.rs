//! Pointing at input in a message.

/// The start of `text`, for a message.
pub fn shorten(text: &str) -> String {
    const SHOWN: usize = 40;
    let shown = text.chars().take(SHOWN).map(|c| if c.is_control() { ' ' } else { c });
    shown.chain(text.chars().nth(SHOWN).map(|_| '…')).collect()
}

/// Where `part`, a slice of `text`, lies in it.
pub fn span_of(part: &str, text: &str) -> std::ops::Range<usize> {
    let start = part.as_ptr() as usize - text.as_ptr() as usize;
    start..start + part.len()
}

/// An estimated count, for a message: in full up to ten million, and then by its magnitude.
pub fn rounded(count: f64) -> String {
    if count < 1e7 { format!("{count:.0}") } else { format!("{count:.1e}") }
}
