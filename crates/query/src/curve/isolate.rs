//! Halving until every pair of cells is empty, holds one simple root, or can tell no more.

use super::root::Root;
use crate::cell::{resolution, width};
use crate::cluster::clusters;
use crate::pair::{Pair, is_injective};
use crate::system::{Region, System};
use implicitize_base::{Control, Result};
use implicitize_geometry::{Enclosure, Vector, direction, length};

/// Cells are probed for contact once their remainder is within this many times their noise, which is
/// about a millionth of the coordinates. No larger bump can then hide between the probes.
const FLAT: f64 = 1e9;
/// So are cells below this fraction of the range, or of 1. Near the origin noise shrinks with the
/// coordinates, and an overlap would take a thousand cells for each power of two.
const TINY: f64 = 1e-6;
/// The probes, as fractions of the first cell: its ends, and two places in step with no period.
const PROBES: [f64; 4] = [0.382, 0.0, 1.0, 0.707];
/// A probe touches within this many times the noise. It is more than the test for being apart
/// allows, so that every small cell passes one of the two.
const TOUCH: f64 = 4.0;
/// Noise above this fraction of the coordinates is no rounding but a breakdown, as beside 0/0.
const BREAKDOWN: f64 = 1e-6;
/// When too many pairs are open, a cluster goes on if it has less than this fraction of the limit.
const CROWDED: usize = 8;
/// The work in all is at most this many times the limit on open pairs.
const ROUNDS: usize = 24;

/// Why a region was not resolved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    /// The shapes are within rounding of each other all along it.
    Touching,
    /// It cannot be halved, and this side has a pole, a jump or an edge of definition there.
    Rough(usize),
    /// A parameter runs off to infinity.
    Endless,
    /// The work ran out.
    Abandoned,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Leftover {
    pub region: Region,
    pub cause: Cause,
    /// Whether a sheet has a kink here, or may turn back. An overlap can end at such a place.
    pub is_singular: bool,
}

/// Every solution is one of the roots, or lies in one of the leftovers.
#[derive(Default)]
pub(crate) struct Isolation {
    /// Distinct simple roots, by their first unknown.
    pub roots: Vec<Root>,
    pub leftovers: Vec<Leftover>,
}

/// The solutions in `region`, in which no more unknowns vary than there are equations.
pub(crate) fn isolate(
    system: &System<'_>,
    region: Region,
    max_open: usize,
    control: &Control,
) -> Result<Isolation> {
    let mut found = Isolation::default();
    let [first, second] = system.cells(region);
    let second = if system.is_self_intersection() && second.ranges == first.ranges {
        first.clone()
    } else {
        second
    };
    let mut open = vec![Pair([first, second])];
    let mut work = 0;
    while !open.is_empty() {
        work += open.len();
        for pair in std::mem::take(&mut open) {
            control.check()?;
            found.examine(system, pair, &mut open);
        }
        open.retain(|pair| !pair.is_apart());
        // One hard place must not keep the others from being finished.
        let is_spent = work > ROUNDS * max_open;
        if open.len() > max_open || is_spent {
            let mut groups = clusters(std::mem::take(&mut open), Pair::region);
            groups.sort_by_key(Vec::len);
            for group in groups {
                if is_spent || group.len() > max_open / CROWDED || open.len() > max_open / 2 {
                    group.iter().for_each(|pair| found.leave(system, pair, Cause::Abandoned));
                } else {
                    open.extend(group);
                }
            }
        }
    }
    found.drop_repeats();
    Ok(found)
}

