//! Finding the delimiter, the first row of data and the columns of the coordinates.

use super::cells::{DELIMITERS, cells, is_number};
use implicitize_base::{Control, Error, Result};
use std::collections::BTreeMap;

/// The most columns that are looked at.
const MAX_COLUMNS: usize = 1000;
/// Headers of a column that only numbers the rows.
const COUNTERS: [&str; 12] =
    ["", "id", "index", "i", "n", "no", "nr", "number", "point", "pt", "node", "row"];

/// How a table is laid out.
pub struct Layout {
    pub delimiter: char,
    /// The position of the first row of data among the sampled rows.
    pub first: usize,
    /// The columns of `x`, `y` and perhaps `z`.
    pub columns: Vec<usize>,
    /// The number of cells up to the last number in a usual row.
    pub width: usize,
}

impl Layout {
    /// The layout that the first rows of a file show. `comment` is a comment just above them.
    pub fn of(sample: &[&str], comment: Option<&str>, control: &Control) -> Result<Self> {
        let cut = |row, delimiter| cells(row, delimiter).take(MAX_COLUMNS).collect::<Vec<_>>();
        let score = |&delimiter: &char| {
            sample.iter().map(|row| likeness(&cut(row, delimiter))).sum::<usize>()
        };
        let delimiter = DELIMITERS.into_iter().rev().max_by_key(score).unwrap_or(',');
        let rows: Vec<Vec<&str>> = sample.iter().map(|row| cut(row, delimiter)).collect();
        let numeric = usual_columns(&rows)
            .ok_or_else(|| Error::input("no row holds the 2 or 3 numbers of a point"))?;
        let width = numeric[numeric.len() - 1] + 1;
        let first = first_data_row(&rows, &numeric);
        let comment = comment.map(|comment| cut(comment, delimiter));
        let headers: Vec<&Vec<&str>> = rows[..first].iter().rev().chain(&comment).collect();
        let columns = match headers.iter().find_map(|header| named_columns(header, &rows[first])) {
            Some(columns) => columns,
            None => unnamed_columns(&numeric, headers.first().copied(), &rows[first..], control),
        };
        if numeric.iter().any(|column| !columns.contains(column)) {
            let names: Vec<String> =
                columns.iter().map(|column| (column + 1).to_string()).collect();
            control.note(format_args!(
                "columns {} were taken as the coordinates, and the others not used",
                names.join(", ")
            ));
        }
        Ok(Self { delimiter, first, columns, width })
    }
}

/// The first row below the titles and the header.
///
/// A damaged row of data is to be reported, so one number in the right place makes a row data.
/// Only a header that names the coordinates shows that such rows above it are titles.
fn first_data_row(rows: &[Vec<&str>], numeric: &[usize]) -> usize {
    let found = |row: &[&str]| {
        let cells = numeric.iter().filter_map(|&k| row.get(k));
        cells.filter(|cell| is_number(cell) || cell.parse::<f64>().is_ok()).count()
    };
    let whole = rows.iter().position(|row| found(row) == numeric.len()).unwrap_or(0);
    let header = rows[..whole].iter().rposition(|row| named_columns(row, &rows[whole]).is_some());
    let is_count = |row: &[&str]| row[0].parse::<usize>().is_ok() && row[1..].concat().is_empty();
    let is_data = |k: usize| match found(&rows[k]) {
        0 => false,
        1 => header.is_some() || rows[k].len() == rows[whole].len() && !is_count(&rows[k]),
        _ => true,
    };
    (header.map_or(0, |k| k + 1)..whole).find(|&k| is_data(k)).unwrap_or(whole)
}

/// How much a row looks like data: numbers count for it, and other cells against.
fn likeness(row: &[&str]) -> usize {
    let numbers = row.iter().filter(|cell| is_number(cell)).count();
    let broken = row
        .iter()
        .filter(|cell| !is_number(cell) && cell.starts_with(|c: char| c.is_ascii_digit()))
        .count();
    if numbers < 2 { 0 } else { (2 * numbers).saturating_sub(broken).max(1) }
}

/// The columns that hold numbers in most rows of data.
fn usual_columns(rows: &[Vec<&str>]) -> Option<Vec<usize>> {
    let mut votes = BTreeMap::<Vec<usize>, usize>::new();
    for row in rows {
        *votes.entry((0..row.len()).filter(|&k| is_number(row[k])).collect()).or_default() += 1;
    }
    votes
        .into_iter()
        .filter(|(columns, _)| columns.len() >= 2)
        .max_by_key(|(columns, votes)| (*votes, columns.len()))
        .map(|(columns, _)| columns)
}

/// The columns that a header calls `x`, `y` and `z`, as in `X`, `x (mm)`, `pos_x` or `Points:0`.
fn named_columns(header: &[&str], data: &[&str]) -> Option<Vec<usize>> {
    let filled = |row: &[&str]| row.iter().rposition(|cell| !cell.is_empty());
    if filled(header) < filled(data) || header.len() > data.len() && filled(header) > filled(data) {
        return None;
    }
    let names: Vec<String> = header.iter().map(|name| name.to_lowercase()).collect();
    let column = |(index, axis): (usize, &str)| {
        let rank = |name: &str| {
            let mut words =
                name.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
            let is_point = name == axis || name == format!("points:{index}");
            let is_other = ["norm", "vel", "err"].iter().any(|word| name.contains(word));
            if is_point {
                Some(0)
            } else {
                words.position(|word| word == axis).filter(|_| !is_other).map(|at| at + 1)
            }
        };
        (0..names.len()).filter_map(|k| Some((rank(&names[k])?, k))).min().map(|(_, k)| k)
    };
    let columns: Vec<usize> = ["x", "y", "z"].into_iter().enumerate().map_while(column).collect();
    let distinct = (1..columns.len()).all(|k| !columns[..k].contains(&columns[k]));
    (columns.len() >= 2 && distinct).then_some(columns)
}

/// The first columns of numbers, without one that only counts the rows.
fn unnamed_columns(
    numeric: &[usize],
    header: Option<&Vec<&str>>,
    data: &[Vec<&str>],
    control: &Control,
) -> Vec<usize> {
    let counts = |start: usize| {
        data.iter()
            .zip(start..)
            .all(|(row, k)| row.get(numeric[0]).is_some_and(|cell| cell.parse() == Ok(k)))
    };
    let counts = numeric.len() > 2 && data.len() > 2 && (counts(0) || counts(1));
    let name = header
        .filter(|header| header.len() >= numeric.len())
        .and_then(|header| header.get(numeric[0]));
    let is_named_counter =
        name.is_some_and(|name| COUNTERS.contains(&name.to_lowercase().trim_matches(['#', '.'])));
    let is_counter = numeric.len() > 2 && is_named_counter || counts && numeric.len() > 3;
    if counts && !is_counter {
        control.note("the first column counts the rows, but was taken as x; a header such as `id,x,y` says otherwise");
    }
    numeric.iter().copied().skip(is_counter.into()).take(3).collect()
}
