//! Points in any dimension: from a table, a matrix or a function.

use crate::{Control, Error, Options, ParseOptions, Result, Source};
use implicitize_numerical::points::{
    self as inner, complex_samples, finite_points, formula_samples, real_samples,
};
use implicitize_syntax::parse_functions;
use implicitize_table::{Entries, Table, Wanted};
use nalgebra::{Complex, DMatrix};
use std::ops::RangeInclusive;

/// Real or complex points in any dimension, for [`equation_of_points`](super::equation_of_points)
/// and [`kernel_of_points`](crate::kernel::kernel_of_points).
///
/// They come from a table, from a matrix, or from a function that is sampled. Unless they are
/// [`named`](Self::named), the coordinates are `x`, `y` and `z`, or beyond three, `x1`, `x2` and so on.
#[derive(Clone, Debug)]
pub struct Points {
    pub(crate) points: inner::Points,
    pub(crate) coordinates: Vec<String>,
    pub(crate) origin: Origin,
}

/// Where points come from.
#[derive(Clone, Debug)]
pub(crate) enum Origin {
    Matrix,
    /// The line of each point in its text.
    Table(Vec<usize>),
    /// The names of the parameters, and their values for each point.
    Function(Vec<String>, DMatrix<Complex<f64>>),
}

impl Points {
    /// Reads one point from each row of a table such as CSV. A header names the coordinates.
    ///
    /// Every column of numbers is a coordinate, but for one that only numbers the rows. `control`
    /// gets a note of each reading that was a choice.
    pub fn read(source: &Source, control: &Control) -> Result<Self> {
        let read = |text: &str| Table::read(text, Wanted::All, Entries::Complex, control);
        let Table { width, names, values, lines } = source.parse(read)?;
        Ok(Self {
            points: inner::Points { dimension: width, values },
            coordinates: names.unwrap_or_else(|| default_names(&["x", "y", "z"], width)),
            origin: Origin::Table(lines),
        })
    }

    /// The rows of a real or complex matrix. There must be at least one entry, and all must be finite.
    pub fn from_rows<T: Copy + Into<Complex<f64>>>(rows: &DMatrix<T>) -> Result<Self> {
        let dimension = rows.ncols();
        let entry = |at: usize| rows[(at / dimension, at % dimension)].into();
        let values: Vec<Complex<f64>> = (0..rows.len()).map(entry).collect();
        if values.is_empty() {
            return Err(Error::input("there are no points"));
        }
        if let Some(at) = values.iter().position(|value| !value.is_finite()) {
            let row = at / dimension;
            return Err(Error::input(format!("point {row}, counted from 0, is not finite")));
        }
        Ok(Self {
            points: inner::Points { dimension, values },
            coordinates: default_names(&["x", "y", "z"], dimension),
            origin: Origin::Matrix,
        })
    }

    /// Samples a real function on a `domain`, which has a range for each parameter.
    ///
    /// `options` give the seed. Samples at which a coordinate is not finite are left out.
    pub fn of_function<P: IntoIterator<Item = f64>>(
        domain: impl IntoIterator<Item = RangeInclusive<f64>>,
        options: &Options,
        mut function: impl FnMut(&[f64]) -> P,
    ) -> Result<Self> {
        let ranges: Vec<_> =
            domain.into_iter().map(|range| Some(range.into_inner().into())).collect();
        Self::sampled(&Self::real_samples(&ranges, options)?, &options.control, |sample| {
            let sample: Vec<f64> = sample.iter().map(|value| value.re).collect();
            function(&sample).into_iter().map(Complex::from).collect()
        })
    }

    /// Samples a function of this many complex `parameters` on the unit circle, or as the recipe in
    /// `options` says. That determines a high degree far better than real samples do.
    ///
    /// Relations are sought with real coefficients, so the function should be real on real numbers.
    pub fn of_complex_function<P: IntoIterator<Item = Complex<f64>>>(
        parameters: usize,
        options: &Options,
        mut function: impl FnMut(&[Complex<f64>]) -> P,
    ) -> Result<Self> {
        let samples = Self::complex_samples(parameters, options)?;
        Self::sampled(&samples, &options.control, |sample| function(sample).into_iter().collect())
    }

