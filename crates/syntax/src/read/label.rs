//! What the number of an equation looks like.

/// The most bytes of a label, without its brackets.
const LONGEST_LABEL: usize = 10;

/// The label in the brackets that `text` starts with, and what follows them.
pub(super) fn bracketed_label(text: &str) -> Option<(&str, &str)> {
    let inside = text.strip_prefix(['(', '['])?;
    let length = inside.bytes().take(LONGEST_LABEL + 1).position(|b| b == b')' || b == b']')?;
    is_label(&inside[..length]).then(|| (&inside[..length], &inside[length + 1..]))
}

/// Whether the text is like `3`, `3.1`, `2.1.3`, `4a`, `A.1`, `Eq. 2` or `ii`.
pub(super) fn is_label(text: &str) -> bool {
    if matches!(text, "i" | "ii" | "iii" | "iv") {
        return true;
    }
    let number = match text.split_once('.') {
        Some(("Eq" | "eq" | "A" | "B" | "C" | "D", number)) => number.trim_start(),
        _ => text,
    };
    let number = number.strip_suffix(['a', 'b', 'c', 'd']).unwrap_or(number);
    let is_whole = |part: &str| !part.is_empty() && part.bytes().all(|b| b.is_ascii_digit());
    // Equations are counted from 1, so `(0.5)` is a factor.
    !number.starts_with('0') && number.split('.').all(is_whole)
}
