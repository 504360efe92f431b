//! A monomial matrix, filled and factored, and the way from its null vector to integers.

use crate::columns::Support;
use crate::job::Job;
use dashu_base::{EstimatedLog2, UnsignedAbs};
use implicitize_algebra::{IBig, Poly, UBig};
use implicitize_base::{Control, Error, Result, option, option_set_to};
use implicitize_evaluation::float::{Basis, Residuals, SampledMatrix, Samples};
use implicitize_kernel::svd::{Factored, Gap, NullVector, ROUNDING, Refinement, Request};
use std::f64::consts::LOG10_2;

/// Columns whose least singular value is above this fraction of the greatest are independent.
/// Rounding leaves a true dependency near 1e-16.
const INDEPENDENT: f64 = 1e-12;

/// A monomial matrix, filled and factored.
pub(crate) struct System<'a> {
    job: Job<'a>,
    pub support: Support,
    pub matrix: SampledMatrix,
    pub factored: Factored,
    /// The relative singular value that a dependency among the columns may leave.
    dependent: f64,
}

/// What came of the search for integers.
pub(crate) enum Integers<T> {
    /// A candidate was accepted.
    Accepted(T),
    /// The columns hold no relation.
    Independent,
    /// There is a null vector, but double precision did not get from it to an accepted candidate.
    Failed(Error),
}

impl<'a> System<'a> {
    /// Samples the map, fills the matrix and factors it.
    pub fn new(job: &Job<'a>, support: Support) -> Result<Self> {
        Self::with_noise(job, support, 0.0)?.ok_or_else(overflow)
    }

    /// The same at points with this relative `noise`. `None` means that the entries overflow.
    pub fn with_noise(job: &Job<'a>, support: Support, noise: f64) -> Result<Option<Self>> {
        let Job { recipe, seed, control, .. } = *job;
        let columns = &support.monomials;
        let rows = recipe.row_count(columns.len())?;
        reserve(rows as f64, columns.len() as f64, control)?;
        let map = recipe.angles.of(job.map, control)?;
        let samples = Samples::draw(&map, recipe.strategy(), columns, rows, seed, control)?;
        let samples = samples.perturbed(noise, seed);
        let (matrix, entries) =
            SampledMatrix::fill(samples, Basis::Monomials(columns), recipe.scaling, control)?;
        let name = recipe.strategy().name();
        control.detail(format_args!("a {rows} x {} matrix at {name} samples", columns.len()));
        let dependent = ROUNDING + noise * columns.degree() as f64;
        let factored = Factored::new(entries, control)?;
        Ok(factored.map(|factored| Self { job: *job, support, matrix, factored, dependent }))
    }

    /// The numbers of rows and columns.
    pub fn size(&self) -> [usize; 2] {
        [self.matrix.samples().rows().len(), self.support.monomials.len()]
    }

