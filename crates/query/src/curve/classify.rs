//! What a cluster of unresolved regions is: a tangency, an overlap, nothing, or undecided.

use super::isolate::{Cause, Leftover};
use super::root::Root;
use crate::cell::{centre, clamp, resolution, width};
use crate::cluster::{hull, neighbourhood};
use crate::contact::{Contact, Kind, Meeting};
use crate::nearest::descend;
use crate::system::{Other, Region, State, System, side_of, values, with_side};
use implicitize_geometry::{Bounds, Interval, Vector, direction, is_finite, length};

/// A stretch of contact is one point if it is below this fraction of its parameter's scale. Rounding
/// spreads a contact of order 8 about that far.
const POINT_LIKE: f64 = 0.03;
/// An overlap is longer than this fraction of its coordinates. Ends that only abut are not.
const SHORTEST_OVERLAP: f64 = 1e-10;
/// A place is at the end of an overlap within this fraction of the overlap's length.
const AT_END: f64 = 1e-6;
/// A point at an edge of definition is known to this fraction of its size: a square root keeps half
/// the digits, and a cube root a third.
const EDGE_ACCURACY: f64 = 1e-4;
/// The gap beside a break in a formula is sampled at these fractions of its parameter's scale...
const BESIDE_BREAK: [f64; 4] = [1e-18, 1e-12, 1e-7, 1e-6];
/// ...and tends to a limit if the samples agree to this fraction.
const LIMIT_AGREEMENT: f64 = 1e-3;
/// Shapes cross, and do not touch, if the sine of their angle is above this on each side of a point.
const CROSSING_SINE: f64 = 1e-3;

/// The contact that `cluster` stands for, unless it is none or is one of the simple `roots`.
pub(super) fn contact(
    system: &System<'_>,
    cluster: &[Leftover],
    roots: &[Root],
) -> Option<Contact> {
    let cluster = Cluster {
        system,
        members: cluster,
        hull: hull(cluster.iter().map(|member| member.region)),
    };
    if cluster.has(Cause::Abandoned) {
        return Some(cluster.stretch(Kind::Undecided));
    }
    if cluster.has(Cause::Endless) {
        return Some(cluster.stretch(Kind::CutOff));
    }
    if cluster.runs_to_pole() {
        return (!cluster.is_at_diagonal()).then(|| cluster.stretch(Kind::CutOff));
    }
    if cluster.is_overlap() {
        return Some(cluster.stretch(Kind::Overlap));
    }
    if width(cluster.hull[0]) > POINT_LIKE * cluster.scale(0) {
        return Some(cluster.stretch(Kind::Undecided));
    }
    // The two sides of a cusp or a kink run together, but that is no crossing.
    if cluster.is_at_diagonal() {
        return None;
    }
    match cluster.point() {
        Some((state, _)) if roots.iter().any(|root| root.is_at(&state)) => None,
        Some((state, meeting)) => {
            let multiplicity = cluster.crosses_at(&state).then_some(1);
            Some(Contact::point(meeting, multiplicity).within(cluster.length()))
        }
        None if cluster.is_harmless_break() => None,
        None => Some(cluster.stretch(Kind::Undecided)),
    }
}

struct Cluster<'a> {
    system: &'a System<'a>,
    members: &'a [Leftover],
    hull: Region,
}

