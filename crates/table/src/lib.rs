//! Tables of points: CSV, XYZ and their relatives.

mod cells;
mod layout;

use cells::{cells, is_number, other, value};
use implicitize_base::{Control, Error, Result, shorten, span_of};
use layout::Layout;
use nalgebra::Point3;

/// The rows that the layout is judged by. Titles and the header must end well within them.
const SAMPLED_ROWS: usize = 200;
/// The rows between two looks at the clock.
const ROWS_PER_CHECK: usize = 1024;

/// The points of a table.
#[derive(Clone, Debug, PartialEq)]
pub struct Table {
    /// 2 in the plane, 3 in space.
    pub dimension: usize,
    /// At least one point. Those in the plane have `z = 0`.
    pub points: Vec<Point3<f64>>,
}

/// Reads one point from each row of data. Every reading that was a choice is noted.
pub fn read_points(text: &str, control: &Control) -> Result<Table> {
    let lines = text
        .lines()
        .filter(|line| !line.chars().all(|c| c.is_whitespace() || ",;|\"\u{1a}".contains(c)));
    let rows = lines
        .clone()
        .filter(|line| comment(line).is_none())
        .map(|line| line.split_once(" #").map_or(line, |(row, _)| row));
    let sample: Vec<&str> = rows.clone().take(SAMPLED_ROWS).collect();
    let layout = Layout::of(&sample, lines.map_while(comment).last(), control)?;
    let rows = rows.skip(layout.first);
    let mark = decimal_mark(text, rows.clone(), &layout, control)?;
    let mut points = Vec::new();
    for row in rows {
        if points.len() % ROWS_PER_CHECK == 0 {
            control.check()?;
            control.reserve(
                (2 * points.len() * size_of::<Point3<f64>>()) as f64,
                "the table of points",
            )?;
        }
        points.push(
            point(row, &layout, mark)
                .map_err(|(error, place)| error.at(text, span_of(place, text)))?,
        );
    }
    let declared = sample[..layout.first].first().and_then(|row| row.trim().parse::<usize>().ok());
    if let Some(declared) = declared.filter(|&declared| declared != points.len()) {
        control.note(format_args!(
            "the first line says {declared}, but the file holds {} points",
            points.len()
        ));
    }
    if layout.first > 1 {
        control.note(format_args!(
            "the {} rows above the first point were taken as titles",
            layout.first
        ));
    }
    Ok(Table { dimension: layout.columns.len(), points })
}

/// The text of a line that is a comment.
fn comment(line: &str) -> Option<&str> {
    ["#", "//", "%", "```"].into_iter().find_map(|mark| line.trim_start().strip_prefix(mark))
}

/// The point in a row, or an error with the text that it is about.
fn point<'a>(
    row: &'a str,
    layout: &Layout,
    mark: char,
) -> std::result::Result<Point3<f64>, (Error, &'a str)> {
    let (mut point, mut found) = (Point3::origin(), 0);
    for (column, cell) in cells(row, layout.delimiter).enumerate() {
        if let Some(axis) = layout.columns.iter().position(|&k| k == column) {
            point[axis] = value(cell, mark)
                .filter(|x| x.is_finite())
                .ok_or_else(|| (not_a_number(cell, mark), cell))?;
            found += 1;
        } else if column >= layout.width && layout.width == layout.columns.len() && is_number(cell)
        {
            let error = Error::input(format!(
                "this row has more than the {} numbers of the others",
                layout.width
            ));
            return Err((
                error.with_help("between numbers with decimal commas, use semicolons"),
                cell,
            ));
        }
    }
    match found == layout.columns.len() {
        true => Ok(point),
        false => Err((
            Error::input(format!("expected {} coordinates, found {found}", layout.columns.len())),
            row,
        )),
    }
}

fn not_a_number(cell: &str, mark: char) -> Error {
    Error::input(match cell {
        "" => "a coordinate is missing".into(),
        _ if value(cell, other(mark)).is_some_and(f64::is_finite) => {
            format!(
                "`{}` has the decimal mark `{}`, but other numbers have `{mark}`",
                shorten(cell),
                other(mark)
            )
        }
        _ => format!("expected a finite number, found `{}`", shorten(cell)),
    })
}

/// The decimal mark: that of the first coordinate which can be read in only one way.
fn decimal_mark<'a>(
    text: &str,
    rows: impl Iterator<Item = &'a str>,
    layout: &Layout,
    control: &Control,
) -> Result<char> {
    let (mut with_point, mut with_comma) = (None, None);
    for row in rows {
        control.check()?;
        let coordinates =
            cells(row, layout.delimiter).enumerate().filter(|(k, _)| layout.columns.contains(k));
        for (_, cell) in coordinates.filter(|(_, cell)| cell.contains(['.', ','])) {
            match (value(cell, '.'), value(cell, ',')) {
                (Some(_), None) => return Ok('.'),
                (None, Some(_)) => return Ok(','),
                _ if cell.contains('.') => with_point = with_point.or(Some(cell)),
                _ => with_comma = with_comma.or(Some(cell)),
            }
        }
    }
    match (with_point, with_comma) {
        (_, None) => Ok('.'),
        (None, Some(cell)) if layout.delimiter != ',' => {
            control
                .note(format_args!("the comma in `{}` was taken as a decimal mark", shorten(cell)));
            Ok(',')
        }
        (_, Some(cell)) => Err(Error::input(format!(
            "the comma in `{}` may mark decimals or thousands",
            shorten(cell)
        ))
        .at(text, span_of(cell, text))
        .with_help("write the numbers with a decimal point and no mark for thousands")),
    }
}
