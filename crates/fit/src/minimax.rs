//! From a least-squares fit to the least largest distance.
//!
//! Given a direction at each sample, the distance there is the value over the slope, to first
//! order. Both are linear in the coefficients, so among polynomials whose slopes are all positive
//! the largest distance has a single valley. Damped Gauss-Newton steps go down it, on `p`-norms of
//! growing `p`. A barrier keeps the slopes from zero, and with them singular points from the shape.

use crate::shape::golden;
use implicitize_algebra::{Control, Result};
use implicitize_linalg::{product, transposed_product};
use nalgebra::{DMatrix, DVector};
use std::ops::RangeInclusive;

/// A start is accepted once its least slope is this share of the mean.
const START_SLOPE: f64 = 0.05;
/// The Hessian is summed over about so many samples for each monomial, drawn by their weight.
const DISTANCE_ROWS: f64 = 8.0;
/// The same for the barrier's part.
const BARRIER_ROWS: f64 = 2.0;
/// The weight that the Hessian gives every sample at the least, as a share of the mean.
const DAMPING: f64 = 1e-4;

/// How far to go.
pub(crate) struct Schedule {
    /// The norms are those of `p = 2^k`, for `k` in this range.
    pub doublings: RangeInclusive<u32>,
    /// The most steps for each norm.
    pub steps: usize,
    /// A step that gains less than this share ends the work on its norm.
    pub gain: f64,
    /// The weight of the barrier.
    pub barrier: f64,
}

/// The values and slopes of the monomials, with one column for each sample.
pub(crate) struct Problem<'a> {
    pub values: &'a DMatrix<f64>,
    pub slopes: DMatrix<f64>,
    /// Columns that are orthonormal on the samples. Normal equations are formed in this basis.
    pub basis: &'a DMatrix<f64>,
}

/// A polynomial, or a change in one, with its value and slope at each sample.
#[derive(Clone)]
struct Trace {
    coefficients: DMatrix<f64>,
    values: DMatrix<f64>,
    slopes: DMatrix<f64>,
}

impl Problem<'_> {
    /// Coefficients with small values and positive slopes, if least squares can find any.
    ///
    /// Slopes are pulled towards 1 ever harder, starting from the relative `error` of the best fit.
    pub fn start(&self, error: f64) -> Option<DVector<f64>> {
        let slopes = transposed_product(&self.slopes, self.basis);
        let gram = transposed_product(&slopes, &slopes) / slopes.nrows() as f64;
        let (target, size) = (slopes.row_mean_tr(), gram.nrows());
        let mut last = None;
        for pull in (0..16).map(|k| error * 3f64.powi(k - 1)).take_while(|&pull| pull < 10.0) {
            let system = &gram * (pull * pull) + DMatrix::identity(size, size);
            let Some(factor) = system.cholesky() else { break };
            let solution = factor.solve(&target);
            let reached = &slopes * &solution;
            let share = reached.min() / reached.mean();
            if share > 0.0 && reached.mean() > 0.0 {
                last = Some(self.basis * solution);
                if share > START_SLOPE {
                    break;
                }
            }
        }
        last
    }

    /// Better coefficients and their largest relative distance. The slopes must start positive.
    pub fn improve(
        &self,
        coefficients: &DVector<f64>,
        schedule: &Schedule,
        control: &Control,
    ) -> Result<(DVector<f64>, f64)> {
        let mut now =
            self.trace(DMatrix::from_column_slice(coefficients.len(), 1, coefficients.as_slice()));
        for doublings in schedule.doublings.clone() {
            for _ in 0..schedule.steps {
                control.check()?;
                now.normalize();
                let Some(step) = self.step(&now, doublings, schedule.barrier) else { break };
                let (length, gain) =
                    line_search(|length| now.cost(&step, length, doublings, schedule.barrier));
                now = now.moved(&step, length);
                if gain < schedule.gain {
                    break;
                }
            }
        }
        let error = now.values.component_div(&now.slopes).amax();
        Ok((now.coefficients.column(0).into(), error))
    }

    fn trace(&self, coefficients: DMatrix<f64>) -> Trace {
        let values = transposed_product(self.values, &coefficients);
        Trace { values, slopes: transposed_product(&self.slopes, &coefficients), coefficients }
    }

    /// The Gauss-Newton step for [`Trace::cost`], from a polynomial whose mean slope is 1.
    fn step(&self, now: &Trace, doublings: u32, barrier: f64) -> Option<Trace> {
        let (size, count) = self.values.shape();
        let inverses = now.slopes.map(|slope| 1.0 / slope);
        let distances = now.values.component_mul(&inverses);
        let top = distances.amax();
        let (mut weights, mut powers) = (vec![1.0; count], distances.map(|r| (r / top).powi(2)));
        for _ in 1..doublings {
            for (weight, power) in weights.iter_mut().zip(powers.as_mut_slice()) {
                (*weight, *power) = (*weight * *power, *power * *power);
            }
        }
        let (per_weight, per_inverse) =
            (1.0 / (powers.sum() * top * top), barrier / inverses.sum());
        let on_values =
            DMatrix::from_fn(count, 1, |i, _| per_weight * weights[i] * distances[i] * inverses[i]);
        let on_slopes = DMatrix::from_fn(count, 1, |i, _| {
            barrier / count as f64 - per_inverse * inverses[i].powi(2) - on_values[i] * distances[i]
        });
        let gradient = product(self.values, &on_values) + product(&self.slopes, &on_slopes);

        let curvature = per_weight * f64::from((1 << doublings) - 1);
        let mut rows = Vec::new();
        for (i, weight) in drawn(&weights, DISTANCE_ROWS * size as f64) {
            let factor = (curvature * weight).sqrt() * inverses[i];
            let pairs = column(self.values, i).iter().zip(column(&self.slopes, i));
            rows.extend(pairs.map(|(value, slope)| factor * (value - distances[i] * slope)));
        }
        let cubes: Vec<f64> = inverses.iter().map(|inverse| inverse.powi(3)).collect();
        for (i, cube) in drawn(&cubes, BARRIER_ROWS * size as f64) {
            let factor = (2.0 * per_inverse * cube).sqrt();
            rows.extend(column(&self.slopes, i).iter().map(|slope| factor * slope));
        }
        let rows =
            transposed_product(&DMatrix::from_vec(size, rows.len() / size, rows), self.basis);
        let damping = DAMPING * curvature * weights.iter().sum::<f64>();
        let hessian =
            transposed_product(&rows, &rows) + DMatrix::from_diagonal_element(size, size, damping);
        let step = self.basis * hessian.cholesky()?.solve(&-self.basis.tr_mul(&gradient));
        step.sum().is_finite().then(|| self.trace(step))
    }
}

