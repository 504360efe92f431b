//! Point queries.

use super::options::Options;
use super::placement::Placement;
use super::point::Point;
use super::shape::Shape;
use crate::{Error, Result};
use implicitize_base::in_order;
use implicitize_query::{Question, Status, locate};

/// The points of one task.
const BATCH: usize = 64;
/// Without a tolerance, a point is on a model within this fraction of its size, to which the edges
/// of its faces are resolved.
const ON_A_FACE: f64 = 1e-7;

impl Shape {
    /// Where `point` lies: on the shape or on which side, at which parameters, and how far away.
    ///
    /// A rational point gets an exact answer from an exact equation. Otherwise the point is on the
    /// shape within [`Options::tolerance`] or, without one, within rounding. The nearest point is the
    /// global one, and comes with a [lower bound](Placement::lower_bound) on the distance.
    ///
    /// # Errors
    ///
    /// The point must be finite, and have as many coordinates as the shape.
    ///
    /// ```
    /// use implicitize::Parametrization;
    /// use implicitize::query::{Options, Shape, Status};
    ///
    /// let circle = Shape::try_from(&"x = cos(t); y = sin(t)".parse::<Parametrization>()?)?;
    /// let found = circle.locate(&"3, 4".parse()?, &Options::new())?;
    /// assert_eq!(found.status(), Status::Off);
    /// assert!(found.lower_bound() > 3.999 && found.distance() < 4.001);
    /// # Ok::<(), implicitize::Error>(())
    /// ```
    pub fn locate(&self, point: &Point, options: &Options) -> Result<Placement> {
        self.accept(point)?;
        options.check()?;
        if let Some(model) = &self.model {
            let tolerance = options.0.tolerance.unwrap_or(ON_A_FACE * model.size());
            return Ok(Placement::on_model(point, &model.locate(&point.position())?, tolerance));
        }
        let exact = || point.exact();
        let question = Question {
            point: point.rounded,
            dimension: self.dimension(),
            exact: if point.is_rational() { Some(&exact) } else { None },
        };
        let location = locate(&self.parts, &question, &options.0)?;
        if location.status == Status::Undecided {
            options.0.control.note(format_args!(
                "({}) is undecided: the bounds on its distance lie on both sides of the tolerance",
                point.spelled()
            ));
        }
        Ok(Placement::new(self, point, location))
    }

    /// Locates the points in parallel, and gives the answers to `each` in their order.
    pub fn locate_all(
        &self,
        points: &[Point],
        options: &Options,
        mut each: impl FnMut(Placement) -> Result<()> + Send,
    ) -> Result<()> {
        points.iter().try_for_each(|point| self.accept(point))?;
        let batches: Vec<&[Point]> = points.chunks(BATCH).collect();
        let work = |k: usize| batches[k].iter().map(|point| self.locate(point, options)).collect();
        in_order("points", batches.len(), &options.0.control, work, |batch: Result<Vec<_>>| {
            batch?.into_iter().try_for_each(&mut each)
        })
    }

    /// The header for the [rows](Placement::to_csv) of its placements, with its line feed. A model of
    /// faces and a filled drawing have three columns more than [`Placement::csv_header`] names.
    pub fn csv_header(&self) -> String {
        let header = Placement::csv_header(self.dimension());
        if self.model.is_none() && self.filled.is_none() {
            return header;
        }
        header.trim_end().to_owned() + ",face,inside,signed_distance\n"
    }

    fn accept(&self, point: &Point) -> Result<()> {
        match (point.dimension(), self.dimension()) {
            (given, needed) if given == needed => point.check_finite(),
            (given, needed) => Err(Error::input(format!(
                "the point has {given} coordinates, but the shape has {needed}: {}",
                self.coordinates.join(", ")
            ))),
        }
    }
}
