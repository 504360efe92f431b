//! The envelope of a family with roots, or with functions of constants.

use super::general::check_counts;
use super::outcome::{Critical, Method, Outcome};
use implicitize_base::{Control, Error, Result};
use implicitize_branches::{self as branches, Image};
use implicitize_syntax::{AlgebraicMap, Role};

/// Like [`critical_set`](super::critical_set). The polynomials are in the coordinates and the symbols of
/// the `family`.
pub fn algebraic_critical_set(
    family: &AlgebraicMap,
    seed: u64,
    control: &Control,
) -> Result<Outcome> {
    if family.ties.iter().any(|tie| tie.numerator.is_zero()) {
        return Ok(Outcome::Identity);
    }
    let needed = family.needed();
    let others = family.symbols.iter().zip(needed).skip(family.coordinates.len());
    let moving = others
        .filter(|(symbol, is_needed)| {
            *is_needed && symbol.role == Role::Parameter && !symbol.meaning.is_algebraic()
        })
        .count();
    if moving == 0 {
        return Ok(Outcome::OneMember);
    }
    let varies = |degrees: Vec<u32>| {
        family
            .symbols
            .iter()
            .zip(degrees)
            .any(|(symbol, e)| e > 0 && symbol.role == Role::Parameter)
    };
    check_counts(
        moving,
        family.ties.iter().filter(|tie| varies(tie.numerator.monomials().degrees())).count(),
    )?;
    Image { map: &AlgebraicMap { ties: Vec::new(), ..family.clone() }, seed, control }
        .require_real()?;
    match branches::critical_set(family, &[], seed, control)? {
        branches::Critical::Sorted(found) => Ok(Outcome::Critical(Critical {
            envelope: found.envelope,
            members: found.members,
            points: Some(found.smaller).filter(|smaller| !smaller.is_empty()).into_iter().collect(),
            method: Method::Sections,
            evidence: found.evidence,
        })),
        branches::Critical::Everywhere => Ok(Outcome::AllCritical),
        branches::Critical::Irregular => Err(Error::no_answer(
            "the critical points of this family are multiple, which only a family of polynomials may have",
        )
        .with_help("write a parameter in the place of each root, and tie it by its equation")),
    }
}
