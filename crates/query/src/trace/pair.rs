//! The equations of a point on two surfaces, and Newton's method for them.

use crate::{Evaluator, Meeting, Sheet, Site, Vector};
use implicitize_base::Control;
use nalgebra::{Matrix3, Matrix3x4, Vector4};

/// The default distance of a chord from its curve, as a share of the smaller surface.
const CHORD: f64 = 1e-4;
/// Surfaces within this share of the smaller one touch.
const TOUCH: f64 = 1e-11;
/// Surfaces cross if the sine of their angle is above this.
pub(super) const LEAST_SINE: f64 = 1e-5;
/// How far outside the unit cube a point may be found and still count.
pub(super) const BORDER: f64 = 1e-9;
/// The steps of Newton's method near a curve.
const CORRECTIONS: usize = 10;
/// The steps from a seed. Towards a tangency each only halves the distance.
const SETTLINGS: usize = 50;

/// A place on the first surface, and one on the second.
pub(super) type State = Vector4<f64>;

#[derive(Clone, Copy)]
pub(super) enum Other<'a> {
    Sheet(&'a Sheet),
    /// It has no parameters, so the last two entries of a state stay as they are.
    Zeros(&'a Evaluator),
}

pub(super) struct Pair<'a> {
    pub a: &'a Sheet,
    pub b: Other<'a>,
    pub control: &'a Control,
    size: f64,
    tolerance: Option<f64>,
}

/// The equations at one state.
pub(super) struct Local {
    pub point: Vector,
    derivatives: [Vector; 2],
    gap: Vector,
    jacobian: Matrix3x4<f64>,
    /// The gap that rounding could account for.
    noise: f64,
    pub sine: f64,
}

impl Local {
    /// The unit tangent of the curve. Its sense is the same all along a branch.
    pub fn tangent(&self) -> State {
        let minor = |k: usize| self.jacobian.remove_column(k).determinant();
        State::new(minor(0), -minor(1), minor(2), -minor(3)).normalize()
    }

    /// The same in space.
    pub fn heading(&self) -> Vector {
        let tangent = self.tangent();
        (self.derivatives[0] * tangent.x + self.derivatives[1] * tangent.y).normalize()
    }
}

pub(super) fn is_inside(x: &State) -> bool {
    x.iter().all(|share| (-BORDER..=1.0 + BORDER).contains(share))
}

pub(super) fn clamped(x: &State) -> State {
    x.map(|share| share.clamp(0.0, 1.0))
}

impl<'a> Pair<'a> {
    pub fn new(a: &'a Sheet, b: Other<'a>, tolerance: Option<f64>, control: &'a Control) -> Self {
        let size = match b {
            Other::Sheet(b) => a.size().min(b.size()),
            Other::Zeros(_) => a.size(),
        };
        Self { a, b, control, size, tolerance }
    }

    /// The length that tolerances are shares of. On a surface without end it grows outwards.
    pub fn scale(&self, point: &Vector) -> f64 {
        if self.a.is_bounded() { self.size } else { self.size.max(point.amax()) }
    }

    /// How far a chord near `point` may be from the curve.
    pub fn sag(&self, point: &Vector) -> f64 {
        let scale = self.scale(point);
        self.tolerance.map_or(CHORD * scale, |tolerance| tolerance * scale / self.size)
    }

    /// The gap below which the surfaces touch.
    pub fn touch(&self, local: &Local) -> f64 {
        TOUCH * self.scale(&local.point) + local.noise
    }

