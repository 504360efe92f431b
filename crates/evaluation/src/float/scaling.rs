//! Equilibration by powers of two, which rounds nothing.

use super::Part;
use implicitize_base::{Control, Result};
use nalgebra::DMatrix;
use rayon::prelude::*;

implicitize_base::named_enum! {
    /// How the rows and columns of the matrix are scaled.
    #[derive(Default)]
    pub enum Scaling "scaling" {
        /// By powers of two, so that all columns, and the rows of all samples, have about one norm.
        #[default]
        Equilibrated = "equilibrated",
        /// Not at all. The entries may overflow.
        Raw = "raw",
    }
}

/// Sinkhorn's iteration ends when no squared norm of a sample's rows is off by more than this.
const TOLERANCE: f64 = 0.05;

/// It is slow on sparse maps of high degree, where it gains the most. So it may look at this many
/// entries, within [`SWEEPS`].
const ENTRIES: usize = 20_000_000;

/// The fewest and the most sweeps that are allowed.
const SWEEPS: [usize; 2] = [10, 1000];

/// The columns that one thread sweeps at a time.
const BLOCK: usize = 128;

/// The exponents of the powers of two by which the entries are multiplied.
///
/// The two rows of a sample share one: the error of either part is relative to the modulus.
#[derive(Clone, Debug)]
pub(super) struct Exponents {
    pub samples: Vec<i64>,
    pub columns: Vec<i64>,
}

impl Exponents {
    pub fn zero(samples: usize, columns: usize) -> Self {
        Self { samples: vec![0; samples], columns: vec![0; columns] }
    }

    /// Brings the largest entry of each sample and column near 1, by looking at exponents alone.
    ///
    /// It starts from columns of geometric mean 1, so the units of the coordinates do not matter.
    pub fn bring_into_range(&mut self, size: impl Fn(usize, usize) -> Option<i64> + Sync) {
        let Self { samples, columns } = self;
        let count = samples.len();
        columns.par_iter_mut().enumerate().for_each(|(j, shift)| {
            let sizes = (0..count).filter_map(|k| size(k, j));
            let (sum, nonzero) = sizes.fold((0.0, 0.0), |(sum, n), e| (sum + e as f64, n + 1.0));
            *shift = -(sum / f64::max(nonzero, 1.0)) as i64;
        });
        samples.par_iter_mut().enumerate().for_each(|(k, shift)| {
            let sizes = columns.iter().enumerate().filter_map(|(j, c)| Some(size(k, j)? + c));
            *shift = -sizes.max().unwrap_or(0);
        });
        columns.par_iter_mut().enumerate().for_each(|(j, shift)| {
            let sizes = samples.iter().enumerate().filter_map(|(k, r)| Some(size(k, j)? + r));
            *shift = -sizes.max().unwrap_or(0);
        });
    }

    /// Evens out the norms of `matrix`, which has been scaled by these exponents so far. The
    /// greatest exponent of a column becomes zero, so that unscaling a vector cannot overflow.
    pub fn even_out(
        &mut self,
        matrix: &DMatrix<f64>,
        rows: &[(usize, Part)],
        control: &Control,
    ) -> Result<()> {
        let inverse = |sum: f64| if sum > 0.0 { sum.recip().clamp(1e-140, 1e140) } else { 1.0 };
        let fraction = self.columns.len() as f64 / self.samples.len() as f64;
        // The squares of the factors.
        let mut of_samples = vec![1.0; self.samples.len()];
        let mut of_columns = vec![1.0; self.columns.len()];
        for _ in 0..(ENTRIES / matrix.len()).clamp(SWEEPS[0], SWEEPS[1]) {
            control.check()?;
            let of_rows: Vec<f64> = rows.iter().map(|&(k, _)| of_samples[k]).collect();
            let blocks = matrix.as_slice().par_chunks(BLOCK * rows.len());
            let of_blocks: Vec<Vec<f64>> = (blocks.zip(of_columns.par_chunks_mut(BLOCK)))
                .map(|(block, factors)| {
                    let mut sums = vec![0.0; rows.len()];
                    for (column, factor) in block.chunks(rows.len()).zip(factors) {
                        *factor = inverse(weighted_square(column, &of_rows));
                        sums.iter_mut().zip(column).for_each(|(sum, x)| *sum += x * x * *factor);
                    }
                    sums
                })
                .collect();
            let before = std::mem::replace(&mut of_samples, vec![0.0; self.samples.len()]);
            for sums in of_blocks {
                rows.iter().zip(sums).for_each(|(&(k, _), sum)| of_samples[k] += sum);
            }
            of_samples.iter_mut().for_each(|sum| *sum = fraction * inverse(*sum));
            if before.iter().zip(&of_samples).all(|(a, b)| (a / b - 1.0).abs() <= TOLERANCE) {
                break;
            }
        }
        let add =
            |(exponent, square): (&mut i64, f64)| *exponent += (square.log2() / 2.0).round() as i64;
        self.samples.iter_mut().zip(of_samples).for_each(add);
        self.columns.iter_mut().zip(of_columns).for_each(add);
        let greatest = self.columns.iter().copied().max().unwrap_or(0);
        self.columns.iter_mut().for_each(|exponent| *exponent -= greatest);
        self.samples.iter_mut().for_each(|exponent| *exponent += greatest);
        Ok(())
    }
}

/// The sum of the weighted squares. Several partial sums let the additions overlap.
fn weighted_square(entries: &[f64], weights: &[f64]) -> f64 {
    let (groups, rest) = entries.as_chunks::<8>();
    let (grouped_weights, other_weights) = weights.as_chunks::<8>();
    let mut sums = [0.0; 8];
    for (group, weights) in groups.iter().zip(grouped_weights) {
        for k in 0..8 {
            sums[k] += group[k] * group[k] * weights[k];
        }
    }
    rest.iter().zip(other_weights).map(|(x, weight)| x * x * weight).chain(sums).sum()
}
