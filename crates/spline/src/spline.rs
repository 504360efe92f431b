//! Curves and surfaces as a file gives them, and the cut into Bezier pieces.

use crate::affine::Affine;
use crate::net::{Homogeneous, combine};
use crate::number::over_one_denominator;
use crate::{Axis, Domain, Knots, Layout, Net, Number, Nurbs};
use dashu_ratio::Relaxed;
use implicitize_base::{Error, Result};
use std::ops::RangeInclusive;
use std::sync::Arc;

/// The sizes that a weight may have, which keep the ratio of any two within floating point.
const WEIGHTS: RangeInclusive<f64> = 1e-50..=1e50;

/// Control points with their weights.
#[derive(Clone, Debug)]
pub struct Points {
    dimension: usize,
    coordinates: Box<[Number]>,
    /// Empty when all weights are 1.
    weights: Box<[Number]>,
}

impl Points {
    /// Points of `dimension` coordinates each, not multiplied by their weights.
    pub fn new(
        dimension: usize,
        coordinates: Vec<Number>,
        weights: Option<Vec<Number>>,
    ) -> Result<Self> {
        if !(2..=3).contains(&dimension) {
            return Err(Error::input(format!(
                "control points need 2 or 3 coordinates, but these have {dimension}"
            )));
        }
        let count = coordinates.len() / dimension;
        if let Some(weights) = weights.as_ref().filter(|weights| weights.len() != count) {
            return Err(Error::input(format!(
                "there are {count} control points, but {} weights",
                weights.len()
            )));
        }
        let mut weights = weights.unwrap_or_default();
        if weights.iter().all(|w| *w == 1.into()) {
            weights.clear();
        }
        match weights.iter().map(Number::to_f64).find(|w| !WEIGHTS.contains(w)) {
            None => {
                Ok(Self { dimension, coordinates: coordinates.into(), weights: weights.into() })
            }
            Some(w) if w <= 0.0 => {
                Err(Error::input(format!("weights must be positive, but one is {w}")))
            }
            Some(w) => {
                Err(Error::limit(format!("the weight {w:e} is past the limits {WEIGHTS:?}")))
            }
        }
    }

    /// Points given one by one, which must all have the same number of coordinates.
    pub fn from_rows(rows: &[impl AsRef<[Number]>], weights: Option<Vec<Number>>) -> Result<Self> {
        let Some(dimension) = rows.first().map(|row| row.as_ref().len()) else {
            return Err(Error::input("there are no control points"));
        };
        if rows.iter().any(|row| row.as_ref().len() != dimension) {
            return Err(Error::input("the control points differ in their number of coordinates"));
        }
        Self::new(dimension, rows.iter().flat_map(AsRef::as_ref).cloned().collect(), weights)
    }

    fn count(&self) -> usize {
        self.coordinates.len() / self.dimension
    }

    /// The point at `index` in space, and its weight.
    fn rounded(&self, index: usize) -> [f64; 4] {
        let mut point = [0.0, 0.0, 0.0, self.weights.get(index).map_or(1.0, Number::to_f64)];
        for (k, x) in
            self.coordinates[index * self.dimension..][..self.dimension].iter().enumerate()
        {
            point[k] = x.to_f64();
        }
        point
    }

    /// The point at `index` times its weight, and the weight.
    fn homogeneous(&self, index: usize) -> [Relaxed; 4] {
        let mut point = [Relaxed::ZERO, Relaxed::ZERO, Relaxed::ZERO, Relaxed::ONE];
        let coordinates = &self.coordinates[index * self.dimension..][..self.dimension];
        point.iter_mut().zip(coordinates).for_each(|(entry, x)| *entry = x.unreduced());
        if let Some(weight) = self.weights.get(index).map(Number::unreduced) {
            point.iter_mut().for_each(|entry| *entry *= &weight);
        }
        point
    }
}

/// A Bezier or NURBS curve or surface with exact data.
#[derive(Clone, Debug)]
pub struct Spline {
    spans: Spans,
    points: Points,
    transform: Option<Arc<Affine>>,
}

/// How the parameters are divided among the pieces.
#[derive(Clone, Debug)]
enum Spans {
    Bezier(Layout),
    /// A Bezier curve that covers this interval of a longer path.
    Segment([f64; 2]),
    /// The knots of each parameter.
    Knots(Box<[Knots]>),
}

impl Spline {
    /// One Bezier piece.
    pub fn bezier(layout: Layout, points: Points) -> Result<Self> {
        Self::new(Spans::Bezier(layout.checked()?), layout.size(), points)
    }

    /// A NURBS curve or surface, with the knots of each parameter.
    ///
    /// The index along the last parameter runs fastest through `points`.
    pub fn nurbs(knots: Vec<Knots>, points: Points) -> Result<Self> {
        assert!((1..=2).contains(&knots.len()), "a spline has one or two parameters");
        let count = knots.iter().map(Knots::count).fold(1, usize::saturating_mul);
        Self::new(Spans::Knots(knots.into()), count, points)
    }

