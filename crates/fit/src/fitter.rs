//! One fit of one shape: the choice of degree and method, and the figures that go with it.

use crate::cover::{Net, cover};
use crate::frame::{Freedom, Placement};
use crate::interval::EPSILON;
use crate::ladder::Ladder;
use crate::proof::{Proof, Prover};
use crate::simplex::dokken;
use crate::space_curve::least_sine;
use crate::{Form, Implicit, Nearby, Patch, Point, Shape, Support};
use implicitize_base::{Control, Error, Result};

/// Samples for each monomial in the least-squares problems.
const COARSE_SAMPLES: usize = 7;
/// The fewest samples of a curve in those problems.
const CURVE_SAMPLES: usize = 48;
/// Samples at which the distance of a curve and of a surface is measured.
const MEASURED: [usize; 2] = [256, 576];
/// A cloud is fitted at no more than so many of its points, and measured at all of them.
const CLOUD_SAMPLES: usize = 4096;
/// A fit this close, relative to the shape, is exact as far as doubles can tell.
const EXACT: f64 = 1e-14;
/// A shape this close to a line or plane, relative to its size, is taken to be one that was rounded.
const ROUNDED_FLAT: f64 = 1e-6;
/// A surface is tried at this degree first, if a higher one is allowed: a ladder costs about the
/// ninth power of its degree, and most patches are exact in doubles well before the limit.
const FIRST_SURFACE_DEGREE: usize = 9;
/// A bound of more than so many times the sampled distance makes the next candidate worth a proof.
const LOOSE: f64 = 4.0;
/// A bound below this share of the shape is never called loose.
const NEGLIGIBLE: f64 = 1e-9;

/// What kind of fit is wanted.
#[derive(Clone, Debug)]
pub struct Settings {
    /// The highest degree.
    pub degree: usize,
    /// Monomials in the model's own axes, to use in place of all those up to `degree`.
    pub support: Option<Support>,
    /// Whether to use Dokken's method.
    pub dokken: bool,
    /// Whether the bound must also cover [`bernstein_terms`](crate::bernstein_terms).
    pub converted: bool,
}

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
pub fn fit(shape: &Shape, settings: &Settings, control: &Control) -> Result<Fit> {
    let fitter = Fitter::new(shape, settings, None, control)?;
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

/// A fit before its proof.
pub(crate) struct Candidate {
    pub form: Form,
    pub sampled: f64,
    /// The distance, times a penalty for any risk of a singular point.
    pub cost: f64,
}

/// A sampled shape, ready for fits of any degree up to that of its settings.
pub(crate) struct Fitter<'a> {
    pub shape: &'a Shape,
    pub settings: &'a Settings,
    pub tolerance: Option<f64>,
    pub control: &'a Control,
    pub placement: Placement,
    pub support: Support,
    pub ladder: Ladder,
    /// The ladder's samples, in local coordinates.
    pub points: Vec<Point>,
    /// For each patch, its tangents or normals at those samples.
    pub directions: Option<Vec<Vec<Point>>>,
    /// The samples at which distances are measured, in local coordinates.
    measured: Vec<Point>,
    /// Whether the shape is a space curve that lies in no plane.
    is_twisted: bool,
    /// Whether it is a plane curve in space, which gets its plane and a cylinder over it.
    is_lifted: bool,
}

impl<'a> Fitter<'a> {
    pub fn new(
        shape: &'a Shape,
        settings: &'a Settings,
        tolerance: Option<f64>,
        control: &'a Control,
    ) -> Result<Self> {
        let is_dense_surface = shape.dimension() == 2 && settings.support.is_none();
        if is_dense_surface && settings.degree > FIRST_SURFACE_DEGREE {
            let first = Self::up_to(FIRST_SURFACE_DEGREE, shape, settings, tolerance, control)?;
            let enough = tolerance.map_or(first.exact(), |tolerance| tolerance / 4.0);
            if first.least_error(FIRST_SURFACE_DEGREE) <= enough {
                return Ok(first);
            }
        }
        Self::up_to(settings.degree, shape, settings, tolerance, control)
    }

