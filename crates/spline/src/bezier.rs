//! Bezier pieces in floating point.

use crate::domain::corners;
use crate::layout::{MAX_DEGREE, triangle_step};
use crate::{Domain, Layout};
use nalgebra::{Vector3, Vector4};

/// Room for the basis of any degree.
const FULL_ROOM: usize = MAX_DEGREE + 1;
/// Room for the usual degrees. Clearing a table of the full size takes as long as using it.
const LOW_ROOM: usize = 6;

/// A Bezier curve or patch with positive weights, and a bound on what rounding has done to it.
///
/// A piece in the plane has `z = 0`.
#[derive(Clone, Debug, PartialEq)]
pub struct Bezier {
    layout: Layout,
    dimension: usize,
    rational: bool,
    points: Vec<Vector4<f64>>,
    error: f64,
}

/// A point of a piece with the first derivatives there. A curve's second one is zero.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Jet {
    /// The point.
    pub point: Vector3<f64>,
    /// The derivatives by `u` and by `v`.
    pub derivatives: [Vector3<f64>; 2],
}

/// A point of a patch with the first and second derivatives there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SecondJet {
    /// The point and the first derivatives.
    pub jet: Jet,
    /// The derivatives by `u u`, `u v` and `v v`.
    pub second: [Vector3<f64>; 3],
}

impl Bezier {
    /// The piece with `layout.size()` homogeneous points `(w x, w y, w z, w)`, all `w` positive.
    ///
    /// It lies within `error` of the piece that it stands for.
    pub fn new(layout: Layout, dimension: usize, points: Vec<Vector4<f64>>, error: f64) -> Self {
        assert!(points.len() == layout.size() && layout.degrees().iter().all(|&n| n <= MAX_DEGREE));
        Self { layout, dimension, rational: points.iter().any(|p| p.w != 1.0), points, error }
    }

    /// The kind and the degrees.
    pub fn layout(&self) -> Layout {
        self.layout
    }

    /// 2 in the plane, 3 in space.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// Whether any weight differs from 1.
    pub fn is_rational(&self) -> bool {
        self.rational
    }

    /// The control points as `(w x, w y, w z, w)`, in the order of [`Layout::indices`].
    pub fn homogeneous(&self) -> &[Vector4<f64>] {
        &self.points
    }

