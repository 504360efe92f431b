//! Tables of points.

use crate::{Control, Result, Source};
use implicitize_table::{Points, read_points};
use nalgebra::Point3;

/// Points in the plane or in space, read from a table such as CSV or XYZ.
#[derive(Clone, Debug, PartialEq)]
pub struct PointCloud(Points);

impl PointCloud {
    /// Reads one point from each row. Titles, a header, other columns and decimal commas are
    /// recognized, and `control` gets a note of each reading that was a choice.
    pub fn read(source: &Source, control: &Control) -> Result<Self> {
        source.parse(|text| read_points(text, control)).map(Self)
    }

    /// 2 in the plane, 3 in space.
    pub fn dimension(&self) -> usize {
        self.0.dimension
    }

    /// The points in file order, at least one. Those in the plane have `z = 0`.
    pub fn points(&self) -> &[Point3<f64>] {
        &self.0.points
    }
}
