//! Two surfaces that cross along a space curve.
//!
//! Many polynomials nearly vanish on a curve. The first is the one whose gradient best follows a
//! field of normals, and the second is steered at right angles to the first (Dokken 1997).

use crate::fitter::{Candidate, Fitter};
use crate::matrix::stacked;
use crate::{Implicit, Point, Support};
use implicitize_base::Result;
use implicitize_linalg::{Qr, solve_upper};
use nalgebra::DMatrix;
use std::f64::consts::FRAC_PI_4;

/// A steered gradient must have this fraction of its length along its normal: at most 60 degrees
/// off.
const AGREEMENT: f64 = 0.5;
/// And at least this fraction of the mean slope.
const LEAST_SLOPE: f64 = 0.1;
/// Gradients are steered on a tube of this radius around the curve, as a fraction of its size. On
/// the curve alone, a nearly plane curve's surfaces could fold right beside it.
const TUBE: f64 = 0.005;

/// Pairs of polynomials with the monomials of `support`, the most promising first.
pub(crate) fn candidates(fitter: &Fitter<'_>, support: &Support) -> Result<Vec<Candidate>> {
    let mut tangents: Vec<Point> = fitter.directions.iter().flatten().flatten().copied().collect();
    // A tangent turns back at a cusp, or between pieces, but the normals must not.
    for i in 1..tangents.len() {
        let sign = tangents[i].dot(&tangents[i - 1]).signum();
        tangents[i] *= sign;
    }
    let (Some(rung), false) = (fitter.ladder.rung(support.len()), tangents.is_empty()) else {
        return Ok(Vec::new());
    };
    let thinnest = fitter.placement.frame.axes.row(2).transpose().normalize();
    let (normals, mut candidates) = (transported(&tangents, thinnest), Vec::new());
    let steer = |normals: &[Point]| steer(fitter, support, &tangents, normals, rung.error);
    for (sine, cosine) in [0.0, 2.0, 1.0, 3.0].map(|k| (k * FRAC_PI_4).sin_cos()) {
        let turn = |(n, t): (&Point, &Point)| n * cosine + t.cross(n) * sine;
        let first = steer(&normals.iter().zip(&tangents).map(turn).collect::<Vec<_>>())?;
        let gradients = fitter.gradients(&first, &fitter.points);
        let across = gradients
            .iter()
            .zip(&tangents)
            .map(|(g, t)| t.cross(g).try_normalize(0.0).unwrap_or(*g));
        let second = steer(&across.collect::<Vec<_>>())?;
        let mut candidate = fitter.candidate(vec![first, second], 1.0);
        candidate.cost /= candidate.form.least_sine(&fitter.points);
        let is_final = candidate.cost <= 4.0 * fitter.exact();
        candidates.push(candidate);
        if is_final {
            break;
        }
    }
    candidates.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    Ok(candidates)
}

/// The polynomial with the smallest values whose gradient stays near `normals`.
///
/// Its gradient is pulled towards them ever harder, starting from the `error` of the best fit.
fn steer(
    fitter: &Fitter<'_>,
    support: &Support,
    tangents: &[Point],
    normals: &[Point],
    error: f64,
) -> Result<Implicit> {
    let (size, count) = (support.len(), fitter.points.len());
    let sideways: Vec<Point> = tangents.iter().zip(normals).map(|(t, n)| t.cross(n)).collect();
    let steps = [normals, &sideways].map(|directions| fitter.steps(directions));
    let beside = |i: usize| fitter.points[i] + steps[i % 2][i] * [TUBE, 0.0, -TUBE][i % 3];
    let tube: Vec<Point> = (0..count).map(beside).collect();
    let [along, across] = steps.each_ref().map(|steps| support.slopes(&tube, steps).transpose());
    let target = DMatrix::from_fn(2 * count, 1, |i, _| f64::from(i < count));
    let slopes = Qr::new(stacked(&along, &across));
    let (target, values) =
        (slopes.project(&target), fitter.ladder.r.view((0, 0), (size, size)).into());
    let mut pull = error / fitter.placement.unit;
    loop {
        fitter.control.check()?;
        let weight = pull / (count as f64).sqrt();
        let system = Qr::new(stacked(&(slopes.r() * weight), &values));
        let mut solution = system.project(&(&target * weight));
        solve_upper(system.r(), &mut solution);
        let (along, across) = (&along * &solution, &across * &solution);
        let least = LEAST_SLOPE * along.mean();
        let follows =
            along.iter().zip(&across).all(|(&a, &b)| a > least.max(AGREEMENT * a.hypot(b)));
        if follows || !(0.0..1.0).contains(&pull) {
            return Ok(
                fitter.normalized(support.polynomial(&solution.column(0).into()), Some(normals))
            );
        }
        pull = (8.0 * pull).max(f64::EPSILON);
    }
}

/// Unit normals that turn as little as they can, starting from near `normal`.
fn transported(tangents: &[Point], mut normal: Point) -> Vec<Point> {
    let next = |tangent: &Point| {
        let projected = |v: Point| (v - tangent * v.dot(tangent)).try_normalize(1e-3);
        normal =
            projected(normal).or(projected(Point::ith(tangent.iamin(), 1.0))).unwrap_or(normal);
        normal
    };
    tangents.iter().map(next).collect()
}
