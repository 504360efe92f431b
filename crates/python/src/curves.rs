//! The equations of many Bezier curves that come as arrays, with no text in between.

use crate::Forms;
use crate::exact::equation_options;
use crate::options::Given;
use implicitize::cad::{ControlPoints, Model, PieceEquation};
use implicitize::nalgebra::Point;
use pyo3::buffer::PyBuffer;
use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;

/// Certified equations, whose JSON and text are written when they are asked for.
#[pyclass(frozen)]
pub struct CurveEquations(Vec<PieceEquation>);

#[pymethods]
impl CurveEquations {
    /// Each of `sizes` takes this many rows of `points`, and as many of `weights`.
    #[new]
    fn new(
        points: PyBuffer<f64>,
        weights: Option<PyBuffer<f64>>,
        sizes: Vec<usize>,
        given: Given<'_>,
    ) -> PyResult<Self> {
        let options = equation_options(&given)?;
        let dimension = points.shape().last().copied().unwrap_or(0);
        let coordinates = points.to_vec(given.py())?;
        let weights = weights.map(|weights| weights.to_vec(given.py())).transpose()?;
        given.run(move |control| {
            let mut model = Model::new();
            let mut start = 0;
            for size in sizes {
                let rows = start..start + size;
                let own = &coordinates[dimension * rows.start..dimension * rows.end];
                let mut net = if dimension == 2 { net::<2>(own) } else { net::<3>(own) };
                if let Some(weights) = &weights {
                    net = net.weights(weights[rows].iter().copied());
                }
                model.add_bezier_curve(&net)?;
                start += size;
            }
            let mut found = Vec::with_capacity(model.len());
            model
                .equations(&options.control(control), |result| result.map(|one| found.push(one)))?;
            Ok(Self(found))
        })
    }

    fn __len__(&self) -> usize {
        self.0.len()
    }

    fn forms(&self, index: usize) -> PyResult<Forms> {
        let found = self.0.get(index).ok_or_else(|| PyIndexError::new_err("no such curve"))?;
        Ok((found.to_json(), found.to_string()))
    }
}

fn net<const D: usize>(coordinates: &[f64]) -> ControlPoints {
    ControlPoints::new(coordinates.as_chunks::<D>().0.iter().map(|&row| Point::from(row)))
}
