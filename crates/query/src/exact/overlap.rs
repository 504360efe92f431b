//! The stretches of a curve that lie in the domain of a curve or surface whose equation it
//! satisfies.
//!
//! The curve can enter or leave that domain only at the roots of a few projections, as in a
//! cylindrical decomposition. One test between each two of them decides the rest.

use super::fibre::Fibre;
use super::point::Point;
use super::polynomials::{linear, resultant, specialize};
use super::stretch::Stretch;
use super::{T, U, V};
use crate::{Contact, Kind, Meeting};
use implicitize_algebra::{Poly, RBig};
use implicitize_base::Result;

/// An overlap with a rounded end that is shorter than this fraction of its parameter is only a
/// point.
const ROUNDING: f64 = 1e-13;

/// The overlaps, and the single points that are in none of them.
pub(super) fn contacts(stretches: &mut [Stretch<'_, '_>]) -> Result<Vec<Contact>> {
    let (mut contacts, mut start, count) = (Vec::new(), None, stretches.len());
    for (position, stretch) in stretches.iter_mut().enumerate() {
        let mut stations = stretch.roots(&critical(stretch)?)?;
        // The last station of a stretch is the first of the next.
        for k in 0..stations.len() - usize::from(position + 1 < count) {
            let Some((here, later)) = stations[k..].split_first_mut() else { break };
            let goes_on = match later.first_mut() {
                Some(next) => stretch
                    .is_inside(&mut Point::new(stretch.ring).with_rational(here.between(next)?))?,
                None => false,
            };
            match (start.take(), goes_on) {
                (None, true) => start = Some(stretch.meeting(here)?),
                (Some(from), true) => start = Some(from),
                (Some(from), false) => {
                    let to = stretch.meeting(here)?;
                    contacts.push(overlap(stretch, from, to));
                }
                (None, false) => contacts.extend(stretch.points(here, None)?),
            }
        }
    }
    Ok(contacts)
}

fn overlap(stretch: &Stretch<'_, '_>, from: Meeting, to: Meeting) -> Contact {
    let charts = stretch.fibres.iter().map(|fibre| fibre.chart).chain([stretch.chart]);
    let is_blurred = charts.flat_map(|chart| &chart.axes).any(|axis| axis.is_blurred());
    let [a, b] = [&from, &to].map(|end| end.sites[0].parameters[0].value);
    if is_blurred && b - a < ROUNDING * a.abs().max(1.0) {
        Contact::point(from, None)
    } else {
        Contact::along(Kind::Overlap, vec![from, to])
    }
}

/// A nonzero polynomial in `t` that vanishes at both ends, at poles, and wherever the number of
/// preimages can change.
fn critical(stretch: &Stretch<'_, '_>) -> Result<Poly> {
    let (ring, weight) = (stretch.ring, stretch.chart.weight());
    let mut factors =
        [RBig::ZERO, RBig::ONE].map(|end| linear(weight.variables(), T, &end)).to_vec();
    for fibre in &stretch.fibres {
        factors.extend(fibre.critical()?);
    }
    factors.iter().filter(|factor| !factor.is_zero()).try_fold(weight.clone(), |all, factor| {
        let new = ring.cancel(&ring.squarefree_part(factor)?, &all)?.0;
        Ok(ring.mul(&all, &new))
    })
}

impl Fibre<'_, '_> {
    /// Polynomials in `t` whose roots hold all its critical values. Some may be zero.
    fn critical(&self) -> Result<Vec<Poly>> {
        let (ring, equations) = (self.ring, &self.equations);
        let variables = equations[0].variables();
        if !self.is_surface() {
            let (a, b) = ring.cancel(&equations[0], &equations[1])?;
            let mut found = self.turning(&ring.gcd_all(variables, equations)?, U)?;
            found.push(resultant(ring, &a, &b, U)?);
            return Ok(found);
        }
        // Isolated solutions lie where sheets cross.
        let mut found = vec![ring.gcd_all(variables, &self.gradient()?)?];
        for (kept, eliminated) in [(U, V), (V, U)] {
            let [a, b] = [1, 2].map(|k| resultant(ring, &equations[0], &equations[k], eliminated));
            found.extend(self.turning(&ring.gcd(&a?, &b?)?, kept)?);
        }
        Ok(found)
    }

    /// Where a branch of the curve `relation`, in `t` and `parameter`, is vertical, is singular, or
    /// crosses an end of the unit interval.
    fn turning(&self, relation: &Poly, parameter: usize) -> Result<Vec<Poly>> {
        if relation.is_zero() {
            return Ok(Vec::new());
        }
        let ring = self.ring;
        let moving = ring.primitive_in(&ring.squarefree_part(relation)?, &[T])?;
        let branches = ring.primitive_in(&moving, &[parameter])?;
        let mut found =
            [RBig::ZERO, RBig::ONE].map(|end| specialize(&moving, parameter, &end)).to_vec();
        found.push(resultant(ring, &branches, &branches.derivative(parameter), parameter)?);
        Ok(found)
    }
}
