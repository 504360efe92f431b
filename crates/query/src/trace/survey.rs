//! The whole intersection: every branch once, and an account of each pair of cells that is left.

use super::march::{Branch, FIRST_STEP, TURN};
use super::newton::Tracer;
use super::seeds::{self, Subdivision};
use super::touch::LEAST_SINE;
use crate::cell::{centre, width};
use crate::cluster::{clusters, hull, neighbourhood};
use crate::contact::{Contact, Kind};
use crate::pair::Pair;
use crate::system::{Region, State, System};
use implicitize_base::{Control, Result};
use implicitize_geometry::{Bounds, Interval, Vector, length};

/// The most open pairs in each round. After a round, those along a curve of tangency are put aside,
/// since there would be no end to them. The first round then resolves about 1/500 of such a curve.
const MAX_OPEN: [usize; 3] = [1 << 10, 1 << 13, 1 << 16];
/// The most pairs of one round from which a point of contact is sought.
const MAX_SETTLED: usize = 512;
/// A curve shorter than this, in the units of the unknowns, is a point.
const SPECK: f64 = 1e-8;
/// Points of different pieces are one if they agree to this fraction of the smaller surface. Curves
/// stop about that far from a singular point.
const AGREEMENT: f64 = 1e-6;
/// The cells around a singular point are accounted for by it once they span less than this many
/// units.
const SINGULAR_SPOT: f64 = 0.01;
/// The same for cells on a collapsed edge, as a fraction of the smaller surface. There is a whole
/// ring of them, so they shrink slowly.
const COLLAPSED_SPOT: f64 = 0.05;

/// All contacts of a system of two surfaces. Chords stray from a curve by about `tolerance` at
/// most.
///
/// With `has_seams`, the surfaces are parts of one shape, and contact between their borders is a
/// join.
pub(crate) fn contacts(
    system: &System<'_>,
    has_seams: bool,
    tolerance: Option<f64>,
    control: &Control,
) -> Result<Vec<Contact>> {
    let tracer = Tracer::new(system, tolerance, control);
    let mut survey = Survey { tracer: &tracer, branches: Vec::new(), overlap: None };
    let [first, second] = system.cells(system.domain());
    let whole =
        Pair(if system.is_self_intersection() { [first.clone(), first] } else { [first, second] });
    let mut subdivision = Subdivision { open: vec![whole], ..Subdivision::default() };
    let mut left = Vec::new();
    for (round, max_open) in MAX_OPEN.into_iter().enumerate() {
        subdivision.refine(&tracer, has_seams, max_open)?;
        if round == 0 && !has_seams && !subdivision.seeds.is_empty() {
            subdivision.seeds.extend(seeds::on_edges(&tracer)?);
        }
        for seed in subdivision.seeds.drain(..) {
            survey.add_crossing(seed)?;
        }
        survey.explore(&subdivision.singular)?;
        survey.explore(&subdivision.open)?;
        if let Some(state) = survey.overlap {
            return Ok(vec![
                Contact::along(Kind::Overlap, vec![system.meeting(&state)]).within(0.0),
            ]);
        }
        left.append(&mut subdivision.singular);
        subdivision.open.retain(|pair| !survey.accounts_for(pair));
        // More halving is of no use around a point that is already found.
        let mut groups = clusters(std::mem::take(&mut subdivision.open), Pair::region);
        groups.retain(|group| !survey.is_singular_spot(group));
        subdivision.open = groups.into_iter().flatten().collect();
    }
    left.append(&mut subdivision.open);
    left.retain(|pair| !survey.accounts_for(pair));
    let mut contacts: Vec<Contact> =
        survey.branches.iter().map(|branch| survey.contact(branch)).collect();
    for group in clusters(left, Pair::region).iter().filter(|group| !survey.is_singular_spot(group))
    {
        contacts.push(survey.unresolved(Kind::Undecided, hull(group.iter().map(Pair::region))));
    }
    contacts.extend(subdivision.cut_off.map(|pair| survey.unresolved(Kind::CutOff, pair.region())));
    Ok(contacts)
}

struct Survey<'a> {
    tracer: &'a Tracer<'a>,
    branches: Vec<Branch>,
    /// A point of an area that the surfaces share.
    overlap: Option<State>,
}

