//! Curves, each with the parameter that CAD formats give it.

use super::vector;
use implicitize_base::{Error, Result};
use implicitize_geometry::{Bounds, Vector, is_finite};
use implicitize_spline::{Bezier, Layout, Nurbs};
use nalgebra::Matrix4;
use serde::{Deserialize, Serialize};
use std::f64::consts::{FRAC_PI_2, TAU};

/// The greatest parameter of a hyperbola, whose points are then 1e21 times its axes away.
const MAX_HYPERBOLIC_ANGLE: f64 = 50.0;
/// Samples in each knot span for each degree, from which the search for a point starts.
const SAMPLES_PER_DEGREE: usize = 4;
/// Steps of the golden-section search, which leave 1e-13 of the interval.
const GOLDEN_STEPS: usize = 62;
/// A curve is closed if its ends are within this fraction of its extent of each other.
const CLOSED: f64 = 1e-5;

/// Two ends meet if they are within this fraction of the extent of their chain.
const JOINED: f64 = 1e-4;
/// How many curves ahead a misplaced one is looked for.
const MAX_DISORDER: usize = 256;

/// A directed stretch of a curve.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Curve {
    /// The whole curve.
    pub carrier: Carrier,
    /// The parameters of the start and of the end. They descend if it runs backwards.
    pub range: [f64; 2],
}

/// A whole curve.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Carrier {
    /// The points `origin + f(t) x + g(t) y`.
    Conic {
        /// The functions `f` and `g`.
        kind: Conic,
        /// The centre or vertex.
        #[serde(with = "vector")]
        origin: Vector,
        /// The first axis, with its length.
        #[serde(with = "vector")]
        x: Vector,
        /// The second axis, with its length.
        #[serde(with = "vector")]
        y: Vector,
    },
    /// A NURBS curve.
    Spline(Nurbs),
}

/// The factors of the two axes of a conic.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Conic {
    /// `t` and 0.
    Line,
    /// `cos t` and `sin t`.
    Ellipse,
    /// `t^2` and `t`.
    Parabola,
    /// `cosh t` and `sinh t`.
    Hyperbola,
}

impl Carrier {
    /// The point at `t`.
    pub fn point(&self, t: f64) -> Vector {
        match self {
            Self::Conic { kind, origin, x, y } => match kind {
                Conic::Line => origin + x * t,
                Conic::Ellipse => origin + x * t.cos() + y * t.sin(),
                Conic::Parabola => origin + x * (t * t) + y * t,
                Conic::Hyperbola => origin + x * t.cosh() + y * t.sinh(),
            },
            Self::Spline(nurbs) => nurbs.point([t, 0.0]),
        }
    }

    /// The parameter of a point that lies on the curve, or very near it.
    pub fn parameter(&self, point: &Vector) -> f64 {
        match self {
            Self::Conic { kind, origin, x, y } => {
                let along = |axis: &Vector| (point - origin).dot(axis) / axis.norm_squared();
                match kind {
                    Conic::Line => along(x),
                    Conic::Ellipse => along(y).atan2(along(x)),
                    Conic::Parabola => along(y),
                    Conic::Hyperbola => along(y).asinh(),
                }
            }
            Self::Spline(nurbs) => nearest_parameter(nurbs, point),
        }
    }

    /// The whole curve or, if it is endless, at least all of it within `reach` of its origin.
    pub fn whole(self, reach: f64) -> Curve {
        let both_ways = |t: f64| [-t, t];
        let range = match &self {
            Self::Conic { kind: Conic::Line, x, .. } => both_ways(reach / x.norm()),
            Self::Conic { kind: Conic::Ellipse, .. } => [0.0, TAU],
            Self::Conic { kind: Conic::Parabola, x, .. } => both_ways((reach / x.norm()).sqrt()),
            Self::Conic { kind: Conic::Hyperbola, y, .. } => both_ways((reach / y.norm()).asinh()),
            Self::Spline(nurbs) => nurbs.axes[0].range,
        };
        Curve { carrier: self, range }
    }

