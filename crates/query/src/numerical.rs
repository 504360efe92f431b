//! Numerical intersections: which system stands for two shapes, and which of its solutions count.

use crate::contact::{Contact, Kind, Meeting, Site};
use crate::evaluator::Evaluator;
use crate::nearest::{descend, feet_within, nearest};
use crate::sheet::Sheet;
use crate::system::{Other, System};
use crate::{curve, trace};
use implicitize_base::{Control, Result};
use implicitize_geometry::{Bounds, Vector, is_finite};

/// A zero is on a parametrization of its zero set within this fraction of its coordinates. Tangencies
/// are found about that closely.
const ON_SHEET: f64 = 1e-7;
/// The places along a curve at which it is compared with a fit, or an overlap with a parametrization.
const PLACES: u32 = 256;

/// A zero set in floating point, and the part of it that counts.
pub struct ZeroSet<'a> {
    /// One polynomial, or several for a curve in space.
    pub equations: Vec<&'a Evaluator>,
    /// The parametrization, near which alone zeros count.
    pub sheet: Option<&'a Sheet>,
    /// A box outside which none count.
    pub bounds: Option<Bounds>,
    /// How far the zero set may be from what it stands for.
    pub slack: f64,
}

/// The contacts of `system`. Chords of a traced curve stray from it by about `tolerance` at most.
fn solve(
    system: &System<'_>,
    has_seams: bool,
    tolerance: Option<f64>,
    control: &Control,
) -> Result<Vec<Contact>> {
    if system.first.is_curve() {
        curve::contacts(system, control)
    } else {
        trace::contacts(system, has_seams, tolerance, control)
    }
}

/// The contacts of two parametrizations. If only one is a curve, it must be the first.
///
/// With `has_seams` they are parts of one shape, and surfaces are not searched along common borders.
pub fn meet_sheets(
    first: &Sheet,
    second: &Sheet,
    has_seams: bool,
    tolerance: Option<f64>,
    control: &Control,
) -> Result<Vec<Contact>> {
    solve(&System { first, other: Other::Sheet(second) }, has_seams, tolerance, control)
}

/// Where different parameters of `sheet` give one point. Each pair of places comes once.
pub fn meet_itself(
    sheet: &Sheet,
    tolerance: Option<f64>,
    control: &Control,
) -> Result<Vec<Contact>> {
    solve(&System { first: sheet, other: Other::Itself }, true, tolerance, control)
}

/// The contacts of `sheet` with the part of `zeros` that counts.
pub fn meet_zeros(
    sheet: &Sheet,
    zeros: &ZeroSet<'_>,
    tolerance: Option<f64>,
    control: &Control,
) -> Result<Vec<Contact>> {
    // The curve that a fit was made from weaves through it, and those crossings mean nothing.
    let is_near = |k: u32| {
        Evaluator::distance(&zeros.equations, &sheet.point([f64::from(k) / f64::from(PLACES), 0.0]))
            <= zeros.slack
    };
    let found = if sheet.is_curve() && zeros.slack > 0.0 && (0..=PLACES).all(is_near) {
        let end = |fraction: f64| {
            let at = sheet.parameters_at([fraction, 0.0]);
            Meeting::numerical(Some(sheet.value(at)), [sheet.site(at), Site::default()])
        };
        vec![Contact::along(Kind::Overlap, vec![end(0.0), end(1.0)]).within(0.0)]
    } else {
        solve(
            &System { first: sheet, other: Other::Zeros(&zeros.equations) },
            false,
            tolerance,
            control,
        )?
    };
    let mut contacts = Vec::new();
    for contact in found {
        match contact.kind {
            Kind::Undecided | Kind::CutOff => contacts.push(contact),
            Kind::Point => contacts.extend(zeros.at_each_site(&contact, control)?),
            Kind::Overlap if contact.vertices.len() == 2 => {
                contacts.extend(zeros.overlaps(sheet, contact, control)?)
            }
            _ => contacts.extend(zeros.runs(contact, control)?),
        }
    }
    Ok(contacts)
}