    /// Samples formulas with any functions, on the ranges that their text gives.
    pub(super) fn of_formulas(
        source: &Source,
        reading: &ParseOptions,
        options: &Options,
    ) -> Result<Self> {
        let control = &options.control;
        // The exact reader has given the notes on this text.
        let silent = &control.silent();
        let functions = source.parse(|text| parse_functions(text, &reading.symbols, silent))?;
        let (samples, values) =
            formula_samples(&functions, &options.recipe, options.seed, control)?;
        let mut points = Self::at_samples(&samples, &values, control)?;
        points.coordinates = functions.coordinates;
        if let Origin::Function(parameters, _) = &mut points.origin {
            *parameters = functions.parameters;
        }
        Ok(points)
    }

    fn sampled(
        samples: &DMatrix<Complex<f64>>,
        control: &Control,
        mut function: impl FnMut(&[Complex<f64>]) -> Vec<Complex<f64>>,
    ) -> Result<Self> {
        let columns = samples.transpose();
        let rows = columns.as_slice().chunks(samples.ncols());
        let values = rows.map(|sample| control.check().map(|()| function(sample)));
        Self::at_samples(samples, &values.collect::<Result<Vec<_>>>()?, control)
    }

    /// Gives each coordinate a name: a letter, then letters, digits or underscores.
    pub fn named(self, names: impl IntoIterator<Item = impl Into<String>>) -> Result<Self> {
        let names: Vec<String> = names.into_iter().map(Into::into).collect();
        let is_valid = |k: usize| {
            names[k].starts_with(char::is_alphabetic)
                && names[k].chars().all(|c| c.is_alphanumeric() || c == '_')
                && !names[..k].contains(&names[k])
        };
        let count = self.points.dimension;
        if names.len() != count || !(0..count).all(is_valid) {
            return Err(Error::input(format!(
                "the points need {count} distinct names, such as x or p_1"
            )));
        }
        Ok(Self { coordinates: names, ..self })
    }

    /// The names of the coordinates.
    pub fn coordinates(&self) -> &[String] {
        &self.coordinates
    }

    /// The number of points, which is at least 1.
    pub fn count(&self) -> usize {
        self.points.count()
    }

    /// The names of the parameters, if a function gave the points.
    pub(crate) fn parameters(&self) -> &[String] {
        match &self.origin {
            Origin::Function(parameters, _) => parameters,
            Origin::Matrix | Origin::Table(_) => &[],
        }
    }
}

/// The two halves of sampling, for the Python package, whose functions take all samples at once.
#[doc(hidden)]
impl Points {
    pub fn real_samples(
        ranges: &[Option<[f64; 2]>],
        options: &Options,
    ) -> Result<DMatrix<Complex<f64>>> {
        real_samples(ranges, options.seed)
    }

    pub fn complex_samples(parameters: usize, options: &Options) -> Result<DMatrix<Complex<f64>>> {
        complex_samples(parameters, &options.recipe, options.seed)
    }

    pub fn at_samples(
        samples: &DMatrix<Complex<f64>>,
        values: &[Vec<Complex<f64>>],
        control: &Control,
    ) -> Result<Self> {
        let (samples, points) = finite_points(samples, values, control)?;
        Ok(Self {
            coordinates: default_names(&["x", "y", "z"], points.dimension),
            points,
            origin: Origin::Function(default_names(&["t", "u", "v"], samples.ncols()), samples),
        })
    }
}

/// The first `count` of `letters`, or if there are too few, the first letter with numbers.
fn default_names(letters: &[&str], count: usize) -> Vec<String> {
    match letters.get(..count) {
        Some(letters) => letters.iter().map(ToString::to_string).collect(),
        None => (1..=count).map(|k| format!("{}{k}", letters[0])).collect(),
    }
}
