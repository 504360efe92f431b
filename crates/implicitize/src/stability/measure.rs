//! Runs a trial and compares its vector with the exact equation.

use super::{Outcome, Status, Trial};
use crate::equation::problem::Problem;
use crate::svd::Recipe;
use crate::svd::interpolation::{Interpolation, Target, digits_above, predicted};
use crate::{Control, Error, ErrorKind, Options, Parametrization, Result, equation};
use dashu_base::UnsignedAbs;
use implicitize_algebra::{IBig, Monomials, Poly, RationalMap};
use implicitize_kernel::svd::Refinement;
use rustc_hash::FxHashMap;
use std::time::Instant;

/// Digits are counted up to those of a double.
pub(super) const MOST_DIGITS: f64 = 16.0;

/// An input with its certified equation, found modulo primes.
pub(super) struct Reference<'a> {
    map: &'a RationalMap,
    exact: Poly,
    terms: Target,
}

impl<'a> Reference<'a> {
    pub fn new(input: &'a Parametrization, control: &Control) -> Result<Self> {
        let (map, options) = (&input.map, Options::new().control(control.clone()));
        if !Problem::new(map, &options)?.is_hypersurface() {
            return Err(Error::no_answer(
                "the image is no hypersurface, so no one equation defines it",
            ));
        }
        let exact = equation(input, &options)?.polynomials()[0].poly.clone();
        let ambient: Vec<usize> = (0..map.ambient_size()).collect();
        Ok(Self { map, terms: Target::on_terms(&exact.monomials().project(&ambient)), exact })
    }

    /// Whatever goes wrong in the trial is its outcome. Only the end of the study's time is an error.
    pub fn run(&self, trial: &Trial, recipe: &Recipe, control: &Control) -> Result<Outcome> {
        let mut outcome = Outcome {
            trial: trial.clone(),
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
        let measured = self.target(trial, recipe, control).and_then(|target| {
            let start = Instant::now();
            let measured = self.measure(target, recipe, &mut outcome, control);
            outcome.seconds = start.elapsed().as_secs_f64();
            measured
        });
        control.check()?;
        if let Err(error) = measured {
            let is_limit = error.kind() == ErrorKind::Limit;
            outcome.status = if is_limit { Status::TooLarge } else { Status::Failed };
            outcome.reason = Some(error.message().into());
        }
        Ok(outcome)
    }

    fn target(&self, trial: &Trial, recipe: &Recipe, control: &Control) -> Result<Target> {
        let within_limit = |columns: f64| match columns > trial.max_columns as f64 {
            true => Err(Error::limit(format!("{columns:.0} columns, past {}", trial.max_columns))),
            false => Ok(()),
        };
        let mut target = self.terms.clone();
        if !recipe.is_trimmed()? {
            let polytope = predicted(self.map, recipe.angles, trial.setting.predictor, 0, control)?;
            within_limit(polytope.estimate(control)?)?;
            target = target.widened(polytope.lattice_points(control)?);
        }
        let target = target.with_roots(self.map, control)?;
        within_limit(target.columns().len() as f64).map(|()| target)
    }

    /// Fills in `outcome` as far as the numbers stay in range.
    fn measure(
        &self,
        target: Target,
        recipe: &Recipe,
        outcome: &mut Outcome,
        control: &Control,
    ) -> Result<()> {
        let columns = target.columns().len();
        outcome.size = Some([recipe.row_count(columns)?, columns]);
        let system = Interpolation::new(self.map, target, recipe, outcome.trial.seed, control)?;
        let Some(system) = system else { return Ok(()) };
        let Some(values) = system.singular_values() else { return Ok(()) };
        (outcome.singular_values, outcome.corank) = (values.to_vec(), system.corank());
        let Some(vector) = system.null_vector(control)? else { return Ok(()) };
        let expected = self.expected(system.target.columns());
        let mut refinement = Refinement::new(&vector);
        loop {
            let exponents = system.matrix.column_exponents();
            let digits = correct_digits(refinement.entries(), exponents, &expected);
            (outcome.digits, outcome.refined_digits) =
                (outcome.digits.or(Some(digits)), Some(digits));
            if outcome.steps.is_none()
                && system.candidate(&refinement).as_ref() == Some(&self.exact)
            {
                outcome.steps = Some(refinement.steps());
            }
            let is_done = outcome.steps.is_some() && digits >= MOST_DIGITS;
            if is_done || !system.refine(&mut refinement, recipe.refine, control)? {
                break;
            }
        }
        outcome.status = outcome.steps.map_or(Status::Uncertified, |_| Status::Certified);
        Ok(())
    }

    /// The coefficients on `columns` of the least monomial multiple of the equation that fits.
    fn expected(&self, columns: &Monomials) -> Vec<IBig> {
        let position: FxHashMap<&[u32], usize> = columns.iter().zip(0..).collect();
        let placed = |leading: &[u32]| -> Option<Vec<usize>> {
            let factor = self.terms.factor_of(leading)?;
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
