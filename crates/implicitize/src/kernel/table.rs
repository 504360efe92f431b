//! Tables of numbers, as people and programs save them.

use crate::{Control, Error, Result};
use implicitize_base::option;
use serde::de::DeserializeOwned;

/// What a table should hold.
pub(crate) struct Table<'a, T> {
    /// The name of each column. A header may list them in another order, among others.
    pub names: &'a [String],
    /// What a cell should be, for messages.
    pub expected: &'a str,
    /// Reads one cell, in which a decimal comma has become a point.
    pub cell: fn(&str) -> Option<T>,
}

impl<T> Table<'_, T> {
    /// The rows of `text`, which are its lines, or its tuples if it has any.
    ///
    /// Cells are set apart by commas or spaces, or else by semicolons or tabs, with which a comma is
    /// a decimal comma. `#` and `%` start comments. Lines before the first number are a header or
    /// titles, and `control` gets a note of whatever is passed over.
    pub fn read(&self, text: &str, control: &Control) -> Result<Vec<Vec<T>>> {
        let at = |error: Error, part: &str| {
            let start = part.as_ptr().addr() - text.as_ptr().addr();
            error.at(text, start..start + part.len())
        };
        let value = |cell: &str| (self.cell)(&cell.replace(',', ".").replace('\u{2212}', "-"));
        let (mut order, mut width) = ((0..self.names.len()).collect::<Vec<_>>(), self.names.len());
        let (mut rows, mut has_header) = (Vec::new(), false);
        for record in text.lines().flat_map(records) {
            control.check()?;
            let cells = cells(record);
            if rows.is_empty() && !has_header {
                if let Some(positions) = positions(&cells, self.names) {
                    (order, width, has_header) = (positions, cells.len(), true);
                    for other in (0..width).filter(|v| !order.contains(v)) {
                        control.note(format_args!("the column `{}` is not used", cells[other]));
                    }
                    continue;
                }
                let starts_number = |c: char| c.is_ascii_digit() || "+-\u{2212}.(".contains(c);
                if !cells[0].starts_with(starts_number) && value(cells[0]).is_none() {
                    let title: String = record.chars().take(40).collect();
                    control.note(format_args!("the line `{title}` is taken for a title"));
                    continue;
                }
            }
            if cells.len() != width {
                let message = format!("this row has {} cells, and the header {width}", cells.len());
                let error = if has_header {
                    Error::input(message)
                } else {
                    wrong_width(cells.len(), self.names)
                };
                return Err(at(error, record));
            }
            let unreadable = |cell| at(Error::input(format!("expected {}", self.expected)), cell);
            let row = order.iter().map(|&v| value(cells[v]).ok_or_else(|| unreadable(cells[v])));
            rows.push(row.collect::<Result<_>>()?);
        }
        Ok(rows)
    }
}

/// The contents of the innermost brackets of a line, or the line itself. Round brackets around one
/// number are no tuple: NumPy saves complex numbers so.
fn records(line: &str) -> Vec<&str> {
    let line = line.split(['#', '%']).next().unwrap_or("");
    let (open, close) = (['[', '{', '('], [']', '}', ')']);
    let has_tuple =
        |part: &str| part.split_once(')').is_some_and(|(inside, _)| inside.contains(','));
    let kinds = if line.split('(').skip(1).any(has_tuple) { 3 } else { 2 };
    let (open, close) = (&open[..kinds], &close[..kinds]);
    let pieces = line.split(open).flat_map(|piece| piece.split(close));
    pieces
        .map(str::trim)
        .filter(|piece| piece.contains(|c: char| !c.is_whitespace() && !",;\"".contains(c)))
        .collect()
}

fn cells(record: &str) -> Vec<&str> {
    let tabs_alone = record.contains('\t') && !record.contains(",\t") && !record.contains(' ');
    let cells: Vec<&str> = match record.trim_end_matches([',', ';']) {
        record if record.contains(';') => record.split(';').collect(),
        record if record.contains(',') && !tabs_alone => record.split(',').collect(),
        record => record.split_whitespace().collect(),
    };
    cells.into_iter().map(|cell| cell.trim().trim_matches('"')).collect()
}

/// Where each of `names` stands in `header`, if all are there.
pub(super) fn positions(header: &[impl AsRef<str>], names: &[String]) -> Option<Vec<usize>> {
    names.iter().map(|name| header.iter().position(|cell| cell.as_ref() == name)).collect()
}

/// The JSON object in `text`, unless the text does not start like one.
pub(super) fn json<T: DeserializeOwned>(text: &str) -> Result<Option<T>> {
    crate::json::looks_saved(text).then(|| crate::json::Saved::open(text)?.fields()).transpose()
}

pub(super) fn wrong_width(width: usize, names: &[String]) -> Error {
    let (count, list) = (names.len(), names.join(", "));
    Error::input(format!("a row has {width} numbers, but needs {count}: one for each of {list}"))
        .with_help(format!("a symbolic constant counts, unless {} gives it a value", option("set")))
}

pub(super) fn wrong_names(found: &[String], names: &[String]) -> Error {
    Error::input(format!("the file is for {}, not for {}", found.join(", "), names.join(", ")))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Result<Vec<Vec<f64>>> {
        let names = ["x", "y"].map(String::from);
        let table = Table { names: &names, expected: "a number", cell: |cell| cell.parse().ok() };
        table.read(text, &Control::new())
    }

    #[test]
    fn every_layout_gives_the_same_rows() {
        for text in [
            "1 2.5\n\n-3   4 # last\n",
            "1, 2.5,\n-3,4",
            "My points\ny;x\n2,5;1\n4;\u{2212}3\n",
            "1\t2,5\n-3\t4",
            "\"label\",\"x\",\"y\"\n\"a\",1,2.5\n\"b\",-3,4",
            "[[1, 2.5],\n [-3, 4]]",
            "(1,2.5), (-3,4)",
            "points = {{1, 2.5}, {-3, 4}};",
        ] {
            assert_eq!(read(text), Ok(vec![vec![1.0, 2.5], vec![-3.0, 4.0]]), "{text}");
        }
    }

    #[test]
    fn a_fault_is_placed() {
        for (text, place) in [("1 2\n3 x4", (2, 3)), ("1 2\n 3", (2, 2)), ("1,2\n,4", (2, 1))] {
            let error = read(text).unwrap_err();
            assert_eq!(error.location().map(|at| (at.line, at.column)), Some(place), "{text}");
        }
    }
}
