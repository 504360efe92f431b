//! Runs a trial and compares its vector with the exact equation.

use super::setting::{Setting, Status};
use crate::columns::{Support, without_common_monomial};
use crate::job::Job;
use crate::recipe::Recipe;
use crate::system::{MonomialMatrix, digits_above};
use dashu_base::UnsignedAbs;
use implicitize_algebra::{IBig, MonomialOrder, Monomials, Poly, RationalMap};
use implicitize_base::{Control, Error, ErrorKind, Result};
use rustc_hash::FxHashMap;
use std::time::Instant;

/// Digits are counted up to those of a double.
pub(super) const MOST_DIGITS: f64 = 16.0;

/// What one trial measured. What it did not get to is `None` or empty.
#[derive(Clone, Debug)]
#[expect(missing_docs, reason = "the fields are those of the public `Outcome`")]
pub struct Measurement {
    pub status: Status,
    pub reason: Option<String>,
    pub size: Option<[usize; 2]>,
    pub singular_values: Vec<f64>,
    pub corank: Option<usize>,
    pub digits: Option<f64>,
    pub refined_digits: Option<f64>,
    pub steps: Option<usize>,
    pub seconds: f64,
}

impl Measurement {
    /// `sigma_1 / sigma_(m - back)`.
    pub(super) fn ratio(&self, back: usize) -> Option<f64> {
        let greatest = self.singular_values.first()?;
        let other = self.singular_values.iter().nth_back(back)?;
        Some(if *other > 0.0 { greatest / other } else { f64::INFINITY })
    }
}

/// A hypersurface with its exact equation.
pub struct Reference<'a> {
    map: &'a RationalMap,
    exact: Poly,
    /// The terms in the coordinates and constants, ascending.
    terms: Monomials,
}

impl<'a> Reference<'a> {
    /// The map, and its primitive equation.
    pub fn new(map: &'a RationalMap, exact: Poly) -> Self {
        let ambient: Vec<usize> = (0..map.ambient_size()).collect();
        let terms = exact.monomials().project(&ambient).sorted(MonomialOrder::Grevlex);
        Self { map, exact: exact.primitive(), terms }
    }

    /// Runs one trial. Whatever goes wrong in it is its status: only the end of the time is an error.
    pub fn measure(
        &self,
        setting: &Setting,
        recipe: &Recipe,
        seed: u64,
        max_columns: usize,
        control: &Control,
    ) -> Result<Measurement> {
        let terms = &|| Ok(self.terms.clone());
        let job = Job { map: self.map, recipe, predictor: setting.predictor, terms, seed, control };
        let mut measured = Measurement {
            status: Status::Overflow,
            reason: None,
            size: None,
            singular_values: Vec::new(),
            corank: None,
            digits: None,
            refined_digits: None,
            steps: None,
            seconds: 0.0,
        };
        let result = self.support(max_columns, &job).and_then(|support| {
            let start = Instant::now();
            let result = self.fill_in(&mut measured, support, setting.noise, &job);
            measured.seconds = start.elapsed().as_secs_f64();
            result
        });
        control.check()?;
        if let Err(error) = result {
            let is_limit = error.kind() == ErrorKind::Limit;
            measured.status = if is_limit { Status::TooLarge } else { Status::Failed };
            measured.reason = Some(error.message().into());
        }
        Ok(measured)
    }

    /// The columns. A prediction is taken whole, as in the paper, and not split by symmetries.
    fn support(&self, max_columns: usize, job: &Job<'_>) -> Result<Support> {
        let within_limit = |columns: f64| {
            if columns > max_columns as f64 {
                return Err(Error::limit(format!("{columns:.0} columns, past {max_columns}")));
            }
            Ok(())
        };
        let support = if job.recipe.asks_for_terms()? {
            Support::of_terms(&self.terms)
        } else {
            let polytope = job.polytope()?;
            within_limit(polytope.estimate(job.control)?)?;
            Support::new(polytope.lattice_points(job.control)?)
        };
        let support = support.with_roots(job)?;
        within_limit(support.monomials.len() as f64)?;
        Ok(support)
    }