    /// The way from the parameter `start` to `end`. On a closed curve it follows the curve's
    /// direction, goes all the way round if the two agree, and may come in two stretches.
    pub fn between(self, start: f64, end: f64) -> Vec<Curve> {
        let ranges = match &self {
            Self::Conic { kind: Conic::Ellipse, .. } => {
                let sweep = (end - start).rem_euclid(TAU);
                vec![[start, start + if sweep < 1e-9 { TAU } else { sweep }]]
            }
            Self::Spline(nurbs) => {
                let [first, last] = nurbs.axes[0].range;
                let [start, end] = [start, end].map(|t| t.clamp(first, last));
                let gap = |a: f64, b: f64| (self.point(a) - self.point(b)).norm();
                let extent = gap(first, (first + last) / 2.0);
                let is_round_trip = gap(start, end) <= CLOSED * extent
                    && (end - start).abs() > (last - first) / 2.0;
                if is_round_trip {
                    vec![[start.min(end), start.max(end)]]
                } else if start >= end && gap(first, last) <= CLOSED * extent {
                    [[start, last], [first, end]].into_iter().filter(|[a, b]| a < b).collect()
                } else if start == end {
                    // An edge with one vertex is closed, even if its curve falls a little short.
                    vec![[first, last]]
                } else {
                    vec![[start, end]]
                }
            }
            Self::Conic { .. } => vec![[start, end]],
        };
        ranges.into_iter().map(|range| Curve { carrier: self.clone(), range }).collect()
    }
}

/// Searches by golden sections about each sample that is nearer than its neighbours.
fn nearest_parameter(nurbs: &Nurbs, point: &Vector) -> f64 {
    let axis = &nurbs.axes[0];
    let distance = |t: f64| (nurbs.point([t, 0.0]) - point).norm();
    // Most edges end where their curves do.
    let rounding = 1e-9 * distance((axis.range[0] + axis.range[1]) / 2.0);
    if let Some(&end) = axis.range.iter().find(|&&end| distance(end) <= rounding) {
        return end;
    }
    let stops = subdivided(&axis.breaks(), SAMPLES_PER_DEGREE * axis.degree);
    let distances: Vec<f64> = stops.iter().map(|&t| distance(t)).collect();
    let mut best = (f64::INFINITY, axis.range[0]);
    for k in 0..stops.len() {
        let (before, after) = (k.saturating_sub(1), (k + 1).min(stops.len() - 1));
        if distances[k] > distances[before].min(distances[after]) {
            continue;
        }
        let [mut low, mut high] = [stops[before], stops[after]];
        for _ in 0..GOLDEN_STEPS {
            let step = (high - low) * 0.382;
            if distance(low + step) < distance(high - step) {
                high -= step;
            } else {
                low += step;
            }
        }
        for t in [stops[k], (low + high) / 2.0] {
            if distance(t) < best.0 {
                best = (distance(t), t);
            }
        }
    }
    best.1
}

/// The `breaks`, with each interval between them cut into equal `parts`.
pub(crate) fn subdivided(breaks: &[f64], parts: usize) -> Vec<f64> {
    let inner = breaks.windows(2).flat_map(|ends| {
        (0..parts).map(move |k| ends[0] + (ends[1] - ends[0]) * k as f64 / parts as f64)
    });
    inner.chain(breaks.last().copied()).collect()
}

impl Curve {
    /// The straight line between two points, on the parameters 0 to 1.
    pub fn segment(from: Vector, to: Vector) -> Self {
        let (x, y) = (to - from, Vector::zeros());
        Self {
            carrier: Carrier::Conic { kind: Conic::Line, origin: from, x, y },
            range: [0.0, 1.0],
        }
    }

    /// The whole of a NURBS curve.
    pub fn spline(nurbs: Nurbs) -> Self {
        Self { range: nurbs.axes[0].range, carrier: Carrier::Spline(nurbs) }
    }

    /// Makes a chain of curves run the other way.
    pub fn reverse(chain: &mut [Self]) {
        chain.reverse();
        chain.iter_mut().for_each(|curve| curve.range.reverse());
    }

    /// Turns and reorders the curves of a chain where that closes a gap, as some writers require.
    pub fn mend(chain: &mut [Self]) {
        let mut ends: Vec<[Vector; 2]> = chain.iter().map(Self::ends).collect();
        let Some(around) = Bounds::around(ends.iter().flatten().copied()) else { return };
        let meet = |a: &Vector, b: &Vector| (a - b).norm() <= JOINED * around.sides().norm();
        if let [[start, end], second, ..] = ends[..] {
            let leads_on = |point: &Vector| second.iter().any(|other| meet(point, other));
            if leads_on(&start) && !leads_on(&end) && !meet(&start, &ends[ends.len() - 1][1]) {
                chain[0].range.reverse();
                ends[0].reverse();
            }
        }
        for k in 1..chain.len() {
            let candidates =
                (k..chain.len()).take(MAX_DISORDER).flat_map(|next| [(next, 0), (next, 1)]);
            let mut meeting =
                candidates.filter(|&(next, end)| meet(&ends[k - 1][1], &ends[next][end]));
            let Some((next, end)) = meeting.next() else { continue };
            // A gap that the next curve nearly closes is the file's own, and no disorder.
            let gap = (ends[k][0] - ends[k - 1][1]).norm();
            if gap <= 100.0 * JOINED * around.sides().norm()
                && gap < (ends[k][1] - ends[k][0]).norm() / 2.0
            {
                continue;
            }
            chain.swap(k, next);
            ends.swap(k, next);
            if end == 1 {
                chain[k].range.reverse();
                ends[k].reverse();
            }
        }
    }

