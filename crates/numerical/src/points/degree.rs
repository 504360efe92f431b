//! The relations of one degree, if there are any.

use super::basis::Basis;
use super::cloud::Cloud;
use super::fit::{Fit, Start};
use super::relation::{Relation, Relations};
use super::spectrum::{ROUNDING_LEVEL, Spectrum};
use implicitize_algebra::total_degree;
use implicitize_base::{Control, Result};
use nalgebra::DMatrix;
use rayon::prelude::*;

/// The rows beyond the number of columns that must confirm a relation.
const SPARE_ROWS: usize = 2;

/// The points that the spectrum is taken at, unless there are fewer than four for each column.
const SPECTRUM_POINTS: usize = 2000;

/// A fit takes as many points as this many multiplications allow, and at least those of the spectrum.
const FIT_WORK: usize = 100_000_000;

/// The most points that recognized integers are checked at.
const CHECKED_POINTS: usize = 5000;

/// The greatest fraction of the points that may be outliers. More may be a further component.
const OUTLIER_FRACTION: f64 = 0.03;

/// With a narrower gap, noise biases a fit too much for it to be recognized.
const NARROWEST_GAP: f64 = 5.0;

/// The least gap of a relation whose misfit is a smooth function.
const APPROXIMATION_GAP: f64 = 1e3;

/// A higher degree that comes this many times nearer to the points sees what a lower one could not.
pub(super) const MUCH_NEARER: f64 = 30.0;

/// If other polynomials come this near to the points too, a relation is believed only if it is
/// recognized, or has this many digits in every coefficient.
const CROWDED: f64 = 1e-7;
const DIGITS_IN_A_CROWD: u32 = 4;

/// With few rows for each column, a polynomial of high degree can thread its way through any points:
/// on uniformly random ones, gaps of 20 arose with two rows for each column. So unless integers
/// confirm a relation, the digits of its gap times the spare rows for each column must reach the
/// first of these, or the digits alone the second.
const DIGITS_AGAINST_THREADING: [f64; 2] = [3.0, 5.0];

/// The most rounds of trimming. Each takes away the grossest outliers, which hid the others.
const TRIMMINGS: usize = 4;

/// The points that are fitted, and those that are held out to check the result.
pub(super) struct Split<'a> {
    fitted: &'a [usize],
    held_out: &'a [usize],
}

impl<'a> Split<'a> {
    /// `None` means that the `drawn` points are too few for this many columns.
    pub fn new(cloud: &Cloud<'_>, drawn: &'a [usize], columns: usize) -> Option<Self> {
        let rows = cloud.row_count(drawn);
        let spare_points = rows.checked_sub(Self::rows_needed(columns))? * drawn.len() / rows;
        let most = (FIT_WORK / columns.pow(2)).max(SPECTRUM_POINTS).max(4 * columns);
        let (fitted, held_out) = drawn.split_at((drawn.len() - spare_points / 5).min(most));
        Some(Self { fitted, held_out: &held_out[..held_out.len().min(CHECKED_POINTS)] })
    }

    pub fn rows_needed(columns: usize) -> usize {
        columns + SPARE_ROWS
    }
}

/// What the points show at one degree.
pub(super) struct Examined {
    /// The distance of the nearest polynomial from the points, and that of the next.
    pub distance: f64,
    pub next_distance: f64,
    /// Whether what the nearest polynomial leaves looks like noise.
    pub is_noise: bool,
    pub found: Option<Found>,
}

pub(super) struct Found {
    pub relations: Relations,
    /// The position of the leading monomial of each.
    pub leading: Vec<usize>,
    /// Whether the misfit of one of them is a smooth function, and above rounding.
    pub is_systematic: bool,
}

/// The examination of one degree.
pub(super) struct Degree<'a> {
    pub cloud: &'a Cloud<'a>,
    pub basis: &'a Basis,
    pub split: Split<'a>,
    /// The distance of the nearest polynomial of a lower degree that was not taken for a relation.
    pub lower_distance: f64,
    /// Whether relations with a smooth misfit are of interest.
    pub takes_approximations: bool,
    pub control: &'a Control,
}

