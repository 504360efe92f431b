//! From a least-squares fit to the least largest distance.
//!
//! Given a direction at each sample, the distance there is the value over the slope, to first
//! order, and both are linear in the coefficients. So the task is the least `t` with
//! `|value| <= t * slope` at every sample. The objective is quasiconvex, so a primal-dual
//! interior-point method (Mehrotra 1992) finds its minimum. A floor under the slopes keeps singular
//! points and other sheets off the shape.

use implicitize_base::{Control, Result};
use implicitize_linalg::{product, transposed_product};
use nalgebra::{Cholesky, DMatrix, DVector, Dyn};

/// No slope may be below this fraction of the mean slope.
const FLOOR: f64 = 0.02;
/// The most steps. About six are usual.
const MAX_STEPS: usize = 40;
/// A step goes this fraction of the way to the nearest constraint.
const REACH: f64 = 0.99;

/// The values and slopes of some polynomials at the samples.
pub(crate) struct Problem {
    /// A row of values for each sample, and then a row of slopes for each.
    rows: DMatrix<f64>,
    count: usize,
}

/// For each sample: `t * slope - value`, `t * slope + value` and `slope - FLOOR`, or their like.
type Triples = Vec<[f64; 3]>;

/// A point on the way, or a step. Values are in units of the distance at the start.
struct State {
    solution: DMatrix<f64>,
    /// The values and then the slopes of the solution.
    trace: DMatrix<f64>,
    bound: f64,
    slacks: Triples,
    multipliers: Triples,
}

impl Problem {
    /// `monomials` has a column of values for each sample, and then a column of slopes for each.
    /// The columns of `basis` are about orthonormal on the samples.
    pub fn new(monomials: &DMatrix<f64>, basis: &DMatrix<f64>) -> Self {
        Self { rows: transposed_product(monomials, basis), count: monomials.ncols() / 2 }
    }

    /// A combination of the basis with small values and positive slopes, if least squares find one.
    ///
    /// Slopes are pulled towards 1 ever harder, starting from the relative `error` of the best fit.
    pub fn start(&self, error: f64) -> Option<DVector<f64>> {
        let slopes = self.rows.rows(self.count, self.count).into_owned();
        let gram = transposed_product(&slopes, &slopes) / self.count as f64;
        let (target, size) = (slopes.row_mean_tr(), gram.nrows());
        let mut last = None;
        for pull in (0..16).map(|k| error * 3f64.powi(k - 1)).take_while(|&pull| pull < 10.0) {
            let system = &gram * (pull * pull) + DMatrix::identity(size, size);
            let Some(factor) = system.cholesky() else { break };
            let solution = factor.solve(&target);
            let reached = &slopes * &solution;
            if reached.min() > 0.0 {
                last = Some(solution);
                if reached.min() > 2.0 * FLOOR * reached.mean() {
                    break;
                }
            }
        }
        last
    }

    /// The best combination found from `start`, with its largest relative distance. The search ends
    /// within about the fraction `gap` of the optimum.
    pub fn improve(
        mut self,
        start: &DVector<f64>,
        gap: f64,
        control: &Control,
    ) -> Result<(DVector<f64>, f64)> {
        let mean = self.rows.rows(self.count, self.count).row_mean_tr();
        let solution =
            DMatrix::from_column_slice(start.len(), 1, start.as_slice()) / mean.dot(start);
        let trace = product(&self.rows, &solution);
        let mut best = (solution.column(0).into_owned(), largest_distance(&trace, 0.0));
        let unit = largest_distance(&trace, FLOOR);
        self.rows.rows_mut(0, self.count).unscale_mut(unit);
        let mut now = State::new(product(&self.rows, &solution), solution);
        let mut scratch = self.rows.clone();
        for _ in 0..MAX_STEPS {
            control.check()?;
            let Some(step) = self.step(&now, &mean, &mut scratch) else { break };
            now.advance(&step);
            let distance = unit * largest_distance(&now.trace, 0.0);
            if distance < best.1 {
                best = (now.solution.column(0).into_owned(), distance);
            }
            if now.gap().max(distance / unit - now.bound) < gap * now.bound {
                break;
            }
        }
        Ok(best)
    }

