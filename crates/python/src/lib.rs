//! `implicitize._native`: the library's front door as a few handles, under the Python package.
//!
//! Options come in by name in a dictionary, arrays as buffers of doubles, and results go out as
//! their JSON and text. `python/implicitize/_native.pyi` has the signatures.

mod curves;
mod errors;
mod exact;
mod faces;
mod input;
mod model;
mod numerical;
mod options;
mod plot;
mod query;
mod recipe;
mod reports;
mod runner;
mod shape;
mod stability;

use pyo3::prelude::*;

// A small curve makes some hundreds of small allocations, on which the C library's allocator spends a
// third of the time.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// The JSON and the text of one result.
type Forms = (String, String);

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{
        curves::CurveEquations,
        exact::{Basis, Job, Parametrization, envelope, export_polynomials, number},
        faces::{FaceModel, export_faces},
        input::{decode, is_cad, is_text, read_file},
        model::{Geometry, Model, export_approximations},
        numerical::NumericalInput,
        plot::plot,
        query::{intersect, locate},
        shape::{Shape, distances},
        stability::{plan_trials, report, run_study, run_trials},
    };

    #[pymodule_init]
    fn declare_interface(_module: &pyo3::Bound<'_, pyo3::types::PyModule>) -> pyo3::PyResult<()> {
        implicitize::internal::Interface::Python.declare();
        Ok(())
    }

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
