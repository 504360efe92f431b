//! The envelope of a family with several parameters, by plane sections of its critical set.

use super::outcome::{Critical, Method};
use super::points;
use super::reduced::Reduced;
use implicitize_algebra::{Poly, System};
use implicitize_base::Result;
use implicitize_branches::{self as branches, algebraic_system, in_symbols};

/// The parts of the critical set, unless its conditions do not meet transversally or hold everywhere.
pub(super) fn solve(system: &System, family: &Reduced<'_>) -> Result<Option<Critical>> {
    let ring = family.ring;
    let map = algebraic_system(system, &family.equations);
    // A symbol that no equation has is no variable of the critical set.
    let idle: Vec<usize> = (0..family.size())
        .filter(|&v| !family.depends_on(v) && v < family.ring.free(&family.poles))
        .collect();
    let poles = ring.content_in(&family.poles, &idle)?;
    let poles = [in_symbols(system, &poles)];
    let branches::Critical::Sorted(found) =
        branches::critical_set(&map, &poles, ring.seed, ring.control)?
    else {
        return Ok(None);
    };
    // The results have the coordinates, and then all the symbols, of which only the last occur.
    let (parameters, coordinates) = (family.parameters(), family.coordinates.len());
    let restore = |poly: &Poly| {
        ring.normal(&poly.map_exponents(family.size(), |old, new| {
            new.copy_from_slice(&old[coordinates..]);
            new[parameters..][..coordinates].copy_from_slice(&old[..coordinates]);
        }))
    };
    let smaller: Vec<Poly> = found.smaller.iter().map(restore).collect();
    let points = if smaller.is_empty() { None } else { points::generic_basis(family, &smaller)? };
    Ok(Some(Critical {
        envelope: restore(&found.envelope),
        members: restore(&found.members),
        points: points.into_iter().collect(),
        method: Method::Sections,
        evidence: found.evidence,
    }))
}