impl Degree<'_> {
    /// Looks for a gap: at all the points, and then without those that may be outliers.
    pub fn examine(&self) -> Result<Examined> {
        let Self { cloud, control, .. } = *self;
        let (fitted, columns) = (self.split.fitted, self.basis.count());
        let bytes = 64.0 * (fitted.len() + 4 * columns) as f64 * columns as f64;
        control.reserve(bytes, format_args!("a matrix of {columns} monomials"))?;
        let count = fitted.len().min(SPECTRUM_POINTS.max(4 * columns));
        let mut spectrum = Spectrum::new(cloud, self.basis, fitted[..count].to_vec(), control)?;
        let mut examined = Examined {
            distance: spectrum.distances[0],
            next_distance: spectrum.distances.get(1).copied().unwrap_or(1.0),
            is_noise: spectrum.is_noise,
            found: None,
        };
        let mut before = f64::INFINITY;
        for trimming in 0..=TRIMMINGS {
            if let Some(found) = self.relations_in(&spectrum)? {
                if !found.is_systematic {
                    examined.found = Some(self.without_outliers(found, &fitted[..count])?);
                    break;
                }
                examined.found.get_or_insert(found);
            }
            let spare_rows = cloud.row_count(&spectrum.indices) - columns;
            let dropped = most_outliers(count).min(spare_rows / 10);
            let has_helped = spectrum.distances[0] < before / 2.0;
            if dropped == 0 || !has_helped || trimming == TRIMMINGS {
                break;
            }
            before = spectrum.distances[0];
            spectrum =
                Spectrum::new(cloud, self.basis, spectrum.trimmed(cloud, dropped)?, control)?;
        }
        Ok(examined)
    }

    /// The relations below a gap of `spectrum`. Those that leave only noise are preferred.
    fn relations_in(&self, spectrum: &Spectrum) -> Result<Option<Found>> {
        let mut coranks = spectrum.coranks();
        // Several polynomials that are hardly nearer than one of lower degree are just its multiples.
        coranks.retain(|&count| {
            count == 1 || spectrum.distances[count - 1] * MUCH_NEARER < self.lower_distance
        });
        let mut approximate = None;
        for &corank in &coranks {
            let is_wide = spectrum.gap(corank) >= APPROXIMATION_GAP;
            let is_worth_fitting = spectrum.is_noise || is_wide && self.takes_approximations;
            if !is_worth_fitting {
                continue;
            }
            match self.fit(spectrum, corank)? {
                Some(found) if !found.is_systematic => return Ok(Some(found)),
                found => approximate = approximate.or(found.filter(|_| is_wide)),
            }
        }
        // A gap that does not stand out is believed if integers confirm it.
        if coranks.is_empty() && spectrum.is_noise && spectrum.has_gap(1, NARROWEST_GAP) {
            return Ok(self.fit(spectrum, 1)?.filter(Found::is_confirmed));
        }
        Ok(approximate)
    }

    /// The same relations from a spectrum of `indices` without just the outliers, whose gap is the true one.
    fn without_outliers(&self, found: Found, indices: &[usize]) -> Result<Found> {
        let is_inlier = |index: &usize| found.relations.outliers.binary_search(index).is_err();
        let inliers: Vec<usize> = indices.iter().copied().filter(is_inlier).collect();
        let has_rows = self.cloud.row_count(&inliers) >= Split::rows_needed(self.basis.count());
        if inliers.len() == indices.len() || !has_rows {
            return Ok(found);
        }
        let spectrum = Spectrum::new(self.cloud, self.basis, inliers, self.control)?;
        Ok(self.relations_in(&spectrum)?.filter(|again| !again.is_systematic).unwrap_or(found))
    }

    /// Fits the `corank` nearest polynomials. `None` means that they miss too many points.
    fn fit(&self, spectrum: &Spectrum, corank: usize) -> Result<Option<Found>> {
        let Self { cloud, basis, ref split, control, .. } = *self;
        let gap = spectrum.gap(corank);
        let norms = spectrum.column_norms();
        let mut kernel = spectrum.nearest(corank)?;
        let degree = basis.monomials.degree();
        let lower = basis.monomials.iter().take_while(|e| total_degree(e) < degree).count();
        let Some(pivots) = reduce(&mut kernel, lower, &norms, gap) else { return Ok(None) };
        let leading: Vec<usize> = pivots.iter().map(|pivot| pivot.monomial).collect();
        let mut fits = Vec::new();
        for pivot in &pivots {
            let coefficients = kernel.column(pivot.vector).as_slice().to_vec();
            let is_own = |j: &usize| *j == pivot.monomial || !leading.contains(j);
            let mut columns: Vec<usize> = (0..basis.count()).filter(is_own).collect();
            let size = |j: usize| (coefficients[j] * norms[j]).abs();
            columns.sort_by(|&a, &b| size(a).total_cmp(&size(b)));
            columns.pop();
            let noise = spectrum.distances[corank - 1];
            let start = Start { coefficients, columns, trusted: &spectrum.indices, noise };
            fits.push(Fit::new(cloud, basis, start, split.fitted, control)?);
        }

        let total = cloud.points.count();
        let is_outlier = |&index: &usize| fits.iter().any(|fit| fit.is_outlier(index));
        let outliers: Vec<usize> = (0..total).into_par_iter().filter(is_outlier).collect();
        control.check()?;
        if outliers.len() > most_outliers(total) {
            return Ok(None);
        }
        let checked = if split.held_out.is_empty() { split.fitted } else { split.held_out };
        let is_inlier = |index: &usize| outliers.binary_search(index).is_err();
        let checked: Vec<usize> = checked.iter().copied().filter(is_inlier).collect();
        let relations = fits.iter().map(|fit| Relation::new(fit, gap, &checked, control));
        let relations: Vec<Relation> = relations.collect::<Result<_>>()?;
        // One of lower degree was not believed there, and its multiples are no better evidence.
        if relations.iter().any(|relation| relation.polynomial.degree() < degree) {
            return Ok(None);
        }
        let distances = &spectrum.distances;
        // On a transcendental curve the distances fall to rounding too, and with gaps among them.
        let is_vague = |relation: &Relation| {
            relation.recognized.is_none() && relation.digits() < DIGITS_IN_A_CROWD
        };
        let is_crowded = distances.get(corank).is_some_and(|&next| next < CROWDED);
        if is_crowded && relations.iter().any(is_vague) {
            return Ok(None);
        }
        let spare_ratio = cloud.row_count(&spectrum.indices) as f64 / basis.count() as f64 - 1.0;
        let [with_spare_rows, alone] = DIGITS_AGAINST_THREADING;
        let may_thread = gap.log10() < (with_spare_rows / spare_ratio).min(alone);
        if may_thread && relations.iter().any(|relation| relation.recognized.is_none()) {
            return Ok(None);
        }
        let greatest = distances[distances.len() - 1];
        let relations = Relations {
            relations,
            degree: degree as u32,
            gap,
            noise: fits.iter().map(|fit| fit.noise).fold(0.0, f64::max),
            outliers,
            size: [fits[0].rows, basis.count()],
            last_values: [distances[0] / greatest, distances[1] / greatest],
            notes: Vec::new(),
        };
        let is_systematic =
            distances[corank - 1] > ROUNDING_LEVEL && fits.iter().any(|fit| fit.is_systematic);
        Ok(Some(Found { relations, leading, is_systematic }))
    }
}

