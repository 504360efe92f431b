//! Where the equation of a hypersurface is sought, and in which order.
//!
//! A polytope that is predicted from volumes bounds the degree, but base points and improper maps
//! leave the true degree far below that. So before a large prediction is taken whole, the monomials of
//! some lower degrees are tried. The first matrix with a singular value at the level of rounding
//! shows the degree.

use crate::columns::Support;
use crate::ideal::Staircase;
use crate::job::Job;
use crate::recipe::Columns;
use crate::system::Outcome;
use implicitize_algebra::grading::Grading;
use implicitize_algebra::{MonomialOrder, Monomials};
use implicitize_base::{Error, ErrorKind, Result, option_set_to};
use implicitize_support::{Polytope, predict_from_volumes};

/// By default, a predicted polytope with more lattice points is not listed.
const MOST_LATTICE_POINTS: f64 = 1e6;

/// By default, no matrix on a prediction has more columns. One of this size takes about a minute to
/// factor, and the equation may have far fewer terms.
const MOST_COLUMNS: usize = 10_000;

/// A prediction with no more columns is taken whole at once. That takes a fraction of a second.
const FEW_COLUMNS: usize = 1500;

/// Lower degrees are tried while they have this many times fewer monomials than the prediction has
/// columns. If the prediction is right, they add a few percent to the time.
const LOWER_DEGREE_RATIO: usize = 4;

/// The most monomials of a lower degree that are tried, if the prediction is too large to be listed.
const MOST_LOWER_MONOMIALS: usize = 4000;

/// What is known of the equation before any matrix is filled.
pub(crate) enum Prediction {
    /// A polytope that holds a monomial multiple of the equation.
    Polytope(Polytope),
    /// The terms, as the equation has them modulo a prime.
    Terms(Monomials),
}

impl Job<'_> {
    /// Runs `solve` with the columns that the recipe asks for.
    ///
    /// If the recipe leaves the choice open and the predicted ones fail, the terms are tried instead.
    pub(crate) fn with_columns<T>(&self, mut solve: impl FnMut(Columns) -> Result<T>) -> Result<T> {
        if self.recipe.asks_for_terms()? {
            return solve(Columns::Terms);
        }
        match solve(Columns::Predicted) {
            Err(failure) if self.recipe.columns.is_none() && failure.kind() != ErrorKind::Input => {
                self.control.check()?;
                self.control.detail(failure.message());
                self.control.note(format_args!(
                    "the predicted support gave no answer, so the terms are learned modulo a \
                     prime, as with {}",
                    option_set_to("columns", Columns::Terms)
                ));
                solve(Columns::Terms)
            }
            result => result,
        }
    }

    /// The prediction that gives these `columns`.
    pub(crate) fn predict(&self, columns: Columns) -> Result<Prediction> {
        if columns == Columns::Terms {
            return (self.terms)().map(Prediction::Terms);
        }
        let map = self.independent(self.recipe.angles)?;
        let predicted = predict_from_volumes(&map, self.predictor, self.seed, self.control)?;
        Ok(Prediction::Polytope(predicted.polytope))
    }
}

impl Prediction {
    /// Runs `solve` on one set of lattice points after another, until it finds the equation.
    pub fn search<T>(
        &self,
        job: &Job<'_>,
        mut solve: impl FnMut(&Support) -> Result<Outcome<T>>,
    ) -> Result<T> {
        let polytope = match self {
            Self::Terms(terms) => {
                return first_found(&[Support::of_terms(terms)], solve)?.equation();
            }
            Self::Polytope(polytope) => polytope,
        };
        let grading = Grading::of(job.map);
        let whole = classes_of(polytope, &grading, job);
        job.control.check()?;
        let widest = whole.iter().flatten().map(|class| class.monomials.len()).max();
        let most_lower = match widest {
            Some(..=FEW_COLUMNS) => 0,
            Some(widest) => widest / LOWER_DEGREE_RATIO,
            None => MOST_LOWER_MONOMIALS,
        };
        for monomials in lower_degrees(most_lower, job)? {
            let classes: Vec<_> = grading.split(&monomials).into_iter().map(Support::new).collect();
            match first_found(&classes, &mut solve)? {
                Outcome::Found(equation) => return Ok(equation),
                Outcome::Independent => {}
                // Double precision is at its end, and only fewer monomials can help.
                Outcome::Failed(_) => break,
            }
        }
        first_found(&whole?, solve)?.equation()
    }
}

/// The first equation on any of `supports`, or else the first failure.
fn first_found<T>(
    supports: &[Support],
    mut solve: impl FnMut(&Support) -> Result<Outcome<T>>,
) -> Result<Outcome<T>> {
    let mut failure = None;
    for support in supports {
        match solve(support)? {
            Outcome::Found(equation) => return Ok(Outcome::Found(equation)),
            Outcome::Independent => {}
            Outcome::Failed(error) => failure = failure.or(Some(error)),
        }
    }
    Ok(failure.map_or(Outcome::Independent, Outcome::Failed))
}

/// The lattice points of the polytope, split by the map's symmetries. The equation is homogeneous,
/// so it lies in one class: most likely that of the last point, which comes first.
fn classes_of(polytope: &Polytope, grading: &Grading, job: &Job<'_>) -> Result<Vec<Support>> {
    let is_default = job.recipe.columns.is_none();
    let too_large = || Error::limit("the predicted support is too large");
    if is_default && polytope.estimate(job.control)? > MOST_LATTICE_POINTS {
        return Err(too_large());
    }
    let mut classes = grading.split(&polytope.lattice_points(job.control)?);
    let roots = job.map.real_radicands().len();
    if is_default && classes.iter().any(|class| class.len() << roots > MOST_COLUMNS) {
        return Err(too_large());
    }
    classes.sort_by(|a, b| MonomialOrder::Grevlex.compare(&b[b.len() - 1], &a[a.len() - 1]));
    Ok(classes.into_iter().map(Support::new).collect())
}

/// All monomials up to each of some rising degrees. The last has at most `most` of them, and each
/// has at least twice as many as the one before, so that the last is most of the work.
fn lower_degrees(most: usize, job: &Job<'_>) -> Result<Vec<Monomials>> {
    let mut staircase = Staircase::new(job.map.ambient_size());
    let mut sizes = Vec::new();
    while staircase.standard.len() <= most {
        sizes.push(staircase.standard.len());
        staircase.grow(job.control)?;
    }
    let mut chosen: Vec<Monomials> = Vec::new();
    for &size in sizes.iter().skip(1).rev() {
        if chosen.last().is_none_or(|higher| 2 * size <= higher.len()) {
            chosen.push(staircase.standard.select(0..size));
        }
    }
    chosen.reverse();
    Ok(chosen)
}
