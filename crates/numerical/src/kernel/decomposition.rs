//! A sampled matrix and its singular value decomposition.

use super::columns::ColumnSet;
use crate::recipe::{Angles, Recipe};
use crate::system::overflow;
use implicitize_algebra::Variables;
use implicitize_base::{Control, Result};
use implicitize_evaluation::float::{SampledMatrix, Samples, Scaling};
use implicitize_kernel::svd::Factored;
use nalgebra::DMatrix;
use num_complex::Complex64;

/// What the things in a [`Kernel`] are called.
#[derive(Clone, Debug)]
pub struct Names {
    /// The variables of an equation.
    pub variables: Variables,
    /// The parameters.
    pub parameters: Vec<String>,
    /// The values in a sample.
    pub samples: Vec<String>,
    /// Where the samples come from.
    pub sampling: String,
}

/// A sampled matrix with its singular values and kernel vectors, all in floating point.
#[derive(Clone, Debug)]
pub struct Kernel {
    /// What things are called.
    pub names: Names,
    /// The form of angles.
    pub angles: Angles,
    /// The scaling.
    pub scaling: Scaling,
    /// The seed of the samples.
    pub seed: u64,
    /// The columns.
    pub columns: ColumnSet,
    /// The samples in terms of the parameters that the user wrote, one in each row.
    pub samples: DMatrix<Complex64>,
    /// The points and the scaling of the matrix.
    pub sampled: SampledMatrix,
    /// The scaled matrix.
    pub matrix: DMatrix<f64>,
    /// One for each column, greatest first.
    pub singular_values: Vec<f64>,
    /// The numerical corank.
    pub corank: usize,
    /// An orthonormal basis of the kernel, one vector in each column.
    pub vectors: DMatrix<f64>,
    /// The same vectors as coefficients of the monomials.
    pub coefficients: DMatrix<f64>,
}

impl Kernel {
    /// Fills the matrix and decomposes it. `values` are the samples as the user would write them,
    /// and `count` asks for this many vectors, whatever the corank is.
    pub(super) fn new(
        names: Names,
        columns: ColumnSet,
        (samples, values): (Samples, DMatrix<Complex64>),
        count: Option<usize>,
        recipe: &Recipe,
        seed: u64,
        control: &Control,
    ) -> Result<Self> {
        let (sampled, matrix) =
            SampledMatrix::fill(samples, columns.basis(), recipe.scaling, control)?;
        let factored = Factored::new(matrix.clone(), control)?.ok_or_else(overflow)?;
        let spectrum = factored.spectrum().ok_or_else(overflow)?;
        let size = columns.count();
        let corank = factored.corank(&spectrum.values, 0.0);
        let count = count.unwrap_or(corank.max(columns.corank())).min(size);
        let mut vectors = DMatrix::from_fn(size, count, |j, k| spectrum.vectors[(j, size - 1 - k)]);
        let coefficients = columns.expand(&mut vectors, sampled.column_exponents());
        Ok(Self {
            names,
            angles: recipe.angles,
            scaling: recipe.scaling,
            seed,
            columns,
            samples: values,
            sampled,
            matrix,
            singular_values: spectrum.values,
            corank,
            vectors,
            coefficients,
        })
    }

    /// The variables of the support: the coordinates, then the constants.
    pub fn variables(&self) -> &[String] {
        self.names.variables.symbols()
    }
}
