//! The equations of the critical sets that are too small to be part of an envelope.

use super::reduced::Reduced;
use implicitize_algebra::{MonomialOrder, Poly};
use implicitize_base::Result;
use implicitize_groebner::{Goal, Ideal};

/// Simple equations for the common zeros of `polys`, unless there are none for generic constants.
///
/// The polynomials are free of the parameters. The result is a Groebner basis whose members are
/// squarefree and have no factor in the constants alone, greatest first.
pub(super) fn generic_basis(family: &Reduced<'_>, polys: &[Poly]) -> Result<Option<Vec<Poly>>> {
    let (ring, skipped) = (family.ring, family.parameters());
    let goal = Goal::new(MonomialOrder::Elimination(family.coordinates.len()));
    let mut equations = polys.to_vec();
    while equations.iter().all(|equation| family.has_coordinates(equation)) {
        let shorten = |p: &Poly| {
            p.map_exponents(family.size() - skipped, |old, new| {
                new.copy_from_slice(&old[skipped..])
            })
        };
        let generators: Vec<Poly> = equations.iter().map(shorten).collect();
        let ideal = Ideal {
            generators: &generators,
            radicands: ring.radicands,
            seed: ring.seed,
            control: ring.control,
        };
        let basis: Vec<Poly> = ideal
            .basis(goal)?
            .polys
            .iter()
            .map(|p| ring.normal(&family.with_parameters(p)))
            .collect();
        equations = basis.iter().map(|poly| family.hypersurface(poly)).collect::<Result<_>>()?;
        if equations == basis && equations.iter().all(|equation| family.has_coordinates(equation)) {
            equations.reverse();
            return Ok(Some(equations));
        }
    }
    Ok(None)
}
