//! Which columns of a table are used, and what they are called.

use implicitize_base::{Control, Error, Result, option};

/// Headers of a column that only numbers the rows.
const COUNTERS: [&str; 12] =
    ["", "id", "index", "i", "n", "no", "nr", "number", "point", "pt", "node", "row"];

/// The columns that a caller wants.
#[derive(Clone, Copy, Debug)]
pub enum Wanted<'a> {
    /// The two or three coordinates of a point: those that a header calls `x`, `y` and `z`, or else
    /// the first ones.
    Coordinates,
    /// These, in this order. A header may list them in another order and among others.
    Named(&'a [String]),
    /// Every column of numbers, but for one that only numbers the rows.
    All,
}

/// What the first rows of a table show of its columns.
pub(crate) struct Sample<'a> {
    /// The rows above the data, the nearest first.
    pub headers: &'a [&'a [&'a str]],
    /// At least one row.
    pub data: &'a [Vec<&'a str>],
    /// The columns that hold numbers in most rows.
    pub numeric: &'a [usize],
}

impl Wanted<'_> {
    /// The fewest numbers that make a row.
    pub(crate) fn fewest(self) -> usize {
        match self {
            Self::Named([_]) => 1,
            _ => 2,
        }
    }

    /// The wanted columns, if `header` names them. `data` is a row below it.
    pub(crate) fn named_in(self, header: &[&str], data: &[&str]) -> Option<Vec<usize>> {
        match self {
            Self::Named(names) => positions(header, names),
            Self::Coordinates | Self::All => coordinates_in(header, data),
        }
    }

    /// The positions of the wanted columns.
    pub(crate) fn choose(self, sample: &Sample<'_>, control: &Control) -> Result<Vec<usize>> {
        let named = sample.headers.iter().find_map(|header| self.named_in(header, &sample.data[0]));
        let numeric = sample.numeric;
        match (self, named) {
            (Self::All, _) => {
                let is_counter = sample.has_counter_header() && sample.counts_rows();
                Ok(numeric[usize::from(is_counter)..].to_vec())
            }
            (_, Some(columns)) => Ok(columns),
            (Self::Named(names), None) if numeric.len() == names.len() => Ok(numeric.to_vec()),
            (Self::Named(names), None) => Err(wrong_width(numeric.len(), names)),
            (Self::Coordinates, None) => Ok(sample.first_coordinates(control)),
        }
    }
}

impl Sample<'_> {
    /// The names that a header gives to `columns`, if they are distinct and can stand in a formula.
    pub fn names(&self, columns: &[usize]) -> Option<Vec<String>> {
        self.headers.iter().filter(|header| has_shape_of(header, &self.data[0])).find_map(
            |header| {
                let names = columns.iter().map(|&column| identifier(header.get(column)?));
                let names: Vec<String> = names.collect::<Option<_>>()?;
                (1..names.len()).all(|k| !names[..k].contains(&names[k])).then_some(names)
            },
        )
    }

    /// The first columns of numbers, without one that only counts the rows.
    fn first_coordinates(&self, control: &Control) -> Vec<usize> {
        let counts = self.counts_rows();
        let is_counter = self.has_counter_header() || counts && self.numeric.len() > 3;
        if counts && !is_counter {
            control.note(
                "the first column counts the rows, but was taken as x; a header such as `id,x,y` \
                 says otherwise",
            );
        }
        self.numeric.iter().copied().skip(is_counter.into()).take(3).collect()
    }

    /// Whether the first of three or more columns counts up from 0 or 1.
    fn counts_rows(&self) -> bool {
        let counts_from = |start: usize| {
            let cells = self.data.iter().map(|row| row.get(self.numeric[0]));
            cells.zip(start..).all(|(cell, k)| cell.is_some_and(|cell| cell.parse() == Ok(k)))
        };
        self.numeric.len() > 2 && self.data.len() > 2 && (counts_from(0) || counts_from(1))
    }

    /// Whether the first of three or more columns has a header such as `id`.
    fn has_counter_header(&self) -> bool {
        let header = self.headers.first().filter(|header| header.len() >= self.numeric.len());
        let name = header.and_then(|header| header.get(self.numeric[0]));
        let is_counter =
            |name: &&str| COUNTERS.contains(&name.to_lowercase().trim_matches(['#', '.', ' ']));
        self.numeric.len() > 2 && name.is_some_and(is_counter)
    }
}

/// Whether `header` has one cell for each cell of `data`, but for empty ones at the end.
fn has_shape_of(header: &[&str], data: &[&str]) -> bool {
    let filled = |row: &[&str]| row.iter().rposition(|cell| !cell.is_empty());
    filled(header) == filled(data) || filled(header) > filled(data) && header.len() <= data.len()
}

/// The name in a header's cell, without its unit: `pos_x` for `pos x (mm)`.
fn identifier(cell: &str) -> Option<String> {
    let without_unit = cell.split(" (").next()?.split(" [").next()?;
    let words = without_unit.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
    Some(words.collect::<Vec<_>>().join("_")).filter(|name| name.starts_with(char::is_alphabetic))
}

/// The columns that a header calls `x`, `y` and `z`, as in `X`, `x (mm)`, `pos_x` or `Points:0`.
fn coordinates_in(header: &[&str], data: &[&str]) -> Option<Vec<usize>> {
    if !has_shape_of(header, data) {
        return None;
    }
    let names: Vec<String> = header.iter().map(|name| name.to_lowercase()).collect();
    let column = |(index, axis): (usize, &str)| {
        // The lower the rank, the surer it is that a name means this axis.
        let rank = |name: &str| {
            if name == axis || name == format!("points:{index}") {
                return Some(0);
            }
            if ["norm", "vel", "err"].iter().any(|word| name.contains(word)) {
                return None;
            }
            let words = name.split(|c: char| !c.is_alphanumeric());
            words.filter(|word| !word.is_empty()).position(|word| word == axis).map(|at| at + 1)
        };
        (0..names.len()).filter_map(|k| Some((rank(&names[k])?, k))).min().map(|(_, k)| k)
    };
    let columns: Vec<usize> = ["x", "y", "z"].into_iter().enumerate().map_while(column).collect();
    let are_distinct = (1..columns.len()).all(|k| !columns[..k].contains(&columns[k]));
    (columns.len() >= 2 && are_distinct).then_some(columns)
}

/// Where each of `names` stands in `header`, if all are there.
pub fn positions(header: &[impl AsRef<str>], names: &[String]) -> Option<Vec<usize>> {
    names.iter().map(|name| header.iter().position(|cell| cell.as_ref() == name)).collect()
}

/// The error for a row of `width` numbers where there must be one for each of `names`.
pub fn wrong_width(width: usize, names: &[String]) -> Error {
    let (count, list) = (names.len(), names.join(", "));
    Error::input(format!("a row has {width} numbers, but needs {count}: one for each of {list}"))
        .with_help(format!("a symbolic constant counts, unless {} gives it a value", option("set")))
}
