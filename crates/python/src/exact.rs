//! The commands with exact results.

use crate::Forms;
use crate::errors::exception;
use crate::input::Input;
use crate::options::Given;
use crate::runner::Runner;
use implicitize::distributed::{self, Residues, Task};
use implicitize::envelope::Family;
use implicitize::{Equation, ErrorKind, Options, Polynomial, Result, analysis, export, groebner};
use pyo3::prelude::*;
use std::sync::{Arc, Mutex, PoisonError};

/// The options of an implicit equation, but for their control.
pub fn equation_options(given: &Given<'_>) -> PyResult<Options> {
    let options = given
        .apply(Options::new())
        .with(given.recipe()?, Options::recipe)
        .choice("method", Options::method)?
        .choice("predictor", Options::predictor)?
        .choice("certify", Options::certify)?
        .value("max_degree", Options::max_degree)?
        .value("modulus", Options::modulus)?
        .value("minimal", Options::minimal)?
        .value("seed", Options::seed)?
        .builder;
    options.refuse_unused_recipe().map_err(|error| exception(given.py(), &error))
}

pub fn forms(equation: &Equation) -> Forms {
    (equation.to_json(), equation.to_string())
}

#[pyclass(frozen)]
pub struct Parametrization(pub Arc<implicitize::Parametrization>);

#[pymethods]
impl Parametrization {
    #[new]
    fn new(input: Input, given: Given<'_>) -> PyResult<Self> {
        given.run(move |control| {
            implicitize::Parametrization::read(&input.source(&control)?, &input.options(), &control)
                .map(|map| Self(map.into()))
        })
    }

    fn coordinates(&self) -> Vec<String> {
        self.0.coordinates().to_vec()
    }

    fn equation(&self, given: Given<'_>) -> PyResult<Forms> {
        let (map, options) = (self.0.clone(), equation_options(&given)?);
        given
            .run(move |control| Ok(forms(&implicitize::equation(&map, &options.control(control))?)))
    }

    /// `None` if the equation does not fall into tasks.
    fn job(&self, given: Given<'_>) -> PyResult<Option<Job>> {
        let (map, options) = (self.0.clone(), equation_options(&given)?);
        let runner = Runner::new(&given)?;
        let job = runner.run(given.py(), move |control| {
            match distributed::Job::new(&map, &options.control(control)) {
                Err(error) if error.kind() == ErrorKind::NoAnswer => Ok(None),
                other => other.map(Some),
            }
        })?;
        Ok(job.map(|job| Job { job: Arc::new(job.into()), runner }))
    }

    fn run_task(&self, task: Vec<u8>, given: Given<'_>) -> PyResult<Vec<u8>> {
        let (map, options) = (self.0.clone(), equation_options(&given)?);
        given.run(move |control| {
            Ok(Task::from_bytes(&task)?.run(&map, &options.control(control))?.to_bytes())
        })
    }

    fn degree(&self, given: Given<'_>) -> PyResult<Forms> {
        use implicitize::degree::{Options, degree};
        let options = given.apply(Options::new()).value("seed", Options::seed)?.builder;
        let map = self.0.clone();
        given.run(move |control| {
            let found = degree(&map, &options.control(control))?;
            Ok((found.to_json(), found.to_string()))
        })
    }

    fn support(&self, given: Given<'_>) -> PyResult<Forms> {
        let options = given
            .apply(implicitize::support::Options::new())
            .choice("predictor", implicitize::support::Options::predictor)?
            .choice("angles", implicitize::support::Options::angles)?
            .value("symbolic", implicitize::support::Options::symbolic)?
            .value("exact", implicitize::support::Options::exact)?
            .value("peel", implicitize::support::Options::peel)?
            .value("count", implicitize::support::Options::count)?
            .value("points", implicitize::support::Options::points)?
            .value("seed", implicitize::support::Options::seed)?
            .builder;
        let map = self.0.clone();
        given.run(move |control| {
            let found = implicitize::support::support(&map, &options.control(control))?;
            Ok((found.to_json(), found.to_string()))
        })
    }

