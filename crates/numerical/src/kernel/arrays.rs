//! A kernel as named arrays, which every file format writes alike.

use super::decomposition::Kernel;
use implicitize_algebra::{MonomialOrder, Poly};
use implicitize_base::{Error, Named, Result, option_set_to};
use implicitize_evaluation::float::Part;
use implicitize_syntax::write_polynomial;
use nalgebra::DMatrix;
use num_complex::Complex64;
use std::borrow::Cow;

/// The statement that goes with the arrays into every file that has room for it.
pub const CONVENTION: [&str; 5] = [
    "numerical, not certified; indices count from 0",
    "matrix[i, j] = 2^(row_scaling[i] + column_scaling[j]) * part(column_names[j] at points[row_samples[i]])",
    "part is the real part where row_parts[i] is 0, and the imaginary part where it is 1",
    "kernel has one vector in each column, so that matrix @ kernel is near zero",
    "coefficients[j, k] = 2^column_scaling[j] * kernel[j, k] belongs to the monomial support[j]; if there is an array products, coefficients is products @ that",
];

implicitize_base::named_enum! {
    /// One of the arrays that a kernel is written as.
    pub enum Array "array" {
        /// The exponents of each monomial.
        Support = "support",
        /// The coefficient of each monomial in each product, if the columns are products.
        Products = "products",
        /// The parameters and constants at each sample.
        Samples = "samples",
        /// The coordinates and constants at each sample.
        Points = "points",
        /// The sample that each row comes from.
        RowSamples = "row_samples",
        /// For each row, 0 if it holds real parts and 1 if it holds imaginary parts.
        RowParts = "row_parts",
        /// The binary logarithm of each row's factor.
        RowScaling = "row_scaling",
        /// The binary logarithm of each column's factor.
        ColumnScaling = "column_scaling",
        /// The scaled matrix.
        Matrix = "matrix",
        /// The singular values, greatest first.
        SingularValues = "singular_values",
        /// The kernel vectors of the scaled matrix, one in each column.
        Kernel = "kernel",
        /// The same vectors as coefficients of the monomials.
        Coefficients = "coefficients",
    }
}

/// The numbers of an array.
pub enum Entries<'a> {
    /// Exponents or indices.
    Integer(DMatrix<i64>),
    /// Doubles.
    Real(Cow<'a, DMatrix<f64>>),
    /// Pairs of doubles.
    Complex(DMatrix<Complex64>),
}

/// An array with the names of its rows and columns, where they have any.
pub struct Labelled<'a> {
    /// The numbers.
    pub entries: Entries<'a>,
    /// The name of each row.
    pub rows: Option<Vec<String>>,
    /// `None` for a list, which is stored as one column.
    pub columns: Option<Vec<String>>,
}

impl Entries<'_> {
    pub(super) fn shape(&self) -> (usize, usize) {
        match self {
            Self::Integer(entries) => entries.shape(),
            Self::Real(entries) => entries.shape(),
            Self::Complex(entries) => entries.shape(),
        }
    }

    /// The shortest texts that read back as the entry's real part and, if it is complex, the other.
    pub(super) fn text(&self, at: (usize, usize)) -> (String, Option<String>) {
        match self {
            Self::Integer(entries) => (entries[at].to_string(), None),
            Self::Real(entries) => (format!("{:?}", entries[at]), None),
            Self::Complex(z) => (format!("{:?}", z[at].re), Some(format!("{:?}", z[at].im))),
        }
    }
}

impl Kernel {
    /// Every array that this kernel has.
    pub fn arrays(&self) -> impl Iterator<Item = (Array, Labelled<'_>)> {
        Array::ALL.iter().filter_map(|&array| Some((array, self.array(array).ok()?)))
    }

    pub(super) fn array(&self, array: Array) -> Result<Labelled<'_>> {
        let integers = |list: Vec<i64>| Entries::Integer(DMatrix::from_vec(list.len(), 1, list));
        let of_rows = |entry: fn(usize, Part) -> i64| {
            integers(
                self.sampled.samples().rows().iter().map(|&(k, part)| entry(k, part)).collect(),
            )
        };
        let real = |entries| Entries::Real(Cow::Borrowed(entries));
        let (monomials, columns) = (|| Some(self.monomial_names()), || Some(self.column_names()));
        let vectors = Some((0..self.vectors.ncols()).map(|k| format!("vector {k}")).collect());
        let (entries, rows, columns) = match array {
            Array::Support => {
                let support = &self.columns.support;
                let exponents = DMatrix::from_fn(support.len(), support.variables(), |j, v| {
                    support[j][v].into()
                });
                (Entries::Integer(exponents), None, Some(self.variables().to_vec()))
            }
            Array::Products => match &self.columns.products {
                Some(products) => (real(&products.expansions), monomials(), columns()),
                None => {
                    return Err(Error::input(format!(
                        "the array `products` needs {}",
                        option_set_to("columns", "products")
                    )));
                }
            },
            Array::Samples => {
                (Entries::Complex(self.samples.clone()), None, Some(self.names.samples.clone()))
            }
            Array::Points => (
                Entries::Complex(self.sampled.samples().points()),
                None,
                Some(self.variables().to_vec()),
            ),
            Array::RowSamples => (of_rows(|sample, _| sample as i64), None, None),
            Array::RowParts => (of_rows(|_, part| (part == Part::Imaginary).into()), None, None),
            Array::RowScaling => (integers(self.sampled.row_exponents()), None, None),
            Array::ColumnScaling => {
                (integers(self.sampled.column_exponents().to_vec()), columns(), None)
            }
            Array::Matrix => (real(&self.matrix), None, columns()),
            Array::SingularValues => {
                let values =
                    DMatrix::from_column_slice(self.columns.count(), 1, &self.singular_values);
                (Entries::Real(Cow::Owned(values)), None, None)
            }
            Array::Kernel => (real(&self.vectors), columns(), vectors),
            Array::Coefficients => (real(&self.coefficients), monomials(), vectors),
        };
        Ok(Labelled { entries, rows, columns })
    }

    /// The monomial or product of each column, as text.
    pub fn column_names(&self) -> Vec<String> {
        match &self.columns.products {
            Some(products) => products.polys.iter().map(|poly| self.name_of(poly)).collect(),
            None => self.monomial_names(),
        }
    }

    fn monomial_names(&self) -> Vec<String> {
        self.columns
            .support
            .iter()
            .map(|exponents| self.name_of(&Poly::term(exponents, 1)))
            .collect()
    }

    fn name_of(&self, poly: &Poly) -> String {
        let variables = &self.names.variables;
        let names = &variables.names()[..poly.variables()];
        write_polynomial(poly, names, variables.coordinates().len(), MonomialOrder::Grevlex)
    }
}
