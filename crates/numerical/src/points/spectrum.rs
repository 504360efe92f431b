//! How near the points come to the zero sets of the polynomials on some monomials.
//!
//! Plain singular values depend on the basis, and fall with the degree even for random points. These
//! are generalized ones (Taubin 1991): a polynomial's values at the points over its gradients there.
//! Each is about a distance, as a fraction of the size of the cloud, so a relation has the noise as
//! its value whatever its degree is.

use super::basis::{Basis, real_matrix};
use super::cloud::Cloud;
use super::misfit::is_systematic;
use implicitize_base::{Control, Error, Result, random};
use implicitize_linalg::{
    Qr, product, singular_values, solve_upper, solve_upper_transposed, svd, transposed_product,
};
use nalgebra::DMatrix;
use num_complex::Complex64;
use rand::Rng;

/// Below this distance, rounding alone decides the order of the values.
pub(super) const ROUNDING_LEVEL: f64 = 1e-13;

/// The least gap that sets one relation apart from polynomials that are merely small, and several.
const LEAST_GAPS: [f64; 2] = [10.0, 30.0];

/// On a short arc all values fall steeply, so a gap is measured against this many ratios above it.
const RATIOS_COMPARED: usize = 6;

/// With `r` rows to spare, chance leaves a gap `g` once in about `g^r` tables. These are the least
/// digits of those odds.
const LEAST_ODDS_DIGITS: f64 = 7.0;

/// The generalized singular values of a monomial matrix.
pub(super) struct Spectrum {
    /// The positions of the points.
    pub indices: Vec<usize>,
    /// Ascending, and at most 1. The constant polynomial has none.
    pub distances: Vec<f64>,
    /// Whether what the nearest polynomial leaves looks like noise or rounding.
    pub is_noise: bool,
    /// The weighted monomials at the points, and their triangular factor.
    matrix: DMatrix<f64>,
    triangle: DMatrix<f64>,
    /// The factor of the gradients, divided by `triangle`. Its singular values are 1 / `distances`.
    quotient: DMatrix<f64>,
}

impl Spectrum {
    /// For points that give more rows than the basis has monomials.
    pub fn new(
        cloud: &Cloud<'_>,
        basis: &Basis,
        indices: Vec<usize>,
        control: &Control,
    ) -> Result<Self> {
        let columns = basis.count();
        let degree = basis.monomials.degree() as i32;
        // The weight is that of the projective point on the unit sphere, so far points do not rule.
        let weighted = |index: usize| {
            let radius = cloud.framed(index).fold(1.0, |radius: f64, z| radius.hypot(z.norm()));
            let weight = radius.powi(-degree);
            let mut values = basis.values(cloud.framed(index));
            // A point so far out that its powers overflow gives a row of zeros.
            values
                .iter_mut()
                .for_each(|z| *z = if weight > 1e-290 { *z * weight } else { 0.0.into() });
            values
        };
        let matrix = real_matrix(cloud, &indices, columns, |k| weighted(indices[k]));

        // One random direction at each point stands for the whole gradient, if there are many points.
        let repeats = (4 * columns).max(400).div_ceil(indices.len());
        let repeated = indices.repeat(repeats);
        let mut random = random(0, 4);
        let gradients = real_matrix(cloud, &repeated, columns, |k| {
            let step = |z: Complex64| {
                let size = z.norm().hypot(1.0) / (repeats as f64).sqrt();
                size * random.random_range(-1.0..1.0) * 3f64.sqrt()
            };
            let direction: Vec<f64> = cloud.framed(repeated[k]).map(step).collect();
            basis.derivatives(&weighted(repeated[k]), &direction)
        });
        let (triangle, of_gradients) = rayon::join(
            || triangle_of(matrix.clone(), control),
            || triangle_of(gradients, control),
        );
        let triangle = triangle?;
        let mut quotient = of_gradients?.transpose();
        solve_upper_transposed(&triangle, &mut quotient);
        let quotient = quotient.transpose();
        let inverses = singular_values(&quotient).ok_or_else(out_of_range)?;
        let distances = inverses[..columns - 1].iter().map(|x| x.recip().clamp(f64::EPSILON, 1.0));
        let distances: Vec<f64> = distances.collect();
        let shown: Vec<String> = distances.iter().take(6).map(|d| format!("{d:.1e}")).collect();
        control.detail(format_args!(
            "degree {degree}, {} points: the nearest polynomials are {} away",
            indices.len(),
            shown.join(", ")
        ));
        let mut spectrum = Self { indices, distances, is_noise: true, matrix, triangle, quotient };
        spectrum.is_noise = spectrum.distances[0] < ROUNDING_LEVEL
            || !is_systematic(cloud, basis, spectrum.nearest(1)?.as_slice(), &spectrum.indices);
        Ok(spectrum)
    }

    /// The ratio of the distance after the first `count` to the last of those.
    pub fn gap(&self, count: usize) -> f64 {
        self.distances.get(count).unwrap_or(&1.0) / self.distances[count - 1]
    }

