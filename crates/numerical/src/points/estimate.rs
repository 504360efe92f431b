//! Coefficients with their joint errors, and what follows once some of them are known.

use nalgebra::{DMatrix, DVector};

/// A value that is within this many standard deviations of another may be equal to it.
pub(super) const COMPATIBLE: f64 = 5.0;

/// A normal distribution of the coefficients of a polynomial, which matter only up to a factor.
#[derive(Clone)]
pub(super) struct Estimate {
    pub values: Vec<f64>,
    /// Column `j` holds what each of several independent standard normal numbers adds to value `j`.
    pub errors: DMatrix<f64>,
}

impl Estimate {
    /// The ratio of coefficient `j` to coefficient `unit`, and its standard deviation.
    pub fn ratio(&self, j: usize, unit: usize) -> (f64, f64) {
        let ratio = self.values[j] / self.values[unit];
        let errors = self.errors_of(j).iter().zip(self.errors_of(unit));
        let variance: f64 = errors.map(|(own, other)| (own - ratio * other).powi(2)).sum();
        (ratio, variance.sqrt() / self.values[unit].abs())
    }

    /// Takes it as known that coefficient `j` is `ratio` times coefficient `unit`. The others move
    /// as their errors are correlated with that, and their errors shrink.
    ///
    /// Returns the standard deviations by which the estimate was off.
    pub fn assume(&mut self, j: usize, ratio: f64, unit: usize) -> f64 {
        let mut direction: DVector<f64> = self.errors.column(j) - self.errors.column(unit) * ratio;
        let deviation = direction.norm();
        if deviation == 0.0 {
            return 0.0;
        }
        direction /= deviation;
        let miss = (self.values[j] - ratio * self.values[unit]) / deviation;
        for (value, mut errors) in self.values.iter_mut().zip(self.errors.column_iter_mut()) {
            let shared = errors.dot(&direction);
            *value -= shared * miss;
            errors.axpy(-shared, &direction, 1.0);
        }
        miss
    }

    /// The estimate with every coefficient that may be zero taken to be zero.
    ///
    /// Those that are known best go first, since each makes the others better known.
    pub fn pruned(&self) -> Self {
        let mut pruned = self.clone();
        let mut open: Vec<usize> = (0..self.values.len()).collect();
        loop {
            let deviations = open.iter().map(|&j| (j, pruned.errors.column(j).norm()));
            let small = deviations.filter(|&(j, d)| pruned.values[j].abs() <= COMPATIBLE * d);
            let Some((j, _)) = small.min_by(|a, b| a.1.total_cmp(&b.1)) else { break };
            pruned.assume(j, 0.0, j);
            open.retain(|&other| other != j);
        }
        let kept = |j: usize| if open.contains(&j) { pruned.values[j] } else { 0.0 };
        Self { values: (0..self.values.len()).map(kept).collect(), errors: pruned.errors }
    }

    fn errors_of(&self, j: usize) -> &[f64] {
        let length = self.errors.nrows();
        &self.errors.as_slice()[j * length..][..length]
    }
}
