//! Whole CAD models: the polynomials of their faces, signed distances and rays.

use crate::input::{Input, doubles, points};
use crate::model::outcomes;
use crate::options::Given;
use implicitize::Result;
use implicitize::faces::{self, Face, Options};
use implicitize::nalgebra::Point3;
use pyo3::buffer::PyBuffer;
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyDict};

#[pyclass(frozen)]
pub struct FaceModel(faces::Model);

/// A number of a solid, or a side, as a cell of a table of doubles.
fn cell(value: Option<impl Into<f64>>) -> f64 {
    value.map_or(f64::NAN, Into::into)
}

#[pymethods]
impl FaceModel {
    #[new]
    fn new(input: Input, given: Given<'_>) -> PyResult<Self> {
        given.run(move |control| Ok(Self(faces::Model::read(&input.source(&control)?, &control)?)))
    }

    fn summary<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let (fields, model) = (PyDict::new(py), &self.0);
        fields.set_item("text", model.to_string())?;
        fields.set_item("faces", model.len())?;
        fields.set_item("solids", model.solids())?;
        fields.set_item("open_solids", model.open_solids())?;
        fields.set_item("bounds", model.bounds().map(<[f64; 3]>::from))?;
        fields.set_item("size", model.size())?;
        fields.set_item("units", model.units())?;
        fields.set_item("unit_in_metres", model.unit_in_metres())?;
        fields.set_item("notes", model.notes())?;
        Ok(fields)
    }

    fn faces(&self, given: Given<'_>) -> PyResult<Vec<Py<PyAny>>> {
        let options = given
            .apply(Options::new())
            .value("tolerance", Options::tolerance)?
            .value("max_degree", Options::max_degree)?
            .value("max_fits", Options::max_fits)?
            .value::<Vec<usize>>("faces", Options::select)?
            .value("share", |options, [index, count]: [usize; 2]| options.share(index, count))?
            .builder;
        let model = self.0.clone();
        let results = given.run(move |control| {
            let mut results = Vec::new();
            model.each_face(&options.control(control), |result| {
                results.push(result.map(|face| (face.to_json(), face.to_string())));
                Ok(())
            })?;
            Ok(results)
        })?;
        outcomes(given.py(), results)
    }

    /// For each point: the distance, whether it is inside (or NaN), the face, and the nearest point.
    fn locate<'py>(
        &self,
        at: PyBuffer<f64>,
        given: Given<'py>,
    ) -> PyResult<Bound<'py, PyByteArray>> {
        let (model, at) = (self.0.clone(), points(given.py(), &at)?);
        let rows: Vec<[f64; 6]> = given.run(move |control| {
            let row = |found: faces::Location| {
                let nearest = found.nearest();
                [
                    found.distance(),
                    cell(found.inside()),
                    found.face() as f64,
                    nearest.x,
                    nearest.y,
                    nearest.z,
                ]
            };
            Ok(model.locate_all(&at, &control)?.into_iter().map(row).collect())
        })?;
        doubles(given.py(), rows.as_flattened())
    }

    /// For each hit: the ray, the face, the parameter, the point and the normal.
    fn cast<'py>(
        &self,
        origins: PyBuffer<f64>,
        directions: PyBuffer<f64>,
        given: Given<'py>,
    ) -> PyResult<Bound<'py, PyByteArray>> {
        let (model, origins) = (self.0.clone(), points(given.py(), &origins)?);
        let directions =
            points(given.py(), &directions)?.into_iter().map(|end: Point3<f64>| end.coords);
        let rays: Vec<_> = origins.into_iter().zip(directions).collect();
        let rows: Vec<[f64; 9]> = given.run(move |control| {
            let mut rows = Vec::new();
            for (ray, hits) in model.cast_rays(&rays, &control)?.into_iter().enumerate() {
                rows.extend(hits.iter().map(|hit| {
                    let (p, n) = (hit.point(), hit.normal());
                    [ray as f64, hit.face() as f64, hit.parameter(), p.x, p.y, p.z, n.x, n.y, n.z]
                }));
            }
            Ok(rows)
        })?;
        doubles(given.py(), rows.as_flattened())
    }
}

/// Saved faces as one text in a language.
#[pyfunction]
pub fn export_faces(saved: Vec<String>, language: &str, given: Given<'_>) -> PyResult<String> {
    let language = given.parse(language)?;
    given.run(move |_| {
        let found: Vec<_> =
            saved.iter().map(|json| Face::from_json(json)).collect::<Result<_>>()?;
        faces::export(&found, language)
    })
}
