//! NURBS curves and surfaces in floating point.

use crate::{Bezier, Layout, check_degree};
use implicitize_base::{Error, Result};
use nalgebra::{Matrix4, Point3, Vector3, Vector4};
use serde::{Deserialize, Serialize};

/// A knot span narrower than this fraction of the range is rounding in the file, and is left out.
pub(crate) const SLIVER: f64 = 1e-12;
/// Roundings in a homogeneous coordinate for each degree: two knots are inserted, and each step
/// rounds two differences, a quotient, a complement, a product and a sum.
const ROUNDINGS_PER_DEGREE: usize = 12;

/// The degree and knots of one parameter.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Axis {
    /// The degree.
    pub degree: usize,
    /// The knots, which never decrease.
    pub knots: Vec<f64>,
    /// The part of the domain that is in use.
    pub range: [f64; 2],
}

/// A curve or surface in space. The index along the last parameter runs fastest.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Nurbs {
    /// One axis for each parameter.
    pub axes: Vec<Axis>,
    /// Each control point as `(x, y, z, w)`, not multiplied by its weight.
    pub points: Vec<[f64; 4]>,
}

impl Axis {
    /// The axis of Bezier pieces that join at the `breaks`.
    pub fn of_pieces(degree: usize, breaks: &[f64]) -> Self {
        let range = [breaks[0], breaks[breaks.len() - 1]];
        let inner = breaks.iter().flat_map(|&knot| std::iter::repeat_n(knot, degree));
        Self {
            degree,
            knots: [range[0]].into_iter().chain(inner).chain([range[1]]).collect(),
            range,
        }
    }

    fn count(&self) -> usize {
        self.knots.len().saturating_sub(self.degree + 1)
    }

    /// The ends of the range, and the distinct knots between them.
    pub fn breaks(&self) -> Vec<f64> {
        let [start, end] = self.range;
        let sliver = SLIVER * (end - start);
        let mut breaks = vec![start];
        for &knot in &self.knots {
            if knot > breaks[breaks.len() - 1] + sliver && knot < end - sliver {
                breaks.push(knot);
            }
        }
        breaks.push(end);
        breaks
    }

    /// The `k` for which `knots[k]..knots[k + 1]` is not empty and holds `t`, or is nearest to it.
    fn span(&self, t: f64) -> usize {
        let (first, last) = (self.knots[self.degree], self.knots[self.count()]);
        let t = t.max(first);
        self.knots[..self.count()].partition_point(|&knot| knot <= t && knot < last) - 1
    }

    /// The blossom of the `points` of `span`, at the arguments `at(1)` to `at(degree)` (de Boor 1972).
    fn blossom(
        &self,
        span: usize,
        points: &mut [Vector4<f64>],
        at: impl Fn(usize) -> f64,
    ) -> Vector4<f64> {
        let degree = self.degree;
        for level in 1..=degree {
            for i in (level..=degree).rev() {
                let low = self.knots[span + i - degree];
                let high = self.knots[span + i + 1 - level];
                let fraction = (at(level) - low) / (high - low);
                points[i] = points[i - 1] * (1.0 - fraction) + points[i] * fraction;
            }
        }
        points[degree]
    }

    fn check(&self) -> Result<()> {
        check_degree(self.degree)?;
        let [start, end] = self.range;
        let is_valid = self.count() > self.degree
            && self.knots.is_sorted()
            && (self.knots[self.count()] - self.knots[self.degree]).is_normal()
            && (self.knots[self.degree] <= start && start < end && end <= self.knots[self.count()]);
        if is_valid {
            Ok(())
        } else {
            Err(Error::input("its knots do not fit its degree and range"))
        }
    }
}

