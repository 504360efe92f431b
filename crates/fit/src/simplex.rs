//! The Bernstein basis on a simplex around the frame's box.
//!
//! In `n` dimensions the barycentric coordinates are `(x_i + 1) / 2n`, and then 1 less their sum.

use crate::{Exponents, Frame, Implicit, Point};
use implicitize_algebra::Monomials;

/// The corners of the simplex in the model, in the order of the barycentric coordinates.
pub fn simplex_vertices(frame: &Frame, variables: usize) -> Vec<Point> {
    let corner = Point::from_fn(|i, _| -f64::from(i < variables));
    let tips = (0..variables).map(|i| corner + Point::ith(i, 2.0 * variables as f64));
    tips.chain([corner]).map(|vertex| frame.origin + frame.displacement(&vertex)).collect()
}

/// The coefficient of each Bernstein polynomial of the same degree, with the exponents of all its
/// barycentric coordinates but the last.
pub fn bernstein_terms(polynomial: &Implicit, variables: usize) -> Vec<(Exponents, f64)> {
    raised_terms(polynomial, variables, polynomial.degree())
}

/// The same at a `degree` that may be higher.
pub(crate) fn raised_terms(
    polynomial: &Implicit,
    variables: usize,
    degree: usize,
) -> Vec<(Exponents, f64)> {
    let terms = polynomial.shifted(&Point::from_fn(|i, _| -f64::from(i < variables))).terms();
    let blossom = |index: Exponents| {
        let fraction = |exponents: &Exponents| {
            let picks =
                (0..3).flat_map(|i| (0..exponents[i]).map(move |k| index[i].saturating_sub(k)));
            let ratio = |(done, left): (usize, usize)| {
                (2 * variables * left) as f64 / (degree - done) as f64
            };
            picks.enumerate().map(ratio).product::<f64>()
        };
        (index, terms.iter().map(|(exponents, c)| c * fraction(exponents)).sum())
    };
    let indices = Monomials::up_to_degree(variables, degree as u32);
    indices
        .iter()
        .map(|e| blossom([0, 1, 2].map(|i| e.get(i).map_or(0, |&e| e as usize))))
        .collect()
}

/// How far the polynomial of [`bernstein_terms`] can be from `polynomial`, on the box of the given
/// half-widths.
///
/// Each coefficient's error is a small fraction of the same sum over magnitudes. Those sums are the
/// Bernstein coefficients of the majorant at `x + 2`, and the magnitudes of the barycentric
/// coordinates add up to at most `2 reach - 1`.
pub(crate) fn conversion_error(polynomial: &Implicit, reach: &Point) -> f64 {
    let (degree, reach) = (polynomial.degree(), reach.max().max(1.0));
    let roundings = (degree + 1) * (degree + 2) * (degree + 3) / 6 + 8 * degree + 2;
    let spread =
        polynomial.majorant(&Point::repeat(3.0 * reach)) * (2.0 * reach - 1.0).powi(degree as i32);
    roundings as f64 * f64::EPSILON / 2.0 * spread
}
