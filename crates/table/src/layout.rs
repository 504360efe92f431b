//! Finding the delimiter, the first row of data and the columns.

use crate::cells::{DELIMITERS, cells};
use crate::columns::{Sample, Wanted, wrong_width};
use crate::numbers::Entries;
use crate::rows::Rows;
use implicitize_base::{Control, Error, Result};
use std::collections::BTreeMap;

/// The rows that the layout is judged by. Titles and the header must end well within them.
const SAMPLED_ROWS: usize = 200;
/// The most columns that are looked at.
const MAX_COLUMNS: usize = 1000;
/// A comment of longer words is taken for a sentence, and not for a header.
const LONGEST_NAME_IN_COMMENT: usize = 3;

/// How a table is laid out.
pub struct Layout {
    pub delimiter: u8,
    /// The number of rows above the data: titles and the header.
    pub first: usize,
    /// The positions of the wanted columns.
    pub columns: Vec<usize>,
    /// What a header calls them.
    pub names: Option<Vec<String>>,
    /// The number of cells up to the last number in a usual row.
    pub width: usize,
    /// Whether the wanted columns hold every number of a usual row.
    pub uses_all: bool,
}

impl Layout {
    /// The layout that the first rows of a text show.
    pub fn of(
        rows: Rows<'_>,
        wanted: Wanted<'_>,
        entries: Entries,
        control: &Control,
    ) -> Result<Self> {
        let lines: Vec<&str> = rows.iter().take(SAMPLED_ROWS).collect();
        let cut = |row, delimiter| cells(row, delimiter).take(MAX_COLUMNS).collect::<Vec<_>>();
        let score = |&delimiter: &u8| -> usize {
            lines.iter().map(|row| likeness(&cut(row, delimiter), wanted, entries)).sum()
        };
        let delimiter = DELIMITERS.into_iter().rev().max_by_key(score).unwrap_or(b',');
        let table: Vec<Vec<&str>> = lines.iter().map(|row| cut(row, delimiter)).collect();
        let numeric = usual_columns(&table, wanted, entries)?;
        let first = first_data_row(&table, &numeric, wanted, entries);

        let comment = rows.leading_comment().map(|comment| cut(comment, delimiter));
        let comment = comment.filter(|words| {
            let is_short = |word: &&str| word.chars().count() <= LONGEST_NAME_IN_COMMENT;
            !matches!(wanted, Wanted::All) || delimiter != b' ' || words.iter().all(is_short)
        });
        let headers = table[..first].iter().rev().chain(&comment).map(Vec::as_slice);
        let headers: Vec<&[&str]> = headers.collect();
        let sample = Sample { headers: &headers, data: &table[first..], numeric: &numeric };
        let columns = wanted.choose(&sample, control)?;
        let uses_all = numeric.iter().all(|column| columns.contains(column));
        if !uses_all {
            let numbers: Vec<String> = columns.iter().map(|k| (k + 1).to_string()).collect();
            let role = if matches!(wanted, Wanted::Named(_)) { "" } else { " as the coordinates" };
            control.note(format_args!(
                "columns {} were taken{role}, and the others not used",
                numbers.join(", ")
            ));
        }
        let names = sample.names(&columns);
        let width = numeric[numeric.len() - 1] + 1;
        Ok(Self { delimiter, first, columns, names, width, uses_all })
    }
}

/// The first row below the titles and the header.
///
/// A damaged row of data is to be reported, so one number in the right place makes a row data.
/// Only a header that names the wanted columns shows that such rows above it are titles.
fn first_data_row(
    rows: &[Vec<&str>],
    numeric: &[usize],
    wanted: Wanted<'_>,
    entries: Entries,
) -> usize {
    let found = |row: &[&str]| {
        numeric.iter().filter_map(|&k| row.get(k)).filter(|cell| entries.is_datum(cell)).count()
    };
    let whole = rows.iter().position(|row| found(row) == numeric.len()).unwrap_or(0);
    let header = rows[..whole].iter().rposition(|row| wanted.named_in(row, &rows[whole]).is_some());
    let is_count = |row: &[&str]| row[0].parse::<usize>().is_ok() && row[1..].concat().is_empty();
    let is_data = |k: usize| match found(&rows[k]) {
        0 => false,
        1 => header.is_some() || rows[k].len() == rows[whole].len() && !is_count(&rows[k]),
        _ => true,
    };
    (header.map_or(0, |k| k + 1)..whole).find(|&k| is_data(k)).unwrap_or(whole)
}

/// How much a row looks like data: numbers count for it, and cells that only start like one against.
fn likeness(row: &[&str], wanted: Wanted<'_>, entries: Entries) -> usize {
    let (numbers, others): (Vec<&str>, Vec<&str>) =
        row.iter().partition(|cell| entries.is_datum(cell));
    if numbers.len() < wanted.fewest() {
        return 0;
    }
    let broken = others.iter().filter(|cell| cell.starts_with(|c: char| c.is_ascii_digit()));
    (2 * numbers.len()).saturating_sub(broken.count()).max(1)
}

/// The columns that hold numbers in most rows of data.
fn usual_columns(rows: &[Vec<&str>], wanted: Wanted<'_>, entries: Entries) -> Result<Vec<usize>> {
    let mut votes = BTreeMap::<Vec<usize>, usize>::new();
    for row in rows {
        let numeric = (0..row.len()).filter(|&k| entries.is_datum(row[k]));
        *votes.entry(numeric.collect()).or_default() += 1;
    }
    let widest = votes.keys().map(Vec::len).max().unwrap_or(0);
    let candidates = votes.into_iter().filter(|(columns, _)| columns.len() >= wanted.fewest());
    let usual = candidates.max_by_key(|(columns, votes)| (*votes, columns.len()));
    usual.map(|(columns, _)| columns).ok_or_else(|| match wanted {
        Wanted::Coordinates => Error::input("no row holds the 2 or 3 numbers of a point"),
        Wanted::All => Error::input("no row holds the 2 or more numbers of a point"),
        Wanted::Named(names) if widest > 0 => wrong_width(widest, names),
        Wanted::Named(_) => Error::input("the table holds no numbers"),
    })
}
