//! The nearest point of a surface to a point, from a start nearby.

use super::{Rectangle, Uv};
use implicitize_geometry::Vector;
use implicitize_spline::{Jet, SecondJet};

/// Newton's method takes three to five steps. The rest are for starts near a pole or a crease.
const MAX_STEPS: usize = 40;
/// A step that does not get nearer is quartered this often before the search ends.
const MAX_RETREATS: usize = 8;
/// The least curvature of the squared distance that a step assumes, as a fraction of a plane's.
const LEAST_CURVATURE: f64 = 0.02;
/// The search ends once a step would gain less than this fraction of the squared distance.
const NEGLIGIBLE_GAIN: f64 = 1e-13;

/// A local minimum of the distance from `target` within `limits`, by the projected Newton method
/// (Bertsekas 1982). No step is longer than `stride` along either parameter.
pub(crate) fn descend(
    surface: impl Fn(Uv) -> SecondJet,
    target: &Vector,
    start: Uv,
    limits: &Rectangle,
    stride: Uv,
) -> (Uv, Jet) {
    let mut at = start;
    let mut here = surface(at);
    let rounding = (4.0 * f64::EPSILON * target.amax()).powi(2);
    'steps: for _ in 0..MAX_STEPS {
        let offset = here.jet.point - target;
        let squared = offset.norm_squared();
        let gradient = here.jet.derivatives.map(|tangent| tangent.dot(&offset));
        let is_held = [0, 1].map(|k| {
            (at[k] <= limits[k][0] && gradient[k] > 0.0)
                || (at[k] >= limits[k][1] && gradient[k] < 0.0)
        });
        let step = newton_step(&here, &offset, gradient, is_held);
        let gain = -(step[0] * gradient[0] + step[1] * gradient[1]);
        if gain.is_nan() || gain <= NEGLIGIBLE_GAIN * squared + rounding {
            break;
        }
        let mut length = (stride[0] / step[0].abs()).min(stride[1] / step[1].abs()).min(1.0);
        for _ in 0..MAX_RETREATS {
            let next =
                [0, 1].map(|k| (at[k] + length * step[k]).max(limits[k][0]).min(limits[k][1]));
            let there = surface(next);
            if (there.jet.point - target).norm_squared() < squared {
                (at, here) = (next, there);
                continue 'steps;
            }
            length /= 4.0;
        }
        break;
    }
    (at, here.jet)
}

/// The step in the parameters that are not held at a limit.
fn newton_step(here: &SecondJet, offset: &Vector, gradient: Uv, is_held: [bool; 2]) -> Uv {
    let [du, dv] = here.jet.derivatives;
    let [uu, uv, vv] = here.second.map(|second| second.dot(offset));
    // At a pole one derivative vanishes, and the damping leaves that parameter alone.
    let damping = 1e-24 * (du.norm_squared() + dv.norm_squared());
    let [e, f, g] = [du.norm_squared() + damping, du.dot(&dv), dv.norm_squared() + damping];
    let a = (e + uu).max(LEAST_CURVATURE * e);
    let c = (g + vv).max(LEAST_CURVATURE * g);
    match is_held {
        [true, true] => [0.0, 0.0],
        [true, false] => [0.0, -gradient[1] / c],
        [false, true] => [-gradient[0] / a, 0.0],
        [false, false] => {
            // Beyond a centre of curvature the Hessian is indefinite, and the metric stands in.
            let b = f + uv;
            let is_definite = a * c - b * b > LEAST_CURVATURE.powi(2) * (e * g - f * f);
            let [a, b, c] = if is_definite { [a, b, c] } else { [e, f * (1.0 - 1e-9), g] };
            let determinant = a * c - b * b;
            [b * gradient[1] - c * gradient[0], b * gradient[0] - a * gradient[1]]
                .map(|x| x / determinant)
        }
    }
}
