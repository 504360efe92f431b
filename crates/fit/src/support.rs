//! The monomials of a fit, and their values at samples.

use crate::frame::Freedom;
use crate::{Exponents, Implicit, Point};
use implicitize_algebra::{Error, Monomials, Result};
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

    /// Fails if a fit of this degree, or with so many terms, is past the limits.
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
        self.tabulate(points, |_, [x, y, z]| x[0] * y[0] * z[0])
    }

    /// One column for each point, with each monomial's derivative along that point's direction.
    pub(crate) fn slopes(&self, points: &[Point], directions: &[Point]) -> DMatrix<f64> {
        self.tabulate(points, |i, [x, y, z]| {
            let along = &directions[i];
            (along.x * x[1] * y[0] + along.y * x[0] * y[1]) * z[0] + along.z * x[0] * y[0] * z[1]
        })
    }

    /// `entry` gets the point's number, and each coordinate's power with that power's derivative.
    fn tabulate(
        &self,
        points: &[Point],
        entry: impl Fn(usize, [[f64; 2]; 3]) -> f64,
    ) -> DMatrix<f64> {
        let mut entries = Vec::with_capacity(self.len() * points.len());
        let (degree, mut powers) = (self.degree(), [[[1.0, 0.0]; MAX_DEGREE + 1]; 3]);
        for (i, point) in points.iter().enumerate() {
            for (powers, x) in powers.iter_mut().zip(point) {
                (1..=degree).for_each(|e| powers[e] = [*x, e as f64].map(|f| f * powers[e - 1][0]));
            }
            let factors = |e: &Exponents| [powers[0][e[0]], powers[1][e[1]], powers[2][e[2]]];
            entries.extend(self.exponents.iter().map(|e| entry(i, factors(e))));
        }
        DMatrix::from_vec(self.len(), points.len(), entries)
    }
}

fn degree_of(exponents: &Exponents) -> usize {
    exponents.iter().sum()
}
