//! Where a rational curve meets a curve or surface, and where a rational point lies on one.

use super::fibre::{Fibre, homogeneous_point};
use super::point::Point;
use super::radicals::independent;
use super::stretch::{Stretch, solve_all};
use super::zeros::{compose, degree};
use super::{Atlas, FREE, T, U, Zeros, overlap};
use crate::{Contact, Sheet, Site};
use implicitize_algebra::RBig;
use implicitize_algebra::gcd::Ring;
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
