//! The Bernstein basis on a simplex around the frame's box, and Dokken's method.
//!
//! In `n` dimensions the barycentric coordinates are `(x_i + 1) / 2n`, and then 1 less their sum.

use crate::cover::Net;
use crate::{Exponents, Frame, Implicit, Point, Support};
use implicitize_algebra::Monomials;
use implicitize_base::{Control, Error, Result};
use implicitize_linalg::{Qr, Spectrum, product, svd};
use nalgebra::DMatrix;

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
fn raised_terms(polynomial: &Implicit, variables: usize, degree: usize) -> Vec<(Exponents, f64)> {
    let terms = polynomial.shifted(&Point::from_fn(|i, _| -f64::from(i < variables))).terms();
    let blossom = |index: Exponents| {
        let share = |exponents: &Exponents| {
            let picks =
                (0..3).flat_map(|i| (0..exponents[i]).map(move |k| index[i].saturating_sub(k)));
            let ratio = |(done, left): (usize, usize)| {
                (2 * variables * left) as f64 / (degree - done) as f64
            };
            picks.enumerate().map(ratio).product::<f64>()
        };
        (index, terms.iter().map(|(exponents, c)| c * share(exponents)).sum())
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
/// Each coefficient's error is a small share of the same sum over magnitudes. Those sums are the
/// Bernstein coefficients of the majorant at `x + 2`, and the magnitudes of the barycentric
/// coordinates add up to at most `2 reach - 1`.
pub(crate) fn conversion_error(polynomial: &Implicit, reach: &Point) -> f64 {
    let (degree, reach) = (polynomial.degree(), reach.max().max(1.0));
    let roundings = (degree + 1) * (degree + 2) * (degree + 3) / 6 + 8 * degree + 2;
    let spread =
        polynomial.majorant(&Point::repeat(3.0 * reach)) * (2.0 * reach - 1.0).powi(degree as i32);
    roundings as f64 * f64::EPSILON / 2.0 * spread
}

/// Dokken's method (Dokken 1997): the singular values of the matrix that takes a polynomial's
/// Bernstein coefficients on the simplex to those of its composition with the nets. The singular
/// vectors come back as coefficients of the dense `support`. A point is a net of degree zero.
pub(crate) fn dokken(
    support: &Support,
    variables: usize,
    nets: &[Net],
    points: &[Point],
    control: &Control,
) -> Result<Spectrum> {
    let (size, degree) = (support.len(), support.degree());
    let failed = || Error::no_answer(format!("Dokken's matrix is out of range at degree {degree}"));
    let mut conversion = Vec::new();
    for &exponents in support.exponents() {
        control.check()?;
        let monomial = Implicit::new([(exponents, 1.0)].into_iter());
        conversion.extend(raised_terms(&monomial, variables, degree).iter().map(|term| term.1));
    }
    let to_monomials =
        DMatrix::from_vec(size, size, conversion).try_inverse().ok_or_else(failed)?;
    let mut rows = product(&support.values(points).transpose(), &to_monomials);
    for net in nets {
        let (powers, mut entries) = (net.powers(degree)?, Vec::new());
        for &exponents in support.exponents() {
            control.check()?;
            let monomial = Implicit::new([(exponents, 1.0)].into_iter());
            entries.extend(monomial.composed(&net.position, &powers).coefficients());
        }
        let block = product(&DMatrix::from_vec(entries.len() / size, size, entries), &to_monomials);
        rows = Qr::new(crate::space_curve::stacked(&rows, &block)).into_r();
    }
    let spectrum = svd(&rows).ok_or_else(failed)?;
    Ok(Spectrum { vectors: product(&to_monomials, &spectrum.vectors), ..spectrum })
}
