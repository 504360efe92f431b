//! Branch and bound for the distance from a point to a sheet.

use super::bound::{by_curvature, by_plane, least_curvatures, nearest_on_linear_part};
use super::descent::{Foot, descend};
use super::queue::Queue;
use crate::cell::{Cell, width};
use crate::sheet::Sheet;
use implicitize_base::{Control, Result};
use implicitize_geometry::{Vector, direction, length};
use std::sync::Arc;

/// The search ends when the lower bound is within this fraction of the distance.
const GAP: f64 = 1e-6;
/// The most cells of one search. An ordinary point takes some dozens, a curve that winds a thousand
/// times some thousands, and the centre of a sphere all of them.
const MAX_CELLS: usize = 60_000;
/// The most cells in a search for all places within a tolerance, of which a collapsed edge has no end.
const MAX_PLACE_CELLS: usize = 4_000;
/// The most places that such a search gives.
const MAX_PLACES: usize = 64;
/// A cell that still may hold a point after this many halvings is taken to hold it.
const CONTAINING_DEPTH: u32 = 16;
/// A half-line is followed this far, by when a rational function is at its limit to the last digit.
const TAIL_REACH: f64 = 1e18;
/// In choosing what to halve, the length of a cell counts this much beside its bending.
const LENGTH_WEIGHT: f64 = 0.05;
/// The default tolerance lets each coordinate be off by this fraction, as twelve printed digits are...
const PRINTED: f64 = 1e-11;
/// ...but by no more than this fraction of the shape's local length, however far it is from zero.
const LOCAL: f64 = 1e-7;

/// What is known of the distance from a point to a sheet.
#[derive(Clone, Copy, Debug)]
pub struct Nearest {
    /// The nearest point that was found, unless the sheet has none within the ceiling.
    pub foot: Option<Foot>,
    /// No point of the sheet is nearer than this.
    pub lower_bound: f64,
}

impl Foot {
    /// The distance that rounding could account for, along the line to `target`.
    fn noise(&self, sheet: &Sheet, target: &Vector) -> f64 {
        let noise = sheet.noise(self.at) + target.abs() * f64::EPSILON;
        let along = direction(&self.offset).abs().dot(&noise);
        if along.is_finite() { along } else { 0.0 }
    }

    /// The distance within which `target` is on `sheet` if no tolerance is given. It depends only on
    /// the point and on the sheet near this foot.
    pub fn default_tolerance(&self, sheet: &Sheet, target: &Vector) -> f64 {
        // How far the sheet moves for a thousandth of a parameter, times a thousand.
        let moved = |axis: usize, side: f64| {
            let mut at = self.at;
            at[axis] += side * 1e-3 * width(sheet.domain()[axis]).min(1.0);
            1e3 * length(&(sheet.value(sheet.clamped(at)) - self.point))
        };
        let moves = [moved(0, 1.0), moved(0, -1.0), moved(1, 1.0), moved(1, -1.0)];
        let local_length = moves.into_iter().filter(|x| x.is_finite()).fold(0.0, f64::max);
        let printed = PRINTED * direction(&self.offset).abs().dot(&target.abs());
        // The origin has no digits to be off in, and a descent only creeps towards a cusp there.
        let at_origin = f64::EPSILON * local_length.min(1.0);
        printed.min(LOCAL * local_length) + at_origin + 4.0 * self.noise(sheet, target)
    }
}

/// The point of `sheet` that is nearest to `target`, if it is nearer than `ceiling`.
///
/// The search goes on until the distance is known to six digits, and until it is known on which side
/// of `tolerance` it lies. If the work runs out first, the lower bound shows it.
pub fn nearest(
    sheet: &Sheet,
    target: &Vector,
    ceiling: f64,
    tolerance: Option<f64>,
    control: &Control,
) -> Result<Nearest> {
    let mut search = Search { sheet, target, ceiling, tolerance, best: None, goal: ceiling };
    let mut queue = Queue::new();
    queue.push(lower_bound(sheet.root(), target, ceiling), sheet.root().clone());
    let mut settled = f64::INFINITY;
    while let Some((mut bound, cell)) = queue.pop() {
        // Every cell that is left has a bound at least as great as this one's.
        if bound >= search.goal || queue.work() > MAX_CELLS {
            settled = settled.min(bound);
            break;
        }
        control.check()?;
        search.improve(&cell);
        let sharper = search.best.and_then(|best| by_curvature(sheet, &cell, target, &best));
        bound = bound.max(sharper.unwrap_or(0.0));
        match (bound < search.goal).then(|| halves(sheet, &cell)).flatten() {
            Some(halves) => {
                for half in halves {
                    queue.push(lower_bound(&half, target, search.goal).max(bound), half);
                }
            }
            None => settled = settled.min(bound),
        }
    }
    let lower_bound = search.best.map_or(settled, |best| settled.min(best.distance));
    Ok(Nearest { foot: search.best, lower_bound })
}