impl Survey<'_> {
    fn point(&self, state: &State) -> Vector {
        self.tracer.system.first.value([state.x, state.y])
    }

    fn of_kind(&self, kind: Kind) -> impl Iterator<Item = &Branch> {
        self.branches.iter().filter(move |branch| branch.kind == kind)
    }

    /// The longest side of the box around a branch in space.
    fn extent(&self, branch: &Branch) -> f64 {
        Bounds::around(branch.states.iter().map(|state| self.point(state)))
            .map_or(0.0, |bounds| bounds.sides().max())
    }

    /// Whether a branch ends within `bounds`, or as far from it as it is large.
    fn ends_near(&self, bounds: &Bounds) -> bool {
        let reach = bounds.sides().max() + AGREEMENT * self.tracer.size();
        let mut ends = self
            .branches
            .iter()
            .flat_map(|branch| [branch.states.first(), branch.states.last()])
            .flatten();
        ends.any(|end| bounds.distance(&self.point(end)) <= reach)
    }

    /// Follows the curve through `seed`, unless it is known.
    fn add_crossing(&mut self, seed: State) -> Result<()> {
        let tracer = self.tracer;
        tracer.control.check()?;
        let is_out_of_reach = !tracer.is_inside(&seed) || self.point(&seed).amax() > tracer.reach;
        if is_out_of_reach
            || tracer.is_trivial(&seed)
            || self.of_kind(Kind::Curve).any(|curve| tracer.covers(curve, &seed))
        {
            return Ok(());
        }
        let curve = tracer.follow(seed)?;
        let stride =
            |k: &usize| length(&(self.point(&curve.states[k + 1]) - self.point(&curve.states[*k])));
        let is_speck = curve.states.iter().all(|state| tracer.way(&seed, state).amax() <= SPECK);
        let longest = (0..curve.states.len() - 1).max_by(|a, b| stride(a).total_cmp(&stride(b)));
        let Some(longest) = longest.filter(|_| !is_speck) else {
            self.add_point(seed);
            return Ok(());
        };
        // A seed by a collapsed edge has parameters too uncertain to place it on a known curve. Its
        // longest stride shows whether it repeats one, and then the longer of the two is kept.
        let total = |branch: &Branch| -> f64 {
            branch
                .states
                .windows(2)
                .map(|ends| length(&(self.point(&ends[1]) - self.point(&ends[0]))))
                .sum()
        };
        let repeats = |known: &Branch| {
            known.kind == Kind::Curve
                && curve.states[longest..longest + 2]
                    .iter()
                    .all(|state| tracer.covers(known, state))
        };
        match self.branches.iter().position(repeats) {
            Some(k) if total(&self.branches[k]) * (1.0 + 1e-3) < total(&curve) => {
                self.branches[k] = curve
            }
            Some(_) => {}
            None => self.branches.push(curve),
        }
        Ok(())
    }

    /// Adds a single point of contact, unless one is known in the same spot.
    fn add_point(&mut self, state: State) {
        let is_same = |known: &Branch| {
            let apart = length(&(self.point(&known.states[0]) - self.point(&state)));
            self.tracer.way(&known.states[0], &state).amax() <= FIRST_STEP
                || apart <= AGREEMENT * self.tracer.size()
        };
        if !self.of_kind(Kind::Point).any(is_same) {
            self.branches.push(Branch::new(Kind::Point, vec![state]));
        }
    }

    /// Looks for contacts from pairs in which the surfaces are not known to cross.
    fn explore(&mut self, pairs: &[Pair]) -> Result<()> {
        let tracer = self.tracer;
        for pair in pairs.iter().step_by(pairs.len() / MAX_SETTLED + 1) {
            tracer.control.check()?;
            if self.overlap.is_some() || self.accounts_for(pair) {
                continue;
            }
            let start = tracer.clamped(&pair.centre());
            let Some(state) = tracer.project(start, &tracer.units(&start)) else { continue };
            let around = State::map(&tracer.units(&state), |unit| unit * FIRST_STEP);
            let spot: Region =
                std::array::from_fn(|k| Interval::point(state[k]).widened(around[k]));
            if tracer.is_trivial(&state) || self.point(&state).amax() > tracer.reach {
                continue;
            } else if tracer.local(&state, &tracer.units(&state)).sine > LEAST_SINE {
                self.add_crossing(state)?;
            } else if tracer.coincide_at(&state) {
                self.overlap = Some(state);
            } else if !self.is_known_contact(&state, &spot) {
                match tracer.follow_tangency(state)? {
                    // A curve of parameters along a collapsed edge is one point.
                    branch if self.extent(&branch) <= AGREEMENT * tracer.size() => {
                        self.add_point(state)
                    }
                    branch => self.branches.push(branch),
                }
            }
        }
        Ok(())
    }

    /// Whether a point of contact is already known, on a curve of tangency through `spot` or by
    /// itself.
    fn is_known_contact(&self, state: &State, spot: &Region) -> bool {
        let is_there = |known: &Branch| {
            length(&(self.point(&known.states[0]) - self.point(state)))
                <= AGREEMENT * self.tracer.size()
        };
        self.of_kind(Kind::Point).any(is_there)
            || self
                .branches
                .iter()
                .any(|known| known.kind != Kind::Curve && self.visits(known, spot))
    }

    /// Whether `branch` passes through `region`, as nearly as its chords can tell.
    fn visits(&self, branch: &Branch, region: &Region) -> bool {
        let passes = |region: &Region| {
            let holds = |state: &State| (0..4).all(|k| region[k].contains(state[k]));
            let chord_meets = |ends: &[State]| {
                let margin = self.tracer.units(&ends[0])
                    * (TURN / 2.0 * self.tracer.way(&ends[0], &ends[1]).norm());
                // The fractions of the chord that lie in the range of every unknown.
                let mut inside = Interval::new(0.0, 1.0);
                (0..4).all(|k| {
                    let [low, high] = [region[k].low - margin[k], region[k].high + margin[k]]
                        .map(|end| (end - ends[0][k]) / (ends[1][k] - ends[0][k]));
                    inside = Interval {
                        low: inside.low.max(low.min(high)),
                        high: inside.high.min(low.max(high)),
                    };
                    inside.low <= inside.high
                })
            };
            let is_near = |ends: &&[State]| {
                (0..2).all(|k| {
                    let span = (ends[1] - ends[0]).amax();
                    region[k].low - 2.0 * span <= ends[0][k]
                        && ends[0][k] <= region[k].high + 2.0 * span
                })
            };
            holds(&branch.states[0]) || branch.states.windows(2).filter(is_near).any(chord_meets)
        };
        let swapped = [region[2], region[3], region[0], region[1]];
        passes(region) || self.tracer.system.is_self_intersection() && passes(&swapped)
    }

    /// Whether a known contact is the reason why `pair` is not resolved: a curve of tangency runs
    /// through it, or it lies on a collapsed edge that a contact reaches.
    fn accounts_for(&self, pair: &Pair) -> bool {
        let around = neighbourhood(&pair.region());
        if pair.expansions().is_some()
            && self.of_kind(Kind::TangentCurve).any(|curve| self.visits(curve, &around))
        {
            return true;
        }
        (0..2)
            .filter_map(|side| self.collapsed_bounds(pair, side))
            .any(|bounds| self.ends_near(&bounds))
    }

    /// The box around one cell of `pair`, if it is small and next to a line of parameters that
    /// gives only one point: a collapsed edge, or an apex.
    fn collapsed_bounds(&self, pair: &Pair, side: usize) -> Option<Bounds> {
        let sheet = self.tracer.system.sheet(side)?;
        let (ranges, domain) = (pair.0[side].ranges, sheet.domain());
        let around = ranges.map(|range| range.widened(width(range)));
        let is_collapsed = |axis: usize, end: f64| {
            let mut at = ranges.map(centre);
            at[axis] = end;
            around[axis].contains(end)
                && length(&sheet.jet(at).derivatives[1 - axis]) <= 1e-9 * self.tracer.size()
        };
        let enclosure = sheet.enclose(ranges);
        let may_stand_still =
            enclosure.expansion()?.first.iter().any(|range| range.middle.abs() <= range.radius);
        let is_by_edge = (0..2).any(|axis| {
            is_collapsed(axis, domain[axis].low) || is_collapsed(axis, domain[axis].high)
        });
        let is_small =
            |bounds: &Bounds| bounds.sides().max() <= COLLAPSED_SPOT * self.tracer.size();
        enclosure.bounds().filter(|bounds| (may_stand_still || is_by_edge) && is_small(bounds))
    }

    /// Whether a cluster is a small spot that a known contact reaches: a node, a point of tangency,
    /// or the end of a curve at an edge of definition. The pinch point of a surface is one as well.
    fn is_singular_spot(&self, group: &[Pair]) -> bool {
        let region = hull(group.iter().map(Pair::region));
        let middle = State::from(region.map(centre));
        let units = self.tracer.units(&middle);
        // A plane is never halved, so one side is enough.
        let is_small = |side: usize| {
            (2 * side..2 * side + 2).all(|k| width(region[k]) <= SINGULAR_SPOT * units[k])
        };
        let around: Region =
            std::array::from_fn(|k| region[k].widened(width(region[k]) + 1e-4 * units[k]));
        let is_pinch = self.tracer.system.is_self_intersection()
            && (0..2).all(|k| around[k].meets(around[k + 2]));
        let is_spot = is_small(0) || self.tracer.system.sheet(1).is_some() && is_small(1);
        if is_spot && (is_pinch || self.branches.iter().any(|branch| self.visits(branch, &around)))
        {
            return true;
        }
        // The same point of space may have other parameters, across a seam or around an apex.
        let boxes = group
            .iter()
            .filter_map(|pair| self.tracer.system.first.enclose(pair.0[0].ranges).bounds());
        boxes.reduce(Bounds::union).is_some_and(|bounds| {
            bounds.sides().max() <= SINGULAR_SPOT * self.tracer.size() && self.ends_near(&bounds)
        })
    }

    fn contact(&self, branch: &Branch) -> Contact {
        let vertices =
            branch.states.iter().map(|state| self.tracer.system.meeting(state)).collect();
        let mut contact =
            Contact::along(branch.kind, vertices).within(AGREEMENT * self.tracer.size());
        let ends = [branch.states[0], branch.states[branch.states.len() - 1]];
        contact.is_cut_off = ends.iter().any(|end| self.tracer.is_cut_off(end));
        contact
    }

    /// A region as its least and its greatest corner.
    fn unresolved(&self, kind: Kind, region: Region) -> Contact {
        let corners = [region.map(|range| range.low), region.map(|range| range.high)];
        let vertices = corners.map(|corner| self.tracer.system.meeting(&corner.into()));
        Contact::along(kind, vertices.into()).within(0.0)
    }
}
