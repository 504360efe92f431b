//! One relation by weighted least squares, with the noise and the outliers that it shows.
//!
//! Noise moves the value of a polynomial by its gradient times the noise (Sampson 1982). Each row is
//! divided by that, so that all residuals have one variance and the usual error formulas hold.

use super::basis::{Basis, Value, real_matrix};
use super::cloud::{Cloud, quantile};
use super::estimate::Estimate;
use super::misfit::is_systematic;
use super::spectrum::{out_of_range, triangle_of};
use implicitize_base::{Control, Result};
use implicitize_linalg::solve_upper;
use nalgebra::DMatrix;

/// Rounds of weighing the rows and solving. The weights depend little on the last digits.
const ROUNDS: usize = 4;

/// A point that is missed by this many standard deviations is an outlier.
const OUTLIER: f64 = 12.0;

/// Beyond this many standard deviations, a point's weight falls off (Huber 1964).
const HUBER: f64 = 3.0;

/// A point is no outlier if its residual is below this fraction of the terms. Formulas that cancel
/// leave a few points with many times the usual rounding error.
const ROUNDING_OUTLIER: f64 = 1e-12;

/// The rounding error of a double.
const LEAST_NOISE: f64 = f64::EPSILON / 2.0;

/// The median of the size of a standard normal number.
const NORMAL_MEDIAN: f64 = 0.6745;

/// How the noise of a coordinate depends on its value.
#[derive(Clone, Copy, Debug)]
enum NoiseModel {
    /// One size for all coordinates, as a scanner or a fixed number of decimals gives.
    Uniform,
    /// In proportion to the spread of each coordinate.
    BySpread,
    /// In proportion to each value, as a number of significant digits gives, but no less than for a
    /// value of this fraction of the spread.
    Relative(f64),
}

impl NoiseModel {
    const ALL: [Self; 4] =
        [Self::Uniform, Self::BySpread, Self::Relative(0.1), Self::Relative(1e-3)];

    /// The standard deviation of a polynomial's `value` at a point, over the level of `noise`.
    fn deviation(self, cloud: &Cloud<'_>, index: usize, value: &Value, noise: f64) -> f64 {
        let largest = cloud.largest_scale();
        let coordinates = cloud.points.point(index).iter().zip(&cloud.scales);
        let variances = coordinates.zip(&value.gradient).map(|((z, scale), slope)| {
            slope.norm_sqr()
                * match self {
                    Self::Uniform => (largest / scale).powi(2),
                    Self::BySpread => 1.0,
                    Self::Relative(least) => (z / scale).norm_sqr() + least * least,
                }
        });
        // At a singular point the gradient is zero, and rounding or the second order takes over.
        let floor = value.terms * (f64::EPSILON / noise).max(noise);
        (variances.sum::<f64>() + floor * floor).sqrt().max(1e-150)
    }
}

/// A polynomial in the frame of a cloud, fitted to some of its points.
pub(super) struct Fit<'a> {
    pub cloud: &'a Cloud<'a>,
    pub basis: &'a Basis,
    pub coefficients: Vec<f64>,
    /// The standard deviation of a coordinate, as a fraction of the size that the model gives it.
    pub noise: f64,
    /// Whether the residuals are a smooth function of the point, and so no noise.
    pub is_systematic: bool,
    /// The rows of the last matrix.
    pub rows: usize,
    model: NoiseModel,
    /// The columns that are solved for.
    columns: Vec<usize>,
    /// The errors of the coefficients are `noise` times this, times independent standard normal
    /// numbers. It has a row for each such number, and a column for each monomial.
    sensitivity: DMatrix<f64>,
    /// What is added to the noise for rounding errors, which need not average out.
    rounding: f64,
}

/// Where a fit starts from.
pub(super) struct Start<'a> {
    /// Coefficients that are roughly right.
    pub coefficients: Vec<f64>,
    /// The columns to solve for. A large coefficient that is not among them fixes the scale.
    pub columns: Vec<usize>,
    /// Points among which there is no gross outlier.
    pub trusted: &'a [usize],
    /// The rough level of the noise.
    pub noise: f64,
}

