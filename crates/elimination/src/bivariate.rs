//! Dense polynomials in two variables modulo a prime, and radicals of those in one.

use crate::resultant::Formula;
use implicitize_algebra::univariate::{self, derivative, div_rem, evaluate, gcd, trimmed};
use implicitize_algebra::{Field, ModPoly};
use implicitize_base::{Control, Result};

/// A polynomial in a main variable whose coefficients, constant first, are polynomials in another.
#[derive(Clone, Debug)]
pub(crate) struct Bivariate {
    field: Field,
    rows: Vec<Vec<u64>>,
}

impl Bivariate {
    /// The polynomial with these coefficients, of which zeros at the end are dropped.
    pub fn from_rows(field: Field, mut rows: Vec<Vec<u64>>) -> Self {
        rows.truncate(rows.iter().rposition(|row| !row.is_empty()).map_or(0, |last| last + 1));
        rows.resize(rows.len().max(1), Vec::new());
        Self { field, rows }
    }

    /// A polynomial in the main variable alone.
    pub fn in_main(field: Field, dense: &[u64]) -> Self {
        Self::from_rows(field, dense.iter().map(|&c| trimmed(vec![c])).collect())
    }

    /// `poly` in the variables `main` and `other`, with the rest set as in `point`.
    pub fn new(field: Field, poly: &ModPoly, [main, other]: [usize; 2], point: &[u64]) -> Self {
        let mut point = point.to_vec();
        (point[main], point[other]) = (1, 1);
        let row = vec![0; poly.degree_in(other) as usize + 1];
        let mut rows = vec![row; poly.degree_in(main) as usize + 1];
        for (e, value) in poly.monomials().iter().zip(poly.term_values(field, &point)) {
            let entry = &mut rows[e[main] as usize][e[other] as usize];
            *entry = field.add(*entry, value);
        }
        Self::from_rows(field, rows.into_iter().map(trimmed).collect())
    }

    /// The polynomial that is `value(x)` where the other variable, of at most `degree`, is `x`.
    pub fn interpolate(
        field: Field,
        degree: usize,
        value: impl FnMut(u64) -> Result<Vec<u64>>,
    ) -> Result<Self> {
        // The nodes are far from the small numbers at which inputs tend to be special.
        let nodes: Vec<u64> = (field.modulus() / 1009 * 499..).take(degree + 1).collect();
        let values = nodes.iter().copied().map(value).collect::<Result<Vec<_>>>()?;
        let row = |i: usize| {
            let column: Vec<u64> = values.iter().map(|v| v.get(i).copied().unwrap_or(0)).collect();
            univariate::interpolate(field, &nodes, &column)
        };
        Ok(Self::from_rows(
            field,
            (0..values.iter().map(Vec::len).max().unwrap_or(0)).map(row).collect(),
        ))
    }

    /// The degrees in the main variable and in the other.
    pub fn degrees(&self) -> [usize; 2] {
        let width = self.rows.iter().map(Vec::len).max().unwrap_or(0);
        [self.rows.len() - 1, width.saturating_sub(1)]
    }

    /// The polynomial in the other variable that is left when the main one is zero.
    pub fn into_constant_row(mut self) -> Vec<u64> {
        self.rows.swap_remove(0)
    }

    /// The polynomial with the parts of its variables exchanged.
    pub fn transposed(&self) -> Self {
        let column =
            |j: usize| self.rows.iter().map(|row| row.get(j).copied().unwrap_or(0)).collect();
        Self::from_rows(self.field, (0..=self.degrees()[1]).map(|j| trimmed(column(j))).collect())
    }

    /// The derivative in the main variable.
    pub fn derivative(&self) -> Self {
        let rows = self.rows.iter().zip(0..).skip(1);
        Self::from_rows(
            self.field,
            rows.map(|(row, e)| univariate::scale(self.field, row, e)).collect(),
        )
    }

    /// The polynomial after `other` becomes `other + slope * main`.
    pub fn sheared(&self, slope: u64) -> Self {
        let (field, [m, n]) = (self.field, self.degrees());
        let mut steps: Vec<u64> = (1..=n as u64 + 1).collect();
        field.invert_all(&mut steps);
        let mut rows = vec![Vec::new(); m + n + 1];
        for (i, row) in self.rows.iter().enumerate() {
            let mut taylor = row.clone();
            for (sum, &step) in rows[i..].iter_mut().zip(&steps) {
                *sum = univariate::sub_scaled(field, sum, field.neg(1), &taylor);
                taylor =
                    univariate::scale(field, &derivative(field, &taylor), field.mul(slope, step));
            }
        }
        Self::from_rows(field, rows)
    }

    /// The resultant in the main variable, as a polynomial in the other.
    pub fn resultant(&self, other: &Self, formula: Formula, control: &Control) -> Result<Vec<u64>> {
        let (field, [m, a], [n, b]) = (self.field, self.degrees(), other.degrees());
        let found = Self::interpolate(field, m * b + n * a, |x| {
            let [f, g] = [self, other]
                .map(|p| p.rows.iter().map(|row| evaluate(field, row, x)).collect::<Vec<_>>());
            Ok(vec![formula.value(field, &f, &g, control)?])
        })?;
        Ok(found.into_constant_row())
    }

    /// The polynomial in the other variable that vanishes where the main one can be a root of `roots`.
    pub fn over_roots(&self, roots: &[u64], control: &Control) -> Result<Vec<u64>> {
        Self::in_main(self.field, roots).resultant(self, Formula::Euclid, control)
    }
}

/// The monic polynomial with the same roots as the nonzero `a`, each simple.
pub(crate) fn radical(field: Field, a: &[u64]) -> Vec<u64> {
    univariate::monic(field, &div_rem(field, a, &gcd(field, a, &derivative(field, a))).0)
}

/// The radical of the nonzero `a` without the roots of `b`.
pub(crate) fn without(field: Field, a: &[u64], b: &[u64]) -> Vec<u64> {
    let simple = radical(field, a);
    div_rem(field, &simple, &gcd(field, &simple, b)).0
}