    /// The control points. The piece lies in their convex hull.
    pub fn points(&self) -> impl ExactSizeIterator<Item = Vector3<f64>> + Clone + '_ {
        self.points.iter().map(|p| p.xyz() / p.w)
    }

    /// The lowest and the highest corner of the box around the control points.
    pub fn bounds(&self) -> [Vector3<f64>; 2] {
        let empty = [Vector3::repeat(f64::INFINITY), Vector3::repeat(f64::NEG_INFINITY)];
        self.points().fold(empty, |[low, high], p| [low.inf(&p), high.sup(&p)])
    }

    /// A bound on the distance between this piece and the exact one, at equal parameters.
    ///
    /// It covers rounding and every subdivision since. It does not cover evaluation.
    pub fn error(&self) -> f64 {
        self.error
    }

    /// The point at `[u, v]`. A curve ignores `v`.
    pub fn point(&self, at: [f64; 2]) -> Vector3<f64> {
        self.jet(at).point
    }

    /// The point and first derivatives at `[u, v]`.
    pub fn jet(&self, at: [f64; 2]) -> Jet {
        if self.is_low() { self.jet_in::<LOW_ROOM>(at) } else { self.jet_in::<FULL_ROOM>(at) }
    }

    /// The point with its first and second derivatives at `[u, v]`, of a tensor-product patch.
    pub fn second_jet(&self, at: [f64; 2]) -> SecondJet {
        if self.is_low() {
            self.second_jet_in::<LOW_ROOM>(at)
        } else {
            self.second_jet_in::<FULL_ROOM>(at)
        }
    }

    fn is_low(&self) -> bool {
        self.layout.bidegree().iter().all(|&degree| degree < LOW_ROOM)
    }

    fn jet_in<const ROOM: usize>(&self, [u, v]: [f64; 2]) -> Jet {
        let [value, du, dv] = match self.layout {
            Layout::Curve(n) => {
                let [value, slope] = Basis::<ROOM, 2>::new(n, u).apply(&self.points);
                [value, slope, Vector4::zeros()]
            }
            Layout::Tensor(m, n) => {
                let (across, along) = (Basis::<ROOM, 2>::new(m, u), Basis::<ROOM, 2>::new(n, v));
                let rows = self.points.chunks_exact(n + 1).zip(across.entries());
                rows.fold([Vector4::zeros(); 3], |[value, du, dv], (row, &[b, db])| {
                    let [p, dp] = along.apply(row);
                    [value + p * b, du + p * db, dv + dp * b]
                })
            }
            Layout::Triangle(n) => {
                let step = |net: Vec<_>, n| triangle_step(&net, n, |near| blend([u, v], near));
                let last = (2..=n).rev().fold(self.points.clone(), step);
                let [a, b, c] = [&last[0], &last[2], &last[1]];
                [blend([u, v], [a, b, c]), (b - a) * n as f64, (c - a) * n as f64]
            }
        };
        let point = value.xyz() / value.w;
        Jet { point, derivatives: [du, dv].map(|d| (d.xyz() - point * d.w) / value.w) }
    }

    fn second_jet_in<const ROOM: usize>(&self, [u, v]: [f64; 2]) -> SecondJet {
        let [m, n] = self.layout.bidegree();
        let across = Basis::<ROOM, 3>::new(m, u);
        let along = Basis::<ROOM, 3>::new(n, v);
        let [mut value, mut du, mut dv, mut duu, mut duv, mut dvv] = [Vector4::zeros(); 6];
        for (row, &[b, db, ddb]) in self.points.chunks_exact(n + 1).zip(across.entries()) {
            let [p, dp, ddp] = along.apply(row);
            value += p * b;
            du += p * db;
            dv += dp * b;
            duu += p * ddb;
            duv += dp * db;
            dvv += ddp * b;
        }
        // The quotient rule, twice.
        let scale = 1.0 / value.w;
        let point = value.xyz() * scale;
        let [su, sv] = [du, dv].map(|d| (d.xyz() - point * d.w) * scale);
        let second = |d: Vector4<f64>, mixed: Vector3<f64>| (d.xyz() - point * d.w - mixed) * scale;
        SecondJet {
            jet: Jet { point, derivatives: [su, sv] },
            second: [
                second(duu, su * (2.0 * du.w)),
                second(duv, su * dv.w + sv * du.w),
                second(dvv, sv * (2.0 * dv.w)),
            ],
        }
    }

    /// The part over `domain`, which lies in the unit domain and is of the same kind.
    pub fn restrict(&self, domain: &Domain) -> Self {
        let corners = corners(domain);
        self.derived(
            self.layout,
            self.layout.restrict(&self.points, |k, near| blend(corners[k], near)),
        )
    }

    /// The parts over [`Domain::halves`] of the unit domain.
    pub fn halves(&self, direction: usize) -> [Self; 2] {
        let (length, step) = match self.layout {
            Layout::Triangle(_) => {
                return Domain::unit(self.layout).halves(0).map(|half| self.restrict(&half));
            }
            Layout::Curve(n) => (n + 1, 1),
            Layout::Tensor(m, n) if direction == 0 => (m + 1, n + 1),
            Layout::Tensor(_, n) => (n + 1, 1),
        };
        let (mut low, mut high) = (self.points.clone(), self.points.clone());
        let gap = if step == 1 { length } else { 1 };
        for start in (0..self.points.len() / length).map(|line| line * gap) {
            for level in 1..length {
                for at in (0..length - level).map(|k| start + k * step) {
                    high[at] = (high[at] + high[at + step]) * 0.5;
                }
                low[start + level * step] = high[start];
            }
        }
        [low, high].map(|points| self.derived(self.layout, points))
    }

    /// A triangle as the tensor patch with `u = s` and `v = (1 - s) t`. Other pieces are unchanged.
    pub fn to_tensor(&self) -> Self {
        let Layout::Triangle(n) = self.layout else { return self.clone() };
        let (mut rest, mut points) = (&self.points[..], Vec::new());
        for length in (1..=n + 1).rev() {
            points.extend((length..=n).fold(rest[..length].to_vec(), |row, _| raise_degree(&row)));
            rest = &rest[length..];
        }
        self.derived(Layout::Tensor(n, n), points)
    }

    /// A piece whose points came from these by at most one convex combination for each degree.
    fn derived(&self, layout: Layout, mut points: Vec<Vector4<f64>>) -> Self {
        if !self.rational {
            points.iter_mut().for_each(|p| p.w = 1.0);
        }
        // A combination rounds each term at most five times, in the numerator and in the weight.
        let error = self.error + self.rounding_error(6 * self.layout.total_degree());
        Self { layout, points, error, ..*self }
    }

    /// How far the piece can move when each homogeneous coordinate is rounded `times` times.
    pub fn rounding_error(&self, times: usize) -> f64 {
        let reach = self
            .points
            .iter()
            .map(|p| (p.x.abs() + p.y.abs() + p.z.abs()) / p.w)
            .fold(0.0, f64::max);
        let lightest = self.points.iter().map(|p| p.w).fold(1.0, f64::min);
        times as f64 * (1.01 * f64::EPSILON * reach + f64::MIN_POSITIVE / lightest)
    }

    /// The same piece with another bound on its error.
    pub fn with_error(self, error: f64) -> Self {
        Self { error, ..self }
    }
}

