//! The steps that the exact route, the numerical one and the stability study share.

use super::{Angles, Columns, Recipe};
use crate::equation::modular;
use crate::equation::problem::Problem;
use crate::support::Predictor;
use crate::{Control, Error, Options, Result};
use dashu_base::EstimatedLog2;
use implicitize_algebra::{IBig, MonomialOrder, Monomials, Poly, RationalMap, UBig};
use implicitize_base::option_set_to;
use implicitize_evaluation::float::{Basis, SampledMatrix, Samples};
use implicitize_kernel::svd::{Factored, NullVector, Refinement};
use implicitize_support::{Polytope, predict};
use std::cell::OnceCell;
use std::f64::consts::LOG10_2;

/// The columns of a matrix, in ascending grevlex order, and what is known of the equation.
#[derive(Clone, Debug)]
pub(crate) struct Target {
    columns: Monomials,
    /// The leading monomial of the minimal equation, in the coordinates and constants.
    leading: Vec<u32>,
    /// Whether the columns are just the equation's terms, so that no multiple fits in them.
    trimmed: bool,
}

impl Target {
    /// The columns that the problem's options ask for.
    pub fn of(problem: &Problem<'_>) -> Result<Self> {
        let Options { recipe, predictor, seed, control, .. } = problem.options;
        let trimmed = recipe.is_trimmed()?;
        let target = Self::on_terms(&modular::support_of(problem)?);
        if trimmed {
            return Ok(target);
        }
        let polytope = predicted(problem.original, recipe.angles, *predictor, *seed, control)?;
        Ok(target.widened(polytope.lattice_points(control)?))
    }

    /// The terms of the minimal equation, in any order.
    pub fn on_terms(terms: &Monomials) -> Self {
        let columns = terms.sorted(MonomialOrder::Grevlex);
        Self { leading: columns[columns.len() - 1].to_vec(), columns, trimmed: true }
    }

    /// The same equation, sought among the lattice points of a polytope.
    pub fn widened(&self, columns: Monomials) -> Self {
        Self { columns, leading: self.leading.clone(), trimmed: false }
    }

    /// Each column times each product of the map's real square roots, so that the coefficients are
    /// rational. The first dependency is then the one whose leading coefficient has no root.
    pub fn with_roots(self, map: &RationalMap, control: &Control) -> Result<Self> {
        let roots = map.real_radicands().len();
        let count = self.columns.len() as f64 * (roots as f64).exp2();
        reserve(count, count, control)?;
        let mut columns = Monomials::new(self.columns.variables() + roots);
        for monomial in self.columns.iter() {
            let products = if self.trimmed && monomial == self.leading { 1 } else { 1u32 << roots };
            for product in 0..products {
                let roots = (0..roots).map(|root| product >> root & 1);
                columns.push(&monomial.iter().copied().chain(roots).collect::<Vec<_>>());
            }
        }
        Ok(Self { columns, ..self })
    }

    pub fn columns(&self) -> &Monomials {
        &self.columns
    }

    /// The monomial by which `column` is a multiple of the equation's leading term.
    pub fn factor_of(&self, column: &[u32]) -> Option<Vec<u32>> {
        quotient(&column[..self.leading.len()], &self.leading)
    }

    /// The given columns, divided by the monomial that makes the last one the leading term.
    ///
    /// If a polynomial on the result vanishes on the map, it is the minimal equation: modulo any
    /// prime that equation is a multiple of the one that the prime shows, so its degree is no less.
    pub fn shifted_down(&self, positions: &[usize]) -> Option<Monomials> {
        let factor = self.factor_of(&self.columns[*positions.last()?])?;
        let rows = positions.iter().map(|&j| quotient(&self.columns[j], &factor));
        Some(Monomials::from_rows(self.columns.variables(), rows.collect::<Option<Vec<_>>>()?))
    }
}

/// `monomial / divisor`, if that is a monomial. The divisor may leave out trailing variables.
fn quotient(monomial: &[u32], divisor: &[u32]) -> Option<Vec<u32>> {
    let divisor = divisor.iter().copied().chain(std::iter::repeat(0));
    monomial.iter().zip(divisor).map(|(a, b)| a.checked_sub(b)).collect()
}

impl Recipe {
    /// Whether an equation is sought on its own terms, and not on the predicted support.
    pub(crate) fn is_trimmed(&self) -> Result<bool> {
        match self.columns {
            Some(Columns::Products) => {
                Err(Error::input("only `kernel` takes products for columns")
                    .with_help("choose terms or predicted"))
            }
            columns => Ok(columns != Some(Columns::Predicted)),
        }
    }
}

