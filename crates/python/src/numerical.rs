//! The floating-point equation and the kernel.

use crate::exact::{Parametrization, equation_options};
use crate::input::{Input, complex_matrix};
use crate::options::Given;
use implicitize::kernel::{Array, Kernel};
use implicitize::{Error, ErrorKind, Result, svd};
use pyo3::buffer::PyBuffer;
use pyo3::prelude::*;

/// The equation in each of `formats`.
#[pyfunction]
pub fn numerical_equation(
    map: &Parametrization,
    formats: Vec<String>,
    given: Given<'_>,
) -> PyResult<Vec<String>> {
    let (map, options) = (map.0.clone(), equation_options(&given)?);
    given.run(move |control| {
        let found = svd::numerical_equation(&map, &options.control(control))?;
        let write = |format: &String| match format.as_str() {
            "json" => Ok(found.to_json()),
            "text" => Ok(found.to_string()),
            language => found.export(language.parse()?),
        };
        formats.iter().map(write).collect()
    })
}

/// The kernel in each of `formats`.
#[pyfunction]
pub fn kernel(
    map: &Parametrization,
    formats: Vec<String>,
    given: Given<'_>,
) -> PyResult<Vec<Vec<u8>>> {
    let mut options = given
        .apply(implicitize::kernel::Options::new().recipe(given.recipe()?.unwrap_or_default()))
        .choice("predictor", implicitize::kernel::Options::predictor)?
        .value::<Vec<Vec<u32>>>("support", implicitize::kernel::Options::support)?
        .choice("support_as", implicitize::kernel::Options::support_as)?
        .value("vectors", implicitize::kernel::Options::vectors)?
        .value("seed", implicitize::kernel::Options::seed)?
        .builder;
    if let Some(samples) = given.get::<PyBuffer<f64>>("samples")? {
        options = options.samples(&complex_matrix(given.py(), &samples)?);
    }
    let (support, samples) =
        (given.get::<Input>("support_file")?, given.get::<Input>("samples_file")?);
    let array = given.get::<String>("array")?.map(|name| given.parse(&name)).transpose()?;
    let map = map.0.clone();
    given.run(move |control| {
        if let Some(file) = support {
            options = options.support_file(file.source(&control)?);
        }
        if let Some(file) = samples {
            options = options.samples_file(file.source(&control)?);
        }
        let found = implicitize::kernel::kernel(&map, &options.control(control))?;
        formats.iter().map(|format| write(&found, format, array)).collect()
    })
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