impl Trace {
    /// Scales the polynomial so that its mean slope is 1.
    fn normalize(&mut self) {
        let factor = self.slopes.len() as f64 / sum(self.slopes.as_slice());
        for part in [&mut self.coefficients, &mut self.values, &mut self.slopes] {
            *part *= factor;
        }
    }

    fn moved(&self, step: &Self, length: f64) -> Self {
        Self {
            coefficients: &self.coefficients + &step.coefficients * length,
            values: &self.values + &step.values * length,
            slopes: &self.slopes + &step.slopes * length,
        }
    }

    /// After a move: the logarithm of the `2^doublings`-norm of the distances, plus the barrier.
    fn cost(&self, step: &Self, length: f64, doublings: u32, barrier: f64) -> f64 {
        let moved = |now: &DMatrix<f64>, step: &DMatrix<f64>| {
            let pairs = now.as_slice().iter().zip(step.as_slice());
            DVector::from_vec(pairs.map(|(now, step)| now + length * step).collect())
        };
        let (mut powers, mut slopes) =
            (moved(&self.values, &step.values), moved(&self.slopes, &step.slopes));
        if slopes.as_slice().iter().fold(false, |any, &slope| any | (slope <= 0.0)) {
            return f64::INFINITY;
        }
        let total = sum(slopes.as_slice());
        for (power, slope) in powers.as_mut_slice().iter_mut().zip(slopes.as_mut_slice()) {
            *slope = 1.0 / *slope;
            *power = (*power * *slope).abs();
        }
        let top = crate::bernstein::extremes(powers.as_slice()).1;
        powers *= 1.0 / top;
        (0..doublings).for_each(|_| powers.as_mut_slice().iter_mut().for_each(|x| *x *= *x));
        let norm = top.ln() + sum(powers.as_slice()).ln() / f64::from(1 << doublings);
        norm + barrier * (total * sum(slopes.as_slice())).ln()
    }
}

/// A power of two that lowers `cost` from its value at zero, and by how much; or zeros.
fn line_search(cost: impl Fn(f64) -> f64) -> (f64, f64) {
    let start = cost(0.0);
    let mut trials = (0..8).map(|k| 0.5f64.powi(k)).map(|length| (length, start - cost(length)));
    let Some(mut best) = trials.find(|trial| trial.1 > 0.0) else { return (0.0, 0.0) };
    let factor = if best.0 == 1.0 { 2.0 } else { 0.5 };
    for _ in 0..3 {
        match (best.0 * factor, start - cost(best.0 * factor)) {
            better if better.1 > best.1 => best = better,
            _ => break,
        }
    }
    best
}

/// At most about `count` positions, with weights that stand for all of `weights`.
fn drawn(weights: &[f64], count: f64) -> impl Iterator<Item = (usize, f64)> {
    let quantum = if count < weights.len() as f64 { sum(weights) / count } else { 0.0 };
    let kept =
        weights.iter().enumerate().filter(move |&(i, &weight)| weight > golden(i + 1) * quantum);
    kept.map(move |(i, weight)| (i, weight.max(quantum)))
}

fn column(matrix: &DMatrix<f64>, i: usize) -> &[f64] {
    &matrix.as_slice()[i * matrix.nrows()..][..matrix.nrows()]
}

/// The sum, in four independent lanes for speed.
fn sum(entries: &[f64]) -> f64 {
    let (groups, rest) = entries.as_chunks::<4>();
    let lanes =
        groups.iter().fold([0.0; 4], |sums, group| [0, 1, 2, 3].map(|k| sums[k] + group[k]));
    lanes.iter().chain(rest).sum()
}
