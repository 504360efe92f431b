//! Regions of parameter space.

use crate::Layout;
use serde::{Deserialize, Serialize};

/// Where a piece lies in the parameters of its parent. In JSON it is its list of pairs.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Domain {
    /// The two ends of a curve's parameter.
    Interval([[f64; 2]; 1]),
    /// The ends of `u`, and the ends of `v`.
    Rectangle([[f64; 2]; 2]),
    /// The points `(u, v)` that the corners `(0, 0)`, `(1, 0)` and `(0, 1)` go to.
    Triangle([[f64; 2]; 3]),
}

impl Domain {
    /// The domain of a whole piece in its own parameters.
    pub fn unit(layout: Layout) -> Self {
        match layout {
            Layout::Curve(_) => Self::Interval([[0.0, 1.0]]),
            Layout::Tensor(..) => Self::Rectangle([[0.0, 1.0]; 2]),
            Layout::Triangle(_) => Self::Triangle([[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]]),
        }
    }

    /// The intervals, or the corners of a triangle.
    pub fn pairs(&self) -> &[[f64; 2]] {
        match self {
            Self::Interval(pairs) => pairs,
            Self::Rectangle(pairs) => pairs,
            Self::Triangle(pairs) => pairs,
        }
    }

    /// The parent's parameters at the piece's own `[u, v]`. A curve's second parameter is zero.
    pub fn at(&self, [u, v]: [f64; 2]) -> [f64; 2] {
        let along = |[a, b]: [f64; 2], t: f64| (1.0 - t) * a + t * b;
        match *self {
            Self::Interval([ends]) => [along(ends, u), 0.0],
            Self::Rectangle([us, vs]) => [along(us, u), along(vs, v)],
            Self::Triangle([a, b, c]) => [0, 1].map(|k| (1.0 - u - v) * a[k] + u * b[k] + v * c[k]),
        }
    }

    /// Where `inner`, a part of the unit domain, lies in the parent.
    pub fn part(&self, inner: &Self) -> Self {
        let ends = |ends: [f64; 2], k: usize| ends.map(|t| self.at([t, t])[k]);
        match *inner {
            Self::Interval([ts]) => Self::Interval([ends(ts, 0)]),
            Self::Rectangle([us, vs]) => Self::Rectangle([ends(us, 0), ends(vs, 1)]),
            Self::Triangle(corners) => Self::Triangle(corners.map(|corner| self.at(corner))),
        }
    }

    /// The two parts on either side of the middle of parameter `direction`.
    ///
    /// A triangle is cut from its first corner, and the new corner comes first in both parts, so
    /// repeated halving keeps the parts well shaped. Only a rectangle heeds `direction`.
    pub fn halves(&self, direction: usize) -> [Self; 2] {
        let (halves, whole) = ([[0.0, 0.5], [0.5, 1.0]], [0.0, 1.0]);
        let parts = match self {
            Self::Interval(_) => halves.map(|half| Self::Interval([half])),
            Self::Rectangle(_) if direction == 0 => {
                halves.map(|half| Self::Rectangle([half, whole]))
            }
            Self::Rectangle(_) => halves.map(|half| Self::Rectangle([whole, half])),
            Self::Triangle(_) => [
                Self::Triangle([[0.5, 0.5], [0.0, 0.0], [1.0, 0.0]]),
                Self::Triangle([[0.5, 0.5], [0.0, 1.0], [0.0, 0.0]]),
            ],
        };
        parts.map(|part| self.part(&part))
    }
}

/// The points that [`Layout::restrict`] steps towards: each end `t` as `[t, 0]`, or a triangle's corners.
pub(crate) fn corners(domain: &Domain) -> Vec<[f64; 2]> {
    match domain {
        Domain::Triangle(corners) => corners.to_vec(),
        _ => domain.pairs().iter().flatten().map(|&t| [t, 0.0]).collect(),
    }
}

impl std::fmt::Display for Domain {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Interval([[a, b]]) => write!(f, "[{a}, {b}]"),
            Self::Rectangle([[a, b], [c, d]]) => write!(f, "[{a}, {b}] x [{c}, {d}]"),
            Self::Triangle([[a, b], [c, d], [e, g]]) => {
                write!(f, "({a}, {b}), ({c}, {d}), ({e}, {g})")
            }
        }
    }
}
