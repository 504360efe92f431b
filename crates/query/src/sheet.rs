//! A parametric curve or surface in floating point, and the points on it nearest to others.

use crate::{Number, Site, Vector};
use implicitize_geometry::{Interval, Patch};
use implicitize_spline::{Bezier, Domain, Jet, Layout};
use implicitize_syntax::Functions;
use nalgebra::{Matrix2, Vector2};
use std::sync::{Arc, OnceLock};

/// How far numerical work follows a parameter that has no end.
const REACH: f64 = 1e6;
/// How far the exact end of a range may lie from the double that stands for it, as a share of it.
const END_SLACK: f64 = 1e-13;
/// The step of a difference quotient, which balances truncation and rounding.
const STEP: f64 = 1.0 / (1u64 << 20) as f64;
/// The intervals between samples along each parameter of a curve and of a surface.
const BEZIER_GRID: [usize; 2] = [32, 12];
/// The same for a formula, whose form is unknown.
const FORMULA_GRID: [usize; 2] = [1024, 64];
/// The most local minima among the samples from which a nearest point is sought.
const STARTS: usize = 8;
/// A descent ends after so many steps.
const DESCENT_STEPS: usize = 80;

/// A curve on the unit interval or a surface on the unit square. A curve ignores the second entry.
#[derive(Clone, Debug)]
pub struct Sheet {
    patch: Patch,
    /// The range of each parameter of `patch`, which may be infinite.
    ranges: Vec<[f64; 2]>,
    /// Where a Bezier piece lies in its object.
    region: Option<Domain>,
    samples: OnceLock<Vec<Vector>>,
    bounds: OnceLock<[Vector; 2]>,
    size: OnceLock<f64>,
}

/// A point of a sheet that is nearer to some other point than its neighbours are.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Foot {
    /// Its place in the unit interval or square.
    pub at: [f64; 2],
    /// The point.
    pub point: Vector,
    /// The distance to the other point.
    pub distance: f64,
}

impl Sheet {
    /// The piece `origin + bezier`, which covers `region` of its object.
    pub fn bezier(origin: Vector, bezier: &Bezier, region: Domain) -> Self {
        let patch = Patch::bezier(origin, bezier);
        let ranges = vec![[0.0, 1.0]; patch.parameters()];
        Self {
            patch,
            ranges,
            region: Some(region),
            samples: OnceLock::new(),
            bounds: OnceLock::new(),
            size: OnceLock::new(),
        }
    }

    /// Functions of one or two parameters, each with a range that may be infinite.
    pub fn formula(functions: Arc<Functions>, ranges: Vec<[f64; 2]>) -> Self {
        let domain =
            Domain::unit(if ranges.len() == 1 { Layout::Curve(1) } else { Layout::Tensor(1, 1) });
        let patch = Patch::Formula { functions, domain };
        Self {
            patch,
            ranges,
            region: None,
            samples: OnceLock::new(),
            bounds: OnceLock::new(),
            size: OnceLock::new(),
        }
    }

    /// The range of each of its own parameters.
    pub fn ranges(&self) -> &[[f64; 2]] {
        &self.ranges
    }

    /// Whether every range is finite.
    pub fn is_bounded(&self) -> bool {
        self.ranges.iter().flatten().all(|end| end.is_finite())
    }

    /// Whether it is a curve.
    pub fn is_curve(&self) -> bool {
        self.ranges.len() == 1
    }

    /// The origin and the control net of a Bezier piece.
    pub fn net(&self) -> Option<(&Vector, &Bezier)> {
        match &self.patch {
            Patch::Bezier { origin, bezier } => Some((origin, bezier)),
            Patch::Formula { .. } => None,
        }
    }

    /// Its own parameters at `at`. An infinite range is spread evenly over the powers of ten.
    fn own(&self, at: [f64; 2]) -> [f64; 2] {
        let far = |share: f64| (share * REACH.asinh()).sinh();
        [0, 1].map(|k| match self.ranges.get(k).copied().unwrap_or_default() {
            [low, high] if high.is_finite() => (1.0 - at[k]) * low + at[k] * high,
            [low, _] if low.is_finite() => low + far(at[k]),
            _ => far(2.0 * at[k] - 1.0),
        })
    }

    /// The parameters that the user knows at `site`: those of the formula, or of a piece's object.
    pub fn parameters(&self, site: &Site) -> Vec<Number> {
        let own = [0, 1].map(|k| site.parameters.get(k).map_or(0.0, |t| t.value));
        let outer = match self.region {
            Some(region @ Domain::Triangle(_)) => region.at([own[0], (1.0 - own[0]) * own[1]]),
            Some(region) => region.at(own),
            None => own,
        };
        let each =
            |(own, outer): (&Number, f64)| match own.value == outer || own.value.is_infinite() {
                true => own.clone(),
                false => outer.into(),
            };
        site.parameters.iter().zip(outer).map(each).collect()
    }

