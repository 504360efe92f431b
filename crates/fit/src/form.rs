//! The zero set of one or two polynomials in a frame, and distances to it.

use crate::{Implicit, Point};
use implicitize_geometry::{Frame, Projection, newton_step};

/// Newton's method converges quadratically, so a last step of 1% leaves four digits of a distance.
const PROJECTION: Projection = Projection { max_steps: 60, relative: 1e-2, absolute: 0.0 };
/// A step below this, in local coordinates, is as small as rounding could make it.
const TINY_STEP: f64 = 1e-12;
/// A value above this, in local units, is never noise. Testing that first saves a majorant.
const CLEAR_VALUE: f64 = 1e-9;
/// Radii that the search for a change of sign tries, each half as large again as the last.
const SEARCH_RADII: i32 = 24;

/// One polynomial, or the two whose zero sets meet in a space curve.
#[derive(Clone, Debug, PartialEq)]
pub struct Form {
    /// The coordinates that the polynomials are written in.
    pub frame: Frame,
    /// One or two polynomials, each scaled so that its gradient is about 1 near the shape.
    pub polynomials: Vec<Implicit>,
}

impl Form {
    /// The value of polynomial `index` at local coordinates `at`, and its gradient in the model.
    #[inline]
    pub fn jet(&self, index: usize, at: &Point) -> (f64, Point) {
        let (value, partials) = self.polynomials[index].jet(at);
        (value, self.frame.axes.tr_mul(&partials))
    }

    /// The displacement in the model by which Newton's method gets from `start` to the zero set.
    pub fn project(&self, start: &Point) -> Option<Point> {
        let mut last_step = Point::zeros();
        let displacement = PROJECTION.displacement(|displacement| {
            let at = start + self.frame.axes * displacement;
            let first = self.jet(0, &at);
            let jet = |index| if index == 0 { first } else { self.jet(index, &at) };
            let step = newton_step((0..self.polynomials.len()).map(jet));
            let is_clear = first.0.abs() * self.frame.axes.row(0).amax() >= CLEAR_VALUE;
            let is_converging = step.norm() < PROJECTION.relative * displacement.norm();
            if is_clear || is_converging || !self.is_noise(&at) {
                return step;
            }
            // The gradient may be noise as well, as at the apex of a cone. Only a tiny step is believed.
            if (self.frame.axes * step).amax() < TINY_STEP {
                last_step = step;
            }
            Point::zeros()
        })?;
        Some(displacement + last_step)
    }

    /// The least sine of the angle between the two surfaces of a space curve, at local `points`.
    pub(crate) fn least_sine(&self, points: &[Point]) -> f64 {
        let normal = |index: usize, point: &Point| self.jet(index, point).1.normalize();
        let sines = points.iter().map(|point| normal(0, point).cross(&normal(1, point)).norm());
        sines.map(|sine| if sine.is_nan() { 0.0 } else { sine }).fold(1.0, f64::min)
    }

    /// Whether rounding could account for the values at `at`.
    fn is_noise(&self, at: &Point) -> bool {
        let reach = at.map(|x| x.abs().max(1.0));
        let is_noise =
            |q: &Implicit| (q.value(at) / q.majorant(&reach)).abs() <= 4.0 * f64::EPSILON;
        self.polynomials.iter().all(is_noise)
    }

    /// An estimate of the distance from local coordinates `at` to the zero set: the length of the
    /// [projection](Self::project) or, if that fails, the distance to a change of sign. It may be infinite.
    pub fn distance(&self, at: &Point) -> f64 {
        match (self.project(at), &self.polynomials[..]) {
            (Some(way), _) => way.norm(),
            (None, [q]) => {
                let least = q.value(at).abs().max(f64::EPSILON / self.frame.scales().min());
                self.sign_change(q, at, least, |_| 0.0)
            }
            (None, _) => f64::INFINITY,
        }
    }

    /// The greatest [`distance`](Self::distance) of any of the points.
    pub(crate) fn farthest(&self, points: &[Point]) -> f64 {
        points.iter().map(|point| self.distance(point)).fold(0.0, f64::max)
    }

    /// The radius, `least` or more, of a ball about `centre` in which `q` is proved to take both
    /// signs, or infinity. `blur` bounds any other error in `q` on a box of the given half-widths.
    ///
    /// It looks along the gradient and the axes of the Hessian, which enter both sides of a cone.
    pub(crate) fn sign_change(
        &self,
        q: &Implicit,
        centre: &Point,
        least: f64,
        blur: impl Fn(&Point) -> f64,
    ) -> f64 {
        let axes = &self.frame.axes;
        let hessian = axes.tr_mul(&(q.hessian(centre) * axes));
        let spectrum = (hessian / hessian.amax()).try_symmetric_eigen(f64::EPSILON, 100);
        let principal = spectrum.iter().flat_map(|s| s.eigenvectors.column_iter().map(Point::from));
        let directions: Vec<Point> = (principal.chain([axes.tr_mul(&q.jet(centre).1)]))
            .filter_map(|direction| Some(axes * direction.try_normalize(0.0)?))
            .collect();
        let (mut positive, mut negative) = (false, false);
        let mut sees_both = |at: Point| {
            let (value, reach) = (q.value(&at), at.abs());
            let error = q.rounding() * q.majorant(&reach) + blur(&reach) + f64::MIN_POSITIVE;
            (positive, negative) = (positive || value > error, negative || value < -error);
            positive && negative
        };
        sees_both(*centre);
        let rounding = f64::EPSILON * centre.component_div(&self.frame.scales()).norm();
        let mut radii = (0..SEARCH_RADII).map(|k| least * 1.5f64.powi(k));
        let found = radii.find(|&radius| {
            directions
                .iter()
                .any(|d| sees_both(centre + d * radius) || sees_both(centre - d * radius))
        });
        found.map_or(f64::INFINITY, |radius| radius + rounding)
    }
}
