//! Tables of points in the plane or in space.

use crate::columns::Wanted;
use crate::numbers::Entries;
use crate::table::Table;
use implicitize_base::{Control, Result};
use nalgebra::Point3;
use num_complex::Complex64;

/// The points of a table.
#[derive(Clone, Debug, PartialEq)]
pub struct Points {
    /// 2 in the plane, 3 in space.
    pub dimension: usize,
    /// At least one point. Those in the plane have `z = 0`.
    pub points: Vec<Point3<f64>>,
}

/// Reads one point from each row of data. Every reading that was a choice is noted.
pub fn read_points(text: &str, control: &Control) -> Result<Points> {
    let table = Table::read(text, Wanted::Coordinates, Entries::Real, control)?;
    let point =
        |row: &[Complex64]| Point3::new(row[0].re, row[1].re, row.get(2).map_or(0.0, |z| z.re));
    Ok(Points { dimension: table.width, points: table.rows().map(point).collect() })
}