    /// The point at `at`, which is not finite where a formula is undefined.
    pub fn point(&self, at: [f64; 2]) -> Vector {
        self.patch.point(self.own(at))
    }

    /// The point and its derivatives by the entries of `at`.
    pub fn jet(&self, at: [f64; 2]) -> Jet {
        if self.region.is_some() {
            return self.patch.jet(at);
        }
        let slope = |axis: usize| {
            let (mut before, mut after) = (at, at);
            let middle = at[axis].clamp(0.0, 1.0);
            let inside = middle == at[axis];
            before[axis] = if inside { (middle - STEP).max(0.0) } else { at[axis] - STEP };
            after[axis] = if inside { (middle + STEP).min(1.0) } else { at[axis] + STEP };
            (self.point(after) - self.point(before)) / (after[axis] - before[axis])
        };
        let second = if self.is_curve() { Vector::zeros() } else { slope(1) };
        Jet { point: self.point(at), derivatives: [slope(0), second] }
    }

    /// The number of intervals between samples along each parameter.
    pub fn grid(&self) -> usize {
        let kind = self.ranges.len() - 1;
        match self.net() {
            Some((_, net)) => {
                BEZIER_GRID[kind].max(3 * net.layout().degrees().into_iter().max().unwrap_or(0))
            }
            None => FORMULA_GRID[kind],
        }
    }

    /// The place of a sample.
    pub(crate) fn place(&self, index: usize) -> [f64; 2] {
        let grid = self.grid();
        [index % (grid + 1), index / (grid + 1)].map(|step| step as f64 / grid as f64)
    }

    /// The points of a grid, with the first parameter running fastest. Some may not be finite.
    pub fn samples(&self) -> &[Vector] {
        let count = (self.grid() + 1).pow(self.ranges.len() as u32);
        self.samples.get_or_init(|| (0..count).map(|index| self.point(self.place(index))).collect())
    }

    /// The corners of a box that is certain to hold it. They may be infinite.
    pub fn bounds(&self) -> [Vector; 2] {
        *self.bounds.get_or_init(|| self.enclose([[0.0, 1.0]; 2], self.net().map(|(_, net)| net)))
    }

    /// The same for the part over `shares`, whose control net is `net` if this is a Bezier piece.
    pub(crate) fn enclose(&self, shares: [[f64; 2]; 2], net: Option<&Bezier>) -> [Vector; 2] {
        match &self.patch {
            Patch::Bezier { origin, bezier } => {
                let net = net.unwrap_or(bezier);
                let [low, high] = net.bounds();
                let reach = origin.amax() + low.amax().max(high.amax());
                let slack = Vector::repeat(net.error() + 16.0 * f64::EPSILON * reach);
                [origin + low - slack, origin + high + slack]
            }
            Patch::Formula { functions, .. } => {
                let range = |(k, range): (usize, &[f64; 2])| {
                    let end = |side: usize| match shares[k][side] == side as f64 {
                        true => range[side],
                        false => self.own([shares[k][side]; 2])[k],
                    };
                    let slack = |end: f64| END_SLACK * (1.0 + end.abs());
                    Interval::new(end(0) - slack(end(0)), end(1) + slack(end(1)))
                };
                let ranges: Vec<Interval> = self.ranges.iter().enumerate().map(range).collect();
                let mut bounds = [Vector::zeros(); 2];
                for (k, value) in functions.evaluate(&ranges, &mut Vec::new()).enumerate() {
                    (bounds[0][k], bounds[1][k]) = (value.low, value.high);
                }
                bounds
            }
        }
    }

    /// The length that tolerances are shares of: the longest side of the box around the samples,
    /// or 1 if there is no end to them.
    pub fn size(&self) -> f64 {
        let size = || {
            let finite = self.samples().iter().filter(|p| p.sum().is_finite());
            let (low, high) = (
                finite.clone().copied().reduce(|a, b| a.inf(&b))?,
                finite.copied().reduce(|a, b| a.sup(&b))?,
            );
            Some((high - low).amax())
        };
        *self.size.get_or_init(|| self.is_bounded().then(size).flatten().unwrap_or(1.0))
    }

    /// The site at `at`.
    pub fn site(&self, at: [f64; 2]) -> Site {
        let own = self.own(at);
        Site {
            parameters: own[..self.ranges.len()].iter().map(|&t| t.into()).collect(),
            free: false,
        }
    }

    /// Whether `site` is at an end of one of the ranges, as nearly as tracing can tell.
    pub(crate) fn is_on_border(&self, site: &Site) -> bool {
        let at_end = |(t, range): (&Number, &[f64; 2])| {
            range.iter().any(|end| (t.value - end).abs() <= 1e-8 * (1.0 + t.value.abs()))
        };
        site.free || site.parameters.iter().zip(&self.ranges).any(at_end)
    }

