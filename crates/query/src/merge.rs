//! One list from the contacts of many pairs of pieces, without what neighbours share.

use crate::{Contact, Kind, Meeting, Number, Sheet, Vector};
use implicitize_base::{Control, Result};

/// Exact points that are rounded separately agree to this fraction of their size.
const ROUNDING: f64 = 8.0 * f64::EPSILON;
/// Numerical parameters of one point agree to this fraction, even at a tangency.
const SAME_PARAMETER: f64 = 1e-6;
/// A polyline runs along another if it strays by no more than this fraction of the chords.
const STRAY: f64 = 0.03;

/// A contact of two parts.
#[derive(Clone, Debug)]
pub struct Found {
    /// The position of each part in its shape.
    pub parts: [usize; 2],
    /// How they meet.
    pub contact: Contact,
}

/// Drops each contact that another stands for, and joins polylines across seams.
///
/// `sheet(side, part)` is the parametrization of a part. The result is ordered by the first shape's
/// parts and parameters.
pub fn merge<'a>(
    mut all: Vec<Found>,
    sheet: impl Fn(usize, usize) -> Option<&'a Sheet>,
    control: &Control,
) -> Result<Vec<Found>> {
    all.sort_by_key(|found| (found.contact.kind, std::cmp::Reverse(found.contact.multiplicity)));
    let (points, lines): (Vec<_>, Vec<_>) =
        all.into_iter().partition(|f| f.contact.kind == Kind::Point);
    let mut kept = Vec::<Found>::new();
    for found in lines {
        control.check()?;
        if !kept.iter().any(|earlier| runs_along(&found, earlier, &sheet)) {
            attach(found, &mut kept);
        }
    }
    let lines = kept.len();
    // Points are found again through their first coordinate.
    let mut index = Vec::<(f64, usize)>::new();
    for found in points {
        control.check()?;
        let (vertex, x) = (&found.contact.vertices[0], found.contact.vertices[0].position().x);
        let reach = 2.0 * found.reach(vertex);
        let start = index.partition_point(|&(other, _)| other < x - reach);
        let near =
            index[start..].iter().take_while(|&&(other, _)| other <= x + reach).map(|&(_, k)| k);
        if !(0..lines).chain(near).any(|k| holds(&kept[k], &found, &sheet)) {
            index.insert(index.partition_point(|&(other, _)| other < x), (x, kept.len()));
            kept.push(found);
        }
    }
    let place = |found: &Found, side: usize| -> Vec<f64> {
        let parameters = found.contact.vertices[0].sites[side].parameters.iter().map(|t| t.value);
        [found.parts[side] as f64].into_iter().chain(parameters).collect()
    };
    // A curve leads, so that the hits of a ray come in its own order.
    let is_curve = |side: usize| {
        kept.first().and_then(|f| sheet(side, f.parts[side])).is_some_and(Sheet::is_curve)
    };
    let lead = usize::from(!is_curve(0) && is_curve(1));
    let mut keyed: Vec<_> =
        kept.into_iter().map(|f| ([place(&f, lead), place(&f, 1 - lead)].concat(), f)).collect();
    keyed.sort_by(|(a, _), (b, _)| {
        let mut each = a.iter().zip(b).map(|(a, b)| a.total_cmp(b));
        each.find(|order| order.is_ne()).unwrap_or(a.len().cmp(&b.len()))
    });
    Ok(keyed.into_iter().map(|(_, found)| found).collect())
}

impl Found {
    /// The distance within which another point is the same as `vertex`.
    fn reach(&self, vertex: &Meeting) -> f64 {
        self.contact.error.unwrap_or(0.0) + ROUNDING * vertex.position().amax()
    }

    fn ends(&self) -> [&Meeting; 2] {
        [&self.contact.vertices[0], &self.contact.vertices[self.contact.vertices.len() - 1]]
    }

    fn is_polyline(&self) -> bool {
        matches!(self.contact.kind, Kind::Curve | Kind::TangentCurve)
    }

    /// Whether `point` is on this polyline, as nearly as its chords can tell.
    fn passes(&self, point: &Vector, slack: f64) -> bool {
        self.contact.vertices.windows(2).any(|pair| {
            let (from, chord) = (pair[0].position(), pair[1].position() - pair[0].position());
            let fraction = ((point - from).dot(&chord) / chord.norm_squared()).clamp(0.0, 1.0);
            let stray = if 0.0 < fraction && fraction < 1.0 { STRAY * chord.norm() } else { 0.0 };
            (from + chord * fraction - point).norm() <= stray + slack
        })
    }
}

