//! Knot vectors, and the exact change from B-splines to Bernstein polynomials.

use crate::layout::check_degree;
use crate::number::{bits, clear_denominators};
use crate::nurbs::SLIVER;
use crate::{Axis, Number};
use implicitize_algebra::{IBig, RBig};
use implicitize_base::{Error, Result};

/// The limit on the degree squared times the bits of a knot, which is the size of the integers in
/// a cut. It allows 60 digits at degree 25.
const MAX_CUT_BITS: usize = 1 << 17;

/// The degree and knots of one parameter of a spline. The ends need not be clamped.
#[derive(Clone, Debug)]
pub struct Knots {
    degree: usize,
    values: Vec<Number>,
    /// The part of the domain that is in use.
    range: [Number; 2],
    /// Each `k` for which `values[k]..values[k + 1]` meets the range in more than a point.
    spans: Vec<usize>,
}

impl Knots {
    /// The knots of `count` control points: `count + degree + 1` numbers that never decrease.
    pub fn new(degree: usize, count: usize, values: Vec<Number>) -> Result<Self> {
        check_degree(degree)?;
        if count <= degree {
            return Err(Error::input(format!(
                "degree {degree} needs at least {} control points, but there are {count}",
                degree + 1
            )));
        }
        if values.len().checked_sub(degree + 1) != Some(count) {
            return Err(Error::input(format!(
                "{count} control points of degree {degree} need {} knots, but there are {}",
                count.saturating_add(degree + 1),
                values.len()
            )));
        }
        if let Some(pair) = values.windows(2).find(|pair| pair[0] > pair[1]) {
            return Err(Error::input(format!(
                "the knots decrease from {} to {}",
                pair[0].to_f64(),
                pair[1].to_f64()
            )));
        }
        let range = [values[degree].clone(), values[count].clone()];
        let spans = (degree..count).collect();
        Self { degree, values, range: range.clone(), spans }.within(range)
    }

    /// Keeps only the part of the domain between `start` and `end`. An end that passes a knot by
    /// mere rounding is moved back to it, since the sliver beyond would be no curve.
    pub fn within(mut self, [start, end]: [Number; 2]) -> Result<Self> {
        let [low, high] = self.range;
        let mut start = start.max(low);
        let mut end = end.min(high);
        let sliver = SLIVER * (end.to_f64() - start.to_f64());
        let is_near = |a: &Number, b: &Number| (a.to_f64() - b.to_f64()).abs() < sliver;
        if let Some(knot) = self.values.iter().find(|&k| *k >= start).filter(|k| is_near(k, &start))
        {
            start = knot.clone();
        }
        if let Some(knot) = self.values.iter().rfind(|&k| *k <= end).filter(|k| is_near(k, &end)) {
            end = knot.clone();
        }
        if start >= end {
            return Err(Error::input("the parameter range is empty"));
        }
        let values = &self.values;
        self.spans
            .retain(|&k| values[k] < values[k + 1] && values[k] < end && start < values[k + 1]);
        self.range = [start, end];
        let longest = values
            .chunk_by(Number::eq)
            .map(|run| &run[0])
            .chain(&self.range)
            .map(|t| bits(&t.exact()))
            .max();
        if self.degree.pow(2) * longest.unwrap_or(0) > MAX_CUT_BITS {
            return Err(Error::limit(format!(
                "the knots have too many digits for degree {}",
                self.degree
            )));
        }
        Ok(self)
    }

    /// The same in floating point.
    pub(crate) fn rounded(&self) -> Axis {
        let knots = self.values.iter().map(Number::to_f64).collect();
        Axis { degree: self.degree, knots, range: self.range.each_ref().map(Number::to_f64) }
    }

    pub(crate) fn degree(&self) -> usize {
        self.degree
    }

    /// The ends of the domain.
    pub fn range(&self) -> &[Number; 2] {
        &self.range
    }

    /// The number of control points.
    pub fn count(&self) -> usize {
        self.values.len() - self.degree - 1
    }

    /// The number of polynomial pieces.
    pub(crate) fn pieces(&self) -> usize {
        self.spans.len()
    }

    /// The first of the `degree + 1` control points that shape `piece`.
    pub(crate) fn first_point(&self, piece: usize) -> usize {
        self.spans[piece] - self.degree
    }

    /// The ends of `piece`.
    pub(crate) fn ends(&self, piece: usize) -> [&Number; 2] {
        let k = self.spans[piece];
        [(&self.values[k]).max(&self.range[0]), (&self.values[k + 1]).min(&self.range[1])]
    }

    /// A positive multiple of the matrix, row by row, that takes the control points of `piece` to
    /// its Bezier points. Each end is inserted as a knot `degree` times (Boehm 1980).
    pub(crate) fn extraction(&self, piece: usize) -> Vec<IBig> {
        let (p, k) = (self.degree, self.spans[piece]);
        let knots: Vec<RBig> = self.values[k + 1 - p..=k + p].iter().map(Number::exact).collect();
        let [a, b] = self.ends(piece).map(Number::exact);
        let mut rows: Vec<Vec<RBig>> =
            (0..=p).map(|i| (0..=p).map(|j| u8::from(i == j).into()).collect()).collect();
        let between = |from: &[RBig], to: &[RBig], t: RBig| {
            from.iter().zip(to).map(|(x, y)| x + &t * (y - x)).collect()
        };
        for r in 1..=p {
            for i in (0..=p - r).filter(|i| knots[i + r - 1] != a) {
                let low = &knots[i + r - 1];
                rows[i] = between(&rows[i], &rows[i + 1], (&a - low) / (&knots[i + p] - low));
            }
        }
        for r in 1..=p {
            for i in (r..=p).rev().filter(|i| knots[p + i - r] != b) {
                rows[i] = between(&rows[i - 1], &rows[i], (&b - &a) / (&knots[p + i - r] - &a));
            }
        }
        clear_denominators(&rows.concat())
    }
}
