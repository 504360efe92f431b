//! A sampled target, and what every method of fitting needs of it.

use crate::cover::{Net, cover};
use crate::ladder::Ladder;
use crate::placement::{Freedom, Placement};
use crate::{Form, Implicit, Point, Settings, Support, Target};
use implicitize_base::{Control, Error, Result};
use implicitize_geometry::Patch;

/// Samples for each monomial in the least-squares problems.
const COARSE_SAMPLES: usize = 7;
/// The fewest samples of a curve in those problems.
const CURVE_SAMPLES: usize = 48;
/// Samples at which the distance of a curve and of a surface is measured.
const MEASURED: [usize; 2] = [256, 576];
/// A cloud is fitted at no more than this many of its points, and measured at all of them.
const CLOUD_SAMPLES: usize = 4096;
/// A fit this close, relative to the shape, is exact as far as doubles can tell.
const EXACT: f64 = 1e-14;
/// A shape this close to a line or plane, relative to its size, is taken to be one that was
/// rounded.
const ROUNDED_FLAT: f64 = 1e-6;
/// A surface is tried at this degree first, if a higher one is allowed: a ladder costs about the
/// ninth power of its degree, and most patches are exact in doubles well before the limit.
const FIRST_SURFACE_DEGREE: usize = 9;

/// A fit before its proof.
pub(crate) struct Candidate {
    pub form: Form,
    pub sampled: f64,
    /// The distance, times a penalty for any risk of a singular point.
    pub cost: f64,
}

/// A sampled shape, ready for fits of any degree up to that of its settings.
pub(crate) struct Fitter<'a> {
    pub target: &'a Target,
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
    pub measured: Vec<Point>,
    /// Whether the shape is a space curve that lies in no plane.
    pub is_twisted: bool,
    /// Whether it is a plane curve in space, which gets its plane and a cylinder over it.
    pub is_lifted: bool,
}

impl<'a> Fitter<'a> {
    pub fn new(
        target: &'a Target,
        settings: &'a Settings,
        tolerance: Option<f64>,
        control: &'a Control,
    ) -> Result<Self> {
        let is_dense_surface = target.dimension() == 2 && settings.support.is_none();
        if is_dense_surface && settings.degree > FIRST_SURFACE_DEGREE {
            let first = Self::up_to(FIRST_SURFACE_DEGREE, target, settings, tolerance, control)?;
            let enough = tolerance.map_or(first.exact(), |tolerance| tolerance / 4.0);
            if first.least_error(FIRST_SURFACE_DEGREE) <= enough {
                return Ok(first);
            }
        }
        Self::up_to(settings.degree, target, settings, tolerance, control)
    }

    fn up_to(
        degree: usize,
        target: &'a Target,
        settings: &'a Settings,
        tolerance: Option<f64>,
        control: &'a Control,
    ) -> Result<Self> {
        let (anchor, coordinates, dimension) =
            (target.anchor(), target.coordinates(), target.dimension());
        if dimension == coordinates {
            return Err(Error::no_answer(
                "it covers a region of the plane, which has no implicit equation",
            ));
        }
        let is_cloud = target.patches().is_empty();
        let freedom = settings.support.as_ref().map_or(Freedom::Turn, |s| s.freedom(coordinates));
        let terms =
            settings.support.as_ref().map_or(degree.pow(dimension as u32 + 1) / 2, Support::len);
        let measured = target.sample(if is_cloud {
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
        reserve(target, count, &support, control)?;
        let points = placement.frame.localize(&anchor, target.sample(count)?);
        Ok(Self {
            ladder: Ladder::new(&support, &points, &placement, control)?,
            directions: target.directions(count),
            measured: placement.frame.localize(&anchor, measured),
            is_twisted: is_space_curve && !is_lifted,
            is_lifted,
            target,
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
        reserve(self.target, count, support, self.control)
    }

    /// About `count` samples, in local coordinates.
    pub fn sample(&self, count: usize) -> Result<Vec<Point>> {
        let count = if self.target.patches().is_empty() { count.max(CLOUD_SAMPLES) } else { count };
        Ok(self.placement.frame.localize(&self.target.anchor(), self.target.sample(count)?))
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
        let is_rounded = !self.target.patches().iter().any(Patch::is_formula);
        let is_common = degree <= 2 || (degree == 4 && self.target.dimension() == 2);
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

    /// Bezier nets that stand for the patches, to about `accuracy`.
    pub fn nets(&self, accuracy: f64) -> Result<Vec<Net>> {
        let nets = self
            .target
            .patches()
            .iter()
            .map(|patch| cover(patch, &self.placement.frame, accuracy, self.control));
        Ok(nets.collect::<Result<Vec<_>>>()?.concat())
    }

    /// The normal at each sample. Among several patches, each is turned to agree with `guide`.
    pub fn normals(&self, guide: &Implicit) -> Option<Vec<Point>> {
        let patches = self.directions.as_ref()?;
        let up = self.placement.frame.axes.row(2).transpose().normalize();
        let normal = |d: &Point| if self.target.dimension() == 1 { d.cross(&up) } else { *d };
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
    pub fn gradients(&self, polynomial: &Implicit, points: &[Point]) -> Vec<Point> {
        let gradient = |point| self.placement.frame.axes.tr_mul(&polynomial.jet(point).1);
        points
            .iter()
            .map(|point| gradient(point).try_normalize(0.0).unwrap_or_else(Point::x))
            .collect()
    }

    /// A step of one unit of the shape along each direction, in local coordinates.
    pub fn steps(&self, directions: &[Point]) -> Vec<Point> {
        let axes = self.placement.frame.axes * self.placement.unit;
        directions.iter().map(|direction| axes * direction).collect()
    }

    /// The multiple whose gradient has mean square 1 on the shape, and points along the normals or,
    /// without any, away from the centre.
    pub fn normalized(&self, polynomial: Implicit, normals: Option<&[Point]>) -> Implicit {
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

fn reserve(target: &Target, count: usize, support: &Support, control: &Control) -> Result<()> {
    let rows = (target.sample_size(count) + support.len()) as f64;
    control.reserve(40.0 * rows * support.len() as f64, "the matrix of the fit")
}
