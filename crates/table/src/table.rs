//! Reading every row of a table whose layout is known.

use crate::cells::cells;
use crate::columns::Wanted;
use crate::layout::Layout;
use crate::numbers::{Entries, is_spreadsheet_error, other};
use crate::rows::Rows;
use implicitize_base::{Control, Error, Result, shorten, span_of};
use num_complex::Complex64;

/// The rows between two looks at the clock.
const ROWS_PER_CHECK: usize = 1024;

/// The numbers of a table: at least one row, and all finite.
#[derive(Clone, Debug, PartialEq)]
pub struct Table {
    /// The number of columns.
    pub width: usize,
    /// What a header calls the columns, if those are distinct names that can stand in a formula.
    pub names: Option<Vec<String>>,
    /// The numbers, row by row.
    pub values: Vec<Complex64>,
    /// The line of each row in the text, counted from 1.
    pub lines: Vec<usize>,
}

impl Table {
    /// Reads the `wanted` columns of `text`. `control` gets a note of each reading that was a choice.
    pub fn read(
        text: &str,
        wanted: Wanted<'_>,
        entries: Entries,
        control: &Control,
    ) -> Result<Self> {
        let rows = Rows::of(text, entries);
        let layout = Layout::of(rows, wanted, entries, control)?;
        let mut reader = Reader::new(text, &layout, entries);
        reader.mark = reader.decimal_mark(rows.iter().skip(layout.first), control)?;
        let width = layout.columns.len();
        let mut values = Vec::new();
        let mut lines: Vec<usize> = Vec::new();
        let mut counted_to = 0;
        for (count, row) in rows.iter().skip(layout.first).enumerate() {
            if count % ROWS_PER_CHECK == 0 {
                control.check()?;
                control.reserve(2.0 * size_of_val(&values[..]) as f64, "the table")?;
            }
            values.resize((count + 1) * width, Complex64::ZERO);
            reader.read_row(row, &mut values[count * width..])?;
            let start = span_of(row, text).start;
            let line_feeds = text[counted_to..start].bytes().filter(|&byte| byte == b'\n').count();
            lines.push(lines.last().unwrap_or(&1) + line_feeds);
            counted_to = start;
        }
        note_titles(rows, &layout, values.len() / width, control);
        Ok(Self { width, names: layout.names, values, lines })
    }

    /// The rows, in the order of the text.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[Complex64]> {
        self.values.chunks_exact(self.width)
    }
}

/// Says what was passed over above the data, unless that is only a header or the right count.
fn note_titles(rows: Rows<'_>, layout: &Layout, count: usize, control: &Control) {
    let Some(top) = rows.iter().take(layout.first).next() else { return };
    let declared = top.trim().parse::<usize>().ok();
    if let Some(declared) = declared.filter(|&declared| declared != count) {
        control.note(format_args!(
            "the first line says {declared}, but the file holds {count} points"
        ));
    }
    if layout.first > 1 {
        let titles = layout.first;
        control.note(format_args!("the {titles} rows above the first point were taken as titles"));
    } else if declared.is_none() && cells(top, layout.delimiter).count() < layout.width {
        control.note(format_args!("the line `{}` is taken for a title", shorten(top)));
    }
}

struct Reader<'a> {
    text: &'a str,
    layout: &'a Layout,
    entries: Entries,
    /// For each column of the text, its place among the wanted ones.
    places: Vec<Option<usize>>,
    mark: char,
}

impl<'a> Reader<'a> {
    fn new(text: &'a str, layout: &'a Layout, entries: Entries) -> Self {
        let last = layout.columns.iter().copied().max().unwrap_or(0);
        let place = |column| layout.columns.iter().position(|&wanted| wanted == column);
        Self { text, layout, entries, places: (0..=last).map(place).collect(), mark: '.' }
    }

    fn place(&self, column: usize) -> Option<usize> {
        self.places.get(column).copied().flatten()
    }

    /// An error that points at `part` of the text.
    fn error(&self, part: &str, message: String) -> Error {
        Error::input(message).at(self.text, span_of(part, self.text))
    }

    fn read_row(&self, row: &str, values: &mut [Complex64]) -> Result<()> {
        let Layout { delimiter, width, uses_all, .. } = *self.layout;
        let mut found = 0;
        for (column, cell) in cells(row, delimiter).enumerate() {
            if let Some(place) = self.place(column) {
                let value = self.entries.value(cell, self.mark);
                let value = value.filter(|&value| self.entries.allows(value));
                values[place] = value.ok_or_else(|| self.unreadable(cell))?;
                found += 1;
            } else if column >= width && uses_all && self.entries.is_number(cell) {
                let count = values.len();
                let message = format!("this row has more than the {count} numbers of the others");
                let help = "between numbers with decimal commas, use semicolons";
                return Err(self.error(cell, message).with_help(help));
            }
        }
        if found < values.len() {
            let message = format!("expected {} coordinates, found {found}", values.len());
            return Err(self.error(row.trim_start(), message));
        }
        Ok(())
    }

    fn unreadable(&self, cell: &str) -> Error {
        let (shown, mark) = (shorten(cell), self.mark);
        if is_spreadsheet_error(cell) {
            let message = format!("`{shown}` is a spreadsheet's error, not a number");
            return self.error(cell, message).with_help("mend the formula, or delete the row");
        }
        let has_other_mark =
            self.entries.value(cell, mark).is_none() && self.entries.is_number(cell);
        let message = if cell.is_empty() {
            "a coordinate is missing".into()
        } else if has_other_mark {
            let other = other(mark);
            format!("`{shown}` has the decimal mark `{other}`, but other numbers have `{mark}`")
        } else {
            format!("expected {}, found `{shown}`", self.entries.expected())
        };
        self.error(cell, message)
    }

    /// The decimal mark: that of the first wanted cell which can be read in only one way.
    fn decimal_mark(&self, rows: impl Iterator<Item = &'a str>, control: &Control) -> Result<char> {
        let (mut with_point, mut with_comma) = (None, None);
        for row in rows {
            control.check()?;
            for (column, cell) in cells(row, self.layout.delimiter).enumerate() {
                if self.place(column).is_none() || !cell.contains(['.', ',']) {
                    continue;
                }
                match (self.entries.value(cell, '.'), self.entries.value(cell, ',')) {
                    (Some(_), None) => return Ok('.'),
                    (None, Some(_)) => return Ok(','),
                    _ if cell.contains('.') => with_point = with_point.or(Some(cell)),
                    _ => with_comma = with_comma.or(Some(cell)),
                }
            }
        }
        let Some(cell) = with_comma else { return Ok('.') };
        let shown = shorten(cell);
        if with_point.is_none() && self.layout.delimiter != b',' {
            control.note(format_args!("the comma in `{shown}` was taken as a decimal mark"));
            return Ok(',');
        }
        Err(self
            .error(cell, format!("the comma in `{shown}` may mark decimals or thousands"))
            .with_help("write the numbers with a decimal point and no mark for thousands"))
    }
}