impl Isolation {
    /// Resolves `pair`, or adds its halves to the `open` ones.
    fn examine(&mut self, system: &System<'_>, pair: Pair, open: &mut Vec<Pair>) {
        if pair.is_on_diagonal(system) {
            return open.extend(pair.off_diagonal(system));
        }
        if pair.is_regular(pair.unknowns())
            && let Some(root) = Root::find(system, &pair)
            && root.is_simple(system, pair.unknowns())
        {
            return self.roots.push(root);
        }
        // Cells of one size say where on both shapes a contact is.
        let is_tiny = width(pair.region()[0]) <= TINY * width(system.domain()[0]).min(1.0);
        let is_flat = pair.is_flat(FLAT) || is_tiny && pair.expansions().is_some();
        if is_flat && pair.is_on_one_branch(system) {
            return;
        }
        let overlong = is_flat.then(|| pair.overlong(system)).flatten();
        if is_flat && overlong.is_none() && is_touching(system, &pair) {
            return self.leave(system, &pair, contact_or_breakdown(system, &pair));
        }
        match overlong.or_else(|| pair.best_unknown(system)) {
            Some(unknown) => open.extend(pair.halves(unknown, system)),
            None if pair.region().iter().any(|range| !range.is_finite()) => {
                self.leave(system, &pair, Cause::Endless)
            }
            None => self.leave(system, &pair, contact_or_breakdown(system, &pair)),
        }
    }

    fn leave(&mut self, system: &System<'_>, pair: &Pair, cause: Cause) {
        let is_singular = |side: usize| match (
            &pair.0[side].enclosure,
            system.sheet(1).and(system.sheet(side)),
        ) {
            (Enclosure::Rough(_), _) => true,
            (Enclosure::Smooth { expansion, .. }, sheet) => {
                expansion.second.is_none()
                    || sheet.is_some_and(|s| !is_injective(expansion, s.ranges().len()))
            }
        };
        let is_singular = is_singular(0) || is_singular(1);
        self.leftovers.push(Leftover { region: pair.region(), cause, is_singular });
    }

    /// A root on the border between pairs is found from each of them.
    fn drop_repeats(&mut self) {
        self.roots.sort_by(|a, b| a.state.x.total_cmp(&b.state.x));
        let mut distinct: Vec<Root> = Vec::new();
        for root in self.roots.drain(..) {
            let mut near = distinct
                .iter()
                .rev()
                .take_while(|earlier| root.state.x - earlier.state.x <= 16.0 * root.error.x);
            if !near.any(|earlier| earlier.is_at(&root.state)) {
                distinct.push(root);
            }
        }
        self.roots = distinct;
    }
}

/// Whether the first cell is within rounding of the second shape at all the probes.
fn is_touching(system: &System<'_>, pair: &Pair) -> bool {
    let Some([a, b]) = pair.expansions() else { return false };
    let region = pair.region();
    let domain = system.domain();
    // A point also moves by this much for the last digits of an unknown.
    let grain = |k: usize| {
        let fraction = resolution(region[k].magnitude(), domain[k]) / pair.0[k / 2].radius(k % 2);
        [a, b][k / 2].first[k % 2].magnitude() * fraction
    };
    let tolerance = (a.noise + b.noise + pair.unknowns().map(grain).sum::<Vector>()) * TOUCH;
    PROBES.iter().all(|fraction| {
        let mut state = pair.centre();
        (0..2).for_each(|k| state[k] = region[k].low + fraction * width(region[k]));
        let (_, gap) = system.project(&state, 0);
        match system.sheet(1) {
            Some(_) => length(&gap) <= direction(&gap).abs().dot(&tolerance),
            None => gap.abs() <= tolerance,
        }
    })
}

/// The cause for a pair whose cells cannot be told apart.
fn contact_or_breakdown(system: &System<'_>, pair: &Pair) -> Cause {
    let is_rough = |&side: &usize| {
        let cell = &pair.0[side];
        let is_blurred = |sheet: &crate::sheet::Sheet| {
            let size = sheet.value(cell.centre()).amax().max(1.0);
            sheet.noise(cell.centre()).amax() > BREAKDOWN * size
        };
        cell.enclosure.expansion().is_none() || system.sheet(side).is_some_and(is_blurred)
    };
    (0..2).find(is_rough).map_or(Cause::Touching, Cause::Rough)
}
