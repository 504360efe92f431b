//! The gradient-weighted fit of a plane curve or a surface.

use crate::fitter::{Candidate, Fitter};
use crate::minimax::Problem;
use crate::{Implicit, Point, Support};
use implicitize_base::Result;
use nalgebra::DVector;

/// The first descent, on the ladder's samples, ends this near its optimum. Slopes are more even
/// there.
const COARSE_GAP: f64 = 0.2;
/// The last one is on a grid that resolves each peak of the error. The gap is a loose estimate: on
/// the Utah teapot this one ends within half a percent of the optimum.
const FINE_GAP: f64 = 0.1;
/// Beyond this distance, relative to the shape, the first-order estimate of it is too poor.
const CURVED: f64 = 3e-4;
/// Secants are used there, which reach to about the distance that the descent will end at.
const SPAN: f64 = 0.75;
/// Samples of the fine grid for each monomial.
const FINE_SAMPLES: usize = 40;
/// Beyond this distance, relative to the shape, a fit that follows the normals may not be the best.
const ROUGH: f64 = 0.02;
/// Nor may it be when it is this many times farther than the least-squares fit.
const COSTLY: f64 = 10.0;
/// A fit that may cross itself on the shape must be this many times closer to be preferred.
const CROSSING_PENALTY: f64 = 4.0;
/// A polished fit was measured between its own samples, unlike a coarse one, so it wins near ties.
const POLISHED: f64 = 0.7;

/// Fits with the monomials of `support`, the most promising first.
///
/// The last descent is skipped when it could not decide whether the tolerance is met.
pub(crate) fn candidates(fitter: &Fitter<'_>, support: &Support) -> Result<Vec<Candidate>> {
    let Some(rung) = fitter.ladder.rung(support.len()) else { return Ok(Vec::new()) };
    let (basis, unit) = (fitter.ladder.basis(support.len()), fitter.placement.unit);
    let least_squares = support.polynomial(&rung.coefficients);
    let follow = |directions: &[Point]| -> Result<Option<(DVector<f64>, f64)>> {
        let problem = Problem::new(
            &support.values_and_slopes(&fitter.points, &fitter.steps(directions), None),
            &basis,
        );
        let start = problem.start(rung.error / unit);
        let found =
            start.map(|start| problem.improve(&start, COARSE_GAP, fitter.control)).transpose()?;
        Ok(found.map(|(solution, error)| (&basis * solution, error)))
    };
    let (normals, mut found) = (fitter.normals(&least_squares), Vec::new());
    let mut keep = |coefficients: DVector<f64>, penalty: f64| {
        let polynomial = fitter.normalized(support.polynomial(&coefficients), normals.as_deref());
        found.push((fitter.candidate(vec![polynomial], penalty), coefficients));
    };
    let followed = normals.as_deref().map(follow).transpose()?.flatten();
    let error = followed.as_ref().map_or(f64::INFINITY, |fit| fit.1);
    followed.into_iter().for_each(|fit| keep(fit.0, 1.0));
    if rung.error <= fitter.exact() {
        keep(rung.coefficients, 1.0);
    } else if error > ROUGH || error * unit > COSTLY * rung.error {
        let top = support.degree();
        for degree in (1..=top).filter(|&degree| degree <= 2 || degree + 1 >= top) {
            let Some(lower) = fitter.ladder.rung(support.up_to(degree).len()) else { continue };
            let guide = fitter.gradients(&support.polynomial(&lower.coefficients), &fitter.points);
            let penalty = if degree == 1 { 1.0 } else { CROSSING_PENALTY.sqrt() };
            keep(lower.coefficients.resize_vertically(support.len(), 0.0), penalty * penalty);
            follow(&guide)?.into_iter().for_each(|fit| keep(fit.0, penalty));
        }
    }
    found.sort_by(|a, b| a.0.cost.total_cmp(&b.0.cost));
    let polished = match found.first() {
        Some((best, coefficients)) if is_worth_polishing(fitter, best.sampled) => {
            let polynomial = fitter.normalized(
                polish(fitter, support, coefficients, best.sampled)?,
                normals.as_deref(),
            );
            Some(fitter.candidate(vec![polynomial], POLISHED * best.cost / best.sampled))
        }
        _ => None,
    };
    let mut candidates: Vec<_> =
        polished.into_iter().chain(found.into_iter().map(|f| f.0)).collect();
    candidates.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    Ok(candidates)
}

fn is_worth_polishing(fitter: &Fitter<'_>, sampled: f64) -> bool {
    let decides = |tolerance: f64| (0.7..1.5).contains(&(sampled / tolerance));
    sampled.is_finite() && sampled > 4.0 * fitter.exact() && fitter.tolerance.is_none_or(decides)
}

/// The end of the descent, along the gradients of a polynomial that is `distance` from the shape.
fn polish(
    fitter: &Fitter<'_>,
    support: &Support,
    coefficients: &DVector<f64>,
    distance: f64,
) -> Result<Implicit> {
    let (size, count) = (support.len(), FINE_SAMPLES * support.len());
    fitter.reserve(count, support)?;
    let (points, basis) = (fitter.sample(count)?, fitter.ladder.basis(size));
    let directions = fitter.gradients(&support.polynomial(coefficients), &points);
    let span = Some(SPAN * distance / fitter.placement.unit).filter(|&span| span > CURVED);
    let problem =
        Problem::new(&support.values_and_slopes(&points, &fitter.steps(&directions), span), &basis);
    let start = fitter.ladder.r.view((0, 0), (size, size)) * coefficients;
    Ok(support.polynomial(&(&basis * problem.improve(&start, FINE_GAP, fitter.control)?.0)))
}