    /// The image under an affine map.
    pub fn transformed(self, map: &Matrix4<f64>) -> Self {
        let carrier = match self.carrier {
            Carrier::Conic { kind, origin, x, y } => Carrier::Conic {
                kind,
                origin: map.transform_point(&origin.into()).coords,
                x: map.transform_vector(&x),
                y: map.transform_vector(&y),
            },
            Carrier::Spline(nurbs) => Carrier::Spline(nurbs.transformed(map)),
        };
        Self { carrier, ..self }
    }

    /// The first point and the last.
    pub fn ends(&self) -> [Vector; 2] {
        self.range.map(|t| self.carrier.point(t))
    }

    /// Points from start to end, with this many steps in each smooth stretch.
    pub fn samples(&self, steps: usize) -> impl Iterator<Item = Vector> {
        subdivided(&self.breaks(), steps).into_iter().map(|t| self.carrier.point(t))
    }

    pub(crate) fn check(&self) -> Result<()> {
        let [start, end] = self.range;
        let is_sane = match &self.carrier {
            Carrier::Conic { kind: Conic::Ellipse, .. } => (end - start).abs() <= 2.0 * TAU,
            Carrier::Conic { kind: Conic::Hyperbola, .. } => {
                start.abs().max(end.abs()) <= MAX_HYPERBOLIC_ANGLE
            }
            Carrier::Conic { .. } => true,
            Carrier::Spline(nurbs) => nurbs.check(1).map(|()| true)?,
        };
        if is_sane && self.ends().iter().all(|end| is_finite(end) && end.amax() < 1e60) {
            return Ok(());
        }
        Err(Error::input("one of its curves has no finite ends"))
    }

    /// The centre and the two perpendicular radii, if it is an arc of a circle.
    pub(crate) fn circle(&self) -> Option<[Vector; 3]> {
        let Carrier::Conic { kind: Conic::Ellipse, origin, x, y } = self.carrier else {
            return None;
        };
        let skew = x.dot(&y).abs() + (x.norm_squared() - y.norm_squared()).abs();
        (skew < 1e-9 * x.norm_squared()).then_some([origin, x, y])
    }

    pub(crate) fn is_straight(&self) -> bool {
        matches!(self.carrier, Carrier::Conic { kind: Conic::Line, .. })
    }

    /// The parameters, from start to end, that cut it into Bezier pieces.
    pub(crate) fn breaks(&self) -> Vec<f64> {
        let [start, end] = self.range;
        match &self.carrier {
            Carrier::Conic { kind: Conic::Line | Conic::Parabola, .. } => vec![start, end],
            Carrier::Conic { .. } => {
                let quarters = ((end - start).abs() / FRAC_PI_2 - 1e-6).ceil().max(1.0);
                subdivided(&self.range, quarters as usize)
            }
            Carrier::Spline(nurbs) => {
                let mut axis = nurbs.axes[0].clone();
                axis.range = [start.min(end), start.max(end)];
                let mut breaks = axis.breaks();
                if start > end {
                    breaks.reverse();
                }
                breaks
            }
        }
    }

    /// The Bezier piece between two parameters with no break between them. It has the same points
    /// and direction, though an ellipse or hyperbola runs at another speed.
    pub(crate) fn piece(&self, [start, end]: [f64; 2]) -> Bezier {
        let (kind, origin) = match &self.carrier {
            Carrier::Spline(nurbs) => return nurbs.piece(&[[start, end]]),
            Carrier::Conic { kind, origin, .. } => (kind, origin),
        };
        let [first, middle, last] =
            [start, (start + end) / 2.0, end].map(|t| self.carrier.point(t));
        let half = (end - start) / 2.0;
        let weighted = |weight: f64| (origin * weight + (middle - origin)).push(weight);
        let inner = match kind {
            Conic::Line => None,
            Conic::Parabola => Some((middle * 2.0 - (first + last) / 2.0).push(1.0)),
            Conic::Ellipse => Some(weighted(half.cos())),
            Conic::Hyperbola => Some(weighted(half.cosh())),
        };
        let points: Vec<_> =
            [first.push(1.0)].into_iter().chain(inner).chain([last.push(1.0)]).collect();
        let piece = Bezier::new(Layout::Curve(points.len() - 1), 3, points, 0.0);
        let error = piece.rounding_error(16) + 16.0 * f64::EPSILON * origin.norm();
        piece.with_error(error)
    }
}
