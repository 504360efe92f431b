//! Enclosures of Bezier pieces, from the convex hulls of their control points.

use crate::Vector;
use crate::enclosure::Enclosure;
use crate::interval::Interval;
use crate::jet::Jet;
use implicitize_spline::Bezier;
use nalgebra::Vector4;

/// Roundings of the largest control point, for each degree, that restriction or evaluation can add:
/// two passes of de Casteljau's algorithm, each with two roundings a level.
const ROUNDINGS_PER_DEGREE: f64 = 4.0;

/// A bound on the error in each coordinate of a computed point of `origin + bezier`.
pub fn bezier_noise(origin: &Vector, bezier: &Bezier) -> Vector {
    let reach = bezier.points().fold(Vector::zeros(), |reach, point| reach.sup(&point.abs()));
    let degree = bezier.layout().degrees().iter().sum::<usize>() + 1;
    let roundings =
        ROUNDINGS_PER_DEGREE * degree as f64 * if bezier.is_rational() { 2.0 } else { 1.0 };
    let mut noise = ((reach * roundings + origin.abs()) * f64::EPSILON).add_scalar(bezier.error());
    if bezier.dimension() == 2 {
        noise.z = 0.0;
    }
    noise
}

impl Enclosure {
    /// Of the curve or tensor-product patch `origin + bezier` with this [`bezier_noise`], on a range
    /// for each of its `N` parameters.
    pub fn of_bezier<const N: usize>(
        origin: &Vector,
        bezier: &Bezier,
        noise: &Vector,
        ranges: [Interval; N],
    ) -> Self {
        let degrees = bezier.layout().degrees();
        let mut net = ControlNet {
            points: bezier.homogeneous().to_vec(),
            sizes: [0, 1].map(|axis| degrees.get(axis).map_or(1, |degree| degree + 1)),
        };
        ranges.iter().enumerate().for_each(|(axis, &range)| net.restrict(axis, range));
        let at_centre = bezier.jet([0, 1].map(|k| ranges.get(k).map_or(0.0, |r| r.middle())));
        // Measured from the centre, the quotient rule below has little to cancel.
        net.points.iter_mut().for_each(|p| *p -= (at_centre.point * p.w).push(0.0));
        let [x, y, z, weight] = net.jets::<N>();
        let offsets = if bezier.is_rational() { [x, y, z].map(|c| c / weight) } else { [x, y, z] };
        let base = |axis: usize| {
            Interval::point(origin[axis] + at_centre.point[axis]).widened(noise[axis])
        };
        let whole = [0, 1, 2].map(|axis| offsets[axis] + Jet::fixed(base(axis)));
        let centre = [0, 1, 2].map(|axis| {
            let tangent =
                |k: usize| Interval::point(at_centre.derivatives[k][axis] * ranges[k].radius());
            Jet::new(base(axis), tangent, |_, _| Interval::ENTIRE)
        });
        Self::from_jets(&centre, &whole).unwrap_or(Self::Rough([Interval::ENTIRE.into(); 3]))
    }
}

/// Homogeneous control points, with the second index running fastest.
struct ControlNet {
    points: Vec<Vector4<f64>>,
    sizes: [usize; 2],
}

impl ControlNet {
    /// Cuts the net down to `range` along one parameter, by de Casteljau's algorithm.
    fn restrict(&mut self, axis: usize, range: Interval) {
        let strides = [self.sizes[1], 1];
        let length = self.sizes[axis];
        // The first cut keeps the longer side, so that the second divides by at least a half.
        let is_mirrored = range.middle() < 0.5;
        let range =
            if is_mirrored { Interval::new(1.0 - range.high, 1.0 - range.low) } else { range };
        for start in (0..self.sizes[1 - axis]).map(|line| line * strides[1 - axis]) {
            let at =
                |k: usize| start + strides[axis] * if is_mirrored { length - 1 - k } else { k };
            let points = &mut self.points;
            for k in (1..length).flat_map(|level| (level..length).rev()) {
                points[at(k)] = points[at(k - 1)].lerp(&points[at(k)], range.high);
            }
            let fraction = range.low / range.high;
            for k in (1..length).flat_map(|level| 0..length - level) {
                points[at(k)] = points[at(k)].lerp(&points[at(k + 1)], fraction);
            }
        }
    }

    /// The net of the derivative by a parameter that runs from -1 to 1.
    fn derivative(&self, axis: usize) -> Self {
        let mut sizes = self.sizes;
        sizes[axis] = sizes[axis].saturating_sub(1);
        let stride = [self.sizes[1], 1][axis];
        let factor = sizes[axis] as f64 / 2.0;
        let mut points = Vec::with_capacity(sizes[0] * sizes[1]);
        for start in (0..sizes[0]).map(|row| row * self.sizes[1]) {
            let difference = |k: usize| (self.points[k + stride] - self.points[k]) * factor;
            points.extend((start..start + sizes[1]).map(difference));
        }
        Self { points, sizes }
    }

    /// The range of each homogeneous coordinate. A net without points is the zero polynomial.
    fn ranges(&self) -> [Interval; 4] {
        let first = self.points.first().copied().unwrap_or_default();
        let low = self.points.iter().fold(first, |low, point| low.inf(point));
        let high = self.points.iter().fold(first, |high, point| high.sup(point));
        [0, 1, 2, 3].map(|k| Interval::new(low[k], high[k]))
    }

    fn jets<const N: usize>(&self) -> [Jet<Interval, N, N>; 4] {
        let values = self.ranges();
        let mut first = [values; N];
        let mut second = [values; 3];
        for i in 0..N {
            let derivative = self.derivative(i);
            first[i] = derivative.ranges();
            (0..=i).for_each(|j| second[i + j] = derivative.derivative(j).ranges());
        }
        [0, 1, 2, 3].map(|c| Jet::new(values[c], |k| first[k][c], |i, j| second[i + j][c]))
    }
}
