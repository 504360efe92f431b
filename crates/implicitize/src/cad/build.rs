//! Models from control nets.

use super::Model;
use crate::{Error, Result};
use implicitize_spline::{Knots, Layout, Number, Points, Spline};
use nalgebra::Point;

/// Control points in the plane or in space, with weights or without.
///
/// Each double is taken as the shortest decimal that rounds to it, so `0.1` is 1/10, as in a file.
#[derive(Clone, Debug, PartialEq)]
pub struct ControlPoints {
    dimension: usize,
    coordinates: Vec<f64>,
    weights: Option<Vec<f64>>,
}

impl ControlPoints {
    /// Points of 2 or 3 coordinates, all of weight 1.
    pub fn new<const D: usize>(points: impl IntoIterator<Item = Point<f64, D>>) -> Self {
        let coordinates = points.into_iter().flat_map(<[f64; D]>::from).collect();
        Self { dimension: D, coordinates, weights: None }
    }

    /// Gives each point a positive weight. The points are not to be multiplied by them.
    pub fn weights(self, weights: impl IntoIterator<Item = f64>) -> Self {
        Self { weights: Some(weights.into_iter().collect()), ..self }
    }

    fn count(&self) -> usize {
        self.coordinates.len() / self.dimension.max(1)
    }

    fn exact(&self) -> Result<Points> {
        Points::new(
            self.dimension,
            exact(&self.coordinates)?,
            self.weights.as_deref().map(exact).transpose()?,
        )
    }
}

fn exact(values: &[f64]) -> Result<Vec<Number>> {
    values.iter().map(|&value| Number::from_f64(value)).collect()
}

/// Each of these adds one object. If its data are inconsistent, the model is left as it was.
impl Model {
    /// Adds a Bezier curve, whose degree is one less than the number of points.
    pub fn add_bezier_curve(&mut self, points: &ControlPoints) -> Result<()> {
        if points.count() < 2 {
            return Err(Error::input("a curve needs at least 2 control points"));
        }
        self.add(Spline::bezier(Layout::Curve(points.count() - 1), points.exact()?))
    }

    /// Adds a patch of degrees `[m, n]` in `u` and `v`. Point `(i, j)` is at `i (n + 1) + j`.
    pub fn add_bezier_patch(&mut self, [m, n]: [usize; 2], points: &ControlPoints) -> Result<()> {
        self.add(Spline::bezier(Layout::Tensor(m, n), points.exact()?))
    }

    /// Adds a triangular patch of degree `n`, over `u, v >= 0` and `u + v <= 1`.
    ///
    /// Point `(i, j)` goes with `u^i v^j (1 - u - v)^(n - i - j)`. The rows `i = 0, ..., n` follow
    /// each other, and row `i` holds `j = 0, ..., n - i`.
    pub fn add_bezier_triangle(&mut self, degree: usize, points: &ControlPoints) -> Result<()> {
        self.add(Spline::bezier(Layout::Triangle(degree), points.exact()?))
    }

    /// Adds a NURBS curve, clamped or not, with `degree + 1` more knots than points.
    pub fn add_nurbs_curve(
        &mut self,
        degree: usize,
        knots: &[f64],
        points: &ControlPoints,
    ) -> Result<()> {
        self.add(Spline::nurbs(
            vec![Knots::new(degree, points.count(), exact(knots)?)?],
            points.exact()?,
        ))
    }

    /// Adds a NURBS surface, with degrees and knots for `u` and then `v`.
    ///
    /// The index along `v` runs fastest through `points`.
    pub fn add_nurbs_surface(
        &mut self,
        degrees: [usize; 2],
        knots: [&[f64]; 2],
        points: &ControlPoints,
    ) -> Result<()> {
        let along = |k: usize| {
            Knots::new(
                degrees[k],
                knots[k].len().saturating_sub(degrees[k].saturating_add(1)),
                exact(knots[k])?,
            )
        };
        self.add(Spline::nurbs(vec![along(0)?, along(1)?], points.exact()?))
    }

    fn add(&mut self, spline: Result<Spline>) -> Result<()> {
        self.document.push(None, [spline?]);
        Ok(())
    }
}