    fn up_to(
        degree: usize,
        shape: &'a Shape,
        settings: &'a Settings,
        tolerance: Option<f64>,
        control: &'a Control,
    ) -> Result<Self> {
        let (anchor, coordinates, dimension) =
            (shape.anchor(), shape.coordinates(), shape.dimension());
        if dimension == coordinates {
            return Err(Error::no_answer(
                "it covers a region of the plane, which has no implicit equation",
            ));
        }
        let is_cloud = shape.patches().is_empty();
        let freedom = settings.support.as_ref().map_or(Freedom::Turn, |s| s.freedom(coordinates));
        let terms =
            settings.support.as_ref().map_or(degree.pow(dimension as u32 + 1) / 2, Support::len);
        let measured = shape.sample(if is_cloud {
            usize::MAX
        } else {
            MEASURED[dimension - 1].max(9 * terms)
        })?;
        let placement = Placement::new(&anchor, &measured, coordinates, freedom)?;
        let is_space_curve = coordinates - dimension == 2;
        let is_lifted = is_space_curve && placement.thickness <= ROUNDED_FLAT * placement.unit;
        let support = match &settings.support {
            Some(support) => support.clone(),
            None => Support::dense(coordinates - usize::from(is_lifted), degree)?,
        };
        let count = (COARSE_SAMPLES * support.len()).max(if is_cloud {
            CLOUD_SAMPLES / 2
        } else {
            CURVE_SAMPLES
        });
        reserve(shape, count, &support, control)?;
        let points = placement.frame.localize(&anchor, shape.sample(count)?);
        Ok(Self {
            ladder: Ladder::new(&support, &points, &placement, control)?,
            directions: shape.directions(count),
            measured: placement.frame.localize(&anchor, measured),
            is_twisted: is_space_curve && !is_lifted,
            is_lifted,
            shape,
            settings,
            tolerance,
            control,
            placement,
            support,
            points,
        })
    }

    /// Fails unless there is room for the matrices of about `count` samples.
    pub fn reserve(&self, count: usize, support: &Support) -> Result<()> {
        reserve(self.shape, count, support, self.control)
    }

    /// About `count` samples, in local coordinates.
    pub fn sample(&self, count: usize) -> Result<Vec<Point>> {
        let count = if self.shape.patches().is_empty() { count.max(CLOUD_SAMPLES) } else { count };
        Ok(self.placement.frame.localize(&self.shape.anchor(), self.shape.sample(count)?))
    }

    /// The distance at which a fit counts as exact.
    pub fn exact(&self) -> f64 {
        self.placement.noise + EXACT * self.placement.unit
    }

    /// About the least distance that a fit of this degree can have.
    pub fn least_error(&self, degree: usize) -> f64 {
        match degree {
            0 => self.placement.unit,
            _ => self
                .ladder
                .rung(self.support.up_to(degree).len())
                .map_or(f64::INFINITY, |rung| rung.error),
        }
    }

    /// Whether the shape has this degree, apart from rounding.
    ///
    /// Files hold as few as six digits. A plane, quadric or torus that was rounded so is known by
    /// an error that falls steeply at its degree and then little more. A fit of higher degree would
    /// only multiply it by a factor that follows the rounding.
    pub fn is_true_degree(&self, degree: usize) -> bool {
        let error = self.least_error(degree);
        if error <= self.exact() {
            return true;
        }
        let is_rounded = !self.shape.patches().iter().any(Patch::is_formula);
        let is_common = degree <= 2 || (degree == 4 && self.shape.dimension() == 2);
        let (relative, fall) = (error / self.placement.unit, self.least_error(degree - 1) / error);
        let is_steep = fall >= 1e4;
        match (is_rounded && is_common, degree) {
            (false, _) => is_steep && relative <= 100.0 * EXACT,
            (true, 1) if relative <= ROUNDED_FLAT => true,
            (true, _) if relative <= 1e-9 => is_steep,
            (true, _) => {
                is_steep && relative <= 1e-5 && error / self.least_error(degree + 1) <= fall / 30.0
            }
        }
    }