/// A small table may have a few outliers, even if they are more than the usual fraction.
fn most_outliers(points: usize) -> usize {
    ((OUTLIER_FRACTION * points as f64) as usize).max((points / 10).min(5))
}

impl Found {
    fn is_confirmed(&self) -> bool {
        !self.is_systematic && self.relations.relations.iter().all(|each| each.recognized.is_some())
    }
}

/// The leading monomial of one vector of a reduced basis.
struct Pivot {
    monomial: usize,
    vector: usize,
}

/// Reduces the columns of `kernel` until each has a leading monomial that the others lack, and
/// returns those in ascending order. Only those from `first` on may lead. `norms` are the sizes of the monomials at the points.
fn reduce(kernel: &mut DMatrix<f64>, first: usize, norms: &[f64], gap: f64) -> Option<Vec<Pivot>> {
    // Errors are about 1 / gap of a vector, so an entry halfway between them and the vector is real.
    let significant = gap.sqrt().recip().min(0.1);
    let mut pivots: Vec<Pivot> = Vec::new();
    for monomial in (first..kernel.nrows()).rev() {
        let weight = |vector: usize| {
            let sizes =
                kernel.column(vector).into_iter().zip(norms).map(|(c, norm)| (c * norm).abs());
            (kernel[(monomial, vector)] * norms[monomial]).abs()
                / sizes.skip(first).fold(0.0, f64::max)
        };
        let open = (0..kernel.ncols()).filter(|&v| pivots.iter().all(|pivot| pivot.vector != v));
        let best = open.map(|vector| (weight(vector), vector)).max_by(|a, b| a.0.total_cmp(&b.0));
        let Some((_, vector)) = best.filter(|&(weight, _)| weight > significant) else { continue };
        let unit = kernel.column(vector) / kernel[(monomial, vector)];
        for mut other in kernel.column_iter_mut() {
            let factor = other[monomial];
            other.axpy(-factor, &unit, 1.0);
        }
        kernel.set_column(vector, &unit);
        pivots.push(Pivot { monomial, vector });
    }
    pivots.reverse();
    (pivots.len() == kernel.ncols()).then_some(pivots)
}
