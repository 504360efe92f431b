//! Work that goes piece by piece: the equations of a CAD model, and approximations.

use crate::Forms;
use crate::errors::{OrRaise, exception};
use crate::exact::equation_options;
use crate::input::{Input, doubles, points};
use crate::options::Given;
use implicitize::approx::{self, Approximation, Options};
use implicitize::{Result, cad};
use pyo3::IntoPyObjectExt;
use pyo3::buffer::PyBuffer;
use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyDict};
use std::sync::Arc;

/// The forms of each result, or the exception in its place.
pub fn outcomes(py: Python<'_>, results: Vec<Result<Forms>>) -> PyResult<Vec<Py<PyAny>>> {
    let outcome = |result: Result<Forms>| match result {
        Ok(forms) => forms.into_py_any(py),
        Err(error) => Ok(exception(py, &error).into_value(py).into_any()),
    };
    results.into_iter().map(outcome).collect()
}

#[pyclass(frozen)]
pub struct Model(Arc<cad::Model>);

impl Model {
    fn cut(&self, index: usize) -> PyResult<cad::Piece> {
        self.0.piece(index).ok_or_else(|| PyIndexError::new_err("there is no such piece"))
    }
}

#[pymethods]
impl Model {
    #[new]
    fn new(input: Input, given: Given<'_>) -> PyResult<Self> {
        given.run(move |control| {
            Ok(Self(cad::Model::read(&input.source(&control)?, &control)?.into()))
        })
    }

    fn __len__(&self) -> usize {
        self.0.len()
    }

    fn summary<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let (fields, model) = (PyDict::new(py), &self.0);
        fields.set_item("text", model.to_string())?;
        fields.set_item("objects", model.objects())?;
        fields.set_item("units", model.units())?;
        fields.set_item("unit_in_metres", model.unit_in_metres())?;
        fields.set_item("unused", model.unused().collect::<Vec<_>>())?;
        Ok(fields)
    }

    /// The numbers of the pieces that the options `pieces` and `surfaces` choose.
    fn choose(&self, given: Given<'_>) -> PyResult<Vec<usize>> {
        let (listed, surfaces_only) = (given.get::<Vec<usize>>("pieces")?, given.get("surfaces")?);
        self.0
            .choose(listed, surfaces_only.unwrap_or(false))
            .map_err(|error| exception(given.py(), &error))
    }

    fn piece(&self, index: usize) -> PyResult<Forms> {
        self.cut(index).map(|piece| (self.0.piece_to_json(&piece), piece.to_string()))
    }

    /// A saved equation of a piece, in the forms that `equations` gives it.
    fn with_equation(&self, index: usize, saved: String, given: Given<'_>) -> PyResult<Forms> {
        let piece = self.cut(index)?;
        given.run(move |_| {
            let found = piece.with_equation(implicitize::Equation::from_json(&saved)?);
            Ok((found.to_json(), found.to_string()))
        })
    }

    /// Three coordinates for each row of `parameters`.
    fn points<'py>(
        &self,
        index: usize,
        parameters: PyBuffer<f64>,
        given: Given<'py>,
    ) -> PyResult<Bound<'py, PyByteArray>> {
        let (piece, parameters) = (self.cut(index)?, points(given.py(), &parameters)?);
        let coordinates: Vec<f64> = given.run(move |_| {
            let each = parameters.iter().map(|at| piece.point(&[at.x, at.y]));
            Ok(each.flat_map(<[f64; 3]>::from).collect())
        })?;
        doubles(given.py(), &coordinates)
    }

    fn equations(&self, pieces: Vec<usize>, given: Given<'_>) -> PyResult<Vec<Py<PyAny>>> {
        let (model, options) = (self.0.clone(), equation_options(&given)?);
        let results = given.run(move |control| {
            let mut results = Vec::new();
            model.equations_of(&pieces, &options.control(control), |result| {
                results.push(result.map(|found| (found.to_json(), found.to_string())));
                Ok(())
            })?;
            Ok(results)
        })?;
        outcomes(given.py(), results)
    }
}

#[pyclass(frozen)]
pub struct Geometry(Arc<approx::Geometry>);

#[pymethods]
impl Geometry {
    #[new]
    fn new(input: Input, given: Given<'_>) -> PyResult<Self> {
        given.run(move |control| {
            let (source, domain) = (input.source(&control)?, input.domain.as_deref());
            Ok(Self(approx::Geometry::read(&source, &input.options(), domain, &control)?.into()))
        })
    }

    /// Where a function on these ranges is called, sample by sample.
    #[staticmethod]
    fn samples(py: Python<'_>, ranges: Vec<[f64; 2]>) -> PyResult<Bound<'_, PyByteArray>> {
        doubles(py, approx::Geometry::samples(&ranges).or_raise(py)?.as_slice())
    }

    /// The function that has these `values` there.
    #[staticmethod]
    fn at_samples(py: Python<'_>, ranges: Vec<[f64; 2]>, values: Vec<Vec<f64>>) -> PyResult<Self> {
        Ok(Self(approx::Geometry::at_samples(&ranges, &values).or_raise(py)?.into()))
    }

    fn __len__(&self) -> usize {
        self.0.len()
    }

    /// Those of the `pieces` that are surfaces.
    fn surfaces(&self, py: Python<'_>, pieces: Vec<usize>) -> PyResult<Vec<usize>> {
        self.0
            .select(pieces)
            .and_then(|chosen| chosen.surface_numbers())
            .map_err(|error| exception(py, &error))
    }

    fn approximate(&self, pieces: Vec<usize>, given: Given<'_>) -> PyResult<Vec<Py<PyAny>>> {
        let options = given
            .apply(Options::new())
            .value("degree", Options::degree)?
            .value("tolerance", Options::tolerance)?
            .value("max_degree", Options::max_degree)?
            .value("max_parts", Options::max_parts)?
            .value("peel", Options::peel)?
            .value("joint", Options::joint)?
            .choice("method", Options::method)?
            .choice("basis", Options::basis)?
            .value("seed", Options::seed)?
            .builder;
        let geometry = self.0.clone();
        let results = given.run(move |control| {
            let mut results = Vec::new();
            geometry.select(pieces)?.approximate(&options.control(control), |result| {
                results.push(result.map(|fit| (fit.to_json(), fit.to_string())));
                Ok(())
            })?;
            Ok(results)
        })?;
        outcomes(given.py(), results)
    }
}

/// Saved approximations as one text in a language.
#[pyfunction]
pub fn export_approximations(
    saved: Vec<String>,
    language: &str,
    given: Given<'_>,
) -> PyResult<String> {
    let language = given.parse(language)?;
    given.run(move |_| {
        let fits: Vec<_> =
            saved.iter().map(|json| Approximation::from_json(json)).collect::<Result<_>>()?;
        approx::export(&fits, language)
    })
}