fn blend([u, v]: [f64; 2], [a, b, c]: [&Vector4<f64>; 3]) -> Vector4<f64> {
    a * (1.0 - u - v) + b * u + c * v
}

fn raise_degree(row: &[Vector4<f64>]) -> Vec<Vector4<f64>> {
    let n = row.len();
    let inner = (1..n).map(|k| (row[k - 1] * k as f64 + row[k] * (n - k) as f64) / n as f64);
    [row[0]].into_iter().chain(inner).chain([row[n - 1]]).collect()
}

/// The Bernstein polynomials of one degree below `ROOM` at one parameter, each with its derivatives
/// of the orders below `ORDERS`.
struct Basis<const ROOM: usize, const ORDERS: usize> {
    degree: usize,
    table: [[f64; ORDERS]; ROOM],
}

impl<const ROOM: usize, const ORDERS: usize> Basis<ROOM, ORDERS> {
    #[inline]
    fn new(degree: usize, t: f64) -> Self {
        let mut table = [[0.0; ORDERS]; ROOM];
        table[0][0] = 1.0;
        for n in 1..=degree {
            let mut before = [0.0; ORDERS];
            for entry in &mut table[..=n] {
                let here = *entry;
                entry[0] = (1.0 - t) * here[0] + t * before[0];
                for order in 1..ORDERS {
                    entry[order] = n as f64 * (before[order - 1] - here[order - 1]);
                }
                before = here;
            }
        }
        Self { degree, table }
    }

    fn entries(&self) -> &[[f64; ORDERS]] {
        &self.table[..=self.degree]
    }

    /// The value and derivatives of the curve with these control points.
    #[inline]
    fn apply(&self, points: &[Vector4<f64>]) -> [Vector4<f64>; ORDERS] {
        let mut sums = [Vector4::zeros(); ORDERS];
        for (point, factors) in points.iter().zip(self.entries()) {
            for (sum, factor) in sums.iter_mut().zip(factors) {
                *sum += point * *factor;
            }
        }
        sums
    }
}