    pub fn candidate(&self, polynomials: Vec<Implicit>, penalty: f64) -> Candidate {
        let form = Form { frame: self.placement.frame.clone(), polynomials };
        let is_finite =
            form.polynomials.iter().all(|q| q.majorant(&Point::repeat(1.0)).is_normal());
        let mut sampled = if is_finite { 0.0f64 } else { f64::INFINITY };
        for points in self.measured.chunks(256) {
            if sampled.is_infinite() || self.control.check().is_err() {
                break;
            }
            sampled = sampled.max(form.farthest(points));
        }
        Candidate { form, sampled, cost: penalty * sampled.max(self.exact()) }
    }

    /// The fit of this degree, unless none has a zero set nearby or is within the tolerance at the samples.
    pub fn fit(&self, degree: usize) -> Result<Option<Fit>> {
        let support = self.support.up_to(degree);
        let (mut candidates, mut singular_values) = match (self.settings.dokken, self.is_twisted) {
            (true, _) => {
                self.dokken(&support).map(|(candidate, values)| (vec![candidate], Some(values)))?
            }
            (false, true) => (self.pairs(&support)?, None),
            (false, false) => (self.hypersurfaces(&support)?, None),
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

    fn dokken(&self, support: &Support) -> Result<(Candidate, Vec<f64>)> {
        let variables = self.shape.coordinates() - usize::from(self.is_lifted);
        let nets = self.nets(self.least_error(support.degree()) / 10.0)?;
        let points = if nets.is_empty() { &self.points[..] } else { &[] };
        let spectrum = dokken(support, variables, &nets, points, self.control)?;
        let last = |k: usize| {
            let polynomial =
                support.polynomial(&spectrum.vectors.column(support.len() - 1 - k).into());
            let normals = self.normals(&polynomial).filter(|_| !self.is_twisted);
            self.normalized(polynomial, normals.as_deref())
        };
        let polynomials = (0..=usize::from(self.is_twisted)).map(last).collect();
        Ok((self.candidate(polynomials, 1.0), spectrum.values))
    }

    fn nets(&self, accuracy: f64) -> Result<Vec<Net>> {
        let nets = self
            .shape
            .patches()
            .iter()
            .map(|patch| cover(patch, &self.placement.frame, accuracy, self.control));
        Ok(nets.collect::<Result<Vec<_>>>()?.concat())
    }

    fn prove(&self, form: &Form, sampled: f64) -> Result<Proof> {
        let (frame, tolerance) = (&form.frame, self.tolerance.unwrap_or(f64::INFINITY));
        let prover =
            Prover { form, converted: self.settings.converted, tolerance, control: self.control };
        let mut proof = match self.shape {
            _ if !frame.is_orthogonal() => Proof { bound: f64::INFINITY, sampled },
            Shape::Points { .. } => {
                let error =
                    2.0 * EPSILON * frame.origin.norm() + 16.0 * EPSILON * self.placement.diagonal;
                Proof { bound: prover.points(&self.measured, error)?, sampled }
            }
            Shape::Patches(_) => {
                let nets = self.nets((sampled / 4.0).min((tolerance - sampled) / 2.0))?;
                let mut proof = prover.nets(&nets, sampled)?;
                if self.is_lifted {
                    // The cylinder's zeros stay zeros when they are moved into the plane.
                    let plane = Form { frame: frame.clone(), polynomials: vec![self.plane()] };
                    let height = Prover { form: &plane, ..prover }
                        .nets(&nets, plane.farthest(&self.measured))?;
                    proof.bound = proof.bound.hypot(height.bound) * (1.0 + 4.0 * EPSILON);
                    proof.sampled = proof.sampled.max(height.sampled);
                }
                proof
            }
        };
        // A walk can overshoot the nearest zero. The bound covers the walks that were seen as well.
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
        let sine = self.is_twisted.then(|| least_sine(&form, &self.measured));
        if self.is_lifted {
            form.polynomials.push(self.plane());
        }
        let angle = sine.or(self.is_lifted.then_some(1.0)).map(|sine| sine.asin().to_degrees());
        let bound = Some(proof.bound).filter(|bound| bound.is_finite());
        Fit { form, sampled, bound, nearby, angle, singular_values }
    }
}

fn reserve(shape: &Shape, count: usize, support: &Support, control: &Control) -> Result<()> {
    let rows = (shape.sample_size(count) + support.len()) as f64;
    control.reserve(40.0 * rows * support.len() as f64, "the matrix of the fit")
}
