//! Where a rational curve meets itself, decided exactly.
//!
//! Two parameters `t` and `u` give one point where the cross products of their homogeneous
//! coordinates vanish. Those all have the factor `t - u`. Without it, their resultants in `u` have
//! the parameter of every double point among their roots.

use super::chart::{Atlas, Chart};
use super::fibre::Fibre;
use super::polynomials::resultant;
use super::stretch::Stretch;
use super::{FREE, T, U};
use crate::contact::Contact;
use crate::sheet::Sheet;
use implicitize_algebra::Poly;
use implicitize_algebra::gcd::Ring;
use implicitize_base::{Control, Result};

/// The points that two parameters of `curve` share, the lesser parameter first. There is no answer if
/// it covers a whole stretch more than once, which its parametrization then does everywhere.
pub fn double_points(
    curve: &Atlas,
    sheet: &Sheet,
    seed: u64,
    control: &Control,
) -> Result<Option<Vec<Contact>>> {
    let ring = Ring { seed, ..Ring::new(&curve.radicands, control) };
    let (own, others) = (curve.charts(ring, T), curve.charts(ring, U));
    let mut contacts = Vec::new();
    for (chart, twin) in own.iter().zip(&others) {
        let Some(candidates) = candidates(ring, chart, twin)? else { return Ok(None) };
        let fibres =
            others.iter().map(|other| Fibre::new(ring, &chart.polys, other, None)).collect();
        let mut stretch = Stretch { ring, chart, fibres, sheet: Some(sheet) };
        for mut root in stretch.roots(&candidates)? {
            contacts.extend(stretch.points(&mut root, None)?);
        }
    }
    contacts.retain(|contact| {
        let [first, second] = &contact.vertices[0].sites;
        // One parameter in two charts is rounded twice.
        let [t, u] = [first.at()[0], second.at()[0]];
        t < u && (u - t > 4.0 * f64::EPSILON * t.abs())
    });
    Ok(Some(contacts))
}

/// A polynomial in `t` that vanishes at every double point, unless the map is not one-to-one anywhere.
/// `twin` is the same chart in `u`.
fn candidates(ring: Ring<'_>, chart: &Chart, twin: &Chart) -> Result<Option<Poly>> {
    let variables = FREE + ring.radicands.len();
    let gaps = Fibre::new(ring, &chart.polys, twin, None).equations;
    let diagonal = ring.gcd_all(variables, &gaps)?;
    if diagonal.degree_in(U) != 1 {
        return Ok(None);
    }
    let gaps: Vec<Poly> = gaps.iter().map(|gap| ring.quotient(gap, &diagonal)).collect();
    // The first equation is a random mix of coordinates, so it shares no factor with the last.
    let mut eliminants = Vec::new();
    for other in &gaps[1..] {
        eliminants.push(resultant(ring, &gaps[0], other, U)?);
    }
    let common = ring.gcd_all(variables, &eliminants)?;
    // Only a straight line has no equation left.
    Ok(Some(if common.is_zero() {
        Poly::constant(variables, 1)
    } else {
        ring.squarefree_part(&common)?
    }))
}
