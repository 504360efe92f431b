//! What a zero set is found from.

use crate::Vector;
use implicitize_base::{Control, Result};
use implicitize_geometry::{Projection, newton_step};
use implicitize_query::Evaluator;
use nalgebra::Point3;

/// Newton's method gives up after this many steps. Far from its zeros a polynomial needs many.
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

impl Function for Evaluator {
    fn jet(&self, point: &Vector) -> (f64, Vector) {
        self.jet(point)
    }

    fn error(&self, point: &Vector) -> f64 {
        self.error(point)
    }

    fn values(&self, points: &[Point3<f64>], control: &Control) -> Result<Vec<f64>> {
        let mut values = vec![0.0; points.len()];
        self.fill(points, &mut values, &mut [], control).map(|()| values)
    }
}

/// A first-order estimate of the distance from `point` to the zeros of `function`.
pub(crate) fn distance(function: &dyn Function, point: &Vector) -> f64 {
    let (value, gradient) = function.jet(point);
    if value == 0.0 { 0.0 } else { value.abs() / gradient.norm() }
}

/// A common zero of `functions` near `start`, to about `accuracy`.
pub(crate) fn project(functions: &[&dyn Function], start: Vector, accuracy: f64) -> Option<Vector> {
    let projection = Projection { max_steps: NEWTON_STEPS, relative: 0.0, absolute: accuracy };
    let displacement = projection.displacement(|displacement| {
        newton_step(functions.iter().map(|function| function.jet(&(start + displacement))))
    })?;
    Some(start + displacement)
}
