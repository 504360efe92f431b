//! Which parameters a face keeps.
//!
//! The loops part the surface in two, and the parity of the arcs above a point tells which part it
//! is in. A seam that a loop runs along twice cancels, and however a loop is led round a pole, at
//! worst the two parts swap. So one last choice remains, of the part that is the face. Where the
//! surface has an open end, it is the part without that end. Otherwise a seam decides, or else the
//! directions of the loops.

use super::Ring;
use super::arc::Arc;
use crate::chart::{End, Rectangle, Topology, Uv, within};
use implicitize_base::{Error, Result};

/// The most columns that the arcs are sorted into.
const MAX_COLUMNS: usize = 256;
/// A loop that winds round a surface more often than this is taken for damage.
const MAX_TURNS: f64 = 4096.0;
/// Arcs with the same part on both sides are a seam if they make up this fraction of all the loops.
/// Fewer may be a sliver.
const SEAM_FRACTION: f64 = 0.01;
/// How far to the side of an arc it looks, as a fraction of the arc.
const SIDESTEP: f64 = 1e-3;
/// Arcs within this fraction of a side of a rectangle are taken to run along it, not through it.
const GRAZING: f64 = 1e-9;

#[derive(Clone, Debug)]
pub(crate) struct Region {
    pub topology: Topology,
    /// Monotone arcs, with a copy for each period in which they meet the domain of `u`.
    arcs: Vec<Arc>,
    /// The range of `u` that the columns divide.
    span: [f64; 2],
    columns: Vec<Vec<u32>>,
    /// Each `u` at which a loop closes an odd number of periods of `v` from its start.
    jumps: Vec<f64>,
    is_inverted: bool,
}

/// Which of the two parts of a closed surface is the face.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Hint<'a> {
    /// That to the left of these rings, or to their right.
    Beside { rings: &'a [Ring], is_right: bool },
    /// That which does not hold this point.
    Without(Uv),
    /// That with fewer parameters, if nothing better is known.
    Smaller,
}

/// How much of a rectangle a region holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Overlap {
    None,
    /// A part, which lies in this smaller rectangle.
    Part(Rectangle),
    Whole,
}

impl Region {
    /// The region within `rings`. On a closed surface with no seam in it, it follows the `hint`.
    pub fn new(topology: Topology, rings: &[Ring], hint: Hint) -> Result<Self> {
        let mut region = Self {
            topology,
            arcs: Vec::new(),
            span: [0.0; 2],
            columns: Vec::new(),
            jumps: Vec::new(),
            is_inverted: false,
        };
        rings.iter().try_for_each(|ring| region.add(ring))?;
        region.sort_into_columns();
        let beyond = region.beyond_open_ends();
        region.is_inverted = match beyond.first() {
            Some(&at) => region.contains(at),
            None => !region.is_the_face(rings, hint),
        };
        if beyond.iter().any(|&at| region.contains(at)) {
            return Err(Error::input("its loops do not enclose a part of its surface"));
        }
        Ok(region)
    }

    fn add(&mut self, ring: &Ring) -> Result<()> {
        let [low, high] = self.topology.domain[0];
        let period = self.topology.period(0);
        // On this grid a shift by a period is exact, so no crack opens where a loop closes.
        let grid = period.map(|_| (low.abs().max(high.abs()).log2().ceil() - 38.0).exp2());
        let snap = |u: f64| grid.map_or(u, |grid| (u / grid).round() * grid);
        let period = period.map_or(0.0, snap);
        let turns = |shift: f64| if period > 0.0 { shift / period } else { 0.0 };
        let shifts = |[first, last]: [f64; 2]| {
            (turns(low - last).ceil() as i64..=turns(high - first).floor() as i64)
                .map(|k| k as f64 * period)
        };
        let parts = ring.arcs.iter().flat_map(|arc| arc.split_at_turn(0));
        let mut arcs: Vec<Arc> = parts.flat_map(|arc| arc.split_at_turn(1)).collect();
        for [u, v] in arcs.iter_mut().flat_map(|arc| &mut arc.0) {
            let v_turns = self
                .topology
                .period(1)
                .map_or(0.0, |period| (*v - self.topology.domain[1][0]) / period);
            if !(u.is_finite() && v.is_finite())
                || turns(*u - low).abs().max(v_turns.abs()) > MAX_TURNS
            {
                return Err(Error::input("its boundary cannot be followed on its surface"));
            }
            *u = snap(*u);
        }
        let Some(start) = arcs.first().map(|arc| arc.0[0][0]) else { return Ok(()) };
        let last = arcs.len() - 1;
        arcs[last].0[2][0] = start + turns(ring.drift()[0]).round() * period;
        if self
            .topology
            .period(1)
            .is_some_and(|period| (ring.drift()[1] / period).round() % 2.0 != 0.0)
        {
            self.jumps.extend(shifts([start; 2]).map(|shift| start + shift));
        }
        for arc in arcs.into_iter().map(Arc::monotone) {
            let copies =
                shifts(arc.sides()[0]).map(|shift| Arc(arc.0.map(|[u, v]| [u + shift, v])));
            self.arcs.extend(copies);
        }
        Ok(())
    }