    /// The null vector with the least leading term, unless the numbers overflow.
    ///
    /// If the last two singular values are both at the level of rounding, the corank is above 1.
    /// The vector is then that of the first column that depends on the columns before it.
    pub fn null_vector(&self) -> Result<Option<NullVector<'_>>> {
        let control = self.job.control;
        let mut vector = self.factored.null_vector(self.support.monomials.len());
        let has_several = vector.as_ref().is_none_or(|v| v.gap().next <= 2.0 * self.dependent);
        if has_several && !self.support.are_terms {
            drop(vector);
            let columns = self.factored.first_dependency(self.dependent, control)?;
            vector = self.factored.null_vector(columns);
        }
        if let Some(vector) = &vector {
            control.detail(format_args!(
                "on {} columns, {}",
                vector.entries().len(),
                ratios(vector.gap())
            ));
        }
        Ok(vector)
    }

    /// Whether the gap shows that the columns hold no relation.
    pub fn is_independent(&self, gap: Gap) -> bool {
        !self.support.are_terms && gap.least > INDEPENDENT
    }

    /// The refinement of one of this system's null vectors, before its first step.
    pub fn refiner<'s>(&'s self, vector: &'s NullVector<'s>) -> Refiner<'s> {
        let columns = self.support.monomials.select(0..vector.entries().len());
        let residuals = Residuals::new(&self.matrix, &columns);
        Refiner { vector: Refinement::new(vector), residuals, job: &self.job }
    }

    /// The integer polynomial that the vector seems to be. The columns whose entries are within
    /// the vector's error are pruned.
    pub fn candidate(&self, refinement: &Refinement<'_>) -> Option<Poly> {
        let integers = refinement.rationalize(self.matrix.column_exponents())?;
        Some(Poly::new(&self.support.monomials.select(0..integers.len()), integers).primitive())
    }

    /// Refines the null vector until `accept` takes the polynomial that it rationalizes to.
    pub fn integers<T>(
        &self,
        mut accept: impl FnMut(Poly) -> Result<Option<T>>,
    ) -> Result<Integers<T>> {
        let vector = self.null_vector()?.ok_or_else(overflow)?;
        if self.is_independent(vector.gap()) {
            return Ok(Integers::Independent);
        }
        let mut refiner = self.refiner(&vector);
        loop {
            if let Some(candidate) = self.candidate(&refiner.vector)
                && let Some(accepted) = accept(candidate)?
            {
                return Ok(Integers::Accepted(accepted));
            }
            if !refiner.step()? {
                return Ok(Integers::Failed(self.uncertified(vector.gap(), &refiner.vector)));
            }
        }
    }

    fn uncertified(&self, gap: Gap, reached: &Refinement<'_>) -> Error {
        /// All singular values of more columns take too long for a message.
        const MOST_COLUMNS_FOR_CORANK: usize = 1500;
        let [rows, columns] = self.size();
        let values = (columns <= MOST_COLUMNS_FOR_CORANK).then(|| self.factored.singular_values());
        let corank = match values.flatten() {
            Some(values) => {
                format!("numerical corank {}, with ", self.factored.corank(&values, 0.0))
            }
            None => String::new(),
        };
        let largest = reached.entries().iter().max_by_key(|&x| x.unsigned_abs());
        let digits = largest.map_or(0.0, |x| digits_above(x, &reached.cautious_error()));
        let advice = if reached.steps() < self.job.recipe.refine || gap.uncertainty() > 0.1 {
            let rows = option("rows");
            format!("the gap is too narrow for double precision, though more {rows} may widen it")
        } else {
            format!("a higher {} gains more digits", option("refine"))
        };
        Error::no_answer(format!(
            "the SVD gave no certified equation: the {rows} x {columns} matrix has {corank}{}, and \
             {} steps of refinement reached about {digits:.0} digits",
            ratios(gap),
            reached.steps(),
        ))
        .with_help(format!(
            "{advice}; {} prints the numerical polynomial, and {} the exact one",
            option("float"),
            option_set_to("method", "modular")
        ))
    }
}

/// A null vector that is being refined against the exact matrix.
pub(crate) struct Refiner<'a> {
    pub vector: Refinement<'a>,
    residuals: Residuals<'a>,
    job: &'a Job<'a>,
}

impl Refiner<'_> {
    /// Takes one more step, unless the recipe allows none or none would help.
    pub fn step(&mut self) -> Result<bool> {
        let Job { recipe, control, .. } = *self.job;
        let residual = |Request { vector, scale, known, least }: Request<'_>| {
            self.residuals.of(vector, scale, known, least, control)
        };
        let has_stepped = self.vector.steps() < recipe.refine && self.vector.step(residual)?;
        if has_stepped {
            control.detail(format_args!("refinement step {}", self.vector.steps()));
        }
        Ok(has_stepped)
    }
}

fn ratios(gap: Gap) -> String {
    let (least, next) = (gap.least.recip(), gap.next.recip());
    format!("sigma_1/sigma_m = {least:.0e} and sigma_1/sigma_(m-1) = {next:.0e}")
}

/// Asks for the memory of the matrix, its samples, and its triangular factor with one copy.
pub(crate) fn reserve(rows: f64, columns: f64, control: &Control) -> Result<()> {
    let bytes = rows * (8.0 * columns + 2048.0) + 16.0 * columns * columns;
    control.reserve(bytes, format_args!("a floating-point matrix of {columns} columns"))
}

pub(crate) fn overflow() -> Error {
    Error::no_answer("the numbers of the matrix pass the range of double precision")
        .with_help(format!("{} keeps them in range", option_set_to("scaling", "equilibrated")))
}

/// The error for columns that should hold an equation, and in double precision hold none.
pub(crate) fn no_null_vector() -> Error {
    Error::no_answer("the matrix on the predicted support has no null vector")
        .with_help(format!("{} finds the exact equation", option_set_to("method", "modular")))
}

/// The decimal digits by which `value` exceeds `error`, or zero.
pub(crate) fn digits_above(value: &IBig, error: &UBig) -> f64 {
    (f64::from(value.log2_est() - error.log2_est()) * LOG10_2).max(0.0)
}