impl Nurbs {
    /// The polyline through two or more `points`, which it reaches at 0, 1, 2 and so on.
    pub fn polyline(points: &[Vector3<f64>]) -> Result<Self> {
        if points.len() < 2 {
            return Err(Error::input("a polyline needs at least 2 points"));
        }
        let breaks: Vec<f64> = (0..points.len()).map(|k| k as f64).collect();
        let points = points.iter().map(|point| point.push(1.0).into()).collect();
        Ok(Self { axes: vec![Axis::of_pieces(1, &breaks)], points })
    }

    /// Fails unless it is consistent and has this many parameters. All other methods assume so.
    pub fn check(&self, parameters: usize) -> Result<()> {
        self.axes.iter().try_for_each(Axis::check)?;
        let count = self.axes.iter().map(Axis::count).fold(1, usize::saturating_mul);
        if self.axes.len() != parameters || self.points.len() != count {
            return Err(Error::input("its control points do not fit its knots"));
        }
        if !self.points.iter().all(|p| p[3] > 0.0 && p.iter().all(|x| x.is_finite())) {
            return Err(Error::input("its control points must be finite, with positive weights"));
        }
        Ok(())
    }

    /// The image under an affine map.
    pub fn transformed(mut self, map: &Matrix4<f64>) -> Self {
        for [x, y, z, _] in &mut self.points {
            [*x, *y, *z] = map.transform_point(&Point3::new(*x, *y, *z)).into();
        }
        self
    }

    fn homogeneous(&self, index: usize) -> Vector4<f64> {
        let [x, y, z, w] = self.points[index];
        Vector4::new(x * w, y * w, z * w, w)
    }

    /// The point at `[u, v]`. A curve ignores `v`.
    pub fn point(&self, [u, v]: [f64; 2]) -> Vector3<f64> {
        let along = |axis: &Axis, t: f64, point: &dyn Fn(usize) -> Vector4<f64>| {
            let span = axis.span(t);
            let mut points: Vec<_> = (span - axis.degree..=span).map(point).collect();
            axis.blossom(span, &mut points, |_| t)
        };
        let point = along(&self.axes[0], u, &|i| match self.axes.get(1) {
            Some(inner) => along(inner, v, &|j| self.homogeneous(i * inner.count() + j)),
            None => self.homogeneous(i),
        });
        point.xyz() / point.w
    }

    /// The Bezier piece over one interval for each parameter. No interval may hold a knot, and one
    /// that descends reverses the piece.
    pub fn piece(&self, intervals: &[[f64; 2]]) -> Bezier {
        let spans: Vec<usize> = self
            .axes
            .iter()
            .zip(intervals)
            .map(|(axis, [a, b])| axis.span((a + b) / 2.0))
            .collect();
        let outer = &self.axes[0];
        let (layout, columns, first_column) = match self.axes.get(1) {
            Some(inner) => {
                (Layout::Tensor(outer.degree, inner.degree), inner.count(), spans[1] - inner.degree)
            }
            None => (Layout::Curve(outer.degree), 1, 0),
        };
        let index = |(i, j)| (spans[0] - outer.degree + i) * columns + first_column + j;
        let mut points: Vec<_> = layout.indices().map(|at| self.homogeneous(index(at))).collect();
        let weight = points[0].w;
        let is_polynomial = points.iter().all(|point| point.w == weight);
        let rounding = Bezier::new(layout, 3, points.clone(), 0.0)
            .rounding_error(ROUNDINGS_PER_DEGREE * layout.total_degree() + 2);
        for (direction, axis) in self.axes.iter().enumerate() {
            let [start, end] = intervals[direction];
            layout.map_lines(&mut points, direction, |line| {
                let point = |i: usize| {
                    let at = |level| if level <= i { end } else { start };
                    axis.blossom(spans[direction], &mut line.to_vec(), at)
                };
                (0..=axis.degree).map(point).collect()
            });
        }
        for point in &mut points {
            *point /= weight;
            if is_polynomial {
                point.w = 1.0;
            }
        }
        Bezier::new(layout, 3, points, rounding)
    }
}
