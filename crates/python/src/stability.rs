//! A study of sample strategies, whole or trial by trial.

use crate::exact::Parametrization;
use crate::input::complex_matrix;
use crate::options::Given;
use implicitize::Result;
use implicitize::nalgebra::{Complex, DMatrix};
use implicitize::stability::{Outcome, Report, Study, Trial};
use implicitize::svd::{Request, Sampling, Strategy};
use pyo3::buffer::PyBuffer;
use pyo3::prelude::*;
use std::sync::{Arc, OnceLock};

/// Each input with its label.
type Inputs<'py> = Vec<(String, PyRef<'py, Parametrization>)>;

/// The first exception that a strategy raised.
type Failure = Arc<OnceLock<PyErr>>;

/// A strategy that is a Python function of the count, the number of variables and a seed.
struct Function {
    name: String,
    function: Py<PyAny>,
    failure: Failure,
}

impl Strategy for Function {
    fn name(&self) -> &str {
        &self.name
    }

    /// After an exception there are only samples that are not finite, which ends the trial.
    fn samples(&self, request: &mut Request) -> DMatrix<Complex<f64>> {
        let (count, variables) = (request.count(), request.variables());
        let call = |py: Python<'_>| -> PyResult<_> {
            let array = self.function.call1(py, (count, variables, request.uniform().to_bits()))?;
            complex_matrix(py, &PyBuffer::get(array.bind(py))?)
        };
        let answer = self.failure.get().is_none().then(|| Python::try_attach(call)).flatten();
        let samples = answer.and_then(|answer| answer.map_err(|e| self.failure.set(e)).ok());
        samples.unwrap_or_else(|| DMatrix::from_element(count, variables, f64::NAN.into()))
    }
}

fn study(given: &Given<'_>, failure: &Failure) -> PyResult<Study> {
    let mut study = given
        .apply(Study::new())
        .choices("angles", Study::angles)?
        .value::<Vec<f64>>("rows", Study::rows)?
        .choices("scaling", Study::scalings)?
        .value::<Vec<usize>>("refine", Study::refine)?
        .choices("columns", Study::columns)?
        .choices("predictor", Study::predictors)?
        .value::<Vec<f64>>("noise", Study::noise)?
        .value("full", Study::full)?
        .value("trials", Study::trials)?
        .value("max_columns", Study::max_columns)?
        .value("seed", Study::seed)?
        .builder;
    let strategies = given.get::<Vec<(String, Option<Py<PyAny>>)>>("sampling")?;
    for (name, function) in strategies.unwrap_or_default() {
        study = match function {
            Some(function) => study.strategy(Function { name, function, failure: failure.clone() }),
            None => study.strategy(given.parse::<Sampling>(&name)?),
        };
    }
    Ok(study)
}

/// Does `work` with the study that was given, and raises what any strategy raised.
fn with_study(
    inputs: Inputs<'_>,
    given: &Given<'_>,
    work: impl FnOnce(Study, Vec<(&str, &implicitize::Parametrization)>) -> Result<Vec<String>>
    + Send
    + 'static,
) -> PyResult<Vec<String>> {
    let failure = Failure::default();
    let study = study(given, &failure)?;
    let inputs: Vec<_> = inputs.into_iter().map(|(label, map)| (label, map.0.clone())).collect();
    let result = given.run(move |control| {
        work(study.control(control), inputs.iter().map(|(label, map)| (&**label, &**map)).collect())
    });
    failure.get().map_or(result, |raised| Err(raised.clone_ref(given.py())))
}

/// The JSON of every outcome.
#[pyfunction]
pub fn run_study(inputs: Inputs<'_>, given: Given<'_>) -> PyResult<Vec<String>> {
    with_study(inputs, &given, |study, inputs| {
        Ok(study.run(inputs)?.outcomes().iter().map(Outcome::to_json).collect())
    })
}

/// The JSON of every trial.
#[pyfunction]
pub fn plan_trials(inputs: Inputs<'_>, given: Given<'_>) -> PyResult<Vec<String>> {
    with_study(inputs, &given, |study, inputs| {
        Ok(study.plan(inputs)?.iter().map(Trial::to_json).collect())
    })
}

/// The JSON of the outcomes of some trials.
#[pyfunction]
pub fn run_trials(
    inputs: Inputs<'_>,
    trials: Vec<String>,
    given: Given<'_>,
) -> PyResult<Vec<String>> {
    with_study(inputs, &given, move |study, inputs| {
        let mut outcomes = Vec::new();
        for json in &trials {
            let trial = Trial::from_json(json)?;
            for (_, map) in inputs.iter().filter(|(label, _)| *label == trial.input) {
                outcomes.push(study.run_trial(&trial, map)?.to_json());
            }
        }
        Ok(outcomes)
    })
}

/// The report on some outcomes as JSON, text, CSV and SVG.
#[pyfunction]
pub fn report(outcomes: Vec<String>, given: Given<'_>) -> PyResult<[String; 4]> {
    given.run(move |_| {
        let outcomes: Vec<_> =
            outcomes.iter().map(|json| Outcome::from_json(json)).collect::<Result<_>>()?;
        let report = Report::new(outcomes);
        Ok([report.to_json(), report.to_string(), report.to_csv(), report.to_svg()])
    })
}
