//! One fit of one shape: the choice of degree and method, and the figures that go with it.

use crate::fitter::{Candidate, Fitter};
use crate::proof::{Proof, Prover};
use crate::{Form, Implicit, Nearby, Settings, Target, dokken, hypersurface, space_curve};
use implicitize_base::{Control, Error, Result};

/// A bound of more than this many times the sampled distance makes the next candidate worth a
/// proof.
const LOOSE: f64 = 4.0;
/// A bound below this fraction of the shape is never called loose.
const NEGLIGIBLE: f64 = 1e-9;

/// An implicit approximation with its figures. Distances run from the shape to the zero set.
#[derive(Clone, Debug, PartialEq)]
pub struct Fit {
    /// The frame and the polynomials.
    pub form: Form,
    /// The greatest distance at any sample.
    pub sampled: f64,
    /// A proved bound on the distance at every point.
    pub bound: Option<f64>,
    /// What else of the zero set is near the shape.
    pub nearby: Nearby,
    /// For a space curve, the least sampled angle between its two surfaces, in degrees.
    pub angle: Option<f64>,
    /// The singular values of the method's matrix, greatest first.
    pub singular_values: Vec<f64>,
}

/// The best fit of at most the given degree. A shape that is exactly of a lower degree gets that.
pub fn fit(target: &Target, settings: &Settings, control: &Control) -> Result<Fit> {
    let fitter = Fitter::new(target, settings, None, control)?;
    let top = fitter.support.degree();
    if fitter.is_twisted {
        for degree in (1..top).filter(|&degree| fitter.least_error(degree) <= fitter.exact()) {
            let fit = fitter.fit(degree)?;
            if let Some(fit) = fit.filter(|fit| fit.sampled <= 100.0 * fitter.exact()) {
                return Ok(fit);
            }
        }
    }
    let degree = (1..top).find(|&degree| !fitter.is_twisted && fitter.is_true_degree(degree));
    let failed = || Error::no_answer(format!("no zero set of degree {top} was found near it"));
    fitter.fit(degree.unwrap_or(top))?.ok_or_else(failed)
}

/// The choice among candidates, and their proofs.
impl Fitter<'_> {
    /// The fit of this degree, unless none has a zero set nearby or is within the tolerance at the
    /// samples.
    pub fn fit(&self, degree: usize) -> Result<Option<Fit>> {
        let support = self.support.up_to(degree);
        let mut singular_values = None;
        let mut candidates = if self.settings.dokken {
            let (candidate, values) = dokken::candidate(self, &support)?;
            singular_values = Some(values);
            vec![candidate]
        } else if self.is_twisted {
            space_curve::candidates(self, &support)?
        } else {
            hypersurface::candidates(self, &support)?
        };
        self.control.check()?;
        let limit = self.tolerance.unwrap_or(f64::MAX);
        candidates.retain(|candidate| candidate.sampled <= limit);
        let mut best: Option<(Form, Proof)> = None;
        for Candidate { form, sampled, .. } in candidates.into_iter().take(3) {
            if let Some((_, known)) = &best
                && (known.bound <= (LOOSE * known.sampled).max(NEGLIGIBLE * self.placement.unit)
                    || sampled > (LOOSE * known.sampled).max(self.exact()))
            {
                break;
            }
            let proof = self.prove(&form, sampled)?;
            if proof.sampled.min(proof.bound).is_finite()
                && best.as_ref().is_none_or(|known| proof.bound < known.1.bound)
            {
                best = Some((form, proof));
            }
        }
        Ok(best.map(|(form, proof)| {
            let values = singular_values
                .take()
                .unwrap_or_else(|| self.ladder.singular_values(support.len()));
            self.finish(form, proof, values)
        }))
    }

    fn prove(&self, form: &Form, sampled: f64) -> Result<Proof> {
        let (frame, tolerance) = (&form.frame, self.tolerance.unwrap_or(f64::INFINITY));
        let prover =
            Prover { form, converted: self.settings.converted, tolerance, control: self.control };
        let mut proof = match self.target {
            _ if !frame.is_orthogonal() => Proof { bound: f64::INFINITY, sampled },
            Target::Points { .. } => {
                let error = 2.0 * f64::EPSILON * frame.origin.norm()
                    + 16.0 * f64::EPSILON * self.placement.diagonal;
                let mut proof = Proof { bound: prover.points(&self.measured, error)?, sampled };
                if self.is_lifted {
                    let plane = Form { frame: frame.clone(), polynomials: vec![self.plane()] };
                    let height = plane.farthest(&self.measured);
                    proof = Proof { bound: proof.bound + height, sampled: sampled.max(height) };
                }
                proof
            }
            Target::Patches(_) => {
                let nets = self.nets((sampled / 4.0).min((tolerance - sampled) / 2.0))?;
                let mut proof = prover.nets(&nets, sampled)?;
                if self.is_lifted {
                    // The cylinder's zeros stay zeros when they are moved into the plane.
                    let plane = Form { frame: frame.clone(), polynomials: vec![self.plane()] };
                    let height = Prover { form: &plane, ..prover }
                        .nets(&nets, plane.farthest(&self.measured))?;
                    proof.bound = proof.bound.hypot(height.bound) * (1.0 + 4.0 * f64::EPSILON);
                    proof.sampled = proof.sampled.max(height.sampled);
                }
                proof
            }
        };
        // A projection can overshoot the nearest zero. The bound covers the sampled distances too.
        proof.bound = proof.bound.max(proof.sampled.min(LOOSE * proof.bound));
        Ok(proof)
    }

    /// The plane of the first two axes.
    fn plane(&self) -> Implicit {
        Implicit::new([([0, 0, 1], 1.0 / self.placement.frame.scales().z)].into_iter())
    }

    fn finish(&self, mut form: Form, proof: Proof, singular_values: Vec<f64>) -> Fit {
        let sampled = proof.sampled.min(proof.bound);
        let nearby = Nearby::search(&form, &self.measured, self.placement.diagonal, sampled);
        let sine = self.is_twisted.then(|| form.least_sine(&self.measured));
        if self.is_lifted {
            form.polynomials.push(self.plane());
        }
        let angle = sine.or(self.is_lifted.then_some(1.0)).map(|sine| sine.asin().to_degrees());
        let bound = Some(proof.bound).filter(|bound| bound.is_finite());
        Fit { form, sampled, bound, nearby, angle, singular_values }
    }
}
