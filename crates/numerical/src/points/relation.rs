//! A fitted relation as a polynomial in the coordinates that the user gave.

use super::estimate::Estimate;
use super::fit::Fit;
use super::recognize;
use super::spectrum::out_of_range;
use implicitize_algebra::{IBig, Poly, Sparse};
use implicitize_base::{Control, Result};

/// The standard deviations in an error that is reported.
const REPORTED_DEVIATIONS: f64 = 3.0;

/// The smallest coefficients that are tried as the unit of the integers.
const UNITS_TRIED: usize = 3;

/// The relations that were found among some points.
#[derive(Clone, Debug)]
pub struct Relations {
    /// At least one, in ascending order.
    pub relations: Vec<Relation>,
    /// The least degree of a relation.
    pub degree: u32,
    /// At that degree, how many times as far from the points the nearest other polynomial is.
    pub gap: f64,
    /// The noise, as a fraction of the size of the coordinates.
    pub noise: f64,
    /// The positions of the points that a relation misses by far, ascending.
    pub outliers: Vec<usize>,
    /// The rows and columns of the matrix at the least degree.
    pub size: [usize; 2],
    /// The last two generalized singular values there, as fractions of the first.
    pub last_values: [f64; 2],
    /// What the user should know, once these relations are chosen as the answer.
    pub(super) notes: Vec<String>,
}

impl Relations {
    /// Adds the relations of a higher degree.
    pub(super) fn extend(&mut self, higher: Self) {
        self.relations.extend(higher.relations);
        self.outliers.extend(higher.outliers);
        self.outliers.sort_unstable();
        self.outliers.dedup();
    }
}

/// One polynomial that vanishes on the points, within their noise.
#[derive(Clone, Debug)]
pub struct Relation {
    /// Its leading coefficient is 1. Terms that may be zero are left out.
    pub polynomial: Sparse<f64>,
    /// For each of its terms, three standard deviations of the coefficient.
    pub errors: Vec<f64>,
    /// The same polynomial with integer coefficients, if the points leave no doubt of them.
    pub recognized: Option<Poly>,
}

impl Relation {
    /// The relation of a `fit` that a `gap` sets apart. Integers must also fit the points at `checked`.
    pub(super) fn new(
        fit: &Fit<'_>,
        gap: f64,
        checked: &[usize],
        control: &Control,
    ) -> Result<Self> {
        let monomials = &fit.basis.monomials;
        let factor = |exponents: &[u32]| -> f64 {
            let logarithms = fit.cloud.scales.iter().zip(exponents);
            (-logarithms.map(|(scale, &e)| scale.log2() * f64::from(e)).sum::<f64>()).exp2()
        };
        let factors: Vec<f64> = monomials.iter().map(factor).collect();
        let estimate = fit.estimate(gap);
        let pruned = estimate.pruned();
        let mut kept: Vec<usize> =
            (0..factors.len()).filter(|&j| pruned.values[j] != 0.0).collect();
        let leading = *kept.last().ok_or_else(out_of_range)?;
        let relative = |j: usize| factors[j] / factors[leading];
        let coefficients: Vec<f64> =
            kept.iter().map(|&j| pruned.values[j] / pruned.values[leading] * relative(j)).collect();
        if !coefficients.iter().all(|c| c.is_normal()) {
            return Err(out_of_range());
        }
        let polynomial = Sparse::new(&monomials.select(kept.iter().copied()), coefficients);
        // The errors are those before pruning, since a pruned coefficient need not really be zero.
        let unpruned = Estimate { values: pruned.values.clone(), errors: estimate.errors.clone() };
        let error = |&j: &usize| REPORTED_DEVIATIONS * unpruned.ratio(j, leading).1 * relative(j);
        let errors = kept.iter().rev().map(error).collect();

        let size = |j: usize| (pruned.values[j] * factors[j]).abs();
        kept.sort_by(|&a, &b| size(a).total_cmp(&size(b)));
        let mut recognized = None;
        for &unit in kept.iter().take(UNITS_TRIED) {
            control.check()?;
            let Some(integers) = recognize::integers(&estimate, &factors, unit) else { continue };
            let scale = pruned.values[unit] * factors[unit] / integers[unit];
            let scaled: Vec<f64> =
                integers.iter().zip(&factors).map(|(n, f)| n * scale / f).collect();
            if fits_as_well(&scaled, fit, checked) {
                let integers = integers.iter().map(|&n| IBig::from(n as i64)).collect();
                recognized = Some(Poly::new(monomials, integers).primitive());
            }
            break;
        }
        Ok(Self { polynomial, errors, recognized })
    }

    /// An estimate, from 0 to 15, of the correct digits of the least accurate coefficient.
    pub fn digits(&self) -> u32 {
        let pairs = self.polynomial.coefficients().iter().zip(&self.errors);
        let digits = pairs.map(|(coefficient, error)| (coefficient.abs() / error).log10());
        digits.fold(f64::DIGITS.into(), f64::min) as u32
    }
}

/// Whether the polynomial with these `coefficients`, in the scaled but unshifted coordinates, is
/// about as near to the points at `indices` as the fit is.
fn fits_as_well(coefficients: &[f64], fit: &Fit<'_>, indices: &[usize]) -> bool {
    /// No single point counts for more than this squared miss.
    const CAP: f64 = 25.0;
    let (mut own, mut of_fit) = (0.0, 0.0);
    for &index in indices {
        let scaled =
            fit.cloud.points.point(index).iter().zip(&fit.cloud.scales).map(|(z, s)| z / s);
        let value = fit.basis.evaluate(coefficients, &fit.basis.values(scaled));
        let fitted = fit.at(index);
        let deviation = fit.deviation(index, &fitted).hypot(2.0 * f64::EPSILON * value.terms);
        own += (value.value.norm() / deviation).powi(2).min(CAP);
        of_fit += (fitted.value.norm() / deviation).powi(2).clamp(1.0, CAP);
    }
    own <= 2.0 * of_fit + CAP
}