/// Whether the point `found` is one that `earlier` has: the same point and, on each shape, either
/// the same place or a place on a border, where pieces meet.
fn holds<'a>(
    earlier: &Found,
    found: &Found,
    sheet: &impl Fn(usize, usize) -> Option<&'a Sheet>,
) -> bool {
    let vertex = &found.contact.vertices[0];
    let reach = found.reach(vertex);
    if matches!(earlier.contact.kind, Kind::Undecided | Kind::CutOff) {
        return false;
    }
    if earlier.is_polyline() {
        return earlier.passes(&vertex.position(), reach);
    }
    earlier.ends().into_iter().any(|other| {
        let is_same = |side: usize| {
            let is_equal = |(a, b): (&Number, &Number)| a.value == b.value;
            let mut pairs = vertex.sites[side].parameters.iter().zip(&other.sites[side].parameters);
            found.parts[side] == earlier.parts[side] && pairs.all(is_equal)
        };
        let is_close = |side: usize| {
            let [a, b] = [vertex, other].map(|meeting| meeting.sites[side].at());
            (0..2).all(|k| (a[k] - b[k]).abs() <= SAME_PARAMETER * (1.0 + a[k].abs()))
        };
        let is_border = |side: usize| {
            let on = |found: &Found, at: &Meeting| {
                sheet(side, found.parts[side]).is_some_and(|s| s.is_on_border(&at.sites[side]))
            };
            on(found, vertex) && on(earlier, other)
        };
        // Two exact roots of one pair are distinct even if they round alike.
        let is_shared = match found.contact.error {
            None => {
                (0..2).all(|side| is_same(side) || is_border(side)) && !(is_same(0) && is_same(1))
            }
            Some(_) if found.parts != earlier.parts => true,
            Some(_) => {
                (0..2).all(|side| is_close(side) || is_border(side))
                    && (is_border(0) || is_border(1))
            }
        };
        is_shared && (other.position() - vertex.position()).amax() <= reach
    })
}

/// Whether `found` only repeats `earlier`, on the other side of an edge that two pieces share.
fn runs_along<'a>(
    found: &Found,
    earlier: &Found,
    sheet: &impl Fn(usize, usize) -> Option<&'a Sheet>,
) -> bool {
    let vertices = &found.contact.vertices;
    let on_border = |side: usize| {
        let is_on = |s: &Sheet| vertices.iter().all(|v| s.is_on_border(&v.sites[side]));
        sheet(side, found.parts[side]).is_some_and(|s| !s.is_curve() && is_on(s))
    };
    if found.is_polyline() && earlier.is_polyline() {
        let is_on = |vertex: &Meeting| earlier.passes(&vertex.position(), found.reach(vertex));
        return vertices.iter().all(is_on)
            && (found.contact.kind != earlier.contact.kind || on_border(0) || on_border(1));
    }
    let is_same_stretch = |side: usize| {
        let places = |f: &Found| f.ends().map(|end| end.sites[side].parameters.clone());
        let is_curve = sheet(side, found.parts[side]).is_some_and(Sheet::is_curve);
        is_curve && found.parts[side] == earlier.parts[side] && places(found) == places(earlier)
    };
    found.contact.kind == earlier.contact.kind
        && (0..2).any(|side| is_same_stretch(side) && on_border(1 - side))
}

/// Adds `found`, joined to the polylines of the same two parts that go on from its ends.
fn attach(mut found: Found, kept: &mut Vec<Found>) {
    let touches =
        |a: &Meeting, b: &Meeting, reach: f64| (a.position() - b.position()).amax() <= reach;
    for _ in 0..2 * usize::from(found.is_polyline()) {
        loop {
            let ([first, last], reach) = (found.ends(), found.reach(found.ends()[1]));
            if found.contact.vertices.len() > 3 && touches(first, last, reach) {
                let (point, end) = (first.point.clone(), found.contact.vertices.len() - 1);
                found.contact.vertices[end].point = point;
                return kept.push(found);
            }
            let goes_on = |other: &Found| {
                let is_alike =
                    other.parts == found.parts && other.contact.kind == found.contact.kind;
                is_alike
                    && !other.contact.is_closed()
                    && other.ends().iter().any(|end| touches(end, last, reach))
            };
            let Some(k) = kept.iter().position(goes_on) else { break };
            let Contact { vertices: mut next, is_cut_off, .. } = kept.remove(k).contact;
            if !touches(&next[0], last, reach) {
                next.reverse();
            }
            found.contact.vertices.extend(next);
            found.contact.is_cut_off |= is_cut_off;
        }
        found.contact.vertices.reverse();
    }
    kept.push(found);
}