    /// A step that predicts the optimum, corrected for its curvature and towards the central path.
    fn step(&self, now: &State, mean: &DVector<f64>, scratch: &mut DMatrix<f64>) -> Option<State> {
        let ratios: Triples = now.each(|i, k| now.multipliers[i][k] / now.slacks[i][k]);
        let factor = self.normal_matrix(now, &ratios, scratch).cholesky()?;
        let guess = self.solve(now, &ratios, &factor, mean, &vec![[0.0; 3]; self.count]);
        let [primal, dual] = now.room(&guess);
        let products = now.each(|i, k| {
            (now.slacks[i][k] + primal * guess.slacks[i][k])
                * (now.multipliers[i][k] + dual * guess.multipliers[i][k])
        });
        let (gap, predicted) =
            (now.gap(), products.iter().map(|p| p[0] + p[1] + p[2]).sum::<f64>());
        let centre = (predicted / gap).powi(2).min(1.0) * gap / (3 * self.count) as f64;
        let targets = now.each(|i, k| {
            (centre - primal * dual * guess.slacks[i][k] * guess.multipliers[i][k])
                / now.slacks[i][k]
        });
        Some(self.solve(now, &ratios, &factor, mean, &targets))
            .filter(|step| step.solution.sum().is_finite())
    }

    /// The sum of each constraint's gradient times its transpose, weighted by `ratios`. The bound
    /// is the last variable.
    fn normal_matrix(
        &self,
        now: &State,
        ratios: &Triples,
        scratch: &mut DMatrix<f64>,
    ) -> DMatrix<f64> {
        let (count, size, t) = (self.count, self.rows.ncols(), now.bound);
        let weights =
            |weight: &dyn Fn(&[f64; 3]) -> f64| ratios.iter().map(weight).collect::<Vec<_>>();
        let (plain, mixed) = (weights(&|d| d[0] + d[1]), weights(&|d| t * (d[1] - d[0])));
        let steep = weights(&|d| t * t * (d[0] + d[1]) + d[2]);
        let columns = self.rows.as_slice().chunks(2 * count);
        for (column, target) in columns.zip(scratch.as_mut_slice().chunks_mut(2 * count)) {
            let ((values, slopes), (upper, lower)) =
                (column.split_at(count), target.split_at_mut(count));
            for (target, first, second) in [(upper, &plain, &mixed), (lower, &mixed, &steep)] {
                let terms = values.iter().zip(first).zip(slopes.iter().zip(second));
                target
                    .iter_mut()
                    .zip(terms)
                    .for_each(|(sum, ((a, u), (b, v)))| *sum = a * u + b * v);
            }
        }
        let mut matrix = transposed_product(&self.rows, scratch).resize(size + 1, size + 1, 0.0);
        let slopes = now.slopes();
        let last =
            self.gather(now, &now.each(|i, k| if k < 2 { ratios[i][k] * slopes[i] } else { 0.0 }));
        matrix.set_row(size, &last.transpose());
        matrix.set_diagonal(&(matrix.diagonal() * (1.0 + 1e-12)));
        matrix
    }

    /// The sum of each constraint's gradient times its entry in `weights`.
    fn gather(&self, now: &State, weights: &Triples) -> DVector<f64> {
        let on_values = weights.iter().map(|w| w[1] - w[0]);
        let on_rows = on_values.chain(weights.iter().map(|w| now.bound * (w[0] + w[1]) + w[2]));
        let sums = transposed_product(
            &self.rows,
            &DMatrix::from_vec(2 * self.count, 1, on_rows.collect()),
        );
        let on_bound =
            weights.iter().zip(now.slopes()).map(|(w, slope)| (w[0] + w[1]) * slope).sum();
        sums.column(0).push(on_bound)
    }

