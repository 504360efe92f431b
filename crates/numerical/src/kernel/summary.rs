//! A kernel in words.

use super::decomposition::Kernel;
use crate::float::write_float_polynomial;
use implicitize_algebra::Sparse;
use implicitize_evaluation::float::times_power_of_two;
use std::fmt;

/// The most vectors that the text shows.
const SHOWN_VECTORS: usize = 3;

/// Digits of a coefficient in the text. The files have them all.
const SHOWN_DIGITS: usize = 6;

/// A column whose factor is below `2^UNDERFLOW` can lose digits when the scaling is undone.
const UNDERFLOW: i64 = -960;

impl Kernel {
    /// What the user should know before relying on the vectors.
    pub(super) fn warnings(&self) -> Vec<String> {
        let (exact, rows) = (self.columns.corank(), self.matrix.nrows());
        let mut warnings = Vec::new();
        if self.columns.equations == 0 {
            warnings
                .push("the support holds no equation: the vectors only come near to one".into());
        }
        if self.corank > exact {
            let cause = match self.columns.count() - exact {
                needed if rows < needed => {
                    format!("the samples give {rows} of the {needed} rows needed")
                }
                _ => "the samples repeat or alias, or the matrix is too ill-conditioned".into(),
            };
            warnings.push(format!(
                "the numerical corank is {} but the exact one is {exact}, so the vectors need not \
                 be equations: {cause}",
                self.corank
            ));
        }
        if self.sampled.column_exponents().iter().any(|&exponent| exponent < UNDERFLOW) {
            warnings
                .push("some coefficients underflow: use the kernel and the column scaling".into());
        }
        warnings
    }

    /// Vector `k` with a leading coefficient of 1, rounded, and without terms that may be noise.
    fn polynomial(&self, k: usize) -> Sparse<f64> {
        let values = &self.singular_values;
        let next = values[..values.len() - self.vectors.ncols()].last().unwrap_or(&values[0]);
        let rounding = (16.0 * f64::EPSILON * values[0] / next).min(1e-6);
        // The least singular values of noisy points stay above rounding, and the errors with them.
        let noise =
            if k < self.columns.equations { values[values.len() - 1 - k] / next } else { 0.0 };
        let error = rounding.max(noise.min(1e-3));
        let of_column = |j: usize| times_power_of_two(error, self.sampled.column_exponents()[j]);
        let noise = |i: usize| match &self.columns.products {
            Some(products) => products
                .expansions
                .row(i)
                .iter()
                .enumerate()
                .map(|(j, c)| c.abs() * of_column(j))
                .sum(),
            None => of_column(i),
        };
        let column = self.coefficients.column(k);
        let kept =
            column.iter().enumerate().map(|(i, &c)| if c.abs() > noise(i) { c } else { 0.0 });
        let poly = Sparse::new(&self.columns.support, kept.collect());
        let leading = poly.coefficients().first().copied().unwrap_or(1.0);
        poly.map(|c| format!("{:.*e}", SHOWN_DIGITS - 1, c / leading).parse().unwrap_or(0.0))
    }
}

impl fmt::Display for Kernel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (variables, (rows, size)) = (self.variables(), self.matrix.shape());
        let (monomials, origin) = (self.columns.support.len(), self.columns.origin);
        write!(f, "columns: {size} ({origin}), ")?;
        writeln!(f, "on {monomials} monomials in {}", variables.join(", "))?;
        writeln!(f, "samples: {} ({})", self.samples.nrows(), self.names.sampling)?;
        writeln!(f, "matrix: {rows} x {size}, {}", self.scaling)?;
        // The greatest value, the least, and those on either side of the gap.
        let rank = size - self.corank;
        let is_shown = |j: usize| j == 0 || j + 1 == size || j + 1 == rank || j == rank;
        f.write_str("singular values:")?;
        for (j, value) in self.singular_values.iter().enumerate() {
            match (is_shown(j), j > 0 && is_shown(j - 1)) {
                (true, _) => write!(f, " {value:.1e}")?,
                (false, true) => f.write_str(" ...")?,
                (false, false) => {}
            }
        }
        writeln!(f, "\nnumerical corank: {}", self.corank)?;
        write!(f, "independent equations: {}", self.columns.equations)?;
        if self.columns.identities > 0 {
            write!(f, "\nidentities among the products: {}", self.columns.identities)?;
        }
        let count = self.vectors.ncols().saturating_sub(self.columns.identities);
        for k in 0..count.min(SHOWN_VECTORS) {
            let coordinates = self.names.variables.coordinates().len();
            let text = write_float_polynomial(&self.polynomial(k), variables, coordinates);
            write!(f, "\nvector {k} (numerical): {text}")?;
        }
        match count.saturating_sub(SHOWN_VECTORS) {
            0 => Ok(()),
            more => write!(f, "\nand {more} more, which the other formats hold"),
        }
    }
}
