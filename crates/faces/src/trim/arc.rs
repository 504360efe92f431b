//! Quadratic arcs in the plane of the parameters.

use crate::chart::{Rectangle, Uv};

/// The control points of a quadratic Bezier curve.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Arc(pub [Uv; 3]);

pub(super) fn between(a: Uv, b: Uv, s: f64) -> Uv {
    [0, 1].map(|k| a[k] + (b[k] - a[k]) * s)
}

impl Arc {
    pub fn line(start: Uv, end: Uv) -> Self {
        Self([start, between(start, end, 0.5), end])
    }

    /// The arc that passes the three points at 0, 1/2 and 1.
    pub fn through([start, middle, end]: [Uv; 3]) -> Self {
        Self([start, between(between(start, end, 0.5), middle, 2.0), end])
    }

    pub fn point(&self, s: f64) -> Uv {
        let [start, control, end] = self.0;
        between(between(start, control, s), between(control, end, s), s)
    }

    /// The parts before and after the place where the coordinate `axis` turns back, if it does.
    pub fn split_at_turn(self, axis: usize) -> Vec<Self> {
        let [start, control, end] = self.0;
        let (first, second) = (control[axis] - start[axis], end[axis] - control[axis]);
        if first * second >= 0.0 {
            return vec![self];
        }
        let s = first / (first - second);
        let turn = self.point(s);
        vec![
            Self([start, between(start, control, s), turn]),
            Self([turn, between(control, end, s), end]),
        ]
    }

    /// The same arc with `u` rising, and its control point kept between its ends.
    pub fn monotone(mut self) -> Self {
        if self.0[0][0] > self.0[2][0] {
            self.0.reverse();
        }
        let sides = self.sides();
        self.0[1] = [0, 1].map(|k| self.0[1][k].max(sides[k][0]).min(sides[k][1]));
        self
    }

    /// The rectangle between its ends, which holds a monotone arc.
    #[inline]
    pub fn sides(&self) -> Rectangle {
        let [start, _, end] = self.0;
        [0, 1].map(|k| if start[k] < end[k] { [start[k], end[k]] } else { [end[k], start[k]] })
    }

    /// The other coordinate of a monotone arc where the coordinate `axis` is `value`.
    #[inline]
    pub fn across(&self, axis: usize, value: f64) -> f64 {
        let [start, control, end] = self.0.map(|point| point[axis]);
        let (speed, rest) = (control - start, value - start);
        let root = (speed * speed + (start + end - 2.0 * control) * rest).max(0.0).sqrt();
        let s = rest.abs() / (speed.abs() + root + f64::MIN_POSITIVE);
        self.point(s.min(1.0))[1 - axis]
    }

    /// The rectangle around the part of a monotone arc that lies in `window`.
    pub fn clipped(&self, window: &Rectangle) -> Option<Rectangle> {
        let mut sides = self.sides();
        for axis in 0..2 {
            let kept = [sides[axis][0].max(window[axis][0]), sides[axis][1].min(window[axis][1])];
            if kept[0] > kept[1] {
                return None;
            }
            if kept != sides[axis] {
                let [a, b] = kept.map(|value| self.across(axis, value));
                sides[1 - axis] = [a.min(b), a.max(b)];
                sides[axis] = kept;
            }
        }
        Some(sides)
    }
}
