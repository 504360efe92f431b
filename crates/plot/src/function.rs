//! What a zero set is found from.

use crate::Vector;
use implicitize_base::{Control, Result};
use nalgebra::Point3;

/// Newton's method gives up after so many steps. Far from its zeros a polynomial needs many.
const NEWTON_STEPS: usize = 300;

/// A real polynomial in two or three coordinates.
pub trait Function: Sync {
    /// The value and the gradient.
    fn jet(&self, point: &Vector) -> (f64, Vector);

    /// A bound on the rounding error of the value.
    fn error(&self, point: &Vector) -> f64;

    /// The values at many points.
    fn values(&self, points: &[Point3<f64>], control: &Control) -> Result<Vec<f64>>;
}

/// A first-order estimate of the distance from `point` to the zeros of `function`.
pub(crate) fn distance(function: &dyn Function, point: &Vector) -> f64 {
    let (value, gradient) = function.jet(point);
    if value == 0.0 { 0.0 } else { value.abs() / gradient.norm() }
}

/// A common zero of `functions`, to about `accuracy`, by Newton's steps towards each in turn.
pub(crate) fn settle(functions: &[&dyn Function], mut at: Vector, accuracy: f64) -> Option<Vector> {
    for _ in 0..NEWTON_STEPS {
        let mut way = 0.0;
        for function in functions {
            let (value, gradient) = function.jet(&at);
            let step = gradient.normalize() * (value / gradient.norm());
            (at, way) = if value == 0.0 { (at, way) } else { (at - step, way + step.norm()) };
        }
        if way <= accuracy || !way.is_finite() {
            return way.is_finite().then_some(at);
        }
    }
    None
}
