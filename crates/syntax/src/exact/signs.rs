//! Even roots of parameters, whose polynomial form depends on the sign of the parameter.
//!
//! `sqrt(t^2)` is `|t|`: it is `t` on a positive range, `-t` on a negative one, and no polynomial on
//! a range that has both signs.

use super::form::{Atom, Powers};
use crate::names::Name;
use implicitize_algebra::RBig;
use rustc_hash::FxHashMap;

/// The signs that a parameter takes on its range.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sign {
    NeverNegative,
    NeverPositive,
    Both,
}

impl Sign {
    /// The signs on a range, unless an end that is not a number hides them.
    pub fn of([low, high]: [f64; 2]) -> Option<Self> {
        if low >= 0.0 {
            Some(Self::NeverNegative)
        } else if high <= 0.0 {
            Some(Self::NeverPositive)
        } else {
            (low < 0.0).then_some(Self::Both)
        }
    }
}

/// The parameters whose signs are known.
pub(crate) type Signs = FxHashMap<Name, Sign>;

/// How the factor `t^e` of a radicand comes out of an even root as `t^r`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Extraction {
    /// As it is, wherever the root is real.
    Plain,
    /// With a minus sign.
    Negated,
    /// As it is if `t >= 0`, which nothing says or denies.
    Assumed,
    /// In no way that holds on all the range.
    Impossible,
}

/// How `name` comes out of the product `radicand` to the power `exponent`, whose denominator is even.
pub(super) fn extraction(
    name: Name,
    radicand: &Powers,
    exponent: &RBig,
    signs: &Signs,
) -> Extraction {
    let is_odd = |e: &RBig| e.numerator() % 2 != 0;
    let has_even_root = |e: &RBig| e.denominator() % 2u8 == 0;
    let may_be_negative = |atom: &Atom, e: &RBig| match atom {
        Atom::Symbol(name) => !has_even_root(e) && signs.get(name) != Some(&Sign::NeverNegative),
        Atom::Pi => false,
    };
    let atom = Atom::Symbol(name);
    let inside = &radicand[&atom];
    let outside = inside * exponent;
    // The true factor is |t|^r. An odd power of a negative t needs another to make the root real.
    let has_partner =
        radicand.iter().any(|(a, e)| *a != atom && is_odd(e) && may_be_negative(a, e));
    let is_real_for_negative = may_be_negative(&atom, inside) && (!is_odd(inside) || has_partner);
    if !is_real_for_negative || !is_odd(&outside) {
        return Extraction::Plain;
    }
    match signs.get(&name) {
        None => Extraction::Assumed,
        Some(Sign::NeverPositive) if !has_even_root(&outside) => Extraction::Negated,
        Some(_) => Extraction::Impossible,
    }
}