    fn sort_into_columns(&mut self) {
        self.span =
            self.arcs.iter().map(Arc::sides).reduce(hull).map_or([0.0; 2], |sides| sides[0]);
        self.columns = vec![Vec::new(); (self.arcs.len() / 2).clamp(1, MAX_COLUMNS)];
        for index in 0..self.arcs.len() {
            let [first, last] = self.arcs[index].sides()[0].map(|u| self.column(u));
            self.columns[first..=last].iter_mut().for_each(|column| column.push(index as u32));
        }
    }

    #[inline]
    fn column(&self, u: f64) -> usize {
        let fraction = (u - self.span[0]) / (self.span[1] - self.span[0]);
        ((fraction * self.columns.len() as f64) as usize).min(self.columns.len() - 1)
    }

    /// The arcs that the line at `u` crosses, each with its number.
    #[inline]
    pub fn arcs_at(&self, u: f64) -> impl Iterator<Item = (u32, &Arc)> {
        let column = self.columns[self.column(u)].iter().map(|&k| (k, &self.arcs[k as usize]));
        column.filter(move |(_, Arc([start, _, end]))| start[0] <= u && u < end[0])
    }

    /// The values of `u` at which arcs start or end.
    pub fn corners(&self) -> impl Iterator<Item = f64> {
        self.arcs.iter().flat_map(|arc| arc.sides()[0])
    }

