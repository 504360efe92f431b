//! The kernel of a table of points.

use super::columns::{ColumnSet, GivenSupport, SupportAs, lattice_points, reserve};
use super::decomposition::{Kernel, Names};
use crate::points::{Points, relations};
use crate::recipe::Recipe;
use implicitize_algebra::Monomials;
use implicitize_base::{Control, Error, Result, option};
use implicitize_evaluation::float::Samples;
use implicitize_support::Polytope;
use nalgebra::DMatrix;
use num_complex::Complex64;

/// A longer table is thinned evenly to this many points, or to the recipe's rows if those are more.
const MOST_POINTS: usize = 10_000;

/// A ratio of neighbouring singular values that shows a relation among noisy points.
const NOISY_GAP: f64 = 1e3;

/// So does this ratio, if it is ten times every other.
const LONE_GAP: f64 = 30.0;

/// Points, and what is asked of them.
pub struct Table<'a> {
    /// The points.
    pub points: &'a Points,
    /// The parameters that gave each point, if a function did.
    pub samples: Option<&'a DMatrix<Complex64>>,
    /// What things are called.
    pub names: Names,
    /// The columns. By default they are all monomials up to the least degree of a relation.
    pub support: Option<GivenSupport>,
    /// The number of vectors, whatever the corank is.
    pub vectors: Option<usize>,
}

/// Fills the matrix of the points on a support, and takes its singular value decomposition.
pub fn of_points(
    table: Table<'_>,
    recipe: &Recipe,
    seed: u64,
    control: &Control,
) -> Result<Kernel> {
    let Table { points, samples, names, support, vectors } = table;
    if let Some(columns) = recipe.columns {
        return Err(Error::input(format!(
            "points have no formulas, so the columns cannot be {columns}"
        ))
        .with_help(format!("give the monomials with {}", option("support"))));
    }
    let mut kept: Vec<usize> = (0..points.count()).collect();
    let mut known_corank = None;
    let (origin, support) = match support {
        Some(given) => {
            let listed = given.monomials(names.variables.symbols(), control)?;
            if given.reading == SupportAs::Vertices {
                (
                    "given vertices",
                    lattice_points(&Polytope::from_points(&listed, control)?, control)?,
                )
            } else {
                ("given points", listed)
            }
        }
        None => {
            let found = relations(points, None, seed, control)?;
            if !found.outliers.is_empty() {
                control.note(format_args!("outliers left out: {}", found.outliers.len()));
            }
            kept.retain(|index| found.outliers.binary_search(index).is_err());
            known_corank = Some(found.relations.len());
            ("least degree", Monomials::up_to_degree(points.dimension, found.degree))
        }
    };
    let most = recipe.row_count(support.len())?.max(MOST_POINTS);
    if kept.len() > most {
        control.note(format_args!("{most} of the {} points are used, evenly spaced", kept.len()));
        kept = (0..most).map(|k| kept[k * kept.len() / most]).collect();
    }
    reserve(2 * kept.len(), support.len(), control)?;

    let rows = DMatrix::from_fn(kept.len(), points.dimension, |k, v| points.point(kept[k])[v]);
    let values = samples.map_or_else(|| rows.clone(), |samples| samples.select_rows(&kept));
    let size = support.len();
    let columns = ColumnSet { origin, support, products: None, equations: 0, identities: 0 };
    let samples = Samples::of_points(&rows);
    let mut kernel =
        Kernel::new(names, columns, (samples, values), Some(size), recipe, seed, control)?;

    // No prime can count the equations of points, so the gap does, and it may end at the noise.
    let corank =
        known_corank.unwrap_or_else(|| kernel.corank.max(noisy_corank(&kernel.singular_values)));
    (kernel.corank, kernel.columns.equations) = (corank, corank);
    if corank == 0 && vectors.is_none() {
        return Err(kernel.columns.no_equation());
    }
    if kernel.matrix.nrows() < size {
        control.note("there are fewer rows than columns, so the vectors need not be relations");
    }
    let count = vectors.unwrap_or(corank).min(size);
    kernel.vectors = kernel.vectors.columns(0, count).into_owned();
    kernel.coefficients = kernel.coefficients.columns(0, count).into_owned();
    kernel.warnings().iter().for_each(|warning| control.note(warning));
    Ok(kernel)
}

/// The number of singular values after the widest gap, if that is wide.
fn noisy_corank(values: &[f64]) -> usize {
    let gap = |rank: usize| values[rank - 1] / values[rank].max(f64::EPSILON * values[0]);
    let mut ranks: Vec<usize> = (1..values.len()).collect();
    ranks.sort_by(|&a, &b| gap(b).total_cmp(&gap(a)));
    let second = ranks.get(1).map_or(1.0, |&rank| gap(rank));
    let least = (10.0 * second).clamp(LONE_GAP, NOISY_GAP);
    ranks.first().filter(|&&rank| gap(rank) >= least).map_or(0, |rank| values.len() - rank)
}