struct Search<'a> {
    sheet: &'a Sheet,
    target: &'a Vector,
    ceiling: f64,
    tolerance: Option<f64>,
    best: Option<Foot>,
    /// A cell whose lower bound reaches this needs no more work.
    goal: f64,
}

impl Search<'_> {
    /// Descends from the most promising point of `cell`, if that is nearer than the best so far.
    fn improve(&mut self, cell: &Cell) {
        let known = self.best.map_or(self.ceiling, |best| best.distance);
        if let Some(expansion) = cell.enclosure.expansion() {
            // Until the cell is nearly flat, its linear part promises nothing.
            let [du, dv] = expansion.tangents.map(|tangent| tangent.amax());
            if expansion.remainder().amax() > du.max(dv) && cell.depth() < CONTAINING_DEPTH {
                return;
            }
        }
        let start = promising(cell, self.target);
        if length(&(self.sheet.value(start) - self.target)) < known {
            self.accept(descend(self.sheet, start, self.target));
        } else if cell.enclosure.expansion().is_none() {
            // The nearest point may be at the very edge of a gap, or across a jump.
            for corner in 0..4 {
                let end = |k: usize| [cell.ranges[k].low, cell.ranges[k].high][corner >> k & 1];
                self.accept(Foot::new(self.sheet, [end(0), end(1)], self.target));
            }
        }
    }

    fn accept(&mut self, foot: Foot) {
        let is_finite = foot.at.iter().all(|t| t.is_finite());
        if !is_finite || foot.distance >= self.best.map_or(self.ceiling, |best| best.distance) {
            return;
        }
        // A point that rounding has thrown far off, as beside 0/0, is no point of the sheet.
        let noise = foot.noise(self.sheet, self.target);
        if noise > GAP * (foot.distance + foot.point.amax().max(1.0)) {
            return;
        }
        let near_enough = foot.distance * (1.0 - GAP) - 4.0 * noise;
        self.goal = match self.tolerance {
            Some(tolerance) if tolerance < foot.distance - 4.0 * noise => {
                near_enough.max(tolerance.next_up())
            }
            _ => near_enough,
        };
        self.best = Some(foot);
    }
}

/// A lower bound on the distance to `cell`. No effort goes into raising it beyond `enough`.
fn lower_bound(cell: &Cell, target: &Vector, enough: f64) -> f64 {
    let by_box = cell.enclosure.distance(target) * (1.0 - 4.0 * f64::EPSILON);
    match cell.enclosure.expansion() {
        Some(expansion) if by_box < enough => by_box.max(by_plane(expansion, target)),
        _ => by_box,
    }
}

/// The parameters in `cell` that seem nearest to `target`.
fn promising(cell: &Cell, target: &Vector) -> [f64; 2] {
    let centre = cell.centre();
    let Some(expansion) = cell.enclosure.expansion() else { return centre };
    let local = nearest_on_linear_part(expansion, target);
    [0, 1].map(|axis| centre[axis] + local[axis] * width(cell.ranges[axis]) / 2.0)
}