    /// Fills in `measured` as far as the numbers stay in range.
    fn fill_in(
        &self,
        measured: &mut Measurement,
        support: Support,
        noise: f64,
        job: &Job<'_>,
    ) -> Result<()> {
        let columns = support.monomials.len();
        measured.size = Some([job.recipe.row_count(columns)?, columns]);
        let Some(matrix) = MonomialMatrix::with_noise(job, support, noise)? else { return Ok(()) };
        let Some(values) = matrix.factored.singular_values() else { return Ok(()) };
        measured.corank = Some(matrix.factored.corank(&values, noise));
        measured.singular_values = values;
        let Some(mut vector) = matrix.finite_null_vector()? else { return Ok(()) };
        let expected = self.expected(&matrix.support.monomials);
        let is_exact = |candidate: Poly| {
            let terms = without_common_monomial(candidate.monomials(), self.map);
            Poly::new(&terms, candidate.coefficients().to_vec()) == self.exact
        };
        loop {
            let refinement = &vector.refinement;
            let exponents = matrix.sampled.column_exponents();
            let digits = correct_digits(refinement.entries(), exponents, &expected);
            measured.digits.get_or_insert(digits);
            measured.refined_digits = Some(digits);
            if measured.steps.is_none() && vector.candidate().is_some_and(is_exact) {
                measured.steps = Some(refinement.steps());
            }
            let is_done = measured.steps.is_some() && digits >= MOST_DIGITS;
            if is_done || !vector.step()? {
                break;
            }
        }
        measured.status = measured.steps.map_or(Status::Uncertified, |_| Status::Certified);
        Ok(())
    }

    /// The coefficients on `columns` of the least monomial multiple of the equation that fits.
    fn expected(&self, columns: &Monomials) -> Vec<IBig> {
        let position: FxHashMap<&[u32], usize> = columns.iter().zip(0..).collect();
        let leading = &self.terms[self.terms.len() - 1];
        let placed = |column: &[u32]| -> Option<Vec<usize>> {
            let factor = column.iter().zip(leading).map(|(a, b)| a.checked_sub(*b));
            let factor: Vec<u32> = factor.collect::<Option<_>>()?;
            let place = |exponents: &[u32]| {
                let mut product = exponents.to_vec();
                product.iter_mut().zip(&factor).for_each(|(e, shift)| *e += shift);
                position.get(&product[..]).copied()
            };
            self.exact.monomials().iter().map(place).collect()
        };
        let mut expected = vec![IBig::ZERO; columns.len()];
        let places = columns.iter().find_map(placed).unwrap_or_default();
        places
            .into_iter()
            .zip(self.exact.coefficients())
            .for_each(|(j, c)| expected[j] = c.clone());
        expected
    }
}

/// The digits to which `entries[j] * 2^exponents[j]` is proportional to `expected[j]`, in the worst
/// place. Where zero is expected, the error counts against the smallest coefficient that is not.
fn correct_digits(entries: &[IBig], exponents: &[i64], expected: &[IBig]) -> f64 {
    let nonzero = (0..expected.len()).filter(|&j| !expected[j].is_zero());
    let entry = |j: usize| entries.get(j).cloned().unwrap_or_default();
    let smallest = nonzero.clone().min_by_key(|&j| (&expected[j]).unsigned_abs());
    let pivot = nonzero.max_by_key(|&j| entry(j).unsigned_abs());
    let (Some(smallest), Some(pivot)) = (smallest, pivot) else { return 0.0 };
    let digits = |j: usize| {
        let shift = exponents[j] - exponents[pivot];
        let found = (entry(j) * &expected[pivot]) << shift.max(0) as usize;
        let unit = entry(pivot) << (-shift).max(0) as usize;
        let size = if expected[j].is_zero() { &expected[smallest] } else { &expected[j] };
        digits_above(&(size * &unit), &(found - &expected[j] * &unit).unsigned_abs())
    };
    (0..expected.len()).map(digits).fold(MOST_DIGITS, f64::min)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn digits_are_those_of_the_worst_coefficient() {
        let digits = |entries: [i64; 3]| {
            correct_digits(&entries.map(IBig::from), &[-3, 0, 0], &[1, -1000, 0].map(IBig::from))
        };
        assert_eq!(digits([-8_000_000, 1_000_000_000, 0]), MOST_DIGITS);
        assert!((digits([8_000_080, -1_000_000_000, 0]) - 5.0).abs() < 0.01);
        assert!((digits([8_000_080, -1_000_000_000, 1000]) - 3.0).abs() < 0.01);
        assert_eq!(digits([0, 0, 1]), 0.0);
    }
}
