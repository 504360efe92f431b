//! Mixed cells by tropical homotopy (Jensen 2016), in exact integers.
//!
//! A lifting gives each point a height. A mixed cell picks two points of each set such that one
//! linear form plus the heights is greatest, within every set, at just those two. When the lifting
//! moves along a line, a cell lives until a third point catches up, and then gives way to at most
//! two others. No other cell of the subdivision is ever visited.
//!
//! The point at index `i` is raised by a further `e^i` for an infinitesimal `e`. That breaks every
//! tie, so the cells of a lifting do not depend on the path to it.

use crate::Point;
use crate::budget::Budget;
use crate::integer::{bits, compare_products, floor_div, narrow, overflow};
use implicitize_base::Result;
use std::cmp::Ordering;
use std::ops::Range;

/// Sets of points in one numbering. Each set is followed by the corners of a simplex around it,
/// from which the first homotopy starts.
pub(crate) struct Configuration {
    dimension: usize,
    coordinates: Vec<i64>,
    /// The indices of each set, without its simplex.
    sets: Vec<Range<usize>>,
    /// The bits by which a slack can exceed the product of a height and an entry of a cell.
    growth: u32,
}

/// A mixed cell: one edge from each of `dimension` sets.
#[derive(Clone, Default)]
pub(crate) struct Cell {
    edges: Vec<[usize; 2]>,
    /// The determinant of the edges, made positive.
    pub volume: i64,
    /// For each edge, the vector whose product is `volume` with it and zero with the other edges.
    duals: Vec<i64>,
}

/// A height for each point of a [`Configuration`].
pub(crate) struct Lifting {
    heights: Vec<i128>,
    bits: u32,
}

impl Lifting {
    pub fn new(heights: Vec<i128>) -> Self {
        Self { bits: bits(heights.iter().copied()), heights }
    }
}

/// A point that may catch up with a point of a cell.
#[derive(Clone, Default)]
struct Rival {
    point: usize,
    /// The point that it is compared with.
    leader: usize,
    /// `point - leader` in the basis of the cell's edges, times the volume.
    weights: Vec<i128>,
    /// How far it is behind at the start of the homotopy, and how much of that it makes up.
    lag: i128,
    gain: i128,
}

impl Rival {
    /// The coefficient of the height of `index`, an end of the `edge` or of none, in the slack.
    fn coefficient(&self, cell: &Cell, index: usize, edge: Option<usize>) -> i128 {
        let own = i128::from(index == self.leader) - i128::from(index == self.point);
        let shared = edge.map_or(0, |j| {
            if index == cell.edges[j][1] { self.weights[j] } else { -self.weights[j] }
        });
        own * i128::from(cell.volume) + shared
    }

    /// Whether the infinitesimal part of the slack is negative.
    fn wins_tie(&self, cell: &Cell) -> bool {
        let sign = |index, edge| self.coefficient(cell, index, edge).cmp(&0);
        cell.first_difference([self.point, self.leader], sign).is_lt()
    }

    /// Whether it catches up before `other`.
    fn is_sooner(&self, other: &Self, cell: &Cell) -> bool {
        let compare = |own, others| compare_products(own, other.gain, others, self.gain);
        let part =
            |i, edge| compare(self.coefficient(cell, i, edge), other.coefficient(cell, i, edge));
        let tie = || cell.first_difference([self.point, other.point], part);
        compare(self.lag, other.lag).then_with(tie).is_lt()
    }
}

impl Cell {
    /// The first `comparison` that is not a tie, by index, over the cell's points and two `others`.
    fn first_difference(
        &self,
        others: [usize; 2],
        comparison: impl Fn(usize, Option<usize>) -> Ordering,
    ) -> Ordering {
        let ends = self.edges.iter().enumerate().flat_map(|(j, edge)| edge.map(|i| (i, Some(j))));
        let others = others.into_iter().filter(|i| !self.edges.as_flattened().contains(i));
        let mut first = (usize::MAX, Ordering::Equal);
        for (index, edge) in ends.chain(others.map(|i| (i, None))) {
            if index < first.0 {
                first =
                    Some((index, comparison(index, edge))).filter(|c| c.1.is_ne()).unwrap_or(first);
            }
        }
        first.1
    }

    /// Replaces the edge at `slot` by one with these `ends` and these `weights` in the old edges.
    fn pivot(&mut self, slot: usize, ends: [usize; 2], weights: &[i128]) -> Result<()> {
        let n = self.edges.len();
        let (old, new) = (i128::from(self.volume), narrow(weights[slot])?);
        for j in (0..n).filter(|&j| j != slot) {
            let weight = i128::from(narrow(weights[j])?);
            for c in 0..n {
                let (own, other) = (self.duals[j * n + c], self.duals[slot * n + c]);
                let scaled = i128::from(new) * i128::from(own) - weight * i128::from(other);
                self.duals[j * n + c] = narrow(floor_div(scaled, old))?;
            }
        }
        (self.edges[slot], self.volume) = (ends, new);
        Ok(())
    }
}

