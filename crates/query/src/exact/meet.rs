//! Where a rational curve meets a curve or surface, and where a rational point lies on one.

use super::chart::Chart;
use super::fibre::{Fibre, Preimage, homogeneous_point};
use super::point::Point;
use super::radicals::independent;
use super::zeros::{compose, degree};
use super::{Atlas, FREE, T, U, Zeros, overlap};
use crate::contact::position;
use crate::nearest::may_contain;
use crate::{Contact, Meeting, Number, Sheet, Site};
use implicitize_algebra::gcd::Ring;
use implicitize_algebra::{Poly, RBig};
use implicitize_base::{Control, Result};

/// What a curve is substituted into.
#[derive(Clone, Debug)]
pub struct Target<'a> {
    /// Its whole algebraic curve or surface.
    pub zeros: Zeros<'a>,
    /// Its parametrization, exactly and in floating point. Without one, all real zeros count.
    pub domain: Option<(&'a Atlas, &'a Sheet)>,
}

/// Every parameter in the domain that gives a rational point. A whole curve of them is listed once.
pub fn preimages(atlas: &Atlas, point: &[RBig], seed: u64, control: &Control) -> Result<Vec<Site>> {
    let ring = Ring { seed, ..Ring::new(&atlas.radicands, control) };
    let (point, charts) =
        (homogeneous_point(point, FREE + ring.radicands.len()), atlas.charts(ring, U));
    let mut fibres: Vec<_> =
        charts.iter().map(|chart| Fibre::new(ring, &point, chart, None)).collect();
    let found = solve_all(&mut fibres, &mut Point::new(ring).with_rational(RBig::ZERO))?;
    found.into_iter().map(|(k, mut found)| charts[k].site(&mut found.point, found.free)).collect()
}

/// The preimages in all charts, each with the position of its chart.
fn solve_all<'a>(
    fibres: &mut [Fibre<'a, '_>],
    at: &mut Point<'a>,
) -> Result<Vec<(usize, Preimage<'a>)>> {
    let mut all = Vec::<(usize, Preimage<'a>)>::new();
    for (k, fibre) in fibres.iter_mut().enumerate() {
        let found = fibre.solve(at)?;
        let (kept, spare): (Vec<_>, Vec<_>) =
            found.into_iter().partition(|p| fibre.chart.keeps(&p.point));
        for preimage in kept.into_iter().chain(spare.into_iter().filter(|p| p.free)) {
            if !(preimage.free && all.iter().any(|(_, earlier)| earlier.free)) {
                all.push((k, preimage));
            }
        }
    }
    Ok(all)
}

/// All contacts of `curve` with `target`, decided exactly. The curve has the first site of each.
pub fn meet(
    curve: &Atlas,
    target: &Target<'_>,
    seed: u64,
    control: &Control,
) -> Result<Vec<Contact>> {
    let others = target.domain.iter().flat_map(|(atlas, _)| &atlas.radicands);
    let radicands =
        independent(curve.radicands.iter().chain(&target.zeros.radicands).chain(others));
    let ring = Ring { seed, ..Ring::new(&radicands, control) };
    let polys = target.zeros.embedded(ring);
    let (charts, own) =
        (target.domain.map(|(atlas, _)| atlas.charts(ring, U)), curve.charts(ring, T));
    let implicit = (polys.len() == 1).then(|| &polys[0]);
    let mut stretches: Vec<Stretch<'_, '_>> = (own.iter())
        .map(|chart| Stretch {
            ring,
            chart,
            fibres: charts
                .iter()
                .flatten()
                .map(|other| Fibre::new(ring, &chart.polys, other, implicit))
                .collect(),
            sheet: target.domain.map(|(_, sheet)| sheet),
        })
        .collect();
    let mut contacts = Vec::new();
    for k in 0..stretches.len() {
        let each = polys.iter().map(|poly| compose(ring, poly, &own[k].polys, degree(poly)));
        let composed = ring.gcd_all(FREE + radicands.len(), &each.collect::<Result<Vec<_>>>()?)?;
        if composed.is_zero() {
            return overlap::contacts(&mut stretches);
        }
        for (factor, order) in ring.squarefree_decomposition(&composed)? {
            for mut root in stretches[k].roots(&factor)? {
                contacts.extend(stretches[k].points(&mut root, Some(order))?);
            }
        }
    }
    Ok(contacts)
}

/// One chart of the curve, against all of the target.
pub(super) struct Stretch<'a, 'b> {
    pub ring: Ring<'a>,
    pub chart: &'b Chart,
    pub fibres: Vec<Fibre<'a, 'b>>,
    pub sheet: Option<&'b Sheet>,
}

impl<'a> Stretch<'a, '_> {
    /// The roots of a nonzero polynomial in `t`.
    pub fn roots(&self, poly: &Poly) -> Result<Vec<Point<'a>>> {
        Ok(Point::new(self.ring).roots(poly)?.unwrap_or_default())
    }

    /// The curve's point at `at`, with no coordinates at a pole.
    fn coordinates(&self, at: &mut Point<'a>) -> Result<Vec<Number>> {
        let (weight, polys) = (self.chart.weight(), &self.chart.polys);
        let count = if at.vanishes(weight)? { 0 } else { polys.len() - 1 };
        polys[..count].iter().map(|x| at.quotient(x, weight)).collect()
    }

    fn preimages(
        &mut self,
        at: &mut Point<'a>,
        point: &[Number],
    ) -> Result<Vec<(usize, Preimage<'a>)>> {
        if self.sheet.is_some_and(|sheet| !point.is_empty() && may_contain(sheet, &position(point)))
        {
            solve_all(&mut self.fibres, at)
        } else {
            Ok(Vec::new())
        }
    }

    /// The curve's point at `at`, which is on the zero set, with one place on the target if it has any.
    pub fn meeting(&mut self, at: &mut Point<'a>) -> Result<Meeting> {
        let point = self.coordinates(at)?;
        let other = match self.preimages(at, &point)?.into_iter().next() {
            Some((k, mut found)) => self.fibres[k].chart.site(&mut found.point, found.free)?,
            None => Site::default(),
        };
        Ok(Meeting { point, sites: [self.chart.site(at, false)?, other] })
    }

    /// Whether the curve's point at `at`, which is on the zero set, is in the target's domain.
    pub fn is_inside(&mut self, at: &mut Point<'a>) -> Result<bool> {
        let point = self.coordinates(at)?;
        Ok(self.sheet.is_none() || !self.preimages(at, &point)?.is_empty())
    }

    /// One contact for each place on the target of the curve's point at `at`, a root of that `order`.
    pub fn points(&mut self, at: &mut Point<'a>, order: Option<u32>) -> Result<Vec<Contact>> {
        let point = if self.chart.keeps(at) { self.coordinates(at)? } else { Vec::new() };
        let mut places = Vec::new();
        if self.sheet.is_none() && !point.is_empty() {
            places.push((Site::default(), order));
        }
        for (k, mut found) in self.preimages(at, &point)? {
            let multiplicity = self.fibres[k].multiplicity(&mut found.point, order)?;
            places.push((self.fibres[k].chart.site(&mut found.point, found.free)?, multiplicity));
        }
        let contact = |(other, multiplicity)| {
            let meeting =
                Meeting { point: point.clone(), sites: [self.chart.site(at, false)?, other] };
            Ok(Contact::point(meeting, multiplicity))
        };
        places.into_iter().map(contact).collect()
    }
}
