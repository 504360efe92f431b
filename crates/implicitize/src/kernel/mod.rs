//! The monomial matrix and its whole numerical kernel, for other tools.
//!
//! ```
//! use implicitize::kernel::{Options, kernel};
//!
//! let options = Options::new().support([[2, 0], [0, 2], [0, 0]]);
//! let circle = kernel(&"x = cos(t); y = sin(t)".parse()?, &options)?;
//! assert_eq!(circle.equations(), 1);
//! assert!((circle.matrix() * circle.vectors()).norm() < 1e-14);
//! # Ok::<(), implicitize::Error>(())
//! ```

mod arrays;
mod columns;
mod files;
mod options;
mod parameters;
mod summary;
mod table;

pub use arrays::Array;
pub use options::{Options, SupportAs};

pub(crate) use files::{csv_label, csv_text};

use crate::svd::interpolation::overflow;
use crate::svd::{Angles, Scaling};
use crate::{Control, Error, Parametrization, Result};
use columns::ColumnSet;
use implicitize_algebra::RationalMap;
use implicitize_evaluation::float::{SampledMatrix, Samples};
use implicitize_kernel::svd::Factored;
use nalgebra::{Complex, DMatrix};

/// Bytes for each entry of the matrix: it, its factors, and its longest written form.
const BYTES_PER_ENTRY: f64 = 128.0;

/// Fills the matrix of `parametrization` on a support, and takes its singular value decomposition.
///
/// A support that holds no equation is an error, unless [`Options::vectors`] asks for the
/// vectors that come nearest.
pub fn kernel(parametrization: &Parametrization, options: &Options) -> Result<Kernel> {
    let (map, Options { recipe, control, .. }) = (&parametrization.map, options);
    let columns = ColumnSet::new(map, options)?;
    if columns.equations == 0 && options.vectors.is_none() {
        return Err(columns.no_equation());
    }
    let (samples, values) = sample(map, columns.len(), options)?;
    let (sampled, matrix) = SampledMatrix::fill(samples, columns.basis(), recipe.scaling, control)?;
    let factored = Factored::new(matrix.clone(), control)?.ok_or_else(overflow)?;
    let spectrum = factored.spectrum().ok_or_else(overflow)?;
    let (size, corank) = (columns.len(), factored.corank(&spectrum.values));
    let count = options.vectors.unwrap_or(corank.max(columns.corank())).min(size);
    let mut vectors = DMatrix::from_fn(size, count, |j, k| spectrum.vectors[(j, size - 1 - k)]);
    let coefficients = columns.expand(&mut vectors, sampled.column_exponents());
    let kernel = Kernel {
        map: map.clone(),
        sampling: options.samples.as_ref().map_or(recipe.strategy.name(), |_| "given").into(),
        angles: recipe.angles,
        scaling: recipe.scaling,
        seed: options.seed,
        columns,
        samples: values,
        sampled,
        matrix,
        singular_values: spectrum.values,
        corank,
        vectors,
        coefficients,
    };
    kernel.warnings().iter().for_each(|warning| control.note(warning));
    Ok(kernel)
}

/// The samples, and their values in terms of the parameters that the user wrote.
fn sample(
    map: &RationalMap,
    columns: usize,
    options: &Options,
) -> Result<(Samples, DMatrix<Complex<f64>>)> {
    let Options { recipe, seed, control, .. } = options;
    let form = recipe.angles.of(map, control)?;
    let Some(given) = &options.samples else {
        let rows = recipe.row_count(columns)?;
        reserve(rows, columns, control)?;
        let samples = Samples::draw(&form, &*recipe.strategy, rows, false, *seed, control)?;
        let values = parameters::from_variables(map, recipe.angles, samples.values());
        return Ok((samples, values));
    };
    let values = parameters::read(map, given, control)?;
    reserve(2 * values.nrows(), columns, control)?;
    let variables = parameters::to_variables(map, recipe.angles, values.clone());
    let (samples, poles) = Samples::given(&form, &variables, control)?;
    if samples.rows().is_empty() {
        return Err(Error::input("every given sample is a pole, or out of range"));
    }
    if let Some(first) = poles.first() {
        let (count, first) = (poles.len(), first + 1);
        control.note(format_args!(
            "samples left out as poles or out of range: {count}, of which the first is number {first}"
        ));
    }
    Ok((samples, values.remove_rows_at(&poles)))
}

