//! Starting points on every branch along which two surfaces cross.

use super::newton::Tracer;
use crate::cell::width;
use crate::cluster::neighbourhood;
use crate::curve::{Root, isolate};
use crate::pair::Pair;
use crate::system::State;
use implicitize_base::Result;
use implicitize_geometry::{Interval, Vector};

/// The most open pairs in the search along one edge. An edge that lies on the other surface takes
/// them all, and its cells give seeds anyway.
const MAX_OPEN_ON_EDGE: usize = 48;
/// Surfaces that meet at an angle with a greater sine than this need no test against rounding.
const CLEAR_SINE: f64 = 1e-2;
/// Cells of one surface are tested for being on one branch once their remainder is within this many
/// times their noise. Larger ones part sooner by being halved.
const NEARLY_LINEAR: f64 = 1e9;
/// Where pieces are joined, cells on a border of both are halved this often and then passed over.
const SEAM_DEPTH: u32 = 5;

/// What halving has shown so far.
#[derive(Default)]
pub(super) struct Subdivision {
    /// Points at which the surfaces are certain to cross.
    pub seeds: Vec<State>,
    /// Pairs that have yet to be examined.
    pub open: Vec<Pair>,
    /// Pairs in which the surfaces may touch, and which halving cannot resolve.
    pub singular: Vec<Pair>,
    /// A pair beyond the reach of the search in which the surfaces may meet, if there is one.
    pub cut_off: Option<Pair>,
}

impl Subdivision {
    /// Halves the open pairs until none is left, or there are more than `max_open`.
    ///
    /// With `has_seams`, the surfaces are parts of one shape, and may be joined along their
    /// borders.
    pub fn refine(&mut self, tracer: &Tracer<'_>, has_seams: bool, max_open: usize) -> Result<()> {
        while !self.open.is_empty()
            && self.open.len() <= max_open
            && self.singular.len() <= max_open
        {
            for pair in std::mem::take(&mut self.open) {
                tracer.control.check()?;
                self.examine(tracer, pair, has_seams);
            }
            self.open.retain(|pair| !pair.is_apart());
        }
        Ok(())
    }

    fn examine(&mut self, tracer: &Tracer<'_>, pair: Pair, has_seams: bool) {
        let system = tracer.system;
        let is_on_seam = has_seams && (0..2).all(|side| is_on_border(tracer, &pair, side));
        if is_on_seam && !pair.is_on_diagonal(system) {
            let coarse =
                pair.divisible(system).filter(|&k| pair.0[k / 2].depths[k % 2] < SEAM_DEPTH);
            if let Some(unknown) = coarse.min_by_key(|&k| pair.0[k / 2].depths[k % 2]) {
                self.open.extend(pair.halves(unknown, system));
            }
            return;
        }
        if pair.is_on_diagonal(system) {
            let is_fine =
                pair.0.iter().flat_map(|cell| cell.depths).all(|depth| depth >= SEAM_DEPTH);
            if !(is_on_seam && is_fine) {
                self.open.extend(pair.off_diagonal(system));
            }
            return;
        }
        match dependent_unknowns(&pair).map(|unknowns| seed(tracer, &pair, &unknowns)) {
            Some(Seed::Crossing(state)) => return self.seeds.push(state),
            None | Some(Seed::WithinRounding) if pair.is_linear() => {
                return self.singular.push(pair);
            }
            None if pair.is_flat(NEARLY_LINEAR) && pair.is_on_one_branch(system) => return,
            _ => {}
        }
        let is_beyond_reach = || {
            let cell = &pair.0[0];
            tracer.reach.is_finite()
                && cell.enclosure.expansion().is_none()
                && system.first.enclose(cell.ranges).distance(&Vector::zeros()) > tracer.reach
        };
        match pair.best_unknown(system) {
            Some(_) if is_beyond_reach() => self.cut_off = Some(pair),
            Some(unknown) => self.open.extend(pair.halves(unknown, system)),
            None if pair.region().iter().all(|range| range.is_finite()) => self.singular.push(pair),
            None => self.cut_off = Some(pair),
        }
    }
}

/// If the surfaces cross wherever they meet in `pair`, the unknowns that are functions of the one
/// other.
fn dependent_unknowns(pair: &Pair) -> Option<Vec<usize>> {
    let all_but = |free: usize| pair.unknowns().filter(move |&k| k != free);
    pair.unknowns().find(|&free| pair.is_regular(all_but(free))).map(|free| all_but(free).collect())
}

/// What Newton's method finds in a pair in which the surfaces cross if they meet.
enum Seed {
    Crossing(State),
    /// The surfaces agree only because a tangency is within rounding.
    WithinRounding,
    Missed,
}

fn seed(tracer: &Tracer<'_>, pair: &Pair, unknowns: &[usize]) -> Seed {
    let units = pair.region().map(|range| if width(range) > 0.0 { width(range) } else { 1.0 });
    let around = neighbourhood(&pair.region());
    let is_near = |state: &State| (0..4).all(|k| around[k].contains(state[k]));
    let Some(state) = tracer.project(pair.centre(), &units.into()).filter(is_near) else {
        return Seed::Missed;
    };
    let is_simple = |root: Root| root.is_simple(tracer.system, unknowns.iter().copied());
    let is_clear = tracer.local(&state, &units.into()).sine > CLEAR_SINE
        || Root::at(tracer.system, pair, state, unknowns).is_some_and(is_simple);
    if is_clear { Seed::Crossing(state) } else { Seed::WithinRounding }
}

fn is_on_border(tracer: &Tracer<'_>, pair: &Pair, side: usize) -> bool {
    let region = pair.region();
    (2 * side..2 * side + 2)
        .any(|k| region[k].low == tracer.domain[k].low || region[k].high == tracer.domain[k].high)
}

/// The points at which an edge of one surface pierces the other. A curve may leave the domain and
/// come back within one pair of cells, and the pair's own seed is on only one of those arcs.
pub(super) fn on_edges(tracer: &Tracer<'_>) -> Result<Vec<State>> {
    let whole = tracer.system.domain();
    let mut seeds = Vec::new();
    for unknown in (0..4).filter(|&k| width(whole[k]) > 0.0) {
        for end in
            [whole[unknown].low, whole[unknown].high].into_iter().filter(|end| end.is_finite())
        {
            let mut edge = whole;
            edge[unknown] = Interval::point(end);
            let found = isolate(tracer.system, edge, MAX_OPEN_ON_EDGE, tracer.control)?;
            seeds.extend(found.roots.iter().map(|root| root.state));
        }
    }
    Ok(seeds)
}