    /// Newton's step towards multipliers that equal `targets`, which keeps the `mean` slope.
    fn solve(
        &self,
        now: &State,
        ratios: &Triples,
        factor: &Cholesky<f64, Dyn>,
        mean: &DVector<f64>,
        targets: &Triples,
    ) -> State {
        let (size, values, slopes) = (mean.len(), now.trace.as_slice(), now.slopes());
        let residuals =
            now.each(|i, k| constraints(values[i], slopes[i], now.bound)[k] - now.slacks[i][k]);
        let mut right =
            self.gather(now, &now.each(|i, k| targets[i][k] - ratios[i][k] * residuals[i][k]));
        right[size] -= 1.0;
        let mean = mean.push(0.0);
        let (free, along) = (factor.solve(&right), factor.solve(&mean));
        let step = &free - &along * (mean.dot(&free) / mean.dot(&along));
        let (solution, bound) =
            (DMatrix::from_column_slice(size, 1, &step.as_slice()[..size]), step[size]);
        let trace = product(&self.rows, &solution);
        let (rises, tilts) = trace.as_slice().split_at(self.count);
        let slacks = now.each(|i, k| {
            let widening = now.bound * tilts[i] + bound * slopes[i];
            [widening - rises[i], widening + rises[i], tilts[i]][k] + residuals[i][k]
        });
        let multipliers =
            now.each(|i, k| targets[i][k] - now.multipliers[i][k] - ratios[i][k] * slacks[i][k]);
        State { solution, trace, bound, slacks, multipliers }
    }
}

impl State {
    /// The start at a solution whose largest distance is 1.
    fn new(trace: DMatrix<f64>, solution: DMatrix<f64>) -> Self {
        let (bound, count) = (1.3, trace.nrows() / 2);
        let (values, slopes) = trace.as_slice().split_at(count);
        let slacks = values
            .iter()
            .zip(slopes)
            .map(|(&a, &g)| constraints(a, g, bound).map(|s| s.max(FLOOR)));
        let slacks: Triples = slacks.collect();
        let multipliers = slacks.iter().map(|s| s.map(|s| 0.5 / (count as f64 * s))).collect();
        Self { solution, trace, bound, slacks, multipliers }
    }

    fn slopes(&self) -> &[f64] {
        &self.trace.as_slice()[self.slacks.len()..]
    }

    /// `entry(sample, constraint)` for every constraint.
    #[inline]
    fn each(&self, entry: impl Fn(usize, usize) -> f64) -> Triples {
        (0..self.slacks.len()).map(|i| [entry(i, 0), entry(i, 1), entry(i, 2)]).collect()
    }

    /// About how far the bound is above the optimum.
    fn gap(&self) -> f64 {
        self.slacks
            .iter()
            .zip(&self.multipliers)
            .map(|(s, z)| s[0] * z[0] + s[1] * z[1] + s[2] * z[2])
            .sum()
    }

    /// The fraction of `step` that the slacks allow, and that the multipliers do.
    fn room(&self, step: &Self) -> [f64; 2] {
        [(&self.slacks, &step.slacks), (&self.multipliers, &step.multipliers)].map(|(now, step)| {
            let pairs = now.as_flattened().iter().zip(step.as_flattened());
            pairs.fold(1.0, |room, (now, step)| {
                if REACH * now + room * step < 0.0 { -REACH * now / step } else { room }
            })
        })
    }

    fn advance(&mut self, step: &Self) {
        let [primal, dual] = self.room(step);
        let add = |now: &mut [f64], fraction: f64, step: &[f64]| {
            now.iter_mut().zip(step).for_each(|(now, step)| *now += fraction * step)
        };
        add(self.solution.as_mut_slice(), primal, step.solution.as_slice());
        add(self.trace.as_mut_slice(), primal, step.trace.as_slice());
        add(self.slacks.as_flattened_mut(), primal, step.slacks.as_flattened());
        add(self.multipliers.as_flattened_mut(), dual, step.multipliers.as_flattened());
        self.bound += primal * step.bound;
    }
}

#[inline]
fn constraints(value: f64, slope: f64, bound: f64) -> [f64; 3] {
    [bound * slope - value, bound * slope + value, slope - FLOOR]
}

/// The largest value over slope, with slopes raised to `floor`. It is infinite if one is not
/// positive.
fn largest_distance(trace: &DMatrix<f64>, floor: f64) -> f64 {
    let (values, slopes) = trace.as_slice().split_at(trace.nrows() / 2);
    values
        .iter()
        .zip(slopes)
        .map(|(value, slope)| value.abs() / slope.max(floor))
        .fold(0.0, f64::max)
}
