//! Newton's projection of a point onto the zero set of some functions.

use crate::Vector;

/// Among more than two equations, one is passed over if its gradient is within this angle of the
/// first: a later one gives a better second direction.
const LEAST_SINE: f64 = 1e-6;

/// When Newton's method ends.
#[derive(Clone, Copy, Debug)]
pub struct Projection {
    /// It gives up after this many steps.
    pub max_steps: usize,
    /// It has converged when a step is below this fraction of the displacement so far...
    pub relative: f64,
    /// ...plus this length.
    pub absolute: f64,
}

impl Projection {
    /// The displacement from some start to the zero set, if the method converges.
    ///
    /// `step_at` gives the [`newton_step`] at the start plus a displacement. Working with
    /// displacements keeps the digits of a distance that is tiny beside the coordinates.
    #[inline]
    pub fn displacement(&self, mut step_at: impl FnMut(&Vector) -> Vector) -> Option<Vector> {
        let mut displacement = Vector::zeros();
        for _ in 0..self.max_steps {
            let step = step_at(&displacement);
            let length = step.norm();
            if !length.is_finite() {
                return None;
            }
            displacement += step;
            if length <= self.relative * displacement.norm() + self.absolute {
                return Some(displacement);
            }
        }
        None
    }
}

/// The shortest step that makes linearized functions vanish, given their values and gradients.
///
/// One function has a curve or surface as its zeros. Several have a curve in space, and the first
/// two with independent gradients are used. The step is infinite at a critical point.
#[inline]
pub fn newton_step(jets: impl ExactSizeIterator<Item = (f64, Vector)>) -> Vector {
    let least_sine = if jets.len() > 2 { LEAST_SINE } else { 0.0 };
    let mut step = Vector::zeros();
    let mut first_normal: Option<Vector> = None;
    for (value, gradient) in jets {
        // Gram and Schmidt: moving along `free` leaves the first function as it is.
        let free =
            first_normal.map_or(gradient, |normal| gradient - normal * gradient.dot(&normal));
        let length = free.norm();
        if length > least_sine * gradient.norm() {
            let normal = free / length;
            step -= normal * ((value + gradient.dot(&step)) / length);
            if first_normal.replace(normal).is_some() {
                break;
            }
        } else if first_normal.is_none() && value != 0.0 {
            return Vector::repeat(f64::INFINITY);
        }
    }
    step
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_point_is_projected_onto_a_circle_in_space() {
        let projection = Projection { max_steps: 30, relative: 1e-12, absolute: 0.0 };
        let from = |start: Vector| {
            projection.displacement(|displacement| {
                let at = start + displacement;
                newton_step([(at.norm_squared() - 25.0, 2.0 * at), (at.z, Vector::z())].into_iter())
            })
        };
        let found = from(Vector::new(6.0, 8.0, 2.0)).unwrap();
        assert!((found - Vector::new(-3.0, -4.0, -2.0)).norm() < 1e-12);
        assert_eq!(from(Vector::zeros()), None);
    }
}
