//! Rows cut into cells, and numbers as people and spreadsheets write them.

use implicitize_spline::Number;

/// The delimiters that are tried, the likelier first. A blank stands for any run of white space.
pub const DELIMITERS: [char; 5] = [';', '\t', ',', '|', ' '];

/// The cells of a row, without quotes or padding.
pub fn cells(row: &str, delimiter: char) -> impl Iterator<Item = &str> {
    let mut quoted = false;
    let cells = row.split(move |c: char| {
        quoted ^= c == '"';
        !quoted && if delimiter == ' ' { c.is_ascii_whitespace() } else { c == delimiter }
    });
    let padding = |c: char| c.is_whitespace() || matches!(c, '"' | '\'');
    cells
        .filter(move |cell| delimiter != ' ' || !cell.is_empty())
        .map(move |cell| cell.trim_matches(padding))
}

/// The value of a cell whose decimal mark is `mark`. Thousands may be set off by the other mark,
/// an apostrophe or a space that does not break.
pub fn value(cell: &str, mark: char) -> Option<f64> {
    let is_plain = mark == '.' && cell.bytes().all(|b| b.is_ascii_digit() || b"+-.eE".contains(&b));
    if is_plain {
        return cell.parse().ok();
    }
    let cell = cell.replace(['\u{2212}', '\u{2013}'], "-");
    let (whole, fraction) = cell.split_once(mark).unwrap_or((&cell, "0"));
    let groups: Vec<&str> =
        whole.split([other(mark), '\'', '\u{2019}', '\u{a0}', '\u{202f}']).collect();
    let leading = groups[0].trim_start_matches(['+', '-']);
    let grouped = (1..=3).contains(&leading.len())
        && !leading.starts_with('0')
        && groups[1..].iter().all(|group| group.len() == 3);
    let plain = if cell.contains(mark) {
        format!("{}.{fraction}", groups.concat())
    } else {
        groups.concat()
    };
    let valid =
        (groups.len() == 1 || grouped) && !cell.ends_with(',') && Number::is_decimal(&plain);
    valid.then(|| plain.replace(['d', 'D'], "e").parse().ok()).flatten()
}

/// Whether a cell is a number with either decimal mark.
pub fn is_number(cell: &str) -> bool {
    value(cell, '.').or_else(|| value(cell, ',')).is_some()
}

/// The other of the two decimal marks.
pub fn other(mark: char) -> char {
    if mark == '.' { ',' } else { '.' }
}