impl ZeroSet<'_> {
    /// How far from the sheet or the box a zero at `point` may be and still count.
    fn reach(&self, point: &Vector) -> f64 {
        2.0 * self.slack + ON_SHEET * point.amax().max(ON_SHEET)
    }

    /// The sites of a zero that counts, and none for any other. The `point` may be off by `error`.
    fn sites(&self, point: &Vector, error: f64, control: &Control) -> Result<Vec<Site>> {
        let reach = self.reach(point) + error;
        // The system has used only three equations of a space curve.
        let fails_others = self.equations.len() > 3
            && self.equations[3..].iter().any(|&e| Evaluator::distance(&[e], point) > reach);
        if !is_finite(point)
            || fails_others
            || self.bounds.is_some_and(|bounds| bounds.distance(point) > reach)
        {
            return Ok(Vec::new());
        }
        let Some(sheet) = self.sheet else { return Ok(vec![Site::default()]) };
        let Some(foot) = nearest(sheet, point, reach, None, control)?.foot else {
            return Ok(Vec::new());
        };
        Ok(feet_within(sheet, point, foot, reach, control)?
            .iter()
            .map(|foot| sheet.site(foot.at))
            .collect())
    }

    fn at_each_site(&self, contact: &Contact, control: &Control) -> Result<Vec<Contact>> {
        let with_site = |site: Site| {
            let mut contact = contact.clone();
            contact.vertices[0].sites[1] = site;
            contact
        };
        Ok(self
            .sites(&contact.vertices[0].position(), contact.error.unwrap_or(0.0), control)?
            .into_iter()
            .map(with_site)
            .collect())
    }

    /// The stretches of a polyline that count, each vertex with the site that goes on from the last.
    fn runs(&self, contact: Contact, control: &Control) -> Result<Vec<Contact>> {
        let mut marked: Vec<Option<Meeting>> = Vec::new();
        for mut vertex in contact.vertices.iter().cloned() {
            control.check()?;
            let point = vertex.position();
            let before = marked.last().and_then(Option::as_ref).map(|vertex| vertex.sites[1].at());
            let continued = self.sheet.zip(before).and_then(|(sheet, start)| {
                let foot = descend(sheet, start, &point);
                (foot.distance <= self.reach(&point)).then(|| sheet.site(foot.at))
            });
            let site = if continued.is_some() {
                continued
            } else {
                self.sites(&point, 0.0, control)?.into_iter().next()
            };
            marked.push(site.map(|site| {
                vertex.sites[1] = site;
                vertex
            }));
        }
        let runs = marked.split(Option::is_none).filter(|run| !run.is_empty());
        let of_run = |run: &[Option<Meeting>]| Contact {
            error: contact.error,
            is_cut_off: contact.is_cut_off,
            ..Contact::along(contact.kind, run.iter().flatten().cloned().collect())
        };
        Ok(runs.map(of_run).collect())
    }

    /// The parts of an overlap of `curve` that count, by their ends.
    fn overlaps(
        &self,
        curve: &Sheet,
        mut contact: Contact,
        control: &Control,
    ) -> Result<Vec<Contact>> {
        let [from, to] = [0, 1].map(|end| contact.vertices[end].sites[0].at()[0]);
        let vertex = |k: u32| {
            let fraction = f64::from(k) / f64::from(PLACES);
            let at = [(1.0 - fraction) * from + fraction * to, 0.0];
            Meeting::numerical(Some(curve.value(at)), [curve.site(at), Site::default()])
        };
        contact.vertices =
            (0..=PLACES).map(vertex).filter(|vertex| !vertex.point.is_empty()).collect();
        let mut runs = self.runs(contact, control)?;
        for run in runs.iter_mut().filter(|run| run.vertices.len() > 2) {
            run.vertices.drain(1..run.vertices.len() - 1);
        }
        Ok(runs)
    }
}
