//! The gradient-weighted fit of a plane curve or a surface.

use crate::fitter::{Candidate, Fitter};
use crate::minimax::Problem;
use crate::{Implicit, Point, Support};
use implicitize_base::Result;
use nalgebra::DVector;

/// The first descent, on the ladder's samples, ends this near its optimum. Slopes are more even there.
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
/// Nor may it be when it is so many times farther than the least-squares fit.
const COSTLY: f64 = 10.0;
/// A fit that may cross itself on the shape must be so many times closer to be preferred.
const CROSSING_PENALTY: f64 = 4.0;
/// A polished fit was measured between its own samples, unlike a coarse one, so it wins near ties.
const POLISHED: f64 = 0.7;

impl Fitter<'_> {
    /// Fits with the monomials of `support`, the most promising first.
    ///
    /// The last descent is skipped when it could not decide whether the tolerance is met.
    pub(crate) fn hypersurfaces(&self, support: &Support) -> Result<Vec<Candidate>> {
        let Some(rung) = self.ladder.rung(support.len()) else { return Ok(Vec::new()) };
        let (basis, unit) = (self.ladder.basis(support.len()), self.placement.unit);
        let least_squares = support.polynomial(&rung.coefficients);
        let follow = |directions: &[Point]| -> Result<Option<(DVector<f64>, f64)>> {
            let problem = Problem::new(
                &support.values_and_slopes(&self.points, &self.steps(directions), None),
                &basis,
            );
            let start = problem.start(rung.error / unit);
            let found =
                start.map(|start| problem.improve(&start, COARSE_GAP, self.control)).transpose()?;
            Ok(found.map(|(solution, error)| (&basis * solution, error)))
        };
        let (normals, mut found) = (self.normals(&least_squares), Vec::new());
        let mut keep = |coefficients: DVector<f64>, penalty: f64| {
            let polynomial = self.normalized(support.polynomial(&coefficients), normals.as_deref());
            found.push((self.candidate(vec![polynomial], penalty), coefficients));
        };
        let followed = normals.as_deref().map(follow).transpose()?.flatten();
        let error = followed.as_ref().map_or(f64::INFINITY, |fit| fit.1);
        followed.into_iter().for_each(|fit| keep(fit.0, 1.0));
        if rung.error <= self.exact() {
            keep(rung.coefficients, 1.0);
        } else if error > ROUGH || error * unit > COSTLY * rung.error {
            let top = support.degree();
            for degree in (1..=top).filter(|&degree| degree <= 2 || degree + 1 >= top) {
                let Some(lower) = self.ladder.rung(support.up_to(degree).len()) else { continue };
                let guide = self.gradients(&support.polynomial(&lower.coefficients), &self.points);
                let penalty = if degree == 1 { 1.0 } else { CROSSING_PENALTY.sqrt() };
                keep(lower.coefficients.resize_vertically(support.len(), 0.0), penalty * penalty);
                follow(&guide)?.into_iter().for_each(|fit| keep(fit.0, penalty));
            }
        }
        found.sort_by(|a, b| a.0.cost.total_cmp(&b.0.cost));
        let polished = match found.first() {
            Some((best, coefficients)) if self.is_worth_polishing(best.sampled) => {
                let polynomial = self.normalized(
                    self.polish(support, coefficients, best.sampled)?,
                    normals.as_deref(),
                );
                Some(self.candidate(vec![polynomial], POLISHED * best.cost / best.sampled))
            }
            _ => None,
        };
        let mut candidates: Vec<_> =
            polished.into_iter().chain(found.into_iter().map(|f| f.0)).collect();
        candidates.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        Ok(candidates)
    }

    fn is_worth_polishing(&self, sampled: f64) -> bool {
        let decides = |tolerance: f64| (0.7..1.5).contains(&(sampled / tolerance));
        sampled.is_finite() && sampled > 4.0 * self.exact() && self.tolerance.is_none_or(decides)
    }

    /// The end of the descent, along the gradients of a polynomial that is `distance` from the shape.
    fn polish(
        &self,
        support: &Support,
        coefficients: &DVector<f64>,
        distance: f64,
    ) -> Result<Implicit> {
        let (size, count) = (support.len(), FINE_SAMPLES * support.len());
        self.reserve(count, support)?;
        let (points, basis) = (self.sample(count)?, self.ladder.basis(size));
        let directions = self.gradients(&support.polynomial(coefficients), &points);
        let span = Some(SPAN * distance / self.placement.unit).filter(|&span| span > CURVED);
        let problem = Problem::new(
            &support.values_and_slopes(&points, &self.steps(&directions), span),
            &basis,
        );
        let start = self.ladder.r.view((0, 0), (size, size)) * coefficients;
        Ok(support.polynomial(&(&basis * problem.improve(&start, FINE_GAP, self.control)?.0)))
    }

    /// The normal at each sample. Among several patches, each is turned to agree with `guide`.
    pub(crate) fn normals(&self, guide: &Implicit) -> Option<Vec<Point>> {
        let patches = self.directions.as_ref()?;
        let up = self.placement.frame.axes.row(2).transpose().normalize();
        let normal = |d: &Point| if self.shape.dimension() == 1 { d.cross(&up) } else { *d };
        let (mut normals, mut first) = (Vec::new(), None);
        for directions in patches {
            let mut sign = 1.0;
            if patches.len() > 1 {
                let gradients =
                    self.gradients(guide, &self.points[normals.len()..][..directions.len()]);
                sign = gradients
                    .iter()
                    .zip(directions)
                    .map(|(g, d)| g.dot(&normal(d)))
                    .sum::<f64>()
                    .signum();
            }
            let sign = sign * *first.get_or_insert(sign);
            normals.extend(directions.iter().map(|direction| normal(direction) * sign));
        }
        Some(normals)
    }

    /// The direction of the gradient at each point.
    pub(crate) fn gradients(&self, polynomial: &Implicit, points: &[Point]) -> Vec<Point> {
        let gradient = |point| self.placement.frame.axes.tr_mul(&polynomial.jet(point).1);
        points
            .iter()
            .map(|point| gradient(point).try_normalize(0.0).unwrap_or_else(Point::x))
            .collect()
    }

    /// A step of one unit of the shape along each direction, in local coordinates.
    pub(crate) fn steps(&self, directions: &[Point]) -> Vec<Point> {
        let axes = self.placement.frame.axes * self.placement.unit;
        directions.iter().map(|direction| axes * direction).collect()
    }

    /// The multiple whose gradient has mean square 1 on the shape, and points along the normals or,
    /// without any, away from the centre.
    pub(crate) fn normalized(&self, polynomial: Implicit, normals: Option<&[Point]>) -> Implicit {
        let (mut squares, mut agreement) = (0.0, 0.0);
        for (i, point) in self.points.iter().enumerate() {
            let partials = polynomial.jet(point).1;
            let gradient = self.placement.frame.axes.tr_mul(&partials) * self.placement.unit;
            squares += gradient.norm_squared();
            agreement += normals.map_or(partials.dot(point), |normals| gradient.dot(&normals[i]));
        }
        let size = (squares / self.points.len() as f64).sqrt() / self.placement.unit;
        polynomial.scaled(agreement.signum() / size)
    }
}