/// The polytope that `predictor` gives for a hypersurface with its angles in the given form.
pub(crate) fn predicted(
    map: &RationalMap,
    angles: Angles,
    predictor: Predictor,
    seed: u64,
    control: &Control,
) -> Result<Polytope> {
    let (map, options) = (angles.of(map, control)?, Options::new().seed(seed));
    Ok(predict(&Problem::new(&map, &options)?.map, predictor, seed, control)?.polytope)
}

/// A monomial matrix, filled and factored.
pub(crate) struct Interpolation {
    pub target: Target,
    pub matrix: SampledMatrix,
    factored: Factored,
    singular_values: OnceCell<Option<Vec<f64>>>,
}

impl Interpolation {
    /// `None` means that the entries overflow.
    pub fn new(
        map: &RationalMap,
        target: Target,
        recipe: &Recipe,
        seed: u64,
        control: &Control,
    ) -> Result<Option<Self>> {
        let (columns, rows) = (&target.columns, recipe.row_count(target.columns.len())?);
        reserve(rows as f64, columns.len() as f64, control)?;
        let conjugates = columns.variables() > map.ambient_size();
        let map = recipe.angles.of(map, control)?;
        let samples = Samples::draw(&map, &*recipe.strategy, rows, conjugates, seed, control)?;
        let (matrix, entries) =
            SampledMatrix::fill(samples, Basis::Monomials(columns), recipe.scaling, control)?;
        let name = recipe.strategy.name();
        control.detail(format_args!("a {rows} x {} matrix at {name} samples", columns.len()));
        Ok(Factored::new(entries, control)?.map(|factored| Self {
            target,
            matrix,
            factored,
            singular_values: OnceCell::new(),
        }))
    }

    /// All the singular values. They cost several times as much as the null vector.
    pub fn singular_values(&self) -> Option<&[f64]> {
        self.singular_values.get_or_init(|| self.factored.singular_values()).as_deref()
    }

    /// The numerical corank.
    pub fn corank(&self) -> Option<usize> {
        self.singular_values().map(|values| self.factored.corank(values))
    }

    /// The numbers of rows and columns.
    pub fn size(&self) -> [usize; 2] {
        [self.matrix.samples().rows().len(), self.target.columns().len()]
    }

    /// The null vector with the least leading term, unless the numbers overflow.
    ///
    /// A corank above 1 means that multiples of the equation fit in the columns. The first
    /// dependency among them, in a monomial order, is a monomial times the equation.
    pub fn null_vector(&self, control: &Control) -> Result<Option<NullVector<'_>>> {
        let factored = &self.factored;
        let has_multiples = !self.target.trimmed && self.corank() > Some(1);
        let columns = if has_multiples {
            factored.first_dependency(control)?
        } else {
            self.target.columns().len()
        };
        Ok(factored.null_vector(columns).inspect(|vector| {
            let (least, next) = (1.0 / vector.gap().least, 1.0 / vector.gap().next);
            control.detail(format_args!(
                "on {columns} columns, sigma_1/sigma_m = {least:.0e} and sigma_1/sigma_(m-1) = {next:.0e}"
            ));
        }))
    }

    /// Takes one more of at most `steps` steps, unless none is left or none would help.
    pub fn refine(
        &self,
        refinement: &mut Refinement<'_>,
        steps: usize,
        control: &Control,
    ) -> Result<bool> {
        let residual =
            |x: &[IBig], bits| self.matrix.residual(self.target.columns(), x, bits, control);
        let stepped = refinement.steps() < steps && refinement.step(residual)?;
        if stepped {
            control.detail(format_args!("refinement step {}", refinement.steps()));
        }
        Ok(stepped)
    }

    /// The integer polynomial that the vector seems to be. If it vanishes, it is minimal.
    pub fn candidate(&self, refinement: &Refinement<'_>) -> Option<Poly> {
        let mut integers = refinement.rationalize(self.matrix.column_exponents())?;
        let nonzero: Vec<usize> = (0..integers.len()).filter(|&j| !integers[j].is_zero()).collect();
        integers.retain(|integer| !integer.is_zero());
        Some(Poly::new(&self.target.shifted_down(&nonzero)?, integers).primitive())
    }
}

/// The matrix, and the triangular factor with the copies that its singular values take.
fn reserve(rows: f64, columns: f64, control: &Control) -> Result<()> {
    let bytes = rows * (8.0 * columns + 2048.0) + 32.0 * columns * columns;
    control.reserve(bytes, format_args!("a floating-point matrix of {columns} columns"))
}

pub(crate) fn overflow() -> Error {
    Error::no_answer("the numbers of the matrix pass the range of double precision")
        .with_help(format!("{} keeps them in range", option_set_to("scaling", "equilibrated")))
}

/// The decimal digits by which `value` exceeds `error`, or zero.
pub(crate) fn digits_above(value: &IBig, error: &UBig) -> f64 {
    (f64::from(value.log2_est() - error.log2_est()) * LOG10_2).max(0.0)
}
