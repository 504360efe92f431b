//! Numbers as people, programs and spreadsheets write them.

use num_complex::Complex64;

/// How Python, MATLAB, Julia, Mathematica and Macaulay2 end an imaginary part.
const IMAGINARY_UNITS: [&str; 5] = ["im", "ii", "i", "j", "I"];

/// Spreadsheets' spellings of "not available". Their other errors end in `!` or `?`.
const NOT_AVAILABLE: [&str; 8] =
    ["N/A", "NV", "N/D", "N/B", "I/T", "Н/Д", "SAKNAS", "GETTING_DATA"];

/// What the cells of a table may hold.
#[derive(Clone, Copy, Debug)]
pub enum Entries {
    /// Real numbers.
    Real,
    /// Real or complex numbers, such as `1-2i`, `(1-2j)` or `1 - 2*I`.
    Complex,
    /// Those, or any text that this function gives a value, such as `pi/3`.
    Expressions(fn(&str) -> Option<f64>),
    /// Whole numbers that are not negative, also as `3.0e+00`.
    Exponents,
}

impl Entries {
    /// The value of a cell whose decimal mark is `mark`, whether it is allowed here or not.
    pub(crate) fn value(self, cell: &str, mark: char) -> Option<Complex64> {
        let literal = real(cell, mark).map(Complex64::from).or_else(|| complex(cell, mark));
        match self {
            Self::Expressions(evaluate) if literal.is_none() && !cell.contains(other(mark)) => {
                evaluate(&cell.replace(mark, ".")).map(Complex64::from)
            }
            _ => literal,
        }
    }

    pub(crate) fn allows(self, value: Complex64) -> bool {
        value.is_finite()
            && match self {
                Self::Real => value.im == 0.0,
                Self::Complex | Self::Expressions(_) => true,
                Self::Exponents => value.im == 0.0 && value.re >= 0.0 && value.re.fract() == 0.0,
            }
    }

    /// What a cell should be, for a message.
    pub(crate) fn expected(self) -> &'static str {
        match self {
            Self::Real => "a finite real number",
            Self::Complex | Self::Expressions(_) => "a finite number",
            Self::Exponents => "an exponent (a whole number, not negative)",
        }
    }

    /// Whether a cell is a number with either decimal mark.
    pub(crate) fn is_number(self, cell: &str) -> bool {
        self.value(cell, '.').or_else(|| self.value(cell, ',')).is_some()
    }

    /// Whether a cell stands in the place of a number, as `nan`, `#N/A` and an accountant's `(1.5)` do.
    pub(crate) fn is_datum(self, cell: &str) -> bool {
        let is_bracketed_number = cell.starts_with('(') && self.is_number(unbracketed(cell));
        self.is_number(cell)
            || is_bracketed_number
            || cell.parse::<f64>().is_ok()
            || is_spreadsheet_error(cell)
    }
}

/// The other of the two decimal marks.
pub fn other(mark: char) -> char {
    if mark == '.' { ',' } else { '.' }
}

/// Whether a cell is `#DIV/0!`, `#N/A` or the like in any language, or the `###` of a narrow column.
pub fn is_spreadsheet_error(cell: &str) -> bool {
    let Some(name) = cell.strip_prefix('#') else { return false };
    let is_capitals = !name.contains(|c: char| c.is_lowercase() || c.is_whitespace());
    let is_exclaimed = name.len() > 2 && name.ends_with(['!', '?']);
    let is_overflow = name.len() > 1 && name.bytes().all(|byte| byte == b'#');
    is_capitals && (is_exclaimed || is_overflow || NOT_AVAILABLE.contains(&name))
}

/// A real number. Thousands may be set off by the other mark, an apostrophe or a space that does
/// not break.
fn real(cell: &str, mark: char) -> Option<f64> {
    if mark == '.'
        && let Some(value) = plain(cell)
    {
        return Some(value);
    }
    if cell.ends_with(',') || !cell.contains(|c: char| c.is_ascii_digit()) {
        return None;
    }
    // Typeset minus signs, and the exponents of Fortran and Mathematica.
    let cell = cell.replace(['\u{2212}', '\u{2013}'], "-");
    let cell = cell.replace(['d', 'D'], "e").replace("*^", "e");
    let (whole, fraction) = match cell.split_once(mark) {
        Some((whole, fraction)) => (whole, format!(".{fraction}")),
        None => (&cell[..], String::new()),
    };
    let separators = [other(mark), '\'', '\u{2019}', '\u{a0}', '\u{202f}'];
    let groups: Vec<&str> = whole.split(separators).collect();
    let leading = groups[0].trim_start_matches(['+', '-']);
    let is_grouped = (1..=3).contains(&leading.len())
        && !leading.starts_with('0')
        && groups[1..].iter().all(|group| group.len() == 3);
    if groups.len() > 1 && !is_grouped {
        return None;
    }
    plain(&(groups.concat() + &fraction))
}

/// A number as programs write it. Rust's own parser would take `inf` and `nan` as well.
fn plain(cell: &str) -> Option<f64> {
    let ends_well = cell.bytes().next_back().is_some_and(|b| b.is_ascii_digit() || b == b'.');
    if ends_well { cell.parse().ok() } else { None }
}

fn unbracketed(cell: &str) -> &str {
    cell.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(cell)
}

/// A number with an imaginary part. It has a digit, so that a header `i` is none.
fn complex(cell: &str, mark: char) -> Option<Complex64> {
    let cell = unbracketed(cell);
    let parts = IMAGINARY_UNITS.iter().find_map(|unit| cell.strip_suffix(unit))?;
    let parts = parts.trim_end_matches(['*', ' ']).replace('\u{2212}', "-");
    // The imaginary part starts at the last sign that belongs to no exponent.
    let starts_part = |&at: &usize| !parts[..at].ends_with(['e', 'E', 'd', 'D', '^', '+']);
    let mut signs = parts.rmatch_indices(['+', '-']).map(|(at, _)| at);
    let (re, im) = parts.split_at(signs.find(starts_part).unwrap_or(0));
    let (sign, size) = match im.strip_prefix('-') {
        Some(size) => (-1.0, size.trim_start()),
        None => (1.0, im.strip_prefix('+').unwrap_or(im).trim_start()),
    };
    match (re.trim_end(), size) {
        ("", "") => None,
        ("", size) => Some(Complex64::new(0.0, sign * real(size, mark)?)),
        (re, "") => Some(Complex64::new(real(re, mark)?, sign)),
        (re, size) => Some(Complex64::new(real(re, mark)?, sign * real(size, mark)?)),
    }
}