    pub fn local(&self, x: &State) -> Local {
        let jet = self.a.jet([x.x, x.y]);
        let (point, [du, dv]) = (jet.point, jet.derivatives);
        let mut noise = 64.0 * f64::EPSILON * (self.size + point.amax());
        let (gap, jacobian, normal) = match self.b {
            Other::Sheet(b) => {
                let other = b.jet([x.z, x.w]);
                let [dr, ds] = other.derivatives;
                noise += 8.0 * f64::EPSILON * b.size();
                (
                    point - other.point,
                    Matrix3x4::from_columns(&[du, dv, -dr, -ds]),
                    dr.cross(&ds).normalize(),
                )
            }
            Other::Zeros(b) => {
                let (value, gradient) = b.jet(&point);
                let length = gradient.norm();
                let [u, v] = [du, dv].map(|d| Vector::x() * (d.dot(&gradient) / length));
                noise += (b.error(&point) / length).min(CHORD * self.scale(&point));
                let columns = [u, v, Vector::y() * self.size, Vector::z() * self.size];
                (
                    Vector::x() * (value / length),
                    Matrix3x4::from_columns(&columns),
                    gradient / length,
                )
            }
        };
        // A derivative that is only rounding, as along a collapsed edge, gives no normal.
        let is_regular = du.cross(&dv).norm() > 1e-10 * (du.norm_squared() + dv.norm_squared());
        let sine =
            if is_regular { du.cross(&dv).normalize().cross(&normal).norm() } else { f64::NAN };
        Local { point, derivatives: [du, dv], gap, jacobian, noise, sine }
    }

    /// The point of the curve in the plane through `x` that is at right angles to `normal`.
    pub fn correct(&self, mut x: State, normal: &State) -> Option<(State, Local)> {
        for _ in 0..CORRECTIONS {
            let local = self.local(&x);
            if local.gap.norm() <= local.noise {
                return Some((x, local));
            }
            let mut matrix = (local.jacobian / self.size).insert_row(3, 0.0);
            matrix.set_row(3, &normal.transpose());
            let step = matrix.lu().solve(&(local.gap / self.size).push(0.0))?;
            // A state cannot be moved by less than its last bit.
            if step.amax() <= 4.0 * f64::EPSILON {
                return Some((x, local));
            }
            x -= step;
        }
        None
    }

    /// A point near `x`, and inside both domains, at which the surfaces meet.
    ///
    /// It takes the shortest steps that close the gap, and holds a parameter that reaches its end.
    pub fn settle(&self, mut x: State) -> Option<State> {
        for _ in 0..SETTLINGS {
            let local = self.local(&x);
            let mut jacobian = local.jacobian;
            let shortest = |jacobian: &Matrix3x4<f64>| {
                let scaled = jacobian / jacobian.norm();
                let metric = scaled * scaled.transpose() + Matrix3::identity() * 1e-15;
                Some(scaled.tr_mul(&metric.lu().solve(&local.gap)?) / jacobian.norm())
            };
            let mut step = shortest(&jacobian)?;
            let is_held = |step: &State, k: usize| {
                x[k] <= 0.0 && step[k] > 0.0 || x[k] >= 1.0 && step[k] < 0.0
            };
            while let Some(k) = (0..4).find(|&k| is_held(&step, k)) {
                jacobian.column_mut(k).fill(0.0);
                step = shortest(&jacobian)?;
            }
            if local.gap.norm() <= local.noise || step.amax() < 1e-15 || !step.sum().is_finite() {
                break;
            }
            x = clamped(&(x - step * (0.25 / step.amax()).min(1.0)));
        }
        let local = self.local(&x);
        (local.gap.norm() <= self.touch(&local)).then_some(x)
    }

    /// The point of a curve at `x`, if the surfaces cross there rather than touch.
    pub fn crossing(&self, x: State) -> Option<State> {
        let (found, local) = self.correct(x, &self.local(&x).tangent())?;
        (local.sine > LEAST_SINE && is_inside(&found)).then(|| clamped(&found))
    }

    pub fn meeting(&self, x: &State) -> Meeting {
        let other = match self.b {
            Other::Sheet(b) => b.site([x.z, x.w]),
            Other::Zeros(_) => Site::default(),
        };
        Meeting::numerical(&self.a.point([x.x, x.y]), [self.a.site([x.x, x.y]), other])
    }
}