impl Cluster<'_> {
    fn has(&self, cause: Cause) -> bool {
        self.members.iter().any(|member| member.cause == cause)
    }

    /// The side whose formula breaks down here, if one does.
    fn rough_side(&self) -> Option<usize> {
        (0..2).find(|&side| self.has(Cause::Rough(side)))
    }

    /// A length over which an unknown usually changes a formula: its range, but no more than 1.
    fn scale(&self, unknown: usize) -> f64 {
        width(self.system.domain()[unknown]).min(1.0)
    }

    /// The states at the least and at the greatest parameter of the curve.
    fn ends(&self) -> [State; 2] {
        [(self.hull[0].low, 0), (self.hull[0].high, 1)].map(|(end, which)| {
            let reaches =
                |member: &&Leftover| [member.region[0].low, member.region[0].high][which] == end;
            let region =
                self.members.iter().find(reaches).map_or(self.hull, |member| member.region);
            let mut state = State::from(region.map(centre));
            state.x = if end.is_finite() { end } else { state.x };
            self.system.project(&state, 0).0
        })
    }

    /// About how long it is in space.
    fn length(&self) -> f64 {
        let sheet = self.system.first;
        let at = |fraction: f64| [self.hull[0].low + fraction * width(self.hull[0]), 0.0];
        let bounds =
            Bounds::around([0.0, 0.38, 0.71, 1.0].map(|fraction| sheet.value(at(fraction))));
        bounds.map_or(0.0, |bounds| length(&bounds.sides()))
    }

    fn stretch(&self, kind: Kind) -> Contact {
        let vertices = self.ends().map(|state| self.system.meeting(&state));
        Contact::along(kind, vertices.into()).within(0.0)
    }

    /// Whether it is at a pole, beyond the reach of the search.
    fn runs_to_pole(&self) -> bool {
        let Some(side) = self.rough_side() else { return false };
        let Some(sheet) = self.system.sheet(side) else { return false };
        let reach = self.system.reach();
        let is_far = |member: &Leftover| {
            let ranges = [member.region[2 * side], member.region[2 * side + 1]];
            let enclosure = sheet.enclose(ranges);
            enclosure.expansion().is_none() && enclosure.distance(&Vector::zeros()) > reach
        };
        self.members.iter().filter(|member| member.cause == Cause::Rough(side)).any(is_far)
    }

    /// Analytic shapes that share a stretch go on sharing it until one of them ends, has a kink or
    /// turns back. A stretch of contact that ends anywhere else is only a gap too small for doubles,
    /// as between `tanh(t)` and 1.
    fn is_overlap(&self) -> bool {
        let domain = self.system.domain();
        let slack = AT_END * width(self.hull[0]);
        let can_end_at = |state: &State| {
            let is_on_border = |k: usize| {
                let slack = AT_END * width(self.hull[k]) + 4.0 * resolution(state[k], domain[k]);
                width(domain[k]) > 0.0
                    && (state[k] - domain[k].low).min(domain[k].high - state[k]) <= slack
            };
            let is_singular = |member: &Leftover| {
                member.is_singular && member.region[0].widened(slack).contains(state.x)
            };
            let is_fold =
                self.system.is_self_intersection() && (state.x - state.z).abs() <= 1e3 * slack;
            (0..4).any(is_on_border) || self.members.iter().any(is_singular) || is_fold
        };
        let ends = self.ends();
        let size = self.system.first.value(side_of(&ends[0], 0)).amax();
        let is_long = self.length() > SHORTEST_OVERLAP * size
            && width(self.hull[0]) > 1e6 * resolution(ends[0].x, domain[0]);
        is_long && self.has(Cause::Touching) && ends.iter().all(can_end_at)
    }

    fn is_at_diagonal(&self) -> bool {
        let around = neighbourhood(&self.hull);
        self.system.is_self_intersection()
            && around[0].widened(1e-7 * self.scale(0)).meets(around[2])
    }

    /// The one point that it stands for, if the shapes are within rounding of each other there.
    fn point(&self) -> Option<(State, Meeting)> {
        // An end of the domain or zero is likelier to be meant than any number beside it.
        let domain = self.system.domain();
        let likeliest = State::from_fn(|k, _| {
            let round = [domain[k].low, domain[k].high, 0.0]
                .into_iter()
                .find(|&x| self.hull[k].contains(x));
            round.unwrap_or(centre(self.hull[k]))
        });
        let Some(side) = self.rough_side() else {
            // The side that has an end here keeps it.
            let is_end = |k: usize| {
                width(domain[k]) > 0.0 && [domain[k].low, domain[k].high].contains(&likeliest[k])
            };
            let held = usize::from(!is_end(0) && is_end(2) && width(domain[3]) == 0.0);
            let state = self.system.project(&likeliest, held).0;
            return Some((state, self.system.meeting(&state)));
        };
        let rough = self.members.iter().filter(|member| member.cause == Cause::Rough(side));
        let centres = rough.map(|member| State::from(member.region.map(centre))).take(16);
        [likeliest].into_iter().chain(centres).find_map(|state| self.point_at_edge(state, side))
    }

    /// The meeting at `state`, if the other shape passes through the small box in which rounding
    /// leaves the point of the rough `side`.
    fn point_at_edge(&self, state: State, side: usize) -> Option<(State, Meeting)> {
        let sheet = self.system.sheet(side)?;
        let bounds = sheet.around(side_of(&state, side))?;
        let size = bounds.magnitude().max(self.scale(2 * side));
        if !is_finite(&bounds.sides()) || bounds.sides().max() > EDGE_ACCURACY * size {
            return None;
        }
        let (state, point) = match (self.system.sheet(1 - side), self.system.other) {
            (Some(other), _) => {
                let foot = descend(other, side_of(&state, 1 - side), &bounds.centre());
                let noise = 4.0 * length(&other.noise(foot.at));
                (bounds.distance(&foot.point) <= noise + bounds.sides().max()).then_some(())?;
                (with_side(state, 1 - side, foot.at), foot.point)
            }
            (None, Other::Zeros(equations)) => {
                let ranges = values(equations, [0, 1, 2].map(|k| bounds.interval(k)));
                ranges.iter().all(|range| range.contains(0.0)).then_some(())?;
                let way = crate::evaluator::Evaluator::project(equations, &bounds.centre());
                (state, bounds.centre() + way.unwrap_or_default())
            }
            (None, _) => return None,
        };
        Some((state, Meeting::numerical(Some(point), self.system.meeting(&state).sites)))
    }

    /// Whether this is only the place of a jump or of 0/0, on both sides of which the gap tends to a
    /// limit that is not zero. The place itself has no double but zero in it.
    fn is_harmless_break(&self) -> bool {
        let Some(side) = self.rough_side() else { return false };
        let unknown = 2 * side;
        let middle = State::from(self.hull.map(centre));
        let scale = self.scale(unknown);
        let has_limit = |sense: f64| {
            let gap_at = |fraction: f64| {
                let mut state = middle;
                state[unknown] += sense * (fraction * scale + width(self.hull[unknown]));
                let is_inside = self.system.domain()[unknown].contains(state[unknown]);
                let (state, gap) = self.system.project(&state, side);
                let is_clear =
                    length(&gap) * LIMIT_AGREEMENT > 10.0 * length(&self.system.noise(&state));
                (is_inside && is_finite(&gap)).then(|| is_clear.then(|| length(&gap)))
            };
            let samples: Vec<_> = BESIDE_BREAK.into_iter().filter_map(gap_at).collect();
            let clear: Vec<f64> = samples.iter().flatten().copied().collect();
            let agrees = |gap: &f64| (gap - clear[0]).abs() <= LIMIT_AGREEMENT * clear[0];
            samples.is_empty() || clear.len() >= 2 && clear.iter().all(agrees)
        };
        let is_on_curve = self.system.sheet(side).is_some_and(|sheet| sheet.is_curve());
        is_on_curve
            && width(self.hull[unknown]) <= BESIDE_BREAK[2] * scale
            && has_limit(-1.0)
            && has_limit(1.0)
    }

    /// Whether the shapes meet at a clear angle just beside `state`, and in the same sense on both
    /// sides. That is a crossing at a kink, or at the end of a square root.
    fn crosses_at(&self, state: &State) -> bool {
        let domain: Region = self.system.domain();
        let sine_beside = |sense: f64| {
            let beside = State::from_fn(|k, _| {
                let step = 2.0 * width(self.hull[k]) + 16.0 * resolution(state[k], domain[k]);
                clamp(state[k] + sense * step, domain[k])
            });
            let held = 2 * self.rough_side().unwrap_or(0);
            let residual = self.system.residual(&beside);
            let is_defined = beside[held] != state[held] && is_finite(&residual.gap);
            let tangent = direction(&residual.tangents[0]);
            let across = tangent.cross(&direction(&residual.jacobian.column(2).into()));
            is_defined.then(|| match self.system.sheet(1) {
                Some(other) if other.is_curve() && other.is_in_plane() => across.z,
                Some(other) if other.is_curve() => across.norm(),
                _ => tangent.dot(&residual.normal),
            })
        };
        let sines = [-1.0, 1.0].into_iter().filter_map(sine_beside).map(Interval::point);
        let is_narrow = width(self.hull[0]) <= 1e-9 * self.scale(0).max(state.x.abs())
            || self.rough_side().is_some();
        is_narrow
            && sines.reduce(Interval::hull).is_some_and(|sines| sines.mignitude() > CROSSING_SINE)
    }
}
