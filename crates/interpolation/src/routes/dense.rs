//! The plain route: one matrix, eliminated up to its first dependent column.

use super::solved::Solved;
use implicitize_algebra::grading::Grading;
use implicitize_algebra::{MapMod, ModPoly, MonomialOrder, Monomials};
use implicitize_base::{Control, Random, Result, rounded};
use implicitize_evaluation::modular::{Points, monomial_matrix};
use implicitize_kernel::modular::{Matrix, first_null_vector};

/// Rows beyond the columns. Each makes a false dependency about 2^40 times less likely.
pub(crate) const SPARE_ROWS: usize = 2;

/// Each matrix of a search has this many times the columns of the one before. The extra work is 4% if
/// the prediction was tight, and at most a few times the least possible if it was not.
const GROWTH: usize = 3;
/// Matrices this small cost no more than drawing their samples.
const LEAST_COLUMNS: usize = 48;

/// The bytes of a square matrix with this many columns.
pub(crate) fn memory(columns: f64) -> f64 {
    8.0 * columns * (columns + SPARE_ROWS as f64)
}

/// Fails if a square matrix with this many columns is past the memory limit.
pub(crate) fn reserve(columns: f64, control: &Control) -> Result<()> {
    control.reserve(memory(columns), format_args!("a matrix with {} columns", rounded(columns)))
}

/// The coefficients, on a leading part of `columns`, of the first relation that holds at `points`.
pub(crate) fn first_relation(
    points: &Points,
    columns: &Monomials,
    control: &Control,
) -> Result<Option<Vec<u64>>> {
    reserve(columns.len() as f64, control)?;
    let rows = columns.len() + SPARE_ROWS;
    let matrix = Matrix::from_columns(rows, monomial_matrix(points, 0..rows, columns));
    first_null_vector(points.field(), matrix, control)
}

/// The size of the largest class of `candidates`: the most columns that a search can need.
pub(crate) fn widest(candidates: &Monomials, grading: &Grading) -> usize {
    grading.split(candidates).iter().map(Monomials::len).max().unwrap_or(0)
}

/// The least polynomial on `candidates`, which ascend in grevlex order, that vanishes at the points
/// from `draw`, without its monomial factor. Each class of `grading` gets its own matrix.
///
/// `None` means that there is no such polynomial, or that `draw` found no points.
pub(crate) fn search(
    candidates: &Monomials,
    grading: &Grading,
    mut draw: impl FnMut(usize) -> Option<Points>,
    control: &Control,
) -> Result<Option<ModPoly>> {
    let smaller = |&count: &usize| Some(count / GROWTH).filter(|&count| count >= LEAST_COLUMNS);
    let counts: Vec<usize> = std::iter::successors(Some(candidates.len()), smaller).collect();
    for count in counts.into_iter().rev() {
        let classes = grading.split(&candidates.select(0..count));
        let widest = classes.iter().map(Monomials::len).max().unwrap_or(0);
        reserve(widest as f64, control)?;
        let Some(points) = draw(widest + SPARE_ROWS) else { return Ok(None) };
        let mut least: Option<ModPoly> = None;
        for class in classes {
            let is_less = |e: &&[u32]| {
                least.as_ref().is_none_or(|poly| {
                    MonomialOrder::Grevlex.compare(e, &poly.monomials()[0]).is_lt()
                })
            };
            let columns = class.select(0..class.iter().take_while(is_less).count());
            if let Some(relation) = first_relation(&points, &columns, control)? {
                least = Some(ModPoly::new(&columns.select(0..relation.len()), relation));
            }
        }
        if let Some(poly) = least {
            return Ok(Some(without_monomial_factor(poly)));
        }
    }
    Ok(None)
}

/// The polynomial divided by the largest monomial that divides it. A lone term, which is a multiple
/// of a coordinate that is zero, is left as it is.
pub(crate) fn without_monomial_factor(poly: ModPoly) -> ModPoly {
    let least = |v: usize| poly.monomials().iter().map(|e| e[v]).min().unwrap_or(0);
    let factor: Vec<u32> = (0..poly.variables()).map(least).collect();
    if poly.term_count() == 1 || factor.iter().all(|&e| e == 0) {
        return poly;
    }
    let divided = poly
        .monomials()
        .iter()
        .map(|e| e.iter().zip(&factor).map(|(e, f)| e - f).collect::<Vec<_>>());
    ModPoly::new(&Monomials::from_rows(poly.variables(), divided), poly.coefficients().to_vec())
}

/// The least polynomial on `support`, which descends, that vanishes on the image.
pub(crate) fn solve(
    map: &MapMod,
    support: &Monomials,
    random: &mut Random,
    control: &Control,
) -> Result<Solved> {
    let count = support.len();
    reserve(count as f64, control)?;
    let points = Points::random(map, count + SPARE_ROWS, random);
    let Some(mut coefficients) =
        first_relation(&points, &support.select((0..count).rev()), control)?
    else {
        return Ok(Solved::NoneOnSupport);
    };
    coefficients.resize(count, 0);
    coefficients.reverse();
    Ok(Solved::Equation(coefficients))
}
