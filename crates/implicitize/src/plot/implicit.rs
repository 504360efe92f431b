//! Exact polynomials as zero sets and as titles.

use crate::query::Evaluator;
use crate::{Control, Polynomial, Result};
use implicitize_plot::{Bounds, Vector, ZeroSet};
use nalgebra::Point3;

/// Polynomials longer than this many characters would not fit a title, and are described instead.
const LONGEST_TITLE: usize = 72;

/// The zeros of `polynomials`, accurate around the points `near`, or else around zero.
pub(super) fn zero_set(
    polynomials: &[Polynomial],
    near: &[Vector],
    control: &Control,
) -> Result<ZeroSet> {
    let near: Vec<Point3<f64>> = near.iter().map(|&point| point.into()).collect();
    let compile = |polynomial| Evaluator::new(polynomial, &near, control).map(|found| found.0);
    Ok(ZeroSet::new(polynomials.iter().map(compile).collect::<Result<Vec<_>>>()?))
}

/// The part of the zero set that is worth showing.
pub(super) fn core(
    polynomials: &[Polynomial],
    dimension: usize,
    control: &Control,
) -> Result<Bounds> {
    let exact = polynomials.iter().map(|polynomial| &polynomial.poly);
    zero_set(polynomials, &[], control)?.core(exact, dimension, control)
}

/// The equations if they are short, or else their size.
pub(super) fn describe(polynomials: &[Polynomial]) -> String {
    let terms: usize = polynomials.iter().map(|p| p.terms().len()).sum();
    let degree = polynomials.iter().map(Polynomial::degree).max().unwrap_or(0);
    let quoted = || polynomials.iter().map(|p| format!("{p} = 0")).collect::<Vec<_>>().join(", ");
    match (terms < LONGEST_TITLE).then(quoted).filter(|text| text.len() <= LONGEST_TITLE) {
        Some(text) => text,
        None if polynomials.len() == 1 => {
            format!("An equation of degree {degree} with {terms} terms")
        }
        None => format!("{} equations of degree up to {degree}", polynomials.len()),
    }
}
