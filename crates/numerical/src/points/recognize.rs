//! From coefficients with errors to integers, where the data leave no reasonable doubt.
//!
//! Ratios are rounded one at a time, and each is then taken as known, which sharpens the others
//! (integer bootstrapping; Teunissen 1998). Every single step must be unlikely to succeed for an
//! arbitrary real number. So one coefficient such as pi stops the recognition, however many of the
//! others are integers.

use super::estimate::{COMPATIBLE, Estimate};
use implicitize_algebra::RBig;

/// The greatest chance with which an arbitrary number may pass for an integer or a fraction.
const CHANCE: f64 = 1e-3;

/// Small integers are common coefficients, so `n` is allowed this chance over `n`, if that is more.
const CHANCE_OF_ONE: f64 = 1e-2;

/// Each distinct integer so far makes it less likely that the next is an arbitrary number. From the
/// first of these counts to the second, the chance that is allowed grows as the square of the count.
const CONFIRMING_INTEGERS: [f64; 2] = [3.0, 12.0];

/// The greatest standard deviation of any integer, zeros included, when it is rounded. Its
/// neighbours are then ten deviations away, so no other integers of this size fit as well.
const GREATEST_DEVIATION: f64 = 0.1;

/// Integers above this size are not told apart by doubles with errors.
const GREATEST_INTEGER: f64 = 1e14;

/// One ratio, as a fraction in the present scale.
#[derive(Clone, Copy)]
struct Step {
    position: usize,
    numerator: f64,
    denominator: f64,
    deviation: f64,
}

impl Step {
    /// The surest step is taken first.
    fn doubt(self) -> f64 {
        self.deviation * self.denominator.powi(2)
    }
}

/// The integers that are proportional to the true coefficients, with a positive one at `unit`.
///
/// The polynomial's coefficient `j` is value `j` of the estimate times `factors[j]`.
pub(super) fn integers(estimate: &Estimate, factors: &[f64], unit: usize) -> Option<Vec<f64>> {
    let mut estimate = estimate.clone();
    let mut integers = vec![0.0; factors.len()];
    integers[unit] = 1.0;
    let mut open: Vec<usize> = (0..factors.len()).filter(|&j| j != unit).collect();
    let mut worst_deviation: f64 = 0.0;
    let mut chi_square = 0.0;
    while !open.is_empty() {
        let allowed = allowed_chance(&integers);
        let step_at = |&position: &usize| {
            let (ratio, deviation) = estimate.ratio(position, unit);
            let scale = integers[unit] * factors[position] / factors[unit];
            rounded(position, ratio * scale, deviation * scale, allowed)
        };
        let steps = open.iter().filter_map(step_at);
        let step = steps.min_by(|a, b| a.doubt().total_cmp(&b.doubt()))?;
        integers.iter_mut().for_each(|integer| *integer *= step.denominator);
        integers[step.position] = step.numerator;
        worst_deviation = worst_deviation.max(step.deviation) * step.denominator;
        if worst_deviation > GREATEST_DEVIATION
            || integers.iter().any(|n| n.abs() > GREATEST_INTEGER)
        {
            return None;
        }
        let ratio = step.numerator / integers[unit] * factors[unit] / factors[step.position];
        chi_square += estimate.assume(step.position, ratio, unit).powi(2);
        open.retain(|&j| j != step.position);
    }
    // The errors are themselves estimates, so the variance may be twice what they say.
    let steps = (factors.len() - 1) as f64;
    (chi_square <= 2.0 * steps + COMPATIBLE.powi(2)).then_some(integers)
}

fn allowed_chance(integers: &[f64]) -> f64 {
    let mut sizes: Vec<f64> = integers.iter().map(|n| n.abs()).filter(|&n| n > 1.0).collect();
    sizes.sort_by(f64::total_cmp);
    sizes.dedup();
    let [least, most] = CONFIRMING_INTEGERS;
    CHANCE * ((sizes.len() as f64).clamp(least, most) / least).powi(2)
}

/// The simplest fraction that `value` may be, unless chance could have put it so near to one.
fn rounded(position: usize, value: f64, deviation: f64, allowed: f64) -> Option<Step> {
    let tolerance = COMPATIBLE * deviation;
    if !value.is_finite() || deviation.is_nan() || deviation > GREATEST_DEVIATION {
        return None;
    }
    // Most monomials are missing from most equations, so a zero needs no more evidence.
    if value.abs() <= tolerance {
        return Some(Step { position, numerator: 0.0, denominator: 1.0, deviation });
    }
    let is_integer = (value - value.round()).abs() <= tolerance;
    let allowed = if is_integer { allowed.max(CHANCE_OF_ONE / value.abs()) } else { allowed };
    if 2.0 * tolerance > allowed {
        return None;
    }
    let (numerator, denominator) = if is_integer {
        (value.round(), 1.0)
    } else {
        let [low, high] = [value - tolerance, value + tolerance].map(RBig::try_from);
        let fraction = RBig::simplest_in(low.ok()?, high.ok()?);
        (fraction.numerator().to_f64().value(), fraction.denominator().to_f64().value())
    };
    // There are about q^2 fractions up to the denominator q in each unit. The logarithm pays for
    // having tried every size of denominator.
    let chance = 2.0 * tolerance * denominator.powi(2) * (1.0 + denominator.log2()).powi(2);
    (chance <= allowed).then_some(Step { position, numerator, denominator, deviation })
}
