//! Proofs that a homogeneous ideal modulo a prime is a prime ideal.
//!
//! The ideal `J` is known to have dimension at least `d`, because it vanishes on a map whose Jacobian
//! has that rank. Each proof shows that `J` is prime of dimension `d`. Then `J` is the whole ideal of
//! the map. Random choices decide whether a proof is found, and never whether it holds.
//!
//! - `sections` needs Groebner bases in few variables only, and a degree of at most some thousands.
//! - `tower` needs one in all variables, and suits rational varieties of any degree, such as toric ones.
//! - `slice` trades the ideal for a smaller one, which suits varieties with a large symmetry group.
//!
//! `docs/ideals.md` has the arguments in full.

mod claim;
mod sections;
mod slice;
mod substitution;
#[cfg(test)]
mod tests;
mod tower;

use crate::budget::{Budget, Prospect, Turn};
pub use claim::{Claim, Symmetry};
use implicitize_base::{Control, Random, Result};
use slice::Slice;

/// What a search for a proof came to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The ideal is prime, by the argument of this name.
    Prime(&'static str),
    /// No argument applies. Most likely the ideal is not prime.
    NoProof,
    /// An argument ran out of its budget.
    Unfinished,
}

/// Gives each argument a budget of `work`.
pub fn prove(claim: &Claim, work: f64, random: &mut Random, control: &Control) -> Result<Verdict> {
    let mut verdict = Verdict::NoProof;
    for name in ["sections", "a tower", "a slice"] {
        let argument = |budget: &Budget<'_>| match name {
            "sections" => sections::prove(claim, random, budget),
            "a tower" => tower::prove(claim, random, budget),
            _ => by_slices(claim, work, random, budget),
        };
        match Budget::turn(control, work, argument)? {
            Turn::Done(true) => return Ok(Verdict::Prime(name)),
            Turn::Unfinished => verdict = Verdict::Unfinished,
            Turn::Done(false) | Turn::TooLarge(_) => {}
        }
    }
    Ok(verdict)
}

fn by_slices(claim: &Claim, work: f64, random: &mut Random, budget: &Budget<'_>) -> Result<bool> {
    /// The part of the work that each argument on the slice gets. It has fewer variables, and so the
    /// work on all further slices together stays bounded.
    const SHARE: f64 = 0.25;
    let Some(slice) = Slice::new(claim, budget)? else { return Ok(false) };
    match prove(&slice.claim, SHARE * work, random, budget.control)? {
        Verdict::Prime(_) => {
            budget.extend(Prospect::Good);
            claim.is_regular(&claim.variable(slice.chart), budget)
        }
        Verdict::NoProof => Ok(false),
        Verdict::Unfinished => budget.spend(f64::MAX).map(|()| false),
    }
}
