//! Taylor's theorem for a curve or surface on a box of its parameters.

use crate::Vector;
use crate::bounds::Bounds;
use crate::interval::Interval;
use crate::jet::Jet;

/// Covers the rounding in a dot product of three terms, and in a few sums of such.
const ROUNDING: f64 = 4.0 * f64::EPSILON;

/// A box of vectors as its middle and half-widths, which make products with it cheap.
#[derive(Clone, Copy, Debug, Default)]
pub struct Spread {
    /// The middle.
    pub middle: Vector,
    /// Half of each side.
    pub radius: Vector,
}

impl Spread {
    fn new(ranges: [Interval; 3]) -> Option<Self> {
        let middle = Vector::from(ranges.map(Interval::middle));
        let radius = Vector::from(ranges.map(Interval::radius)) + middle.abs() * ROUNDING;
        radius.sum().is_finite().then_some(Self { middle, radius })
    }

    /// The greatest absolute value of each coordinate.
    #[inline]
    pub fn magnitude(&self) -> Vector {
        self.middle.abs() + self.radius
    }

    /// The middle and the radius of its dot products with `direction`.
    #[inline]
    pub fn along(&self, direction: &Vector) -> [f64; 2] {
        [self.middle.dot(direction), self.radius.dot(&direction.abs())]
    }

    /// The middle and the radius of its dot products with the vectors of `other`.
    #[inline]
    pub fn dot(&self, other: &Self) -> [f64; 2] {
        let [middle, radius] = self.along(&other.middle);
        [middle, radius + self.magnitude().dot(&other.radius)]
    }

    fn interval(&self, axis: usize) -> Interval {
        Interval::point(self.middle[axis]).widened(self.radius[axis])
    }
}

/// A map that is defined and Lipschitz on a box, in local parameters that each run from -1 to 1.
///
/// At `d` its value is `point + tangents * d`, give or take `noise` and a remainder that the ranges
/// of its derivatives bound. A curve has zeros for all that concerns the second parameter.
#[derive(Clone, Debug, Default)]
pub struct Expansion {
    /// The value at the centre.
    pub point: Vector,
    /// A bound on the rounding in `point` and `tangents`, for each coordinate.
    pub noise: Vector,
    /// The first derivatives at the centre.
    pub tangents: [Vector; 2],
    /// The ranges of the first derivatives.
    pub first: [Spread; 2],
    /// The ranges of the second derivatives `uu`, `uv` and `vv`, unless there may be a kink.
    pub second: Option<[Spread; 3]>,
}

impl Expansion {
    /// From the coordinates' jets at the centre and on the whole box, if they are finite.
    pub fn new<const N: usize>(
        centre: &[Jet<Interval, N, 0>; 3],
        whole: &[Jet<Interval, N, N>; 3],
    ) -> Option<Self> {
        let point = Spread::new(centre.map(|x| x.value))?;
        let mut expansion = Self { point: point.middle, noise: point.radius, ..Self::default() };
        for k in 0..N {
            let tangent = Spread::new(centre.map(|x| x.first[k]))?;
            expansion.tangents[k] = tangent.middle;
            expansion.noise += tangent.radius;
            // The mean value theorem often bounds a derivative better than its own formula does.
            let range = |axis: usize| {
                let change = whole[axis].second[k].iter().map(|x| x.magnitude()).sum::<f64>();
                let by_mean_value = centre[axis].first[k].widened(change * (1.0 + ROUNDING));
                // The derivatives of a Bezier piece leave their rounding to `noise`, and may disagree.
                let own = whole[axis].first[k];
                if own.meets(by_mean_value) { own.intersection(by_mean_value) } else { own }
            };
            expansion.first[k] = Spread::new([0, 1, 2].map(range))?;
        }
        let second = |i: usize, j: usize| {
            if j < N { Spread::new(whole.map(|x| x.second[i][j])) } else { Some(Spread::default()) }
        };
        if let (Some(uu), Some(uv), Some(vv)) = (second(0, 0), second(0, 1), second(1, 1)) {
            expansion.second = Some([uu, uv, vv]);
        }
        Some(expansion)
    }

    /// The jets from which [`new`](Self::new) would make it, given a box around its values.
    pub fn jets<const N: usize>(
        &self,
        bounds: &Bounds,
    ) -> ([Jet<Interval, N, 0>; 3], [Jet<Interval, N, N>; 3]) {
        let centre = |axis: usize| {
            let value = Interval::point(self.point[axis]).widened(self.noise[axis]);
            Jet::new(value, |k| Interval::point(self.tangents[k][axis]), |_, _| Interval::ENTIRE)
        };
        let whole = |axis: usize| {
            let second = |i: usize, j: usize| match &self.second {
                Some(second) => second[i + j].interval(axis),
                None => Interval::ENTIRE,
            };
            Jet::new(bounds.interval(axis), |k| self.first[k].interval(axis), second)
        };
        ([0, 1, 2].map(centre), [0, 1, 2].map(whole))
    }

    /// The least and the greatest value of `direction . (value - point)`.
    #[inline]
    pub fn extent(&self, direction: &Vector) -> [f64; 2] {
        let magnitude = |spread: &Spread| {
            let [middle, radius] = spread.along(direction);
            middle.abs() + radius
        };
        let by_mean_value = magnitude(&self.first[0]) + magnitude(&self.first[1]);
        let mut below = by_mean_value;
        let mut above = by_mean_value;
        if let Some([uu, uv, vv]) = &self.second {
            let [du, dv] = self.tangents.map(|tangent| tangent.dot(direction).abs());
            let symmetric = du + dv + magnitude(uv);
            // The square of a parameter is never negative, so each pure term bends one way only.
            let bend = |sign: f64| {
                let pure = [uu, vv].map(|spread| spread.along(direction));
                pure.iter()
                    .map(|[middle, radius]| (sign * middle + radius).max(0.0) / 2.0)
                    .sum::<f64>()
            };
            below = below.min(symmetric + bend(-1.0));
            above = above.min(symmetric + bend(1.0));
        }
        let noise = self.noise.dot(&direction.abs());
        [-(below + noise), above + noise].map(|end| end * (1.0 + ROUNDING))
    }

    /// A bound on how far each coordinate is from its linear part.
    pub fn remainder(&self) -> Vector {
        let by_mean_value = (self.first[0].radius + self.first[1].radius) * 2.0;
        let by_taylor =
            |[uu, uv, vv]: &[Spread; 3]| (uu.magnitude() + vv.magnitude()) / 2.0 + uv.magnitude();
        self.second.as_ref().map_or(by_mean_value, |second| by_mean_value.inf(&by_taylor(second)))
    }

    /// The range of one coordinate.
    pub fn range(&self, axis: usize) -> Interval {
        let [low, high] = self.extent(&Vector::ith(axis, 1.0));
        Interval::point(self.point[axis]) + Interval::new(low, high)
    }
}