    fn beyond_open_ends(&self) -> Vec<Uv> {
        let mut points = Vec::new();
        for (axis, end) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            if self.topology.ends[axis][end] == End::Open {
                let mut at = self.topology.domain.map(|[low, high]| (low + high) / 2.0);
                at[1 - axis] = if at[1 - axis].is_finite() { at[1 - axis] } else { 0.0 };
                at[axis] = [f64::MIN, f64::MAX][end];
                points.push(at);
            }
        }
        points
    }

    /// The length of the arcs that have the region on their left only, on their right only, on both
    /// sides and on neither.
    fn census(&self, rings: &[Ring]) -> [f64; 4] {
        let [su, sv] = self.topology.domain.map(|[low, high]| high - low);
        let mut lengths = [0.0; 4];
        for (arc, length) in rings.iter().flat_map(|ring| ring.arcs.iter().zip(&ring.lengths)) {
            let [u, v] = arc.point(0.5);
            let [start, _, end] = arc.0;
            let leftwards = [(start[1] - end[1]) * su / sv, (end[0] - start[0]) * sv / su];
            let sides = [SIDESTEP, -SIDESTEP]
                .map(|step| self.contains([u + step * leftwards[0], v + step * leftwards[1]]));
            let class = match sides {
                [true, false] => 0,
                [false, true] => 1,
                [true, true] => 2,
                [false, false] => 3,
            };
            lengths[class] += length;
        }
        lengths
    }

    /// Whether the part that it holds now is the face. A seam lies within its face, which is surer
    /// than the directions of the loops: some writers get those wrong.
    fn is_the_face(&self, rings: &[Ring], hint: Hint) -> bool {
        let [left, right, both, neither] = self.census(rings);
        if (both - neither).abs() > SEAM_FRACTION * (left + right) {
            return both > neither;
        }
        match hint {
            Hint::Beside { rings, is_right } => {
                let [left, right, ..] = self.census(rings);
                if is_right { right > left } else { left > right }
            }
            Hint::Without(at) => !self.contains(at),
            Hint::Smaller => {
                let grid = (0..1024).map(|k| [k / 32, k % 32].map(|i| (f64::from(i) + 0.5) / 32.0));
                grid.filter(|&at| self.contains(within(&self.topology.domain, at))).count() < 512
            }
        }
    }

    #[inline]
    pub fn contains(&self, at: Uv) -> bool {
        let [u, v] = self.topology.wrapped(at);
        let mut is_inside = self.is_inverted;
        if let Some(period) = self.topology.period(1) {
            // An arc stands for a copy in every period, and this counts those that `v` has passed.
            for (_, arc) in self.arcs_at(u) {
                is_inside ^= ((arc.across(0, u) - v) / period).floor() as i64 % 2 != 0;
            }
            return is_inside ^ (self.jumps.iter().filter(|&&jump| jump <= u).count() % 2 == 1);
        }
        for (_, arc) in self.arcs_at(u) {
            let [bottom, top] = arc.sides()[1];
            is_inside ^= v < bottom || (v < top && v < arc.across(0, u));
        }
        is_inside
    }

    /// The multiples of the period of `v` that bring the range `sides` to meet `window`.
    pub fn shifts(&self, sides: [f64; 2], window: [f64; 2]) -> impl Iterator<Item = f64> + use<> {
        let period = self.topology.period(1);
        let turns = |shift: f64| period.map_or(0.0, |period| shift / period);
        let counts =
            turns(window[0] - sides[1]).ceil() as i64..=turns(window[1] - sides[0]).floor() as i64;
        counts.map(move |k| k as f64 * period.unwrap_or(0.0))
    }

    /// How much of `window`, a finite rectangle in the domain, it holds.
    pub fn overlap(&self, window: &Rectangle) -> Overlap {
        let inner =
            window.map(|[low, high]| [low + GRAZING * (high - low), high - GRAZING * (high - low)]);
        let mut found: Option<Rectangle> = None;
        let mut include =
            |part: Rectangle| found = Some(found.map_or(part, |found| hull(found, part)));
        for &index in
            self.columns[self.column(inner[0][0])..=self.column(inner[0][1])].iter().flatten()
        {
            let arc = &self.arcs[index as usize];
            for shift in self.shifts(arc.sides()[1], inner[1]) {
                let copy = Arc(arc.0.map(|[u, v]| [u, v + shift]));
                copy.clipped(&inner).into_iter().for_each(&mut include);
            }
        }
        let corners = [[0, 0], [0, 1], [1, 0], [1, 1]].map(|[i, j]| [inner[0][i], inner[1][j]]);
        match found {
            None if self.contains(inner.map(|[low, high]| (low + high) / 2.0)) => Overlap::Whole,
            None => Overlap::None,
            Some(part) => {
                let kept = corners.into_iter().filter(|&corner| self.contains(corner));
                let part = kept.map(|corner| corner.map(|t| [t, t])).fold(part, hull);
                // A margin keeps the rectangle from being empty, and restores the grazed sides.
                Overlap::Part([0, 1].map(|k| {
                    let margin = 1e3 * GRAZING * (window[k][1] - window[k][0]);
                    [
                        (part[k][0] - margin).max(window[k][0]),
                        (part[k][1] + margin).min(window[k][1]),
                    ]
                }))
            }
        }
    }

    /// A finite rectangle in the domain that holds all of it, unless it is empty.
    pub fn extent(&self) -> Option<Rectangle> {
        let around = self.arcs.iter().map(Arc::sides).reduce(hull)?;
        let window = [0, 1].map(|k| {
            let [low, high] = self.topology.domain[k];
            let margin = (around[k][1] - around[k][0]) / 8.0;
            let first = if low.is_finite() { low } else { around[k][0] - margin };
            let last = if high.is_finite() { high } else { around[k][1] + margin };
            [first, last]
        });
        // A circle round a cone has no height of its own, and its apex gives the other end.
        let window =
            window.map(|[low, high]| [low - 1e-6 * (high - low), high + 1e-6 * (high - low)]);
        let window = [0, 1].map(|k| {
            [
                window[k][0].max(self.topology.domain[k][0]),
                window[k][1].min(self.topology.domain[k][1]),
            ]
        });
        match self.overlap(&window) {
            Overlap::None => None,
            Overlap::Part(part) => Some(part),
            Overlap::Whole => Some(window),
        }
    }

    /// The middle of the longest stretch that it holds of the line at `u`, within `range`.
    pub fn inner_point(&self, u: f64, range: [f64; 2]) -> Option<Uv> {
        let mut stops = range.to_vec();
        for (_, arc) in self.arcs_at(u) {
            let v = arc.across(0, u);
            stops.extend(self.shifts([v, v], range).map(|shift| v + shift));
        }
        stops.sort_by(f64::total_cmp);
        let middle = |ends: &[f64]| [u, (ends[0] + ends[1]) / 2.0];
        let kept = stops.windows(2).filter(|ends| self.contains(middle(ends)));
        kept.max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0]))).map(middle)
    }
}

/// The least rectangle that holds both.
pub(crate) fn hull(a: Rectangle, b: Rectangle) -> Rectangle {
    [0, 1].map(|k| [a[k][0].min(b[k][0]), a[k][1].max(b[k][1])])
}
