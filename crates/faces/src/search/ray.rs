//! Rays, and where they meet analytic surfaces.

use crate::brep::{Analytic, Primitive};
use implicitize_geometry::Vector;

/// Bisection alone would end within this many steps.
const MAX_ROOT_STEPS: usize = 80;

/// The points `origin + t direction` for `t` in a range. The direction has length 1.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ray {
    pub origin: Vector,
    pub direction: Vector,
    pub range: [f64; 2],
}

impl Ray {
    pub fn point(&self, t: f64) -> Vector {
        self.origin + self.direction * t
    }

    /// The part of the range within a box, whose corners are measured from the origin.
    #[inline]
    pub fn between_slabs(
        &self,
        low: &Vector,
        high: &Vector,
        reciprocal: &Vector,
    ) -> Option<[f64; 2]> {
        let [mut enter, mut leave] = self.range;
        for k in 0..3 {
            let (a, b) = (low[k] * reciprocal[k], high[k] * reciprocal[k]);
            let (near, far) = if reciprocal[k] < 0.0 { (b, a) } else { (a, b) };
            // A ray that runs in the plane of a side gives NaN here, and these tests then pass it.
            enter = if near > enter { near } else { enter };
            leave = if far < leave { far } else { leave };
        }
        (enter <= leave).then_some([enter, leave])
    }

    /// Calls `found` with each `t` in `stretch` at which the ray crosses `surface`.
    pub fn crossings(
        &self,
        surface: &Analytic,
        [start, end]: [f64; 2],
        mut found: impl FnMut(f64),
    ) {
        // Measuring from the middle of the stretch keeps the coefficients small.
        let middle = (start + end) / 2.0;
        let p = surface.frame.local(&self.point(middle));
        let d = surface.frame.local_direction(&self.direction);
        let from_axis = [p.xy().norm_squared(), 2.0 * p.xy().dot(&d.xy()), d.xy().norm_squared()];
        let from_origin = [p.norm_squared(), 2.0 * p.dot(&d), 1.0];
        let less = |[a, b, c]: [f64; 3], [x, y, z]: [f64; 3]| [a - x, b - y, c - z];
        let reach = (end - start) / 2.0;
        let mut solve = |polynomial: &[f64], is_on_sheet: &dyn Fn(Vector) -> bool| {
            roots(polynomial, reach, &mut |t| {
                if is_on_sheet(p + d * t) {
                    found(middle + t);
                }
            });
        };
        match surface.primitive {
            Primitive::Plane => solve(&[p.z, d.z], &|_| true),
            Primitive::Cylinder { radius } => {
                solve(&less(from_axis, [radius * radius, 0.0, 0.0]), &|_| true)
            }
            Primitive::Sphere { radius } => {
                solve(&less(from_origin, [radius * radius, 0.0, 0.0]), &|_| true)
            }
            Primitive::Cone { radius, slope } => {
                let (a, b) = (radius + slope * p.z, slope * d.z);
                solve(&less(from_axis, [a * a, 2.0 * a * b, b * b]), &|q| {
                    radius + slope * q.z >= 0.0
                });
            }
            Primitive::Torus { major, minor } => {
                let shift = (major - minor) * (major + minor);
                let [a, b] = [from_origin[0] + shift, from_origin[1]];
                let [x, y, z] = from_axis.map(|c| 4.0 * major * major * c);
                let quartic = [a * a - x, 2.0 * a * b - y, b * b + 2.0 * a - z, 2.0 * b, 1.0];
                solve(&quartic, &|q| (q.norm_squared() + shift) * major >= 0.0);
            }
        }
    }
}

/// Calls `found`, in rising order, with the simple roots within `reach` of zero. The coefficients
/// rise in degree, up to 4, and the leading one of a cubic or quartic is not zero.
fn roots(polynomial: &[f64], reach: f64, found: &mut dyn FnMut(f64)) {
    let mut offer = |t: f64| {
        if t.abs() <= reach {
            found(t);
        }
    };
    match *polynomial {
        [c, b] => offer(-c / b),
        [c, b, a] => {
            // This form has no cancellation, and survives `a = 0`.
            let q = -(b + (b * b - 4.0 * a * c).sqrt().copysign(b)) / 2.0;
            let (first, second) = (q / a, c / q);
            let ordered = if first < second { [first, second] } else { [second, first] };
            ordered.into_iter().for_each(offer);
        }
        _ => {
            // The polynomial is monotone between the roots of its derivative.
            let mut derivative = [0.0; 4];
            (1..polynomial.len()).for_each(|k| derivative[k - 1] = k as f64 * polynomial[k]);
            let mut low = -reach;
            let mut search_up_to = |high: f64| {
                bracketed_root(polynomial, [low, high]).into_iter().for_each(&mut offer);
                low = high;
            };
            roots(&derivative[..polynomial.len() - 1], reach, &mut search_up_to);
            search_up_to(reach);
        }
    }
}

/// The root between two values of different sign, by Newton's method with bisection as a guard.
fn bracketed_root(polynomial: &[f64], [mut low, mut high]: [f64; 2]) -> Option<f64> {
    let jet = |t: f64| {
        polynomial
            .iter()
            .rev()
            .fold((0.0, 0.0), |(value, slope), c| (value * t + c, slope * t + value))
    };
    let starts_negative = jet(low).0 < 0.0;
    if starts_negative == (jet(high).0 < 0.0) {
        return None;
    }
    let enough = 1e-14 * (high - low);
    let mut t = (low + high) / 2.0;
    for _ in 0..MAX_ROOT_STEPS {
        let (value, slope) = jet(t);
        if (value < 0.0) == starts_negative {
            low = t;
        } else {
            high = t;
        }
        let next = t - value / slope;
        if (next - t).abs() <= enough || high - low <= enough {
            break;
        }
        t = if low < next && next < high { next } else { (low + high) / 2.0 };
    }
    Some(t)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_planted_roots_of_a_quartic_are_found_in_order() {
        // (t + 2)(t + 1/2)(t - 1)(t - 3), of which the last root is out of reach.
        let mut found = Vec::new();
        roots(&[3.0, 3.5, -6.0, -1.5, 1.0], 2.5, &mut |t| found.push(t));
        assert_eq!(found.len(), 3);
        assert!(found.iter().zip([-2.0, -0.5, 1.0]).all(|(t, root)| (t - root).abs() < 1e-13));
    }
}
