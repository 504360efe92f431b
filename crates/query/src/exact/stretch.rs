//! One chart of a curve, and where its points lie on the shape that it meets.

use super::chart::Chart;
use super::fibre::{Fibre, Preimage};
use super::point::Point;
use crate::contact::position;
use crate::nearest::may_contain;
use crate::{Contact, Meeting, Number, Sheet, Site};
use implicitize_algebra::Poly;
use implicitize_algebra::gcd::Ring;
use implicitize_base::Result;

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

/// The preimages in all charts, each with the position of its chart.
pub(super) fn solve_all<'a>(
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