/// The halves across the direction in which the cell bends most. They do not depend on the target,
/// so that all queries share them.
fn halves(sheet: &Sheet, cell: &Cell) -> Option<[Arc<Cell>; 2]> {
    let domain = sheet.domain();
    let enclose = |ranges| sheet.enclose(ranges);
    let axes = (0..2).filter(|&axis| cell.can_halve(axis, domain[axis], TAIL_REACH));
    let axis = match cell.enclosure.expansion() {
        Some(expansion) => {
            let need = |&axis: &usize| {
                expansion.first[axis].radius.amax()
                    + LENGTH_WEIGHT * expansion.tangents[axis].amax()
            };
            axes.max_by(|a, b| need(a).total_cmp(&need(b)))
        }
        None => {
            // Along a pole or an edge, the distance can vary as much as across it.
            let is_behind = |&axis: &usize| cell.depths[axis] <= cell.depths[1 - axis];
            let axes: Vec<usize> = axes.collect();
            axes.iter().copied().find(is_behind).or(axes.first().copied())
        }
    };
    Some(cell.halves(axis?, enclose))
}

/// One foot for each place at which `sheet` comes within `tolerance` of `target`, in the order of the
/// parameters. `known` is one of them.
pub fn feet_within(
    sheet: &Sheet,
    target: &Vector,
    known: Foot,
    tolerance: f64,
    control: &Control,
) -> Result<Vec<Foot>> {
    let mut feet = vec![known];
    let mut queue = Queue::new();
    queue.push(0.0, sheet.root().clone());
    while let Some((_, cell)) = queue.pop() {
        control.check()?;
        if feet.len() == MAX_PLACES || queue.work() > MAX_PLACE_CELLS {
            break;
        }
        if lower_bound(&cell, target, tolerance) > tolerance {
            continue;
        }
        let has_one_minimum = least_curvatures(&cell, target)
            .is_some_and(|[u, v]| u > 0.0 && (v > 0.0 || sheet.is_curve()));
        let is_open = !has_one_minimum && cell.size() > tolerance;
        if let Some(halves) = is_open.then(|| halves(sheet, &cell)).flatten() {
            // Shallow cells come first, so that one collapsed edge does not take all the work.
            halves.into_iter().for_each(|half| queue.push(half.depth().into(), half));
        } else if !feet.iter().any(|foot| (0..2).all(|k| cell.ranges[k].contains(foot.at[k]))) {
            let foot = descend(sheet, promising(&cell, target), target);
            // Two feet are one place if the way between them stays near.
            let is_joined = |other: &Foot| {
                let between = |s: f64| [0, 1].map(|k| foot.at[k] + s * (other.at[k] - foot.at[k]));
                let is_near =
                    |s: f64| Foot::new(sheet, between(s), target).distance <= 2.0 * tolerance;
                let is_same =
                    (0..2).all(|k| (foot.at[k] - other.at[k]).abs() <= 1e-12 * foot.at[k].abs());
                is_same || is_near(0.31) && is_near(0.5)
            };
            if foot.distance <= tolerance && !feet.iter().any(is_joined) {
                feet.push(foot);
            }
        }
    }
    feet.sort_by(|a, b| a.at[0].total_cmp(&b.at[0]).then(a.at[1].total_cmp(&b.at[1])));
    Ok(feet)
}

/// False only if `sheet` is certain to miss every point that rounds to `point`.
pub fn may_contain(sheet: &Sheet, point: &Vector) -> bool {
    /// The exact test that this one spares costs about as much as this many cells.
    const MAX_TESTS: usize = 300;
    /// How far exact work may move the irrational end of a range, as a fraction of `1 + |end|`.
    const END_BLUR: f64 = 1e-13;
    let rounding = 4.0 * f64::EPSILON * length(point) + f64::MIN_POSITIVE;
    let mut open = vec![sheet.root().clone()];
    for _ in 0..MAX_TESTS {
        let Some(cell) = open.pop() else { return false };
        let blur = |axis: usize| match cell.enclosure.expansion() {
            Some(expansion) if !sheet.is_bezier() && cell.radius(axis) > 0.0 => {
                let speed = length(&expansion.first[axis].magnitude()) / cell.radius(axis);
                speed * END_BLUR * (1.0 + cell.ranges[axis].magnitude())
            }
            _ => 0.0,
        };
        let slack = rounding + blur(0) + blur(1);
        if lower_bound(&cell, point, slack) <= slack {
            match (cell.depth() < CONTAINING_DEPTH).then(|| halves(sheet, &cell)).flatten() {
                Some(halves) => open.extend(halves),
                None => return true,
            }
        }
    }
    true
}