impl Configuration {
    /// Nonempty `sets` of points with `dimension` coordinates. Points may repeat.
    pub fn new(dimension: usize, sets: &[Vec<Point>]) -> Result<Self> {
        let (mut coordinates, mut ranges, mut next) = (Vec::new(), Vec::new(), 0);
        for set in sets {
            let least = |c| set.iter().map(|p| p[c]).min().unwrap_or(0);
            let corner: Point = (0..dimension).map(least).collect();
            let mut size = 1;
            for point in set {
                let moved = point.iter().zip(&corner).map(|(&x, &c)| i128::from(x) - i128::from(c));
                size = size.max(narrow(moved.clone().sum::<i128>())?);
                coordinates.extend(moved.map(|x| x as i64));
            }
            for k in 0..=dimension {
                coordinates.extend((1..=dimension).map(|c| if c == k { size } else { 0 }));
            }
            ranges.push(next..next + set.len());
            next += set.len() + dimension + 1;
        }
        let growth =
            bits(coordinates.iter().map(|&x| x.into())) + 2 * bits([dimension as i128]) + 4;
        Ok(Self { dimension, coordinates, sets: ranges, growth })
    }

    /// The indices of the points of one set.
    pub fn set(&self, set: usize) -> Range<usize> {
        self.sets[set].clone()
    }

    /// The lifting that is zero but for the points at the given indices.
    pub fn lifting(&self, raised: impl IntoIterator<Item = (usize, i128)>) -> Lifting {
        let mut heights = vec![0; self.sets.last().map_or(0, |set| set.end + self.dimension + 1)];
        raised.into_iter().for_each(|(index, height)| heights[index] = height);
        Lifting::new(heights)
    }

    fn point(&self, index: usize) -> &[i64] {
        &self.coordinates[index * self.dimension..][..self.dimension]
    }

    /// The mixed cells of the `chosen` sets, `dimension` of them in ascending order, for the zero
    /// lifting. Their volumes add up to the mixed volume.
    ///
    /// The simplices have one known cell. One by one, each sinks below the set that it surrounds.
    pub fn first_cells(&self, chosen: &[usize], budget: &Budget) -> Result<Vec<Cell>> {
        let n = self.dimension;
        let simplex = |&set: &usize| self.sets[set].end..self.sets[set].end + n + 1;
        let mut active: Vec<Range<usize>> = chosen.iter().map(simplex).collect();
        let sizes: Vec<i64> =
            active.iter().map(|corners| self.point(corners.start + 1)[0]).collect();
        let volume =
            sizes.iter().try_fold(1i64, |v, &size| v.checked_mul(size)).ok_or_else(overflow)?;
        let edges =
            active.iter().enumerate().map(|(j, s)| [s.start + j, s.start + j + 1]).collect();
        let duals = (0..n * n).map(|i| if i % n >= i / n { volume / sizes[i / n] } else { 0 });
        let mut cells = vec![Cell { edges, volume, duals: duals.collect() }];
        for (slot, &set) in chosen.iter().enumerate() {
            let raised = |indices: Range<usize>| self.lifting(indices.map(|i| (i, 1)));
            let (from, to) = (raised(simplex(&set)), raised(self.set(set)));
            active[slot].start = self.sets[set].start;
            cells = self.follow(cells, &active, &from, &to, budget)?;
            active[slot] = self.set(set);
            cells.retain(|cell| cell.edges[slot].iter().all(|end| active[slot].contains(end)));
        }
        Ok(cells)
    }

    /// Turns the mixed `cells` of the `active` points at one lifting into those at another.
    pub fn follow(
        &self,
        mut cells: Vec<Cell>,
        active: &[Range<usize>],
        from: &Lifting,
        to: &Lifting,
        budget: &Budget,
    ) -> Result<Vec<Cell>> {
        let n = self.dimension;
        let cost = 60 + (3 * n + 6) * active.iter().map(Range::len).sum::<usize>() + 12 * n * n;
        let mut arrived = Vec::with_capacity(cells.len());
        let mut scratch = Scratch::default();
        while let Some(mut cell) = cells.pop() {
            budget.spend(cost)?;
            let Some(slot) = self.first_rival(&cell, active, from, to, &mut scratch)? else {
                arrived.push(cell);
                let bytes = arrived.len() * 8 * (n * n + 2 * n + 12);
                budget.control.reserve(bytes as f64, "the mixed subdivision")?;
                continue;
            };
            let Rival { point, weights, .. } = &mut scratch.first;
            let ([a, b], c, volume) = (cell.edges[slot], *point, i128::from(cell.volume));
            // Where the rival lies along the edge decides which ends it replaces. When two cells
            // merge into one, only the cell with the later end goes on.
            let along = weights[slot];
            let replaces_b = along > 0 && (along <= volume || c < a);
            let replaces_a = along < volume && (along >= 0 || c < b);
            if replaces_b {
                let mut next = if replaces_a { cell.clone() } else { std::mem::take(&mut cell) };
                next.pivot(slot, [a, c], weights)?;
                cells.push(next);
            }
            if replaces_a {
                weights.iter_mut().for_each(|weight| *weight = -*weight);
                weights[slot] += volume;
                cell.pivot(slot, [c, b], weights)?;
                cells.push(cell);
            }
        }
        Ok(arrived)
    }

