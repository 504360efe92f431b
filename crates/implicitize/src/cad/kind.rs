//! What kind of input a text is.

use super::Format;
use crate::Source;
use implicitize_spline::Number;
use std::path::Path;

/// The lines that are looked at to tell a table of points from equations.
const SAMPLED_LINES: usize = 50;

/// What a [`Source`] holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum InputKind {
    /// Equations, or anything that is none of the others.
    Equations,
    /// A CAD file.
    Cad(Format),
    /// A table of points, such as CSV or XYZ.
    Points,
    /// Results that were saved as JSON.
    Saved,
}

impl InputKind {
    /// Tells the kind by the content and, if there is one, the extension in any case.
    pub fn of(source: &Source) -> Self {
        let extension = source.name().and_then(|name| Path::new(name).extension()?.to_str());
        let (extension, text) = (extension.unwrap_or("").to_lowercase(), source.text());
        if matches!(extension.as_str(), "csv" | "tsv" | "xyz" | "pts") {
            return Self::Points;
        }
        if let Some(format) = Format::detect(text, &extension) {
            return Self::Cad(format);
        }
        if crate::json::looks_saved(text) {
            Self::Saved
        } else if is_table(text) {
            Self::Points
        } else {
            Self::Equations
        }
    }
}

/// Whether the text has rows of numbers, and more of them than lines that could be equations.
fn is_table(text: &str) -> bool {
    let lines = text.lines().map(|line| line.split('#').next().unwrap_or("").trim());
    let lines: Vec<&str> = lines.filter(|line| !line.is_empty()).take(SAMPLED_LINES).collect();
    // A single line with a word in it is more likely a tuple than a labelled point.
    let is_label =
        |cell: &str| lines.len() > 1 && cell.chars().all(|c| c.is_alphanumeric() || c == '_');
    let is_row = |line: &&&str| {
        let cells = line
            .split([',', ';', '|', ' ', '\t', '"'])
            .map(|cell| cell.trim_start_matches('\u{2212}'));
        let (numbers, others): (Vec<_>, Vec<_>) =
            cells.filter(|cell| !cell.is_empty()).partition(|cell| Number::is_decimal(cell));
        numbers.len() >= 2 && others.into_iter().all(is_label)
    };
    let equations = lines.iter().filter(|line| line.contains('=')).count();
    !text.trim_start().starts_with(['(', '[', '{', '<', '\\'])
        && lines.iter().filter(is_row).count() > equations
}
