//! The matrix of a basis at the samples.

use super::nested::{Accurate, Nested};
use super::precise::Wide;
use super::samples::POINT_BITS;
use super::scaling::Exponents;
use super::{Part, Samples, Scaling};
use implicitize_algebra::{Monomials, Poly};
use implicitize_base::{Control, Result};
use nalgebra::DMatrix;
use num_complex::Complex64;
use rayon::prelude::*;

/// What the columns stand for, in the leading variables of an implicit equation.
#[derive(Clone, Copy, Debug)]
pub enum Basis<'a> {
    /// Distinct monomials.
    Monomials(&'a Monomials),
    /// Any polynomials.
    Polynomials(&'a [Poly]),
}

/// How a basis was sampled and scaled: enough to evaluate the matrix again to any precision.
///
/// An entry is `2^(row exponent + column exponent)` times the real or imaginary part of its
/// column's polynomial at its row's sample.
#[derive(Clone, Debug)]
pub struct SampledMatrix {
    samples: Samples,
    exponents: Exponents,
}

impl SampledMatrix {
    /// Fills the matrix in parallel from a table of powers for each sample. Neither the samples nor
    /// the basis may be empty.
    ///
    /// Each power is rounded once, and carries its own exponent until the scaling is known, so only
    /// a raw matrix can have entries that are not finite.
    pub fn fill(
        samples: Samples,
        basis: Basis<'_>,
        scaling: Scaling,
        control: &Control,
    ) -> Result<(Self, DMatrix<f64>)> {
        let tables = Tables::new(&samples, basis, control)?;
        let mut exponents = Exponents::zero(samples.count(), tables.factors.len());
        let mut entries = DMatrix::zeros(samples.rows().len(), tables.factors.len());
        if scaling == Scaling::Equilibrated {
            exponents.bring_into_range(|k, j| tables.size(k, j));
            tables.write(&mut entries, samples.rows(), &exponents, control)?;
            exponents.even_out(&entries, samples.rows(), control)?;
        }
        tables.write(&mut entries, samples.rows(), &exponents, control)?;
        Ok((Self { samples, exponents }, entries))
    }

    /// The samples.
    pub fn samples(&self) -> &Samples {
        &self.samples
    }

    /// The binary logarithm of each row's factor.
    pub fn row_exponents(&self) -> Vec<i64> {
        self.samples.rows().iter().map(|&(k, _)| self.exponents.samples[k]).collect()
    }

    /// The binary logarithm of each column's factor. None is positive.
    pub fn column_exponents(&self) -> &[i64] {
        &self.exponents.columns
    }
}

/// For each sample some values, and for each column those whose product it is.
struct Tables {
    values: Vec<Vec<Wide>>,
    factors: Vec<Vec<usize>>,
}

impl Tables {
    fn new(samples: &Samples, basis: Basis<'_>, control: &Control) -> Result<Self> {
        match basis {
            Basis::Monomials(support) => {
                let monomials = Nested::new(support);
                let values = for_each_sample(samples, control, |k| {
                    monomials.rounded_table(&samples.point(k, POINT_BITS), POINT_BITS)
                })?;
                Ok(Self { values, factors: monomials.factors })
            }
            Basis::Polynomials(polys) => {
                let polys: Vec<Accurate> = polys.iter().map(Accurate::new).collect();
                let values = for_each_sample(samples, control, |k| {
                    let point = samples.point(k, 2 * POINT_BITS);
                    let value = |poly: &Accurate| poly.evaluate(&|_| point.clone(), 53).rounded();
                    polys.iter().map(value).collect()
                })?;
                Ok(Self { values, factors: (0..polys.len()).map(|j| vec![j]).collect() })
            }
        }
    }

    #[inline]
    fn entry(&self, sample: usize, column: usize) -> Wide {
        let values = &self.values[sample];
        self.factors[column].iter().fold(Wide::ONE, |product, &i| product.times(values[i]))
    }

    /// The binary exponent of an entry, unless it is zero.
    #[inline]
    fn size(&self, sample: usize, column: usize) -> Option<i64> {
        let values = &self.values[sample];
        let mut exponent = 0;
        for &i in &self.factors[column] {
            if values[i].mantissa == Complex64::ZERO {
                return None;
            }
            exponent += values[i].exponent;
        }
        Some(exponent)
    }

    fn write(
        &self,
        entries: &mut DMatrix<f64>,
        rows: &[(usize, Part)],
        exponents: &Exponents,
        control: &Control,
    ) -> Result<()> {
        entries.as_mut_slice().par_chunks_mut(rows.len()).enumerate().try_for_each(|(j, column)| {
            let mut value = Complex64::ZERO;
            for (entry, &(k, part)) in column.iter_mut().zip(rows) {
                if part == Part::Real {
                    value = self.entry(k, j).shifted(exponents.samples[k] + exponents.columns[j]);
                }
                *entry = part_of(value, part);
            }
            control.check()
        })
    }
}

fn for_each_sample<T: Send>(
    samples: &Samples,
    control: &Control,
    work: impl Fn(usize) -> T + Sync,
) -> Result<Vec<T>> {
    (0..samples.count()).into_par_iter().map(|k| control.check().map(|()| work(k))).collect()
}

pub(super) fn part_of(value: Complex64, part: Part) -> f64 {
    match part {
        Part::Real => value.re,
        Part::Imaginary => value.im,
    }
}