    /// A Bezier curve of low degree that covers `interval` of a longer path.
    pub fn segment(interval: [f64; 2], points: Points) -> Self {
        Self { spans: Spans::Segment(interval), points, transform: None }
    }

    fn new(spans: Spans, count: usize, points: Points) -> Result<Self> {
        if points.count() != count {
            return Err(Error::input(format!(
                "expected {count} control points, found {}",
                points.count()
            )));
        }
        Ok(Self { spans, points, transform: None })
    }

    /// The image under `transform`, which is applied as pieces are cut.
    pub fn transformed(self, transform: Option<Arc<Affine>>) -> Self {
        Self { transform, ..self }
    }

    /// The number of parameters.
    pub fn parameters(&self) -> usize {
        match &self.spans {
            Spans::Bezier(layout) => layout.parameters(),
            Spans::Segment(_) => 1,
            Spans::Knots(knots) => knots.len(),
        }
    }

    /// The part over one range for each parameter. Only a spline with knots is cut.
    pub fn within(mut self, ranges: &[[Number; 2]]) -> Result<Self> {
        if let Spans::Knots(knots) = &mut self.spans {
            for (knots, range) in knots.iter_mut().zip(ranges) {
                *knots = knots.clone().within(range.clone())?;
            }
        }
        Ok(self)
    }

    /// The curve or tensor-product surface in floating point.
    pub fn rounded(&self) -> Result<Nurbs> {
        let count = self.points.count();
        let axes = match &self.spans {
            Spans::Bezier(layout) => {
                layout.degrees().into_iter().map(|n| Axis::of_pieces(n, &[0.0, 1.0])).collect()
            }
            Spans::Segment(ends) => vec![Axis::of_pieces(count - 1, ends)],
            Spans::Knots(knots) => knots.iter().map(Knots::rounded).collect(),
        };
        let mut nurbs =
            Nurbs { axes, points: (0..count).map(|k| self.points.rounded(k)).collect() };
        if let Some(transform) = &self.transform {
            nurbs = nurbs.transformed(&transform.rounded());
        }
        nurbs.check(self.parameters())?;
        Ok(nurbs)
    }

    /// The number of Bezier pieces.
    pub fn pieces(&self) -> usize {
        match &self.spans {
            Spans::Knots(knots) => knots.iter().map(Knots::pieces).product(),
            _ => 1,
        }
    }

    /// The piece at `index`, where the pieces along `v` run fastest.
    pub fn cut(&self, index: usize) -> (Domain, Net) {
        let count = self.points.count();
        let (layout, domain, mut points) = match &self.spans {
            Spans::Bezier(layout) => (*layout, Domain::unit(*layout), self.integers(0..count)),
            Spans::Segment(ends) => {
                (Layout::Curve(count - 1), Domain::Interval([*ends]), self.integers(0..count))
            }
            Spans::Knots(knots) => self.extract(knots, index),
        };
        self.transform.iter().for_each(|transform| transform.apply(&mut points));
        (domain, Net::new(layout, self.points.dimension, points))
    }

    fn extract(&self, knots: &[Knots], index: usize) -> (Layout, Domain, Vec<Homogeneous>) {
        let ends = |knots: &Knots, piece| knots.ends(piece).map(Number::to_f64);
        let u = &knots[0];
        let (layout, domain, pieces, (column, columns)) = match knots.get(1) {
            None => {
                (Layout::Curve(u.degree()), Domain::Interval([ends(u, index)]), [index, 0], (0, 1))
            }
            Some(v) => {
                let (i, j) = (index / v.pieces(), index % v.pieces());
                let domain = Domain::Rectangle([ends(u, i), ends(v, j)]);
                (
                    Layout::Tensor(u.degree(), v.degree()),
                    domain,
                    [i, j],
                    (v.first_point(j), v.count()),
                )
            }
        };
        let row = u.first_point(pieces[0]);
        let mut points =
            self.integers(layout.indices().map(|(i, j)| (row + i) * columns + column + j));
        for (direction, (knots, piece)) in knots.iter().zip(pieces).enumerate() {
            let matrix = knots.extraction(piece);
            layout.map_lines(&mut points, direction, |line| {
                matrix.chunks(line.len()).map(|row| combine(row, line)).collect()
            });
        }
        (layout, domain, points)
    }

    /// The control points at `indices`, scaled to integers by one factor.
    fn integers(&self, indices: impl Iterator<Item = usize>) -> Vec<Homogeneous> {
        let exact: Vec<Relaxed> =
            indices.flat_map(|index| self.points.homogeneous(index)).collect();
        over_one_denominator(exact.iter())
            .chunks_exact_mut(4)
            .map(|p| std::array::from_fn(|k| std::mem::take(&mut p[k])))
            .collect()
    }
}
