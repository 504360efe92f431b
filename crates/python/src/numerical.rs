//! The floating-point equation and the kernel.

use crate::exact::equation_options;
use crate::input::{Input, complex_matrix, doubles};
use crate::options::Given;
use implicitize::kernel::{Array, Kernel, Options};
use implicitize::svd::{self, Points};
use implicitize::{Error, ErrorKind, Result};
use pyo3::buffer::PyBuffer;
use pyo3::prelude::*;
use pyo3::types::PyByteArray;
use std::sync::Arc;

/// Formulas or points, read for the floating-point route.
#[pyclass(frozen)]
pub struct NumericalInput(Arc<svd::Input>);

#[pymethods]
impl NumericalInput {
    #[new]
    fn new(input: Input, given: Given<'_>) -> PyResult<Self> {
        let options = equation_options(&given)?;
        given.run(move |control| {
            let source = input.source(&control)?;
            let read = svd::Input::read(&source, &input.options(), &options.control(control))?;
            Ok(Self(Arc::new(read)))
        })
    }

    /// The rows of `values`. If a function gave them at `samples`, those that are not finite are left out.
    #[staticmethod]
    fn of_points(
        values: PyBuffer<f64>,
        names: Option<Vec<String>>,
        samples: Option<PyBuffer<f64>>,
        given: Given<'_>,
    ) -> PyResult<Self> {
        let values = complex_matrix(given.py(), &values)?;
        let samples = samples.map(|samples| complex_matrix(given.py(), &samples)).transpose()?;
        given.run(move |control| {
            let rows = || values.row_iter().map(|row| row.iter().copied().collect());
            let mut points = match &samples {
                Some(samples) => Points::at_samples(samples, &rows().collect::<Vec<_>>(), &control),
                None => Points::from_rows(&values),
            }?;
            if let Some(names) = names {
                points = points.named(names)?;
            }
            Ok(Self(Arc::new(svd::Input::Points(points))))
        })
    }

    /// Where to sample a function: row by row, with real and imaginary parts alternating.
    #[staticmethod]
    fn samples<'py>(
        ranges: Vec<Option<[f64; 2]>>,
        is_complex: bool,
        given: Given<'py>,
    ) -> PyResult<Bound<'py, PyByteArray>> {
        let options = equation_options(&given)?;
        let samples = given.run(move |_| {
            if is_complex {
                Points::complex_samples(ranges.len(), &options)
            } else {
                Points::real_samples(&ranges, &options)
            }
        })?;
        let parts: Vec<f64> = samples.transpose().iter().flat_map(|z| [z.re, z.im]).collect();
        doubles(given.py(), &parts)
    }

    fn coordinates(&self) -> Vec<String> {
        self.0.coordinates().to_vec()
    }

    /// The equation in each of `formats`.
    fn equation(&self, formats: Vec<String>, given: Given<'_>) -> PyResult<Vec<String>> {
        let (input, options) = (self.0.clone(), equation_options(&given)?);
        given.run(move |control| {
            let found = input.equation(&options.control(control))?;
            let write = |format: &String| match format.as_str() {
                "json" => Ok(found.to_json()),
                "text" => Ok(found.to_string()),
                language => found.export(language.parse()?),
            };
            formats.iter().map(write).collect()
        })
    }

    /// The kernel in each of `formats`.
    fn kernel(&self, formats: Vec<String>, given: Given<'_>) -> PyResult<Vec<Vec<u8>>> {
        let mut options = given
            .apply(Options::new().recipe(given.recipe()?.unwrap_or_default()))
            .choice("predictor", Options::predictor)?
            .value::<Vec<Vec<u32>>>("support", Options::support)?
            .choice("support_as", Options::support_as)?
            .value("vectors", Options::vectors)?
            .value("seed", Options::seed)?
            .builder;
        if let Some(samples) = given.get::<PyBuffer<f64>>("samples")? {
            options = options.samples(&complex_matrix(given.py(), &samples)?);
        }
        let (support, samples) =
            (given.get::<Input>("support_file")?, given.get::<Input>("samples_file")?);
        let array = given.get::<String>("array")?.map(|name| given.parse(&name)).transpose()?;
        let input = self.0.clone();
        given.run(move |control| {
            if let Some(file) = support {
                options = options.support_file(file.source(&control)?);
            }
            if let Some(file) = samples {
                options = options.samples_file(file.source(&control)?);
            }
            let found = input.kernel(&options.control(control))?;
            formats.iter().map(|format| write(&found, format, array)).collect()
        })
    }
}

fn write(kernel: &Kernel, format: &str, array: Option<Array>) -> Result<Vec<u8>> {
    Ok(match (format, array) {
        ("text", None) => kernel.to_string().into(),
        ("json", None) => kernel.to_json().into(),
        ("npz", None) => kernel.to_npz(),
        ("mtx", _) => kernel.to_matrix_market(array.unwrap_or(Array::Matrix))?.into(),
        ("csv", None) => kernel.to_csv().into(),
        ("csv", Some(array)) => kernel.array_to_csv(array)?.into(),
        _ => {
            let message = "the formats are text, json, npz, and for one array too, mtx and csv";
            return Err(Error::new(ErrorKind::Input, message));
        }
    })
}