    fn analyze(&self, given: Given<'_>) -> PyResult<Forms> {
        let options = given
            .apply(analysis::Options::new())
            .value("complete", analysis::Options::complete)?
            .value("seed", analysis::Options::seed)?
            .builder;
        let map = self.0.clone();
        given.run(move |control| {
            let found = analysis::analyze(&map, &options.control(control))?;
            Ok((found.to_json(), found.to_string()))
        })
    }
}

/// The primes of one equation. All its steps run under the limits that it started with.
#[pyclass(frozen)]
pub struct Job {
    job: Arc<Mutex<distributed::Job>>,
    runner: Runner,
}

impl Job {
    fn step<T: Send + 'static>(
        &self,
        py: Python<'_>,
        step: impl FnOnce(&mut distributed::Job) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let job = self.job.clone();
        self.runner.run(py, move |_| step(&mut job.lock().unwrap_or_else(PoisonError::into_inner)))
    }
}

#[pymethods]
impl Job {
    fn expected_tasks(&self, py: Python<'_>) -> PyResult<usize> {
        self.step(py, |job| Ok(job.expected_tasks()))
    }

    fn next_task(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        self.step(py, |job| Ok(job.next_task().to_bytes()))
    }

    fn add(&self, py: Python<'_>, residues: Vec<u8>) -> PyResult<Option<Forms>> {
        self.step(py, move |job| Ok(job.add(Residues::from_bytes(&residues)?)?.as_ref().map(forms)))
    }
}

#[pyfunction]
pub fn envelope(input: Input, given: Given<'_>) -> PyResult<Forms> {
    use implicitize::envelope::{Options, envelope};
    let options = given.apply(Options::new()).value("seed", Options::seed)?.builder;
    given.run(move |control| {
        let family = Family::read(&input.source(&control)?, &input.options(), &control)?;
        let found = envelope(&family, &options.control(control))?;
        Ok((found.to_json(), found.to_string()))
    })
}

#[pyclass(frozen)]
pub struct Basis(Arc<groebner::Basis>);

#[pymethods]
impl Basis {
    #[new]
    fn new(input: Input, given: Given<'_>) -> PyResult<Self> {
        let options = given
            .apply(groebner::Options::new())
            .choice("order", groebner::Options::order)?
            .choice("certify", groebner::Options::certify)?
            .value("modulus", groebner::Options::modulus)?
            .value("seed", groebner::Options::seed)?
            .builder;
        given.run(move |control| {
            let system =
                groebner::System::read(&input.source(&control)?, &input.options(), &control)?;
            Ok(Self(groebner::basis(&system, &options.control(control))?.into()))
        })
    }

    fn forms(&self, given: Given<'_>) -> PyResult<Forms> {
        let basis = self.0.clone();
        given.run(move |_| Ok((basis.to_json(), basis.to_string())))
    }

    fn normal_form(&self, polynomial: String, given: Given<'_>) -> PyResult<String> {
        let basis = self.0.clone();
        given.run(move |control| Ok(basis.normal_form(polynomial, &control)?.to_string()))
    }

    fn same_ideal(&self, other: &Self, given: Given<'_>) -> PyResult<bool> {
        let (basis, other) = (self.0.clone(), other.0.clone());
        given.run(move |control| basis.same_ideal(&other, &control))
    }
}

/// Saved exact results as one text in a language.
#[pyfunction]
pub fn export_polynomials(
    saved: Vec<String>,
    language: &str,
    given: Given<'_>,
) -> PyResult<String> {
    let language = given.parse(language)?;
    given.run(move |_| {
        let results: Vec<_> =
            saved.iter().map(|json| Polynomial::all_from_json(json)).collect::<Result<_>>()?;
        export::write_each(results.iter().map(Vec::as_slice), language)
    })
}

/// The value of a variable that is a number, such as `sqrt(2)`.
#[pyfunction]
pub fn number(name: &str) -> Option<f64> {
    implicitize::internal::saved_number(name)
}
