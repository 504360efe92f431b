//! A kernel as the user gets it.

use crate::{Named, Result, json};
use implicitize_numerical::kernel::{self as inner, Array, CONVENTION, Entries};
use nalgebra::{Complex, DMatrix, Scalar};
use serde_json::{Value, json};
use std::fmt;

/// A sampled matrix with its singular values and kernel vectors, all in floating point.
///
/// Entry `(i, j)` of the matrix is `2^(row_scaling[i] + column_scaling[j])` times the real or
/// imaginary part of column `j`'s monomial, or product, at the point of row `i`'s sample. `Display`
/// writes a summary.
#[derive(Clone, Debug)]
pub struct Kernel(pub(super) inner::Kernel);

impl Kernel {
    /// The variables of the support: the coordinates, then the constants.
    pub fn variables(&self) -> Vec<String> {
        self.0.variables().to_vec()
    }

    /// The exponents of each column's monomial. If the columns are products, these are the
    /// monomials that they expand to.
    pub fn support(&self) -> impl ExactSizeIterator<Item = &[u32]> {
        self.0.columns.support.iter()
    }

    /// One row for each sample: the parameters as the input has them, then the constants.
    pub fn samples(&self) -> &DMatrix<Complex<f64>> {
        &self.0.samples
    }

    /// One row for each sample: the values of [`Kernel::variables`].
    pub fn points(&self) -> DMatrix<Complex<f64>> {
        self.0.sampled.samples().points()
    }

    /// The sample that each row comes from. The first row of a sample holds real parts. If the
    /// point is complex, the next holds imaginary parts.
    pub fn row_samples(&self) -> Vec<usize> {
        self.0.sampled.samples().rows().iter().map(|&(sample, _)| sample).collect()
    }

    /// The binary logarithm of each row's factor.
    pub fn row_scaling(&self) -> Vec<i64> {
        self.0.sampled.row_exponents()
    }

    /// The binary logarithm of each column's factor.
    pub fn column_scaling(&self) -> &[i64] {
        self.0.sampled.column_exponents()
    }

    /// The scaled matrix.
    pub fn matrix(&self) -> &DMatrix<f64> {
        &self.0.matrix
    }

    /// One singular value for each column, greatest first.
    pub fn singular_values(&self) -> &[f64] {
        &self.0.singular_values
    }

    /// The numerical corank, read from the gap in the singular values.
    pub fn corank(&self) -> usize {
        self.0.corank
    }

    /// The dimension of the space of polynomials on the support that vanish on the map.
    ///
    /// It is found modulo a random prime, so it depends on neither the samples nor rounding. For
    /// points there is no map, and it is the numerical corank.
    pub fn equations(&self) -> usize {
        self.0.columns.equations
    }

    /// An orthonormal basis of the kernel of [`Kernel::matrix`], one vector in each column.
    pub fn vectors(&self) -> &DMatrix<f64> {
        &self.0.vectors
    }

    /// The same vectors with the scaling undone: coefficients of the monomials of the support.
    pub fn coefficients(&self) -> &DMatrix<f64> {
        &self.0.coefficients
    }

    /// The monomial or product of each column, as text.
    pub fn column_names(&self) -> Vec<String> {
        self.0.column_names()
    }

    /// Everything, as one line of JSON. A matrix is a list of rows, and a complex one is an object
    /// with `real` and `imag`.
    pub fn to_json(&self) -> String {
        let mut fields = json!({
            "numerical": true,
            "variables": self.variables(),
            "coordinates": self.0.names.variables.coordinates(),
            "parameters": self.0.names.parameters,
            "sample_names": self.0.names.samples,
            "column_names": self.column_names(),
            "columns": self.0.columns.origin,
            "sampling": self.0.names.sampling,
            "angles": self.0.angles.name(),
            "scaling": self.0.scaling.name(),
            "seed": self.0.seed.to_string(),
            "corank": self.0.corank,
            "equations": self.equations(),
            "convention": CONVENTION,
        });
        for (name, array) in self.0.arrays() {
            let is_list = array.columns.is_none();
            fields[name.name()] = match array.entries {
                Entries::Integer(entries) => nested(&entries, is_list),
                Entries::Real(entries) => nested(&entries, is_list),
                Entries::Complex(z) => {
                    json!({"real": nested(&z.map(|z| z.re), false), "imag": nested(&z.map(|z| z.im), false)})
                }
            };
        }
        json::line(json::Kind::Kernel, &fields)
    }

    /// Everything, as a file for `numpy.load`. It holds no pickled objects.
    pub fn to_npz(&self) -> Vec<u8> {
        self.0.to_npz()
    }

    /// One array in Matrix Market's dense form. Its comments give the monomial and the scaling of
    /// each column of the matrix, and for the matrix itself, the origin and scaling of each row.
    pub fn to_matrix_market(&self, array: Array) -> Result<String> {
        self.0.to_matrix_market(array)
    }

    /// Everything, as CSV with one entry in each line.
    pub fn to_csv(&self) -> String {
        self.0.to_csv()
    }

    /// One array as a CSV table with a header. Rows that belong to monomials start with their
    /// names, and complex numbers read like `1.5-2.0j`.
    pub fn array_to_csv(&self, array: Array) -> Result<String> {
        self.0.array_to_csv(array)
    }
}

impl fmt::Display for Kernel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

fn nested<T: Scalar + Copy + Into<Value>>(entries: &DMatrix<T>, is_list: bool) -> Value {
    if is_list {
        return entries.iter().copied().collect();
    }
    entries.row_iter().map(|row| row.iter().copied().collect::<Value>()).collect()
}
