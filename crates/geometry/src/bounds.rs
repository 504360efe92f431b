//! Boxes along the coordinate axes.

use crate::Vector;
use crate::interval::Interval;

/// A rectangle or a box, with its boundary. A rectangle has `z = 0`. Sides may be infinite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    /// The least coordinates.
    pub low: Vector,
    /// The greatest coordinates.
    pub high: Vector,
}

impl Bounds {
    /// All of space.
    pub const ENTIRE: Self = Self {
        low: Vector::new(f64::NEG_INFINITY, f64::NEG_INFINITY, f64::NEG_INFINITY),
        high: Vector::new(f64::INFINITY, f64::INFINITY, f64::INFINITY),
    };

    /// The box that holds only `point`.
    pub fn point(point: Vector) -> Self {
        Self { low: point, high: point }
    }

    /// The least box around those of the points that are finite, if there are any.
    pub fn around(points: impl IntoIterator<Item = Vector>) -> Option<Self> {
        points.into_iter().filter(is_finite).map(Self::point).reduce(Self::union)
    }

    /// The square or cube about the origin that reaches `radius` along each of `dimension` axes.
    pub fn cube(dimension: usize, radius: f64) -> Self {
        let high = Vector::from_fn(|axis, _| if axis < dimension { radius } else { 0.0 });
        Self { low: -high, high }
    }

    /// The box with these two or three ranges.
    pub fn from_ranges(ranges: &[[f64; 2]]) -> Self {
        let corner = |end: usize| Vector::from_fn(|k, _| ranges.get(k).map_or(0.0, |r| r[end]));
        Self { low: corner(0), high: corner(1) }
    }

    /// The box with these three ranges.
    pub fn from_intervals(ranges: [Interval; 3]) -> Self {
        Self::from_ranges(&ranges.map(|range| [range.low, range.high]))
    }

    /// The range of one coordinate.
    pub fn interval(&self, axis: usize) -> Interval {
        Interval { low: self.low[axis], high: self.high[axis] }
    }

    /// The least box that holds both.
    pub fn union(self, other: Self) -> Self {
        Self { low: self.low.inf(&other.low), high: self.high.sup(&other.high) }
    }

    /// The length of each side.
    pub fn sides(&self) -> Vector {
        self.high - self.low
    }

    /// The middle.
    pub fn centre(&self) -> Vector {
        (self.low + self.high) / 2.0
    }

    /// The eight corners. Those of a rectangle come twice.
    pub fn corners(&self) -> [Vector; 8] {
        let ends = [self.low, self.high];
        std::array::from_fn(|mask| Vector::from_fn(|axis, _| ends[mask >> axis & 1][axis]))
    }

    /// The greatest absolute value of any coordinate.
    pub fn magnitude(&self) -> f64 {
        self.low.amax().max(self.high.amax())
    }

    /// The box with the same centre and these sides.
    pub fn with_sides(&self, sides: Vector) -> Self {
        Self { low: self.centre() - sides / 2.0, high: self.centre() + sides / 2.0 }
    }

    /// The box with the same centre, and each side multiplied by `factor`.
    pub fn scaled(&self, factor: f64) -> Self {
        self.with_sides(self.sides() * factor)
    }

    /// The box with each face moved outwards by `margin`.
    pub fn grown(&self, margin: f64) -> Self {
        Self { low: self.low.add_scalar(-margin), high: self.high.add_scalar(margin) }
    }

    /// Whether the two share a point.
    pub fn meets(&self, other: &Self) -> bool {
        (0..3).all(|axis| self.interval(axis).meets(other.interval(axis)))
    }

    /// The distance from `point` to the nearest point of the box.
    pub fn distance(&self, point: &Vector) -> f64 {
        length(&(self.low - point).sup(&(point - self.high)).sup(&Vector::zeros()))
    }

    /// The coordinates of `point` in which each side that is not empty runs from 0 to 1.
    pub fn fractions(&self, point: &Vector) -> Vector {
        (point - self.low).zip_map(&self.sides(), |x, side| if side > 0.0 { x / side } else { 0.0 })
    }

    /// How far outside `point` lies, in units of the sides. It is not positive within.
    pub fn excess(&self, point: &Vector) -> f64 {
        self.fractions(point).add_scalar(-0.5).amax() - 0.5
    }

    /// The part of the segment from `a` to `b` that lies within (Liang and Barsky 1984).
    pub fn clip_segment(&self, a: Vector, b: Vector) -> Option<[Vector; 2]> {
        let start = self.fractions(&a);
        let step = self.fractions(&b) - start;
        let mut enter = 0f64;
        let mut leave = 1f64;
        for axis in 0..3 {
            if step[axis] != 0.0 {
                let at_low = -start[axis] / step[axis];
                let at_high = (1.0 - start[axis]) / step[axis];
                enter = enter.max(at_low.min(at_high));
                leave = leave.min(at_low.max(at_high));
            } else if !(0.0..=1.0).contains(&start[axis]) {
                return None;
            }
        }
        (is_finite(&(b - a)) && enter <= leave).then(|| [enter, leave].map(|s| a.lerp(&b, s)))
    }
}

/// Whether every coordinate is finite.
pub fn is_finite(point: &Vector) -> bool {
    point.iter().all(|x| x.is_finite())
}

/// The length of `vector`, even if its square would overflow or underflow.
#[inline]
pub fn length(vector: &Vector) -> f64 {
    let square = vector.norm_squared();
    if square.is_normal() { square.sqrt() } else { vector.x.hypot(vector.y).hypot(vector.z) }
}

/// The unit vector along `vector`, or zero if it has no direction.
#[inline]
pub fn direction(vector: &Vector) -> Vector {
    let unit = vector / length(vector);
    if is_finite(&unit) { unit } else { Vector::zeros() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn distances_and_segments_match_those_worked_by_hand() {
        let square = Bounds::cube(2, 1.0);
        assert_eq!(square.distance(&Vector::new(4.0, -5.0, 0.0)), 5.0);
        assert_eq!(square.distance(&Vector::new(0.5, 1.0, 0.0)), 0.0);
        let inside = square.clip_segment(Vector::new(-3.0, 0.0, 0.0), Vector::zeros());
        assert!((inside.unwrap()[0] + Vector::x()).norm() < 1e-15);
        assert_eq!(square.clip_segment(Vector::y() * 2.0, Vector::new(1.0, 2.0, 0.0)), None);
        assert!(square.meets(&Bounds::point(Vector::x())) && square.meets(&Bounds::ENTIRE));
    }
}
