//! The monomials of a fit, and their values at samples.

use crate::placement::Freedom;
use crate::{Exponents, Implicit, Point};
use implicitize_algebra::Monomials;
use implicitize_base::{Error, Result};
use nalgebra::{DMatrix, DVector};
use std::collections::HashSet;

/// The highest degree of a fit. Doubles give out long before it.
pub const MAX_DEGREE: usize = 30;
/// The most monomials in a fit: every one up to degree 20 in space.
pub const MAX_TERMS: usize = 1771;

/// Monomials in two or three variables, by ascending degree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Support {
    exponents: Vec<Exponents>,
}

impl Support {
    /// The given monomials, which are distinct and have two or three variables.
    pub fn new(monomials: &Monomials) -> Result<Self> {
        let padded = |e: &[u32]| [0, 1, 2].map(|i| e.get(i).map_or(0, |&e| e as usize));
        let mut support = Self { exponents: monomials.iter().map(padded).collect() };
        support.exponents.sort_by_key(degree_of);
        Self::check(support.degree(), support.len()).map(|()| support)
    }

    /// Every monomial of at most `degree`.
    pub(crate) fn dense(variables: usize, degree: usize) -> Result<Self> {
        Self::check(degree, 0)?;
        Self::new(&Monomials::up_to_degree(variables, degree as u32))
    }

    /// Fails if a fit of this degree, or with this many terms, is past the limits.
    pub fn check(degree: usize, terms: usize) -> Result<()> {
        if degree > MAX_DEGREE {
            return Err(Error::limit(format!("degree {degree} is past the limit of {MAX_DEGREE}")));
        }
        if terms > MAX_TERMS {
            return Err(Error::limit(format!("{terms} terms are past the limit of {MAX_TERMS}")));
        }
        Ok(())
    }

    pub(crate) fn len(&self) -> usize {
        self.exponents.len()
    }

    /// The highest degree.
    pub fn degree(&self) -> usize {
        self.exponents.last().map_or(0, degree_of)
    }

    pub(crate) fn exponents(&self) -> &[Exponents] {
        &self.exponents
    }

    /// The leading monomials: those of at most `degree`.
    pub(crate) fn up_to(&self, degree: usize) -> Self {
        let count = self.exponents.partition_point(|e| degree_of(e) <= degree);
        Self { exponents: self.exponents[..count].to_vec() }
    }

    /// The changes of coordinates under which the span of the monomials stays the same.
    pub(crate) fn freedom(&self, variables: usize) -> Freedom {
        let all: HashSet<&Exponents> = self.exponents.iter().collect();
        let has_divisors = |e: &Exponents| {
            (0..3).all(|i| all.contains(&[0, 1, 2].map(|k| e[k].saturating_sub((k == i).into()))))
        };
        match Self::dense(variables, self.degree()) {
            Ok(dense) if dense.len() == self.len() => Freedom::Turn,
            _ if self.exponents.iter().all(has_divisors) => Freedom::Shift,
            _ => Freedom::Scale,
        }
    }

    /// The polynomial with one coefficient for each of the leading monomials.
    pub(crate) fn polynomial(&self, coefficients: &DVector<f64>) -> Implicit {
        Implicit::new(self.exponents.iter().copied().zip(coefficients.iter().copied()))
    }

    /// One column for each point, with the value of each monomial.
    pub(crate) fn values(&self, points: &[Point]) -> DMatrix<f64> {
        self.tabulate(points.len(), |i, powers, column| {
            self.fill(&points[i], powers, column, value)
        })
    }

    /// One column for each point, with each monomial's derivative along that point's step.
    pub(crate) fn slopes(&self, points: &[Point], steps: &[Point]) -> DMatrix<f64> {
        self.tabulate(points.len(), |i, powers, column| {
            self.fill(&points[i], powers, column, |factors| slope(factors, &steps[i]));
        })
    }

    /// The columns of [`values`](Self::values), and then those of [`slopes`](Self::slopes).
    ///
    /// With a `span`, both are those of the secant that reaches this many steps each way. Value
    /// over slope is then below the span just where the sign changes within it, not only to first
    /// order.
    pub(crate) fn values_and_slopes(
        &self,
        points: &[Point],
        steps: &[Point],
        span: Option<f64>,
    ) -> DMatrix<f64> {
        let count = points.len();
        self.tabulate(2 * count, |i, powers, column| {
            let (point, step) = (&points[i % count], &steps[i % count]);
            match span {
                None if i < count => self.fill(point, powers, column, value),
                None => self.fill(point, powers, column, |factors| slope(factors, step)),
                Some(span) => {
                    for side in [span, -span] {
                        let weight = if i < count { 0.5 } else { 0.5 / side };
                        self.fill(&(point + step * side), powers, column, |factors| {
                            weight * value(factors)
                        });
                    }
                }
            }
        })
    }

    fn tabulate(
        &self,
        columns: usize,
        fill: impl Fn(usize, &mut Powers, &mut [f64]),
    ) -> DMatrix<f64> {
        let (mut entries, mut powers) = (vec![0.0; self.len() * columns], [[[1.0, 0.0]; _]; 3]);
        entries
            .chunks_mut(self.len())
            .enumerate()
            .for_each(|(i, column)| fill(i, &mut powers, column));
        DMatrix::from_vec(self.len(), columns, entries)
    }

    /// Adds each monomial's `entry` at `point` to `column`.
    fn fill(
        &self,
        point: &Point,
        powers: &mut Powers,
        column: &mut [f64],
        entry: impl Fn(Factors) -> f64,
    ) {
        for (powers, x) in powers.iter_mut().zip(point) {
            (1..=self.degree())
                .for_each(|e| powers[e] = [*x, e as f64].map(|f| f * powers[e - 1][0]));
        }
        for (sum, e) in column.iter_mut().zip(&self.exponents) {
            *sum += entry([powers[0][e[0]], powers[1][e[1]], powers[2][e[2]]]);
        }
    }
}

/// Every power of each coordinate, with its derivative.
type Powers = [[[f64; 2]; MAX_DEGREE + 1]; 3];
/// One power of each coordinate, with its derivative.
type Factors = [[f64; 2]; 3];

fn value([x, y, z]: Factors) -> f64 {
    x[0] * y[0] * z[0]
}

fn slope([x, y, z]: Factors, step: &Point) -> f64 {
    (step.x * x[1] * y[0] + step.y * x[0] * y[1]) * z[0] + step.z * x[0] * y[0] * z[1]
}

fn degree_of(exponents: &Exponents) -> usize {
    exponents.iter().sum()
}
