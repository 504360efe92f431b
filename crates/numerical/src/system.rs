//! A monomial matrix, filled and factored, and the way from its null vector to integers.

use crate::columns::{Support, reserve};
use crate::job::Job;
use dashu_base::{EstimatedLog2, UnsignedAbs};
use implicitize_algebra::{IBig, Monomials, Poly, UBig};
use implicitize_base::{Error, Result, option, option_set_to};
use implicitize_evaluation::float::{Basis, Residuals, SampledMatrix, Samples};
use implicitize_kernel::svd::{Factored, Gap, ROUNDING, Refinement, Request};
use std::f64::consts::LOG10_2;

/// Columns whose least singular value is above this fraction of the greatest are independent.
/// Rounding leaves a true dependency near 1e-16.
const INDEPENDENT: f64 = 1e-12;

/// A monomial matrix, filled and factored.
pub(crate) struct MonomialMatrix<'a> {
    job: Job<'a>,
    pub support: Support,
    pub sampled: SampledMatrix,
    pub factored: Factored,
    /// The relative singular value that a dependency among the columns may leave.
    dependent: f64,
}

/// What came of the search for an equation on some columns.
pub(crate) enum Outcome<T> {
    /// A candidate was accepted.
    Found(T),
    /// The columns hold no relation.
    Independent,
    /// There is a null vector, but double precision did not get from it to an accepted candidate.
    Failed(Error),
}

impl<T> Outcome<T> {
    /// What was found, on columns that should hold an equation.
    pub fn equation(self) -> Result<T> {
        match self {
            Self::Found(equation) => Ok(equation),
            Self::Independent => Err(no_null_vector()),
            Self::Failed(error) => Err(error),
        }
    }
}

impl<'a> MonomialMatrix<'a> {
    /// Samples the map, fills the matrix and factors it.
    pub fn sample(job: &Job<'a>, support: Support) -> Result<Self> {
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
        let (sampled, entries) =
            SampledMatrix::fill(samples, Basis::Monomials(columns), recipe.scaling, control)?;
        let name = recipe.strategy().name();
        control.detail(format_args!("a {rows} x {} matrix at {name} samples", columns.len()));
        let dependent = ROUNDING + noise * columns.degree() as f64;
        let factored = Factored::new(entries, control)?;
        Ok(factored.map(|factored| Self { job: *job, support, sampled, factored, dependent }))
    }

    /// The numbers of rows and columns.
    pub fn size(&self) -> [usize; 2] {
        [self.sampled.samples().rows().len(), self.support.monomials.len()]
    }

    /// The null vector with the least leading term, before any refinement.
    pub fn null_vector(&self) -> Result<Vector<'_>> {
        self.finite_null_vector()?.ok_or_else(overflow)
    }

    /// The same, or `None` if the numbers overflow.
    ///
    /// If the last two singular values are both at the level of rounding, the corank is above 1.
    /// The vector is then that of the first column that depends on the columns before it.
    pub fn finite_null_vector(&self) -> Result<Option<Vector<'_>>> {
        let control = self.job.control;
        let mut vector = self.factored.null_vector(self.support.monomials.len());
        let has_several = vector.as_ref().is_none_or(|v| v.gap().next <= 2.0 * self.dependent);
        if has_several && !self.support.are_terms {
            drop(vector);
            let columns = self.factored.first_dependency(self.dependent, control)?;
            vector = self.factored.null_vector(columns);
        }
        Ok(vector.map(|vector| {
            let columns = self.support.monomials.select(0..vector.entries().len());
            control.detail(format_args!(
                "on {} columns up to degree {}, {}",
                columns.len(),
                columns.degree(),
                ratios(vector.gap())
            ));
            Vector { refinement: Refinement::new(vector), columns, residuals: None, matrix: self }
        }))
    }

    fn uncertified(&self, reached: &Refinement<'_>) -> Error {
        /// All singular values of more columns take too long for a message.
        const MOST_COLUMNS_FOR_CORANK: usize = 1500;
        let [rows, columns] = self.size();
        let gap = reached.gap();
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

/// The last singular vector of a matrix, which can be refined against the exact entries.
pub(crate) struct Vector<'a> {
    pub refinement: Refinement<'a>,
    /// The leading columns of the matrix, on which the vector lies.
    columns: Monomials,
    /// They are set up by the first step.
    residuals: Option<Residuals<'a>>,
    matrix: &'a MonomialMatrix<'a>,
}

impl Vector<'_> {
    /// Whether the singular values show that the columns hold no relation.
    pub fn is_independent(&self) -> bool {
        !self.matrix.support.are_terms && self.refinement.gap().least > INDEPENDENT
    }

    /// Takes one more step of refinement, unless the recipe allows none or none would help.
    pub fn step(&mut self) -> Result<bool> {
        let Job { recipe, control, .. } = self.matrix.job;
        if self.refinement.steps() >= recipe.refine {
            return Ok(false);
        }
        let sampled = &self.matrix.sampled;
        let residuals =
            self.residuals.get_or_insert_with(|| Residuals::new(sampled, &self.columns));
        let has_stepped = self.refinement.step(|Request { vector, scale, known, least }| {
            residuals.of(vector, scale, known, least, control)
        })?;
        if has_stepped {
            control.detail(format_args!("refinement step {}", self.refinement.steps()));
        }
        Ok(has_stepped)
    }

    /// The integer polynomial that the vector seems to be. The columns whose entries are within
    /// the vector's error are pruned.
    pub fn candidate(&self) -> Option<Poly> {
        let integers = self.refinement.rationalize(self.matrix.sampled.column_exponents())?;
        Some(Poly::new(&self.columns, integers).primitive())
    }

    /// Refines the vector until `accept` takes the polynomial that it rationalizes to.
    pub fn rationalize<T>(
        mut self,
        mut accept: impl FnMut(Poly) -> Result<Option<T>>,
    ) -> Result<Outcome<T>> {
        if self.is_independent() {
            return Ok(Outcome::Independent);
        }
        loop {
            if let Some(candidate) = self.candidate()
                && let Some(accepted) = accept(candidate)?
            {
                return Ok(Outcome::Found(accepted));
            }
            if !self.step()? {
                return Ok(Outcome::Failed(self.matrix.uncertified(&self.refinement)));
            }
        }
    }
}

fn ratios(gap: Gap) -> String {
    let (least, next) = (gap.least.recip(), gap.next.recip());
    format!("sigma_1/sigma_m = {least:.0e} and sigma_1/sigma_(m-1) = {next:.0e}")
}

pub(crate) fn overflow() -> Error {
    Error::no_answer("the numbers of the matrix pass the range of double precision")
        .with_help(format!("{} keeps them in range", option_set_to("scaling", "equilibrated")))
}

/// The error for columns that should hold an equation, and in double precision hold none.
fn no_null_vector() -> Error {
    Error::no_answer("the matrix on the predicted support has no null vector")
        .with_help(format!("{} finds the exact equation", option_set_to("method", "modular")))
}

/// The decimal digits by which `value` exceeds `error`, or zero.
pub(crate) fn digits_above(value: &IBig, error: &UBig) -> f64 {
    (f64::from(value.log2_est() - error.log2_est()) * LOG10_2).max(0.0)
}
