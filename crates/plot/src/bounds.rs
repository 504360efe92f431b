//! Boxes along the axes.

use crate::{Line, Vector};

/// A side below this share of the longest has a scale of its own, since it would show nothing.
const THIN: f64 = 0.02;

/// A rectangle or a box. A rectangle has `z = 0`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    /// The least coordinates.
    pub low: Vector,
    /// The greatest coordinates.
    pub high: Vector,
}

impl Bounds {
    /// The least box around those of the points that are finite, if there are any.
    pub fn around(points: impl IntoIterator<Item = Vector>) -> Option<Self> {
        let points = points.into_iter().filter(is_finite);
        points.map(|point| Self { low: point, high: point }).reduce(Self::union)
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

    /// The box with each side multiplied by `factor`.
    pub fn scaled(&self, factor: f64) -> Self {
        self.with_sides(self.sides() * factor)
    }

    /// The box with the same centre and these sides.
    pub(crate) fn with_sides(&self, sides: Vector) -> Self {
        Self { low: self.centre() - sides / 2.0, high: self.centre() + sides / 2.0 }
    }

    /// The box with a `margin` all round, as a share of the longest side. No side is left empty.
    pub fn padded(&self, dimension: usize, margin: f64) -> Self {
        let (sides, blur) = (self.sides(), 1e-11 * self.low.amax().max(self.high.amax()));
        let longest = if sides.max() > blur { sides.max() } else { self.low.amax().max(1.0) };
        self.with_sides(Vector::from_fn(|k, _| match sides[k] {
            _ if k >= dimension => 0.0,
            side if side < THIN * longest && side > blur.max(1e-9 * longest) => {
                side * (1.0 + 2.0 * margin)
            }
            side => side + 2.0 * margin * longest,
        }))
    }

    /// The box with each side that is not thin at least `share` of the longest.
    pub fn widened(&self, share: f64) -> Self {
        let longest = self.sides().max();
        let widen =
            |side: f64| if side < THIN * longest { side } else { side.max(share * longest) };
        self.with_sides(self.sides().map(widen))
    }

    /// The sides as they are drawn, the longest being 1: to scale, unless one is thin.
    pub(crate) fn proportions(&self) -> Vector {
        (self.sides() / self.sides().max())
            .map(|share| if share < 2.0 * THIN { 0.7 } else { share })
    }

    /// The coordinates of `point` in which the box runs from 0 to 1.
    pub(crate) fn shares(&self, point: &Vector) -> Vector {
        (point - self.low).zip_map(&self.sides(), |x, side| if side > 0.0 { x / side } else { 0.0 })
    }

    /// How far outside `point` lies, in units of the sides. It is not positive within.
    pub fn excess(&self, point: &Vector) -> f64 {
        self.shares(point).add_scalar(-0.5).amax() - 0.5
    }

    /// The parts of the lines that lie within. A point that is not finite breaks a line.
    pub fn clip(&self, lines: &[Line]) -> Vec<Line> {
        let mut parts: Vec<Line> = Vec::new();
        for pair in lines.iter().flat_map(|line| line.windows(2)) {
            let Some([from, to]) = self.clip_segment(pair[0], pair[1]) else { continue };
            match parts.last_mut().filter(|part| part.last() == Some(&from)) {
                Some(part) => part.push(to),
                None => parts.push(vec![from, to]),
            }
        }
        parts
    }

    /// Liang and Barsky's method.
    fn clip_segment(&self, a: Vector, b: Vector) -> Option<[Vector; 2]> {
        let (start, step) = (self.shares(&a), self.shares(&b) - self.shares(&a));
        let (mut enter, mut leave) = (0f64, 1f64);
        for k in 0..3 {
            if step[k] != 0.0 {
                let (first, second) = (-start[k] / step[k], (1.0 - start[k]) / step[k]);
                (enter, leave) = (enter.max(first.min(second)), leave.min(first.max(second)));
            } else if !(0.0..=1.0).contains(&start[k]) {
                return None;
            }
        }
        (is_finite(&(b - a)) && enter <= leave).then(|| [enter, leave].map(|s| a.lerp(&b, s)))
    }
}

pub(crate) fn is_finite(point: &Vector) -> bool {
    point.iter().all(|x| x.is_finite())
}