    /// Whether the gap after `count` values is at least `least`, and due to neither rounding nor chance.
    pub fn has_gap(&self, count: usize, least: f64) -> bool {
        let spare_rows = self.matrix.nrows() + count - self.matrix.ncols();
        let gap = self.gap(count);
        self.distances.get(count).is_some_and(|&next| next > ROUNDING_LEVEL)
            && gap >= least
            && gap.log10() * spare_rows as f64 >= LEAST_ODDS_DIGITS
    }

    /// The numbers of relations that a gap suggests: by the widest gap, then by the first.
    pub fn coranks(&self) -> Vec<usize> {
        let size = self.distances.len();
        let stands_out = |&count: &usize| {
            let above = (count + 1..size).take(RATIOS_COMPARED);
            let usual = above.map(|later| self.gap(later)).fold(1.0, f64::max);
            self.has_gap(count, LEAST_GAPS[usize::from(count > 1)].max(4.0 * usual.powf(1.5)))
        };
        let counts: Vec<usize> = (1..size).filter(stands_out).collect();
        let widest = counts.iter().max_by(|&&a, &&b| self.gap(a).total_cmp(&self.gap(b)));
        let mut coranks: Vec<usize> = widest.into_iter().chain(counts.first()).copied().collect();
        coranks.dedup();
        coranks
    }

    /// The coefficients of the `count` nearest polynomials, one in each column.
    pub fn nearest(&self, count: usize) -> Result<DMatrix<f64>> {
        let mut vectors = if count == 1 {
            self.dominant_vector()
        } else {
            svd(&self.quotient).ok_or_else(out_of_range)?.vectors.columns(0, count).into_owned()
        };
        solve_upper(&self.triangle, &mut vectors);
        Ok(vectors)
    }

    /// The first right singular vector of `quotient`, by power iteration.
    fn dominant_vector(&self) -> DMatrix<f64> {
        const STEPS: usize = 8;
        let mut random = random(0, 5);
        let mut vector = DMatrix::from_fn(self.quotient.ncols(), 1, |_, _| random.random::<f64>());
        for _ in 0..STEPS {
            vector =
                transposed_product(&self.quotient, &product(&self.quotient, &vector)).normalize();
        }
        vector
    }

    /// The norm of each column of the matrix, or 1 for a coordinate that is always zero.
    pub fn column_norms(&self) -> Vec<f64> {
        let norms = self.matrix.column_iter().map(|column| column.norm());
        norms.map(|norm| if norm > ROUNDING_LEVEL { norm } else { 1.0 }).collect()
    }

    /// The nearest polynomial at each point.
    fn residuals(&self, cloud: &Cloud<'_>) -> Result<Vec<Complex64>> {
        Ok(self.by_point(cloud, product(&self.matrix, &self.nearest(1)?).as_slice()))
    }

    /// The points without the `count` that the fit leans on most, and the `count` that it misses most.
    ///
    /// An outlier is among them: either the nearest polynomial misses it, or it bends to pass through it.
    pub fn trimmed(&self, cloud: &Cloud<'_>, count: usize) -> Result<Vec<usize>> {
        let mut orthonormal = self.matrix.transpose();
        solve_upper_transposed(&self.triangle, &mut orthonormal);
        let of_rows: Vec<f64> = orthonormal.column_iter().map(|row| row.norm()).collect();
        let leverages = self.by_point(cloud, &of_rows);
        let mut order: Vec<usize> = (0..self.indices.len()).collect();
        for scores in [leverages, self.residuals(cloud)?] {
            order.sort_by(|&a, &b| scores[a].norm_sqr().total_cmp(&scores[b].norm_sqr()));
            order.truncate(order.len() - count);
        }
        order.sort_unstable();
        Ok(order.into_iter().map(|k| self.indices[k]).collect())
    }

    /// Joins the two rows of each complex point again.
    fn by_point(&self, cloud: &Cloud<'_>, of_rows: &[f64]) -> Vec<Complex64> {
        let mut rest = of_rows;
        let joined = |&index: &usize| {
            let (own, later) = rest.split_at(cloud.rows_of(index));
            rest = later;
            Complex64::new(own[0], own.get(1).copied().unwrap_or(0.0))
        };
        self.indices.iter().map(joined).collect()
    }
}

/// The triangular factor. A diagonal entry below the rounding error of its column is raised to
/// that, so that one can solve with it.
pub(super) fn triangle_of(matrix: DMatrix<f64>, control: &Control) -> Result<DMatrix<f64>> {
    let factors = Qr::interruptible(matrix, &|_| control.check().is_ok());
    control.check()?;
    let mut triangle = factors.ok_or_else(out_of_range)?.into_r();
    for (j, mut column) in triangle.column_iter_mut().enumerate() {
        let norm = column.norm();
        let floor = f64::EPSILON / 4.0 * if norm > 0.0 { norm } else { 1.0 };
        column[j] = column[j].abs().max(floor).copysign(column[j]);
    }
    Ok(triangle)
}

pub(super) fn out_of_range() -> Error {
    Error::no_answer("the powers of the coordinates pass the range of double precision")
}
