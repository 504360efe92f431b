//! Texts and arrays on their way in.

use crate::options::Given;
use implicitize::cad::InputKind;
use implicitize::nalgebra::{Complex, DMatrix, Point3};
use implicitize::{Control, ParseOptions, Result, Source};
use pyo3::buffer::PyBuffer;
use pyo3::prelude::*;
use pyo3::types::PyByteArray;
use std::path::PathBuf;

/// The fields of the package's `Source`: a text, and how to read it.
#[derive(FromPyObject)]
pub struct Input {
    text: String,
    name: Option<String>,
    params: Option<Vec<String>>,
    values: Vec<(String, String)>,
    eliminated: Vec<String>,
    piece: Option<usize>,
    pub domain: Option<String>,
}

impl Input {
    pub fn source(&self, control: &Control) -> Result<Source> {
        match &self.name {
            Some(name) => Source::read(self.text.as_bytes(), name, control),
            None => Ok(Source::new(&self.text)),
        }
    }

    pub fn options(&self) -> ParseOptions {
        let mut options = ParseOptions::new().eliminate(&self.eliminated);
        for (name, value) in &self.values {
            options = options.set(name, value);
        }
        if let Some(names) = &self.params {
            options = options.parameters(names);
        }
        if let Some(index) = self.piece {
            options = options.piece(index);
        }
        options
    }
}

#[pyfunction]
pub fn is_text(argument: PathBuf) -> bool {
    Source::is_text(&argument)
}

#[pyfunction]
pub fn read_file(path: PathBuf, given: Given<'_>) -> PyResult<String> {
    given.run(move |control| Ok(Source::open(path, &control)?.text().to_owned()))
}

#[pyfunction]
pub fn decode(bytes: Vec<u8>, name: String, given: Given<'_>) -> PyResult<String> {
    given.run(move |control| Ok(Source::read(&bytes[..], name, &control)?.text().to_owned()))
}

#[pyfunction]
pub fn is_cad(input: Input, given: Given<'_>) -> PyResult<bool> {
    given.run(move |control| {
        Ok(matches!(InputKind::of(&input.source(&control)?), InputKind::Cad(_)))
    })
}

/// The rows of an array with two or three columns.
pub fn points(py: Python<'_>, array: &PyBuffer<f64>) -> PyResult<Vec<Point3<f64>>> {
    let width = array.shape().last().map_or(1, |&width| width.max(1));
    let point = |row: &[f64]| [0, 1, 2].map(|k| row.get(k).copied().unwrap_or(0.0)).into();
    Ok(array.to_vec(py)?.chunks_exact(width).map(point).collect())
}

/// The matrix in an array of rows, in which real and imaginary parts alternate.
pub fn complex_matrix(py: Python<'_>, array: &PyBuffer<f64>) -> PyResult<DMatrix<Complex<f64>>> {
    let (parts, width) = (array.to_vec(py)?, array.shape().last().map_or(0, |width| width / 2));
    let entries = parts.chunks_exact(2).map(|z| Complex::new(z[0], z[1]));
    Ok(DMatrix::from_row_iterator(parts.len() / (2 * width).max(1), width, entries))
}

/// A buffer that NumPy can take over.
pub fn doubles<'py>(py: Python<'py>, values: &[f64]) -> PyResult<Bound<'py, PyByteArray>> {
    PyByteArray::new_with(py, size_of_val(values), |bytes| {
        let cells = bytes.as_chunks_mut().0.iter_mut();
        cells.zip(values).for_each(|(cell, value)| *cell = value.to_ne_bytes());
        Ok(())
    })
}