impl<'a> Fit<'a> {
    /// Fits the points at `indices`, without those that prove to be outliers.
    pub fn new(
        cloud: &'a Cloud<'a>,
        basis: &'a Basis,
        start: Start<'_>,
        indices: &[usize],
        control: &Control,
    ) -> Result<Self> {
        let Start { coefficients, columns, trusted, noise } = start;
        let mut fit = Self {
            cloud,
            basis,
            coefficients,
            noise,
            is_systematic: false,
            rows: 0,
            model: NoiseModel::BySpread,
            columns,
            sensitivity: DMatrix::zeros(0, 0),
            rounding: 0.0,
        };
        let mut kept = trusted.to_vec();
        for round in 0..ROUNDS {
            if round > 0 {
                let inliers = indices.iter().copied().filter(|&index| !fit.is_outlier(index));
                let inliers: Vec<usize> = inliers.collect();
                if cloud.row_count(&inliers) > fit.columns.len() + 1 {
                    kept = inliers;
                }
            }
            let values: Vec<Value> = kept.iter().map(|&index| fit.at(index)).collect();
            fit.choose_model(&kept, &values);
            fit.solve(&kept, &values, control)?;
        }
        fit.is_systematic = is_systematic(cloud, basis, &fit.coefficients, &kept);
        control.detail(format_args!(
            "a fit to {} points leaves {} of {:.1e}",
            kept.len(),
            if fit.is_systematic { "a smooth misfit" } else { "noise" },
            fit.noise,
        ));
        Ok(fit)
    }

    pub fn at(&self, index: usize) -> Value {
        self.basis.evaluate(&self.coefficients, &self.basis.values(self.cloud.framed(index)))
    }

    /// The standard deviation of `value`, which is that at the point `index`.
    pub fn deviation(&self, index: usize, value: &Value) -> f64 {
        self.noise * self.model.deviation(self.cloud, index, value, self.noise)
    }

    /// Whether the polynomial misses a point by far more than the noise and its own errors explain.
    pub fn is_outlier(&self, index: usize) -> bool {
        let values = self.basis.values(self.cloud.framed(index));
        let value = self.basis.evaluate(&self.coefficients, &values);
        let residual = value.value.norm();
        if !value.terms.is_finite() {
            return true;
        }
        let deviation = self.deviation(index, &value);
        if residual <= (OUTLIER * deviation).max(ROUNDING_OUTLIER * value.terms) {
            return false;
        }
        let values =
            DMatrix::from_fn(values.len(), 2, |j, part| [values[j].re, values[j].im][part]);
        let own_error = self.noise.hypot(self.rounding) * (&self.sensitivity * values).norm();
        residual > OUTLIER * deviation.hypot(own_error)
    }

