//! Elliptical arcs as rational quadratic curves with rational control points.
//!
//! The ends stay exact. The centre needs a square root, which is rounded if it is irrational. The
//! centre then moves along the bisector of the chord, so the arc still lies exactly on an ellipse
//! with the given axes and ratio of radii, and a circle stays a circle.

use super::transform::{Rounded, direction, double_angle, tangent};
use dashu_base::{BitTest, SquareRoot, UnsignedAbs};
use implicitize_algebra::{RBig, UBig};
use implicitize_spline::ratio_to_f64;
use std::f64::consts::{FRAC_PI_2, LOG10_2, TAU};

/// The digits kept of an irrational square root.
const ROOT_DIGITS: f64 = 17.0;
/// The digits of the tangent that says where an arc is cut. Any value keeps it on its ellipse.
const CUT_DIGITS: usize = 3;
/// A piece may pass a quarter turn by this fraction, so that rounded quarters stay whole.
const QUARTER_SLACK: f64 = 0.01;

pub type Point = [RBig; 2];

/// The arguments of the path command `A`, with positive radii.
pub struct Arc {
    pub radii: [RBig; 2],
    pub degrees: RBig,
    pub large: bool,
    pub sweep: bool,
}

/// A conic piece whose weights are 1, 1 and `last_weight`.
pub struct Conic {
    pub points: [Point; 3],
    pub last_weight: RBig,
}

impl Arc {
    /// The pieces between two distinct points, each of about a quarter turn or less
    /// (SVG 1.1, appendix F.6).
    pub fn pieces(&self, from: &Point, to: &Point, rounded: &mut Rounded) -> Vec<Conic> {
        let [rx, ry] = &self.radii;
        let [cos, sin] =
            if rx == ry { [RBig::ONE, RBig::ZERO] } else { direction(&self.degrees, rounded) };
        // In this frame the ellipse is a circle, and the ends are at `half` and its opposite.
        let middle = [0, 1].map(|k| (&from[k] + &to[k]) / RBig::from(2));
        let [x, y] = product(&[0, 1].map(|k| &from[k] - &middle[k]), &[cos.clone(), -&sin]);
        let half = [x / rx, y / ry];
        // Radii that are too small grow until the centre is the middle of the chord.
        let offset = square_root(&(RBig::ONE / norm(&half) - RBig::ONE).max(RBig::ZERO), rounded);
        let small = 2.0 * 1f64.atan2(ratio_to_f64(&offset));
        let angle = if self.large { TAU - small } else { small };
        let centre =
            product(&half, &[RBig::ZERO, if self.large == self.sweep { offset } else { -offset }]);
        let axis = [cos, sin];
        let place = |p: &Point| {
            let turned = product(&[(&p[0] + &centre[0]) * rx, (&p[1] + &centre[1]) * ry], &axis);
            [0, 1].map(|k| &turned[k] + &middle[k])
        };
        let ends = [[0, 1].map(|k| &half[k] - &centre[k]), [0, 1].map(|k| -&half[k] - &centre[k])];
        let stops = stops(ends, if self.sweep { angle } else { -angle });
        let conic = |pair: &[Point]| {
            let (a, b) = (&pair[0], &pair[1]);
            let [dot, cross] = product(b, &[a[0].clone(), -&a[1]]);
            // With t the tangent of half the angle, the piece is a (1 + i t s)^2 / (1 + t^2 s^2).
            let corner = [RBig::ONE, cross / (norm(a) + dot)];
            Conic { points: [a, &product(a, &corner), b].map(place), last_weight: norm(&corner) }
        };
        stops.windows(2).map(conic).collect()
    }
}

/// Points on a circle about zero that cut the arc of `angle` between `ends` into nearly equal parts.
fn stops([start, end]: [Point; 2], angle: f64) -> Vec<Point> {
    let count = (angle.abs() / FRAC_PI_2 - QUARTER_SLACK).ceil().max(1.0);
    let step = double_angle(&tangent(angle / count / 2.0, CUT_DIGITS));
    std::iter::successors(Some(start), |point| Some(product(point, &step)))
        .take(count as usize)
        .chain([end])
        .collect()
}

/// The product of two points as complex numbers.
fn product([a, b]: &Point, [c, d]: &Point) -> Point {
    [a * c - b * d, a * d + b * c]
}

fn norm([x, y]: &Point) -> RBig {
    x * x + y * y
}

/// The square root if it is rational, and otherwise a decimal near it.
fn square_root(value: &RBig, rounded: &mut Rounded) -> RBig {
    let (top, bottom) = (value.numerator().unsigned_abs(), value.denominator());
    let root = RBig::from_parts(top.sqrt().into(), bottom.sqrt());
    if &root * &root == *value {
        return root;
    }
    rounded.centre = true;
    let magnitude = (top.bit_len() as f64 - bottom.bit_len() as f64) * LOG10_2 / 2.0;
    let scale = UBig::from(10u8).pow((ROOT_DIGITS - magnitude).max(0.0) as usize);
    RBig::from_parts((top * &scale * &scale / bottom).sqrt().into(), scale)
}
