//! A shape, and the values of its polynomials at many points.

use crate::input::{Input, doubles, points};
use crate::options::Given;
use implicitize::approx::Approximation;
use implicitize::nalgebra::Vector3;
use implicitize::query::{self, Evaluator};
use pyo3::buffer::PyBuffer;
use pyo3::prelude::*;
use pyo3::types::PyByteArray;
use std::sync::Arc;

/// The values, three derivatives at each point if asked for, and the power of two left out.
type Evaluation<'py> = (Bound<'py, PyByteArray>, Bound<'py, PyByteArray>, i64);

#[pyclass(frozen)]
pub struct Shape(pub Arc<query::Shape>);

#[pymethods]
impl Shape {
    #[new]
    fn new(input: Input, given: Given<'_>) -> PyResult<Self> {
        given.run(move |control| {
            let (source, domain) = (input.source(&control)?, input.domain.as_deref());
            Ok(Self(query::Shape::read(&source, &input.options(), domain, &control)?.into()))
        })
    }

    fn coordinates(&self) -> Vec<String> {
        self.0.coordinates().to_vec()
    }

    /// The number of polynomials of the first part.
    fn polynomial_count(&self, given: Given<'_>) -> PyResult<usize> {
        let shape = self.0.clone();
        given.run(move |control| Ok(shape.parts()[0].evaluators(&control)?.len()))
    }

    /// Each polynomial of the first part at the rows of `at`.
    fn evaluate<'py>(
        &self,
        at: PyBuffer<f64>,
        gradients: bool,
        given: Given<'py>,
    ) -> PyResult<Vec<Evaluation<'py>>> {
        let (py, shape) = (given.py(), self.0.clone());
        let at = points(py, &at)?;
        let found: Vec<_> = given.run(move |control| {
            let evaluate = |evaluator: &Evaluator| {
                let (mut values, mut slopes) = (vec![0.0; at.len()], Vec::new());
                if gradients {
                    slopes.resize(at.len(), Vector3::zeros());
                    evaluator.values_and_gradients(&at, &mut values, &mut slopes, &control)?;
                } else {
                    evaluator.values(&at, &mut values, &control)?;
                }
                let slopes: Vec<f64> = slopes.into_iter().flat_map(<[f64; 3]>::from).collect();
                Ok((values, slopes, evaluator.exponent()))
            };
            shape.parts()[0].evaluators(&control)?.iter().map(evaluate).collect()
        })?;
        let arrays = |(values, slopes, exponent): (Vec<f64>, Vec<f64>, i64)| {
            Ok((doubles(py, &values)?, doubles(py, &slopes)?, exponent))
        };
        found.into_iter().map(arrays).collect()
    }
}

/// The distance from each row of `at` to the zero set of a saved approximation.
#[pyfunction]
pub fn distances<'py>(
    saved: String,
    at: PyBuffer<f64>,
    given: Given<'py>,
) -> PyResult<Bound<'py, PyByteArray>> {
    let at = points(given.py(), &at)?;
    let found: Vec<f64> = given.run(move |control| {
        let fit = Approximation::from_json(&saved)?;
        at.iter().map(|point| control.check().map(|()| fit.distance(point))).collect()
    })?;
    doubles(given.py(), &found)
}