    /// The local minima of the distance to `point`, nearest first, as descents from the samples find
    /// them. Several may be the same.
    pub fn feet(&self, point: &Vector) -> Vec<Foot> {
        let squares: Vec<f64> = self.samples().iter().map(|p| (p - point).norm_squared()).collect();
        let side = self.grid() + 1;
        let is_lowest = |&index: &usize| {
            let along = [
                index.checked_sub(1).filter(|_| index % side > 0),
                Some(index + 1).filter(|next| next % side > 0),
            ];
            let around = along.into_iter().chain([index.checked_sub(side), Some(index + side)]);
            squares[index].is_finite()
                && !around
                    .flatten()
                    .any(|other| squares.get(other).is_some_and(|&s| s < squares[index]))
        };
        let mut starts: Vec<usize> = (0..squares.len()).filter(is_lowest).collect();
        starts.sort_by(|&a, &b| squares[a].total_cmp(&squares[b]));
        // The samples of a collapsed edge are one point, and which of them leads downhill is unknown.
        let stride = match starts.get(STARTS) {
            Some(&late) if squares[late] <= squares[starts[0]] * (1.0 + 1e-9) => {
                starts.len() / STARTS
            }
            _ => 1,
        };
        let chosen = starts.iter().step_by(stride).take(STARTS + 1);
        let mut feet: Vec<Foot> =
            chosen.map(|&index| self.descend(self.place(index), point)).collect();
        feet.sort_by(|a, b| a.distance.total_cmp(&b.distance));
        feet
    }

    /// The distinct feet within `distance` of `point`.
    pub fn feet_within(&self, point: &Vector, distance: f64) -> Vec<Foot> {
        let mut distinct = Vec::<Foot>::new();
        for foot in self.feet(point).into_iter().filter(|foot| foot.distance <= distance) {
            // Two are one if the way between them stays near.
            let is_joined = |other: &Foot| {
                let between =
                    |share: f64| [0, 1].map(|k| foot.at[k] + share * (other.at[k] - foot.at[k]));
                [0.31, 0.5]
                    .iter()
                    .all(|&share| (self.point(between(share)) - point).norm() <= 2.0 * distance)
            };
            if !distinct.iter().any(is_joined) {
                distinct.push(foot);
            }
        }
        distinct
    }

    /// The normal at `at`, of any length: `du x dv`, or to the right of a curve in the plane.
    pub fn normal(&self, at: [f64; 2]) -> Vector {
        let [du, dv] = self.jet(at).derivatives;
        du.cross(&if self.is_curve() { Vector::z() } else { dv })
    }

    /// The nearest point that a descent from `at` finds: Gauss and Newton's method, held to the
    /// domain, with the length of each step corrected by a parabola.
    pub fn descend(&self, at: [f64; 2], point: &Vector) -> Foot {
        let foot = |at: Vector2<f64>| {
            let at = [at.x, at.y].map(|t| t.clamp(0.0, 1.0));
            let on = self.point(at);
            Foot { at, point: on, distance: (on - point).norm() }
        };
        let mut best = foot(at.into());
        for _ in 0..DESCENT_STEPS {
            let Some((step, gain)) = self.downhill(&best, point) else { break };
            let along = |share: f64| foot(Vector2::from(best.at) + step * share);
            let whole = along(1.0);
            let bend = whole.distance.powi(2) - best.distance.powi(2) + 2.0 * gain;
            let share = if bend > 0.0 { (gain / bend).clamp(1e-3, 16.0) } else { 16.0 };
            let tried = if (share - 1.0).abs() < 0.01 { whole } else { along(share) };
            let better = [if tried.distance < whole.distance { tried } else { whole }].into_iter();
            let mut tries = better.chain((1..6).map(|k| along(share.min(1.0) * 0.2f64.powi(k))));
            let Some(next) = tries.find(|next| next.distance < best.distance) else { break };
            best = next;
        }
        best
    }

    /// The step of Gauss and Newton, and half the rate at which it lowers the squared distance.
    fn downhill(&self, from: &Foot, point: &Vector) -> Option<(Vector2<f64>, f64)> {
        let gap = point - from.point;
        let [du, dv] = [0, 1].map({
            let derivatives = self.jet(from.at).derivatives;
            move |k| {
                let pull = derivatives[k].dot(&gap);
                let held = from.at[k] <= 0.0 && pull < 0.0 || from.at[k] >= 1.0 && pull > 0.0;
                if held { Vector::zeros() } else { derivatives[k] }
            }
        });
        let metric = Matrix2::new(du.dot(&du), du.dot(&dv), du.dot(&dv), dv.dot(&dv));
        let pull = Vector2::new(du.dot(&gap), dv.dot(&gap)) / metric.trace();
        let step = (metric / metric.trace() + Matrix2::identity() * 1e-14).try_inverse()? * pull;
        let gain = step.dot(&pull) * metric.trace();
        (gain > 1e-16 * gap.norm_squared()).then_some((step, gain))
    }
}
