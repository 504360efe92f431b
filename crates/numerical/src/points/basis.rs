//! Monomials and their derivatives at a point, and the real matrix that they fill.

use super::cloud::Cloud;
use implicitize_algebra::Monomials;
use nalgebra::DMatrix;
use num_complex::Complex64;
use rustc_hash::FxHashMap;

/// Ascending monomials, among which is every divisor of each.
pub(super) struct Basis {
    pub monomials: Monomials,
    /// For each monomial, one entry for each variable in it.
    factors: Vec<Vec<Factor>>,
}

#[derive(Clone, Copy)]
struct Factor {
    variable: usize,
    exponent: f64,
    /// The position of the monomial divided by the variable.
    quotient: usize,
}

/// A polynomial at one point.
pub(super) struct Value {
    pub value: Complex64,
    pub gradient: Vec<Complex64>,
    /// The sum of the sizes of the terms, to which rounding errors are proportional.
    pub terms: f64,
}

impl Basis {
    pub fn new(monomials: &Monomials) -> Self {
        let position: FxHashMap<&[u32], usize> = monomials.iter().zip(0..).collect();
        let factors_of = |exponents: &[u32]| {
            let factor = |variable: usize| {
                let mut lower = exponents.to_vec();
                lower[variable] = lower[variable].checked_sub(1)?;
                let exponent = exponents[variable].into();
                Some(Factor { variable, exponent, quotient: position[&lower[..]] })
            };
            (0..exponents.len()).filter_map(factor).collect()
        };
        Self { factors: monomials.iter().map(factors_of).collect(), monomials: monomials.clone() }
    }

    pub fn count(&self) -> usize {
        self.monomials.len()
    }

    /// Each monomial at `point`.
    pub fn values(&self, point: impl Iterator<Item = Complex64>) -> Vec<Complex64> {
        let point: Vec<Complex64> = point.collect();
        let mut values = vec![Complex64::ONE; self.count()];
        for (j, factors) in self.factors.iter().enumerate().skip(1) {
            values[j] = values[factors[0].quotient] * point[factors[0].variable];
        }
        values
    }

    /// The derivative of each monomial along `direction`, where the monomials have these `values`.
    pub fn derivatives(&self, values: &[Complex64], direction: &[f64]) -> Vec<Complex64> {
        let term = |f: &Factor| values[f.quotient] * (f.exponent * direction[f.variable]);
        self.factors.iter().map(|factors| factors.iter().map(term).sum()).collect()
    }

    /// The polynomial with these `coefficients`, where the monomials have these `values`.
    pub fn evaluate(&self, coefficients: &[f64], values: &[Complex64]) -> Value {
        let gradient = vec![Complex64::ZERO; self.monomials.variables()];
        let mut sum = Value { value: Complex64::ZERO, gradient, terms: 0.0 };
        for ((&coefficient, value), factors) in coefficients.iter().zip(values).zip(&self.factors) {
            sum.value += value * coefficient;
            sum.terms += value.l1_norm() * coefficient.abs();
            for factor in factors {
                sum.gradient[factor.variable] +=
                    values[factor.quotient] * (coefficient * factor.exponent);
            }
        }
        sum
    }

    /// Rewrites polynomials in the variables `x - shifts` as polynomials in `x`. Each row of
    /// `polynomials` is one, so each column belongs to a monomial.
    pub fn expand(&self, polynomials: &mut DMatrix<f64>, shifts: &[f64]) {
        for (variable, &shift) in shifts.iter().enumerate().filter(|(_, shift)| **shift != 0.0) {
            let lower = |j: usize| self.factors[j].iter().find(|f| f.variable == variable);
            // A monomial adds only to those before it, so each is still unchanged in its turn.
            for j in 0..self.count() {
                let source = polynomials.column(j).into_owned();
                let (mut target, mut weight, mut power) = (j, 1.0, 1.0);
                while let Some(factor) = lower(target) {
                    // The next term of the binomial theorem.
                    weight *= -shift * factor.exponent / power;
                    (target, power) = (factor.quotient, power + 1.0);
                    polynomials.column_mut(target).axpy(weight, &source, 1.0);
                }
            }
        }
    }
}

/// The real matrix with the complex row `row(k)` for the `k`th of `indices`: its real parts, and
/// for a complex point its imaginary parts below them.
pub(super) fn real_matrix(
    cloud: &Cloud<'_>,
    indices: &[usize],
    columns: usize,
    mut row: impl FnMut(usize) -> Vec<Complex64>,
) -> DMatrix<f64> {
    let mut matrix = DMatrix::zeros(cloud.row_count(indices), columns);
    let rows = matrix.nrows();
    let mut i = 0;
    for (k, &index) in indices.iter().enumerate() {
        let parts = cloud.rows_of(index);
        for (column, value) in matrix.as_mut_slice().chunks_exact_mut(rows).zip(row(k)) {
            column[i] = value.re;
            if parts == 2 {
                column[i + 1] = value.im;
            }
        }
        i += parts;
    }
    matrix
}
