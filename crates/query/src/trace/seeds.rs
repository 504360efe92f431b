//! Starting points on every branch of an intersection.

use super::pair::State;
use crate::cell::Cell;
use crate::{Evaluator, Sheet, Vector};
use implicitize_base::{Control, Result};
use nalgebra::Vector2;

/// The most undecided pairs of cells. Only surfaces that nearly touch along a curve reach it.
const MAX_OPEN: usize = 2048;
/// The most halvings of a pair of cells: 22 for each parameter.
const MAX_HALVINGS: usize = 88;
/// A cell is flat if its normals are within this angle of the middle one.
const FLAT: f64 = 0.15;
/// The halvings before the samples of a formula are trusted to show its form.
const BLIND_HALVINGS: i32 = 6;
/// The samples of a cell along each parameter. They avoid its border, which may be collapsed.
const SHARES: [f64; 3] = [0.01, 0.5, 0.99];
/// The factor by which a spread that samples show is widened.
const SAFETY: f64 = 1.5;

fn samples() -> impl Iterator<Item = [f64; 2]> {
    SHARES.into_iter().flat_map(|u| SHARES.map(|v| [u, v]))
}

/// A cell with the cone around its normals.
#[derive(Clone, Copy)]
struct Facet<'a, 'b> {
    cell: &'b Cell<'a>,
    axis: Vector,
    spread: f64,
}

impl<'a, 'b> Facet<'a, 'b> {
    fn new(cell: &'b Cell<'a>) -> Self {
        let normal = |shares| cell.sheet.normal(cell.at(shares)).normalize();
        let axis = normal([0.5; 2]);
        let area: f64 = cell.ranges.iter().map(|[low, high]| high - low).product();
        let halvings = if cell.net.is_some() { 2 } else { BLIND_HALVINGS };
        let spread = match area <= 0.5f64.powi(halvings) && axis.sum().is_finite() {
            true => {
                SAFETY * samples().map(|shares| (normal(shares) - axis).norm()).fold(0.0, f64::max)
            }
            false => f64::INFINITY,
        };
        Self { cell, axis, spread }
    }

    /// The least and greatest height of the cell along `direction`, if they are known.
    fn extent(&self, direction: &Vector) -> Option<[f64; 2]> {
        let range = |heights: &mut dyn Iterator<Item = f64>| {
            heights.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], h| {
                [low.min(h), high.max(h)]
            })
        };
        let rounding =
            1e-11 * self.cell.sheet.size() + 64.0 * f64::EPSILON * self.cell.bounds[0].amax();
        if let (Some(net), Some((origin, _))) = (&self.cell.net, self.cell.sheet.net()) {
            let [low, high] = range(&mut net.points().map(|p| (origin + p).dot(direction)));
            return Some([low - rounding, high + rounding]);
        }
        (self.spread <= FLAT).then(|| {
            let point = |shares| self.cell.sheet.point(self.cell.at(shares));
            let [low, high] = range(&mut samples().map(|shares| point(shares).dot(direction)));
            let slack = (high - low) / 2.0 + rounding;
            [low - slack, high + slack]
        })
    }

    /// Whether a plane at right angles to this one's normal lies between the two.
    fn is_clear_of(&self, other: &Self) -> bool {
        let extents = self.extent(&self.axis).zip(other.extent(&self.axis));
        self.axis.sum().is_finite() && extents.is_some_and(|(a, b)| a[1] < b[0] || b[1] < a[0])
    }
}

/// A state in each pair of cells in which two bounded surfaces may meet.
pub(super) fn of_sheets(a: &Sheet, b: &Sheet, control: &Control) -> Result<Vec<State>> {
    let roots = [Cell::whole(a), Cell::whole(b)];
    let (mut open, mut seeds) = (vec![roots.each_ref().map(Facet::new)], Vec::new());
    for halvings in 0..=MAX_HALVINGS {
        let is_last = halvings == MAX_HALVINGS || open.len() > 2 * MAX_OPEN;
        for pair @ [a, b] in std::mem::take(&mut open) {
            control.check()?;
            if !a.cell.meets(b.cell) || a.is_clear_of(&b) || b.is_clear_of(&a) {
                continue;
            }
            if is_last
                || a.spread.max(b.spread) <= FLAT
                    && a.axis.cross(&b.axis).norm() > a.spread + b.spread + 1e-9
            {
                let [[u, v], [r, s]] = pair.map(|facet| facet.cell.at([0.5; 2]));
                seeds.push(State::new(u, v, r, s));
                continue;
            }
            let larger = usize::from(b.cell.size() > a.cell.size());
            for half in
                pair[larger].cell.halves().iter().filter(|half| half.meets(pair[1 - larger].cell))
            {
                let mut smaller = pair;
                smaller[larger] = Facet::new(half);
                open.push(smaller);
            }
        }
    }
    Ok(seeds)
}

/// A state in each cell of `sheet` in which a polynomial may vanish. A cell is cut until the gradient
/// in the parameters keeps its direction, which leaves no room for a loop.
pub(super) fn of_zeros(
    sheet: &Sheet,
    evaluator: &Evaluator,
    control: &Control,
) -> Result<Vec<State>> {
    let mut width = 1.0 / sheet.grid() as f64;
    let corner =
        |k: usize| Vector2::new((k % sheet.grid()) as f64, (k / sheet.grid()) as f64) * width;
    let (mut open, mut seeds): (Vec<_>, _) =
        ((0..sheet.grid().pow(2)).map(corner).collect(), Vec::new());
    for level in 0..=MAX_HALVINGS / 4 {
        let is_last = level == MAX_HALVINGS / 4 || open.len() > 4 * MAX_OPEN;
        for corner in std::mem::take(&mut open) {
            control.check()?;
            let sample = |shares: [f64; 2]| {
                let jet = sheet.jet((corner + Vector2::from(shares) * width).into());
                let (value, gradient) = evaluator.jet(&jet.point);
                (value, Vector2::from(jet.derivatives.map(|d| d.dot(&gradient) * width)))
            };
            let (middle, all) = (sample([0.5; 2]), samples().map(sample).collect::<Vec<_>>());
            let change = all.iter().map(|(_, slope)| slope.lp_norm(1)).fold(0.0, f64::max);
            let noise = evaluator.error(&sheet.point(corner.add_scalar(width / 2.0).into()));
            let is_clear = |(value, _): &(f64, _)| value * middle.0.signum() > change / 2.0 + noise;
            if !middle.0.is_finite() || all.iter().all(is_clear) {
                continue;
            }
            if is_last
                || all
                    .iter()
                    .all(|(_, slope)| (slope - middle.1).norm() < 2.0 * FLAT * middle.1.norm())
            {
                seeds.push(State::new(corner.x + width / 2.0, corner.y + width / 2.0, 0.5, 0.5));
            } else {
                open.extend(
                    [[0.0, 0.0], [0.5, 0.0], [0.0, 0.5], [0.5, 0.5]]
                        .map(|s| corner + Vector2::from(s) * width),
                );
            }
        }
        width /= 2.0;
    }
    Ok(seeds)
}
