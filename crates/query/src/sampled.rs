//! Where a curve meets a zero set, by sampling: for fits and for functions that are not rational.

use crate::{Contact, Evaluator, Kind, Meeting, Sheet, Site, Vector};
use implicitize_base::{Control, Result};

/// The intervals between samples along the curve.
const SAMPLES: usize = 2048;
/// A curve touches a zero set if it comes within this share of its size.
const TOUCH: f64 = 1e-10;
/// So many samples in a row that touch make an overlap.
const OVERLAP: usize = 32;
/// The steps of a bisection or a golden section, which reach the last bit.
const STEPS: usize = 70;

/// A zero set in floating point, and the part of it that counts.
pub struct Approximate<'a> {
    /// One polynomial, or several for a curve in space.
    pub evaluators: Vec<&'a Evaluator>,
    /// The parametrization, near which alone zeros count.
    pub sheet: Option<&'a Sheet>,
    /// The corners of a box outside which none count.
    pub bounds: Option<[Vector; 2]>,
    /// How far the zero set may be from what it stands for.
    pub slack: f64,
}

impl Approximate<'_> {
    /// The sites of a zero that counts, and none for any other.
    pub(crate) fn sites(&self, point: &Vector) -> Vec<Site> {
        let size = point.amax() + self.sheet.map_or(0.0, Sheet::size);
        let slack = 2.0 * self.slack + 1e-7 * size;
        let is_outside =
            |[low, high]: [Vector; 2]| (low - point).max().max((point - high).max()) > slack;
        match self.sheet {
            _ if self.bounds.is_some_and(is_outside) => Vec::new(),
            Some(sheet) => {
                sheet.feet_within(point, slack).iter().map(|foot| sheet.site(foot.at)).collect()
            }
            None => vec![Site::default()],
        }
    }
}

/// The contacts of `curve` with `other` that samples show. The curve has the first site of each.
pub fn crossings(
    curve: &Sheet,
    other: &Approximate<'_>,
    control: &Control,
) -> Result<Vec<Contact>> {
    let search = Search { curve, other };
    let places: Vec<f64> = (0..=SAMPLES).map(|k| k as f64 / SAMPLES as f64).collect();
    let values: Vec<f64> =
        places.iter().map(|&s| control.check().map(|()| search.value(s))).collect::<Result<_>>()?;
    let (overlaps, mut contacts) = search.overlaps(&places, control)?;
    let mut roots: Vec<(f64, Option<u32>)> = Vec::new();
    for k in 0..=SAMPLES {
        control.check()?;
        let (before, after) = (k.saturating_sub(1), SAMPLES.min(k + 1));
        let [a, b, c] = [values[before], values[k], values[after]];
        if (b < 0.0) != (c < 0.0) {
            roots.push((search.bisect(places[k], places[after]), Some(1)));
        } else if (a < 0.0) == (b < 0.0) && (k == 0 || b.abs() < a.abs()) && b.abs() <= c.abs() {
            roots.extend(search.dip(places[before], places[after], b < 0.0));
        }
    }
    let margin = 2.0 / SAMPLES as f64;
    roots.retain(|(s, _)| {
        !overlaps.iter().any(|[from, to]| (from - margin..=to + margin).contains(s))
    });
    roots.dedup_by(|later, earlier| {
        let is_same = later.0 - earlier.0 < 1e-7;
        earlier.1 = earlier.1.filter(|_| !is_same);
        is_same
    });
    for (s, multiplicity) in roots.into_iter().filter(|&(s, _)| search.is_within(s, search.reach()))
    {
        contacts.extend(
            search.meetings(s).into_iter().map(|meeting| Contact::point(meeting, multiplicity)),
        );
    }
    Ok(contacts)
}

struct Search<'a> {
    curve: &'a Sheet,
    other: &'a Approximate<'a>,
}

impl Search<'_> {
    /// The value of the one polynomial, or the distance from the zeros of several.
    fn value(&self, s: f64) -> f64 {
        match self.other.evaluators[..] {
            [only] => only.value(&self.curve.point([s, 0.0])),
            _ => Evaluator::distance(&self.other.evaluators, &self.curve.point([s, 0.0])),
        }
    }

    /// How near counts as meeting. Two curves in space cannot cross more nearly than a fit allows.
    fn reach(&self) -> f64 {
        if self.other.evaluators.len() == 1 { 0.0 } else { self.other.slack }
    }

    fn is_within(&self, s: f64, distance: f64) -> bool {
        let point = self.curve.point([s, 0.0]);
        let rounding = TOUCH * self.curve.size() + 1e-14 * point.amax();
        Evaluator::distance(&self.other.evaluators, &point) <= distance + rounding
            && rounding.is_finite()
    }

    fn meetings(&self, s: f64) -> Vec<Meeting> {
        let point = self.curve.point([s, 0.0]);
        let meeting = |site| Meeting::numerical(&point, [self.curve.site([s, 0.0]), site]);
        self.other.sites(&point).into_iter().map(meeting).collect()
    }

    /// The stretches that lie on the zero set, and the contacts of those parts of them that count.
    fn overlaps(&self, places: &[f64], control: &Control) -> Result<(Vec<[f64; 2]>, Vec<Contact>)> {
        let is_near = |s: &f64| self.is_within(*s, self.other.slack);
        let reach = if places.iter().all(is_near) { self.other.slack } else { 0.0 };
        let mut flags = Vec::new();
        for &s in places {
            control.check()?;
            let is_on = self.is_within(s, reach);
            flags.push((s, is_on, is_on && !self.meetings(s).is_empty()));
        }
        let runs = flags.chunk_by(|a, b| a.1 == b.1).filter(|run| run[0].1 && run.len() >= OVERLAP);
        let ends = |run: &[(f64, bool, bool)]| [run[0].0, run[run.len() - 1].0];
        let kept =
            runs.clone().flat_map(|run| run.chunk_by(|a, b| a.2 == b.2)).filter(|run| run[0].2);
        let contact = |run| {
            Contact::along(
                Kind::Overlap,
                ends(run).iter().flat_map(|&s| self.meetings(s).into_iter().next()).collect(),
            )
        };
        Ok((runs.map(ends).collect(), kept.map(contact).collect()))
    }

    /// A change of sign between two places.
    fn bisect(&self, mut low: f64, mut high: f64) -> f64 {
        let is_negative = self.value(low) < 0.0;
        for _ in 0..STEPS {
            let middle = (low + high) / 2.0;
            *(if (self.value(middle) < 0.0) == is_negative { &mut low } else { &mut high }) =
                middle;
        }
        if self.value(low).abs() < self.value(high).abs() { low } else { high }
    }

    /// The two roots around the value nearest to zero between two places, or else that place itself.
    fn dip(&self, from: f64, to: f64, is_negative: bool) -> Vec<(f64, Option<u32>)> {
        let height = |s: f64| if is_negative { -self.value(s) } else { self.value(s) };
        let (mut low, mut high) = (from, to);
        for _ in 0..STEPS {
            let step = 0.382 * (high - low);
            if height(low + step) < height(high - step) { high -= step } else { low += step }
        }
        match height(low) < 0.0 {
            true => vec![(self.bisect(from, low), Some(1)), (self.bisect(low, to), Some(1))],
            false => vec![(low, None)],
        }
    }
}
