//! Envelopes of families of hypersurfaces.
//!
//! The critical set is where a member meets its neighbours: `F` and its derivatives in the parameters
//! vanish. Its projection is sorted into the envelope, components that are members, and smaller sets.

mod algebraic;
mod certificate;
mod discriminant;
mod general;
mod outcome;
mod points;
mod reduced;
mod sections;

pub use algebraic::algebraic_critical_set;
pub use outcome::{Critical, Method, Outcome};

use implicitize_algebra::System;
use implicitize_algebra::gcd::{Ring, coefficients};
use implicitize_base::{Control, Error, Result};
use reduced::Reduced;

/// The envelope of the family `system`, and what is set apart from it.
///
/// The system's variables are the coordinates. Equations without them tie the parameters together.
pub fn critical_set(system: &System, seed: u64, control: &Control) -> Result<Outcome> {
    if let Some([twice, _]) = system.parameters.windows(2).find(|pair| pair[0].name == pair[1].name)
    {
        return Err(Error::no_answer(format!(
            "the family is not algebraic: `{}` stands both inside and outside a function, or inside functions of two kinds",
            twice.name
        )));
    }
    let ring = Ring { seed, ..Ring::new(&system.radicands, control) };
    let Some(family) = Reduced::new(ring, system)? else { return Ok(Outcome::Identity) };
    let moving: Vec<usize> = (0..family.parameters()).filter(|&v| family.depends_on(v)).collect();
    if moving.is_empty() {
        return Ok(Outcome::OneMember);
    }
    let poles_move = family.has_coordinates(&family.poles);
    let found = match (&family.equations[..], &moving[..]) {
        ([_], &[parameter]) if !poles_move => Some(discriminant::solve(&family, parameter)?),
        _ => {
            general::check_counts(moving.len(), family.equations.len())?;
            match sections::solve(system, &family)? {
                None => general::solve(&family, &moving)?,
                found => found,
            }
        }
    };
    let Some(mut found) = found else { return Ok(Outcome::AllCritical) };
    if found.method != Method::Sections && !ring.is_scalar(&found.envelope) {
        found.evidence = Some(certificate::certify(&family, &moving, &found)?);
    }
    if let [equation] = &family.equations[..] {
        // A point is on every member if all coefficients in the parameters vanish there.
        let common = points::generic_basis(&family, &coefficients(equation, &moving))?;
        found.points.extend(common.filter(|common| !found.points.contains(common)));
    }
    found.envelope = ring.normal(&ring.cancel(&found.envelope, &family.shared)?.0);
    found.members = ring.squarefree_part(&ring.mul(&found.members, &family.shared))?;
    Ok(Outcome::Critical(found))
}
