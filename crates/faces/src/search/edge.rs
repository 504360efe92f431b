//! The boundaries of faces in space, as short pieces with closed forms.

use crate::brep::{Curve, subdivided};
use implicitize_geometry::{Bounds, Vector};

/// A stretch of a curve is halved at most this often. Only a corner takes this many.
const MAX_HALVINGS: u32 = 22;
/// The most pieces that halving makes of one stretch, which stops the work on a jagged curve.
const MAX_PIECES: usize = 1 << 14;

/// A quadratic Bezier curve that is nearly straight.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Parabola(pub [Vector; 3]);

/// A piece of the boundary of a face.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Edge {
    Segment([Vector; 2]),
    /// At most a quarter of a circle, between two radii.
    Arc {
        centre: Vector,
        radii: [Vector; 2],
    },
    Parabola(Parabola),
}

impl Parabola {
    /// The parabola that passes the three points at 0, 1/2 and 1.
    pub fn through([start, middle, end]: [Vector; 3]) -> Self {
        Self([start, middle * 2.0 - (start + end) / 2.0, end])
    }

    /// Whether it runs along its chord without turning back.
    pub fn is_steady(&self) -> bool {
        let [start, control, end] = self.0;
        (control - start).dot(&(end - control)) >= 0.0
    }

    pub fn nearest(&self, point: &Vector) -> Vector {
        let [start, control, end] = self.0;
        let (velocity, bend) = ((control - start) * 2.0, start + end - control * 2.0);
        let at = |s: f64| start + (velocity + bend * s) * s;
        let mut s = along_chord([start, end], point);
        for _ in 0..3 {
            let (offset, tangent) = (at(s) - point, velocity + bend * (2.0 * s));
            let curvature = tangent.norm_squared() + 2.0 * offset.dot(&bend);
            if curvature <= 0.0 {
                break;
            }
            s = (s - offset.dot(&tangent) / curvature).clamp(0.0, 1.0);
        }
        nearer(at(s), nearer(start, end, point), point)
    }
}

/// The fraction of a segment at which it is nearest to `point`.
fn along_chord([start, end]: [Vector; 2], point: &Vector) -> f64 {
    let chord = end - start;
    ((point - start).dot(&chord) / (chord.norm_squared() + f64::MIN_POSITIVE)).clamp(0.0, 1.0)
}

fn nearer(a: Vector, b: Vector, point: &Vector) -> Vector {
    if (a - point).norm_squared() <= (b - point).norm_squared() { a } else { b }
}

impl Edge {
    /// The pieces of a curve. Lines and circles are exact, and the rest within `accuracy`.
    pub fn of_curve(curve: &Curve, accuracy: f64) -> Vec<Self> {
        if curve.is_straight() {
            return vec![Self::Segment(curve.ends())];
        }
        let point = |t: f64| curve.carrier.point(t);
        let stops = subdivided(&curve.breaks(), 2);
        let Some([centre, ..]) = curve.circle() else {
            return Self::following(&point, &stops, accuracy);
        };
        let arc =
            |ends: &[f64]| Self::Arc { centre, radii: [0, 1].map(|k| point(ends[k]) - centre) };
        stops.windows(2).map(arc).collect()
    }

    /// Parabolas within `accuracy` of a path, which is smooth between its `stops`.
    pub fn following(path: &dyn Fn(f64) -> Vector, stops: &[f64], accuracy: f64) -> Vec<Self> {
        let mut pieces = Vec::new();
        for ends in stops.windows(2) {
            let limit = pieces.len() + MAX_PIECES;
            let points = [ends[0], (ends[0] + ends[1]) / 2.0, ends[1]].map(path);
            let mut pending = vec![([ends[0], ends[1]], points, 0)];
            while let Some(([start, end], points, halvings)) = pending.pop() {
                let [early, late] = [0.25, 0.75].map(|s| path(start + s * (end - start)));
                let [first, middle, last] = points;
                let fits = |piece: &Self| {
                    [early, middle, late].iter().all(|p| (piece.nearest(p) - p).norm() <= accuracy)
                };
                let (segment, parabola) = (Self::Segment([first, last]), Parabola::through(points));
                if fits(&segment) || halvings == MAX_HALVINGS || pieces.len() >= limit {
                    pieces.push(segment);
                } else if parabola.is_steady() && fits(&Self::Parabola(parabola)) {
                    pieces.push(Self::Parabola(parabola));
                } else {
                    let half = (start + end) / 2.0;
                    pending.push(([half, end], [middle, late, last], halvings + 1));
                    pending.push(([start, half], [first, early, middle], halvings + 1));
                }
            }
        }
        pieces
    }

    pub fn ends(&self) -> [Vector; 2] {
        match *self {
            Self::Segment(ends) => ends,
            Self::Arc { centre, radii } => radii.map(|radius| centre + radius),
            Self::Parabola(Parabola([start, _, end])) => [start, end],
        }
    }

    /// Its point halfway along.
    pub fn middle(&self) -> Vector {
        let [start, end] = self.ends();
        self.nearest(&((start + end) / 2.0))
    }

    #[inline]
    pub fn nearest(&self, point: &Vector) -> Vector {
        match self {
            Self::Segment(ends) => ends[0] + (ends[1] - ends[0]) * along_chord(*ends, point),
            Self::Arc { centre, radii } => centre + radius_towards(radii, &(point - centre)),
            Self::Parabola(parabola) => parabola.nearest(point),
        }
    }

    /// The greatest value of the dot product with `direction`, or for a parabola slightly more.
    pub fn reach(&self, direction: &Vector) -> f64 {
        let greatest =
            |points: &[Vector]| points.iter().map(|p| p.dot(direction)).fold(f64::MIN, f64::max);
        match self {
            Self::Segment(ends) => greatest(ends),
            Self::Arc { centre, radii } => {
                (centre + radius_towards(radii, direction)).dot(direction)
            }
            Self::Parabola(Parabola(points)) => greatest(points),
        }
    }

    pub fn bounds(&self) -> Bounds {
        let corner = |sign: f64| Vector::from_fn(|k, _| sign * self.reach(&Vector::ith(k, sign)));
        Bounds { low: corner(-1.0), high: corner(1.0) }
    }
}

/// The radius of an arc that points most nearly along `direction`.
#[inline]
fn radius_towards([first, last]: &[Vector; 2], direction: &Vector) -> Vector {
    // These are the coordinates of the direction in the basis of the two radii, up to a factor.
    let (square, overlap) = (first.norm_squared(), first.dot(last));
    let (along_first, along_last) = (first.dot(direction), last.dot(direction));
    let a = square * along_first - overlap * along_last;
    let b = square * along_last - overlap * along_first;
    if a > 0.0 && b > 0.0 {
        let inner = first.lerp(last, b / (a + b));
        inner * (square / inner.norm_squared()).sqrt()
    } else if along_first >= along_last {
        *first
    } else {
        *last
    }
}