    /// Takes the model of the noise under which the residuals are likeliest, and its level.
    fn choose_model(&mut self, indices: &[usize], values: &[Value]) {
        let judged = NoiseModel::ALL.map(|model| {
            let deviation = |(&index, value)| model.deviation(self.cloud, index, value, self.noise);
            let deviations: Vec<f64> = indices.iter().zip(values).map(deviation).collect();
            let scaled = values.iter().zip(&deviations).map(|(at, d)| at.value.norm() / d);
            let level = (quantile(scaled.clone().collect(), 0.5) / NORMAL_MEDIAN).max(LEAST_NOISE);
            let count = indices.len() as f64;
            let variance = scaled.map(|r| r.min(OUTLIER * level).powi(2)).sum::<f64>() / count;
            let level = variance.sqrt().max(LEAST_NOISE);
            let cost = level.ln() + deviations.iter().map(|d| d.ln()).sum::<f64>() / count;
            // Where the models agree, as on a coordinate plane, the level of the plainest means most.
            let handicap = if matches!(model, NoiseModel::Relative(_)) { 0.01 } else { 0.0 };
            (cost + handicap, model, level)
        });
        if let Some((_, model, level)) = judged.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)) {
            (self.model, self.noise) = (model, level);
        }
    }

    /// Corrects the coefficients by least squares, with the weights that their present `values` give.
    ///
    /// Rounding in the factorization then touches only the small correction.
    fn solve(&mut self, indices: &[usize], values: &[Value], control: &Control) -> Result<()> {
        let weight = |(&index, value): (&usize, &Value)| {
            self.noise / self.deviation(index, value).max(value.value.norm() / HUBER)
        };
        let weights: Vec<f64> = indices.iter().zip(values).map(weight).collect();
        let free = self.columns.len();
        let matrix = real_matrix(self.cloud, indices, free + 1, |k| {
            let monomials = self.basis.values(self.cloud.framed(indices[k]));
            let entries = self.columns.iter().map(|&j| monomials[j]).chain([values[k].value]);
            entries.map(|entry| entry * weights[k]).collect()
        });
        self.rows = matrix.nrows();
        let triangle = triangle_of(matrix, control)?;
        let leading = triangle.view((0, 0), (free, free)).into_owned();
        let mut solution = -triangle.view((0, free), (free, 1)).into_owned();
        let mut inverse = DMatrix::identity(free, free);
        solve_upper(&leading, &mut solution);
        solve_upper(&leading, &mut inverse);
        if !solution.iter().chain(inverse.iter()).all(|x| x.is_finite()) {
            return Err(out_of_range());
        }

        self.sensitivity = DMatrix::zeros(free, self.basis.count());
        for (k, &j) in self.columns.iter().enumerate() {
            self.coefficients[j] += solution[k];
            self.sensitivity.set_column(j, &inverse.row(k).transpose());
        }
        let residual = triangle[(free, free)].abs();
        self.noise = (residual / ((self.rows - free) as f64).sqrt()).max(LEAST_NOISE);
        let terms =
            values.iter().zip(&weights).map(|(value, weight)| (value.terms * weight).powi(2));
        self.rounding = f64::EPSILON * (terms.sum::<f64>() / free as f64).sqrt();
        Ok(())
    }

    /// The coefficients of the monomials in the scaled but unshifted coordinates, with their errors.
    /// `gap` is that of the spectrum.
    pub fn estimate(&self, gap: f64) -> Estimate {
        let free = self.columns.len();
        let rows = self.rows as f64;
        // Few spare rows may show too little noise by chance. This covers all but one case in 1000.
        let few_rows = 1000f64.powf(1.0 / (rows - free as f64));
        // Noise in the matrix itself biases the solution, and more rows do not average that away.
        // Nor do they average away a misfit that is smooth.
        let bias = 2.0 * rows.sqrt() / gap;
        let averaging = if self.is_systematic { (rows / free as f64).sqrt() } else { 1.0 };
        let deviation = (self.noise * few_rows * averaging.hypot(bias)).hypot(self.rounding);

        let size = self.basis.count();
        let mut values = DMatrix::from_row_slice(1, size, &self.coefficients);
        let mut magnitudes = values.abs();
        let mut errors = &self.sensitivity * deviation;
        let shifts = &self.cloud.shifts;
        self.basis.expand(&mut values, shifts);
        self.basis.expand(&mut errors, shifts);
        self.basis.expand(&mut magnitudes, &shifts.iter().map(|s| -s.abs()).collect::<Vec<_>>());
        // The expansion and each later step round each coefficient by itself.
        // And a term below the last digit of the largest is lost in each residual in the same way,
        // so no number of points can measure it.
        let largest = self.coefficients.iter().fold(0.0, |largest, c| c.abs().max(largest));
        let mut errors = errors.resize_vertically(free + size, 0.0);
        for j in 0..size {
            errors[(free + j, j)] = f64::EPSILON * (2.0 * magnitudes[j]).max(largest);
        }
        Estimate { values: values.as_slice().to_vec(), errors }
    }
}
