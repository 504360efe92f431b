//! Short sums of monomials with rational exponents: what may stand in an angle or under a root.

use crate::limits::{MAX_COMPUTED_BITS, MAX_DEGREE, past_degree_limit};
use crate::names::Name;
use dashu_base::{Abs, BitTest, UnsignedAbs};
use implicitize_algebra::{IBig, RBig, UBig};
use implicitize_base::{Error, Result};
use std::collections::BTreeMap;

/// The most terms of a form. An angle has one for each parameter, so this is plenty.
const MAX_TERMS: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Atom {
    Pi,
    Symbol(Name),
}

/// The nonzero exponent of each atom.
pub(super) type Powers = BTreeMap<Atom, RBig>;

/// The nonzero coefficient of each monomial.
#[derive(Clone, Debug, Default)]
pub(super) struct Form(pub BTreeMap<Powers, RBig>);

pub(super) fn division_by_zero() -> Error {
    Error::input("division by zero")
}

pub(super) fn bits(number: &RBig) -> usize {
    number.numerator().bit_len() + number.denominator().bit_len()
}

pub(super) fn number_too_long() -> Error {
    Error::limit(format!("this computes a number past the limit of {MAX_COMPUTED_BITS} bits"))
}

/// An integer that may be an exponent.
pub(crate) fn small(integer: &IBig) -> Result<i64> {
    let bounded = |n: &i64| (-MAX_DEGREE..=MAX_DEGREE).contains(n);
    i64::try_from(integer).ok().filter(bounded).ok_or_else(past_degree_limit)
}

/// `base^exponent`, unless it is too long or divides by zero.
pub(super) fn integer_power(base: &RBig, exponent: i64) -> Result<RBig> {
    let size = exponent.unsigned_abs() as usize;
    if size > 2 && bits(base).saturating_sub(2).saturating_mul(size) > MAX_COMPUTED_BITS {
        return Err(number_too_long());
    }
    if exponent < 0 && base.is_zero() {
        return Err(division_by_zero());
    }
    let power = base.pow(size as _);
    Ok(if exponent < 0 { RBig::ONE / power } else { power })
}

/// The real root of `number`, if it is rational.
pub(crate) fn exact_root(number: &RBig, index: usize) -> Option<RBig> {
    let root = |n: &UBig| match n.bit_len() {
        _ if index == 1 => Some(n.clone()),
        0 | 1 => Some(n.clone()),
        length if length <= index => None,
        _ => Some(n.nth_root(index)).filter(|root| root.pow(index) == *n),
    };
    if *number < RBig::ZERO && index.is_multiple_of(2) {
        return None;
    }
    let above = IBig::from_parts(number.sign(), root(&number.numerator().unsigned_abs())?);
    Some(RBig::from_parts(above, root(number.denominator())?))
}

/// Adds `value` at `key`, and removes the entry if that leaves zero.
fn accumulate<K: Ord>(map: &mut BTreeMap<K, RBig>, key: K, value: RBig) {
    let sum = map.remove(&key).unwrap_or_default() + value;
    if !sum.is_zero() {
        map.insert(key, sum);
    }
}

impl Form {
    pub fn term(powers: Powers, coefficient: RBig) -> Self {
        Self((!coefficient.is_zero()).then_some((powers, coefficient)).into_iter().collect())
    }

    pub fn atom(atom: Atom) -> Self {
        Self::term([(atom, RBig::ONE)].into(), RBig::ONE)
    }

    /// The only term. Zero counts as one.
    pub fn single(&self) -> Option<(Powers, RBig)> {
        let first = self.0.first_key_value().map(|(powers, c)| (powers.clone(), c.clone()));
        (self.0.len() <= 1).then(|| first.unwrap_or_default())
    }

    pub fn rational(&self) -> Option<RBig> {
        self.single().filter(|(powers, _)| powers.is_empty()).map(|(_, c)| c)
    }

    pub fn negated(&self) -> Self {
        Self(self.0.iter().map(|(powers, c)| (powers.clone(), -c)).collect())
    }

    pub fn plus(&self, other: &Self) -> Option<Self> {
        let mut sum = self.clone();
        other.0.iter().for_each(|(powers, c)| accumulate(&mut sum.0, powers.clone(), c.clone()));
        sum.if_small()
    }

    pub fn times(&self, other: &Self) -> Option<Self> {
        let mut product = Self::default();
        for ((left, a), (right, b)) in
            self.0.iter().flat_map(|l| other.0.iter().map(move |r| (l, r)))
        {
            let mut powers = left.clone();
            right.iter().for_each(|(&atom, e)| accumulate(&mut powers, atom, e.clone()));
            accumulate(&mut product.0, powers, a * b);
        }
        product.if_small()
    }

    /// The power of a single term. No root is taken that would lose a sign, as `sqrt(t^2)` does.
    pub fn power(&self, exponent: &RBig) -> Result<Option<Self>> {
        let Some((powers, coefficient)) = self.single() else { return Ok(None) };
        let (above, index) =
            (small(exponent.numerator())?, small(&exponent.denominator().clone().into())?);
        let Some(root) = exact_root(&coefficient, index as usize) else { return Ok(None) };
        let may_lose_sign = powers.len() > 1 || powers.values().any(|e| e.numerator() % 2 == 0);
        let powers: Powers = powers
            .into_iter()
            .map(|(atom, e)| (atom, e * exponent))
            .filter(|(_, e)| !e.is_zero())
            .collect();
        if index % 2 == 0 && may_lose_sign {
            return Ok(None);
        }
        if powers.values().any(|e| e.clone().abs() > MAX_DEGREE.into()) {
            return Err(past_degree_limit());
        }
        Ok(Self::term(powers, integer_power(&root, above)?).if_small())
    }

    fn if_small(self) -> Option<Self> {
        let short = self.0.values().all(|c| bits(c) <= MAX_COMPUTED_BITS);
        (short && self.0.len() <= MAX_TERMS).then_some(self)
    }
}
