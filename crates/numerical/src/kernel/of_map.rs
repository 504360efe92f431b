//! The kernel of a map that is given by formulas.

use super::columns::{ColumnSet, GivenSupport, reserve};
use super::decomposition::{Kernel, Names};
use super::parameters::{self, sample_names};
use crate::job::Job;
use implicitize_base::{Error, Result};
use implicitize_evaluation::float::Samples;
use nalgebra::DMatrix;
use num_complex::Complex64;

/// What the user has given in place of the recipe's choices.
#[derive(Clone, Debug)]
pub struct Wishes {
    /// The columns.
    pub support: Option<GivenSupport>,
    /// The samples: in each row the parameters as the input has them, then the constants.
    pub samples: Option<Vec<Vec<Complex64>>>,
    /// The number of vectors, whatever the corank is.
    pub vectors: Option<usize>,
}

/// Fills the matrix of a map on a support, and takes its singular value decomposition.
///
/// A support that holds no equation is an error, unless a number of vectors is asked for.
pub fn of_map(job: &Job<'_>, wishes: &Wishes) -> Result<Kernel> {
    let columns = ColumnSet::new(job, wishes.support.as_ref(), wishes.vectors.is_some())?;
    if columns.equations == 0 && wishes.vectors.is_none() {
        return Err(columns.no_equation());
    }
    let samples = match &wishes.samples {
        Some(rows) => given_samples(rows, &columns, job)?,
        None => drawn_samples(&columns, job)?,
    };
    let sampling = if wishes.samples.is_some() { "given" } else { job.recipe.strategy().name() };
    let names = Names {
        variables: job.map.equation_variables(),
        parameters: job.map.parameter_names(),
        samples: sample_names(job.map),
        sampling: sampling.into(),
    };
    let kernel =
        Kernel::new(names, columns, samples, wishes.vectors, job.recipe, job.seed, job.control)?;
    kernel.warnings().iter().for_each(|warning| job.control.note(warning));
    Ok(kernel)
}

/// The recipe's samples, and their values in terms of the parameters that the user wrote.
fn drawn_samples(columns: &ColumnSet, job: &Job<'_>) -> Result<(Samples, DMatrix<Complex64>)> {
    let Job { map, recipe, seed, control, .. } = *job;
    let rows = recipe.row_count(columns.count())?;
    reserve(rows, columns.count(), control)?;
    let form = recipe.angles.of(map, control)?;
    let samples = Samples::draw(&form, recipe.strategy(), &columns.support, rows, seed, control)?;
    let values = parameters::from_variables(map, recipe.angles, samples.values());
    Ok((samples, values))
}

/// The given samples without the poles, and their values.
fn given_samples(
    rows: &[Vec<Complex64>],
    columns: &ColumnSet,
    job: &Job<'_>,
) -> Result<(Samples, DMatrix<Complex64>)> {
    let Job { map, recipe, control, .. } = *job;
    let values = parameters::completed(map, rows)?;
    reserve(2 * values.nrows(), columns.count(), control)?;
    let variables = parameters::to_variables(map, recipe.angles, values.clone());
    let (samples, poles) = Samples::given(&*recipe.angles.of(map, control)?, &variables, control)?;
    if samples.rows().is_empty() {
        return Err(Error::input("every given sample is a pole, or out of range"));
    }
    if let Some(first) = poles.first() {
        control.note(format_args!(
            "samples left out as poles or out of range: {}, of which the first is number {}",
            poles.len(),
            first + 1
        ));
    }
    Ok((samples, values.remove_rows_at(&poles)))
}