fn reserve(rows: usize, columns: usize, control: &Control) -> Result<()> {
    let bytes = rows.max(columns) as f64 * (columns as f64 + 16.0) * BYTES_PER_ENTRY;
    control.reserve(bytes, format_args!("a {rows} x {columns} matrix with its kernel"))
}

/// A sampled matrix with its singular values and kernel vectors, all in floating point.
///
/// Entry `(i, j)` of the matrix is `2^(row_scaling[i] + column_scaling[j])` times the real or
/// imaginary part of column `j`'s monomial, or product, at the point of row `i`'s sample. `Display`
/// writes a summary.
#[derive(Clone, Debug)]
pub struct Kernel {
    map: RationalMap,
    sampling: String,
    angles: Angles,
    scaling: Scaling,
    seed: u64,
    columns: ColumnSet,
    samples: DMatrix<Complex<f64>>,
    sampled: SampledMatrix,
    matrix: DMatrix<f64>,
    singular_values: Vec<f64>,
    corank: usize,
    vectors: DMatrix<f64>,
    coefficients: DMatrix<f64>,
}

impl Kernel {
    /// The variables of the support: the coordinates, then the constants.
    pub fn variables(&self) -> Vec<String> {
        columns::variables(&self.map)
    }

    /// The exponents of each column's monomial. If the columns are products, these are the
    /// monomials that they expand to.
    pub fn support(&self) -> impl ExactSizeIterator<Item = &[u32]> {
        self.columns.support.iter()
    }

    /// One row for each sample: the parameters as the input has them, then the constants.
    pub fn samples(&self) -> &DMatrix<Complex<f64>> {
        &self.samples
    }

    /// One row for each sample: the values of [`Kernel::variables`].
    pub fn points(&self) -> DMatrix<Complex<f64>> {
        self.sampled.samples().points()
    }

    /// The sample that each row comes from. The first row of a sample holds real parts. If the
    /// point is complex, the next holds imaginary parts.
    pub fn row_samples(&self) -> Vec<usize> {
        self.sampled.samples().rows().iter().map(|&(sample, _)| sample).collect()
    }

    /// The binary logarithm of each row's factor.
    pub fn row_scaling(&self) -> Vec<i64> {
        self.sampled.row_exponents()
    }

    /// The binary logarithm of each column's factor.
    pub fn column_scaling(&self) -> &[i64] {
        self.sampled.column_exponents()
    }

    /// The scaled matrix.
    pub fn matrix(&self) -> &DMatrix<f64> {
        &self.matrix
    }

    /// One singular value for each column, greatest first.
    pub fn singular_values(&self) -> &[f64] {
        &self.singular_values
    }

    /// The numerical corank, read from the gap in the singular values.
    pub fn corank(&self) -> usize {
        self.corank
    }

    /// The dimension of the space of polynomials on the support that vanish on the map.
    ///
    /// It is found modulo a random prime, so it depends on neither the samples nor rounding.
    pub fn equations(&self) -> usize {
        self.columns.equations
    }

    /// An orthonormal basis of the kernel of [`Kernel::matrix`], one vector in each column.
    pub fn vectors(&self) -> &DMatrix<f64> {
        &self.vectors
    }

    /// The same vectors with the scaling undone: coefficients of the monomials of the support.
    pub fn coefficients(&self) -> &DMatrix<f64> {
        &self.coefficients
    }
}