    /// Finds the first point to catch up on the way, and returns the slot of its set.
    fn first_rival(
        &self,
        cell: &Cell,
        active: &[Range<usize>],
        from: &Lifting,
        to: &Lifting,
        Scratch { start, end, first, next }: &mut Scratch,
    ) -> Result<Option<usize>> {
        self.form(cell, to, end)?;
        let mut found = None;
        for (slot, (set, edge)) in active.iter().zip(&cell.edges).enumerate() {
            let top = self.level(cell, end, to, edge[0]);
            for point in set.clone().filter(|point| !edge.contains(point)) {
                let slack = top - self.level(cell, end, to, point);
                if slack > 0 {
                    continue;
                }
                self.weigh(cell, point, edge[0], next);
                if slack == 0 && !next.wins_tie(cell) {
                    continue;
                }
                if found.is_none() {
                    self.form(cell, from, start)?;
                }
                next.lag =
                    self.level(cell, start, from, edge[0]) - self.level(cell, start, from, point);
                next.gain = next.lag - slack;
                if found.is_none() || next.is_sooner(first, cell) {
                    std::mem::swap(first, next);
                    found = Some(slot);
                }
            }
        }
        Ok(found)
    }

    /// For each of the `cells`, the point of a further `set` that completes it in the subdivision.
    pub fn lone_vertices(
        &self,
        cells: &[Cell],
        set: usize,
        lifting: &Lifting,
    ) -> Result<Vec<usize>> {
        let (mut form, mut rival) = (Vec::new(), Rival::default());
        let lone_vertex = |cell| {
            self.form(cell, lifting, &mut form)?;
            let (mut top, mut leader) = (i128::MIN, 0);
            for point in self.set(set) {
                let level = self.level(cell, &form, lifting, point);
                if level == top {
                    self.weigh(cell, point, leader, &mut rival);
                }
                if level > top || level == top && rival.wins_tie(cell) {
                    (top, leader) = (level, point);
                }
            }
            Ok(leader)
        };
        cells.iter().map(lone_vertex).collect()
    }

    /// The linear form that levels the cell's edges, times its volume. It fails unless all that is
    /// computed from it fits.
    fn form(&self, cell: &Cell, lifting: &Lifting, form: &mut Vec<i128>) -> Result<()> {
        let largest = cell.duals.iter().fold(cell.volume, |all, x| all | x.saturating_abs());
        if bits([largest.into()]) + lifting.bits + self.growth >= i128::BITS {
            return Err(overflow());
        }
        form.clear();
        form.resize(self.dimension, 0);
        for (&[a, b], dual) in cell.edges.iter().zip(cell.duals.chunks(self.dimension.max(1))) {
            let drop = lifting.heights[a] - lifting.heights[b];
            form.iter_mut().zip(dual).for_each(|(sum, &x)| *sum += drop * i128::from(x));
        }
        Ok(())
    }

    /// The form plus the height at a point, times the cell's volume.
    #[inline]
    fn level(&self, cell: &Cell, form: &[i128], lifting: &Lifting, index: usize) -> i128 {
        let terms = form.iter().zip(self.point(index)).map(|(&u, &x)| u * i128::from(x));
        lifting.heights[index] * i128::from(cell.volume) + terms.sum::<i128>()
    }

    fn weigh(&self, cell: &Cell, point: usize, leader: usize, rival: &mut Rival) {
        let step = || self.point(point).iter().zip(self.point(leader)).map(|(x, y)| x - y);
        let weight = |dual: &[i64]| -> i128 {
            dual.iter().zip(step()).map(|(&g, x)| i128::from(g) * i128::from(x)).sum()
        };
        (rival.point, rival.leader) = (point, leader);
        rival.weights.clear();
        rival.weights.extend(cell.duals.chunks(self.dimension.max(1)).map(weight));
    }
}

/// Space that one step of a homotopy leaves to the next.
#[derive(Default)]
struct Scratch {
    start: Vec<i128>,
    end: Vec<i128>,
    first: Rival,
    next: Rival,
}

/// The sum of the volumes.
pub(crate) fn mixed_volume(cells: &[Cell]) -> u64 {
    cells.iter().fold(0, |sum, cell| sum.saturating_add(cell.volume.unsigned_abs()))
}
