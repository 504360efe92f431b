//! Points of the unit cube whose coordinates are real algebraic numbers.
//!
//! Each coordinate is a root of a polynomial in the earlier ones. The sign of a polynomial at the
//! point is read from intervals, and a value that stays near zero is decided by a gcd.

mod bounds;
mod gcd;

use super::FREE;
use super::isolate::{Dyadic, Isolation, common_sign};
use super::polynomials::{assemble, is_univariate, linear, pseudo_divide, specialize};
use crate::Number;
use dashu_base::{Abs, BitTest};
use implicitize_algebra::gcd::Ring;
use implicitize_algebra::{IBig, Poly, RBig};
use implicitize_base::Result;
use std::cmp::Ordering;

/// The precision at which all work starts.
pub(super) const FIRST_BITS: usize = 128;
/// The precision at which intervals give way to exact algebra.
pub(super) const PATIENT_BITS: usize = 512;
/// A fraction this short in an interval of the first precision is unlikely to be there by chance.
const FRACTION_BITS: usize = 56;

#[derive(Clone, Debug)]
enum Coordinate {
    Rational(RBig),
    Root(Root),
}

/// The only root of `poly` in `isolating`. It is simple, and the leading coefficient is not zero.
#[derive(Clone, Debug)]
struct Root {
    poly: Poly,
    isolating: Dyadic,
    /// The sign of `poly` just below the root.
    below: Ordering,
    /// The narrowest interval so far.
    known: Dyadic,
}

/// Values for the first few variables. Asking about it refines what it knows of them.
#[derive(Clone, Debug)]
pub(super) struct Point<'a> {
    ring: Ring<'a>,
    coordinates: Vec<Coordinate>,
}

impl<'a> Point<'a> {
    /// The point with no coordinates yet.
    pub fn new(ring: Ring<'a>) -> Self {
        Self { ring, coordinates: Vec::new() }
    }

    /// The point with one more coordinate.
    pub fn with_rational(&self, value: RBig) -> Self {
        self.with(Coordinate::Rational(value))
    }

    fn with(&self, coordinate: Coordinate) -> Self {
        let mut longer = self.clone();
        longer.coordinates.push(coordinate);
        longer
    }

    /// The value of `variable`, if it is known to be rational. 0 and 1 always are.
    pub fn rational(&self, variable: usize) -> Option<&RBig> {
        match &self.coordinates[variable] {
            Coordinate::Rational(value) => Some(value),
            Coordinate::Root(_) => None,
        }
    }

    /// A positive multiple of `poly` with the rational coordinates put in.
    pub fn simplify(&self, poly: &Poly) -> Poly {
        let mut poly = match self.ring.radicands {
            [] => poly.clone(),
            radicands => poly.reduce_radicals(radicands),
        };
        for k in 0..self.coordinates.len() {
            if let Some(value) = self.rational(k).filter(|_| poly.degree_in(k) > 0) {
                poly = specialize(&poly, k, value);
            }
        }
        poly
    }

    /// Whether intervals of that precision leave it open that `poly` vanishes.
    pub fn may_vanish(&mut self, poly: &Poly, bits: usize) -> Result<bool> {
        let [low, high] = self.bounds(poly, bits)?;
        Ok(common_sign(&low, &high).is_none())
    }

    /// Whether `poly` vanishes.
    pub fn vanishes(&mut self, poly: &Poly) -> Result<bool> {
        Ok(self.sign(poly)?.is_eq())
    }

    /// Whether all of `polys` vanish.
    pub fn all_vanish(&mut self, polys: &[Poly]) -> Result<bool> {
        for poly in polys {
            if !self.may_vanish(poly, FIRST_BITS)? {
                return Ok(false);
            }
        }
        polys.iter().try_fold(true, |all, poly| Ok(all && self.vanishes(poly)?))
    }

    /// The sign of `poly`.
    pub fn sign(&mut self, poly: &Poly) -> Result<Ordering> {
        let (poly, mut bits) = (self.simplify(poly), FIRST_BITS);
        while !poly.is_zero() {
            let [low, high] = self.bounds(&poly, bits)?;
            if let Some(sign) = common_sign(&low, &high) {
                return Ok(sign);
            }
            if bits == PATIENT_BITS && self.is_root_of(&poly)? {
                break;
            }
            bits *= 2;
        }
        Ok(Ordering::Equal)
    }

    /// The value of `above / below`, where `below` does not vanish.
    pub fn quotient(&mut self, above: &Poly, below: &Poly) -> Result<Number> {
        if self.vanishes(above)? {
            return Ok(RBig::ZERO.into());
        }
        if let (Some(above), Some(below)) = (self.rational_value(above), self.rational_value(below))
        {
            return Ok((above / below).into());
        }
        let mut bits = FIRST_BITS;
        let value = loop {
            bits *= 2;
            let parts = [self.bounds(above, bits)?, self.bounds(below, bits)?];
            if parts.iter().all(|[low, high]| (high - low) << FIRST_BITS < low.abs()) {
                let [[above, _], [below, _]] = parts;
                break RBig::from_parts_signed(above, below);
            }
        };
        let slack = &value / RBig::from(IBig::ONE << (FIRST_BITS - 4));
        let guess = short_fraction([&value - &slack, &value + &slack]);
        if let Some(guess) = guess {
            let (a, b) = (guess.numerator(), guess.denominator().clone().into());
            if self.vanishes(&(&above.scale(&b) - &below.scale(a)))? {
                return Ok(guess.into());
            }
        }
        Ok(value.to_f64().value().into())
    }

    /// The value of a polynomial in which only rational coordinates occur.
    fn rational_value(&self, poly: &Poly) -> Option<RBig> {
        poly.terms().try_fold(RBig::ZERO, |sum, (exponents, c)| {
            let mut term = RBig::from(c.clone());
            for (k, &e) in exponents.iter().enumerate().filter(|(_, e)| **e > 0) {
                term *= (k < FREE).then(|| self.rational(k))??.pow(e as _);
            }
            Some(sum + term)
        })
    }

    /// The point with each root of `poly` in `[0, 1]` as its next coordinate, in rising order, or
    /// `None` if every value is a root.
    pub fn roots(&mut self, poly: &Poly) -> Result<Option<Vec<Self>>> {
        let next = self.coordinates.len();
        let poly = self.trim(&self.simplify(poly), next)?;
        if poly.is_zero() {
            return Ok(None);
        }
        let mut roots = Vec::new();
        for coordinate in self.isolate(poly)? {
            let mut longer = self.with(coordinate);
            let ends = match longer.refined(next, FIRST_BITS)? {
                Coordinate::Rational(value) => [value.clone(), value.clone()],
                Coordinate::Root(root) => root.known.ends(),
            };
            if let Coordinate::Root(root) = &longer.coordinates[next]
                && let Some(guess) = short_fraction(ends.clone())
                && self.vanishes(&specialize(&root.poly, next, &guess))?
            {
                longer = self.with_rational(guess);
            }
            // Later roots start from what this one learnt of the earlier coordinates.
            self.coordinates.clone_from_slice(&longer.coordinates[..next]);
            roots.push((ends, longer));
        }
        roots.sort_by(|a, b| a.0.cmp(&b.0));
        Ok(Some(roots.into_iter().map(|(_, point)| point).collect()))
    }

    /// Repeated factors are only looked for once intervals have failed, since that is dear.
    fn isolate(&mut self, mut poly: Poly) -> Result<Vec<Coordinate>> {
        let (next, control) = (self.coordinates.len(), self.ring.control);
        let mut is_squarefree = is_univariate(&poly, next);
        if is_squarefree {
            poly = self.ring.squarefree_part(&poly)?;
        }
        let (mut rational, mut bits) = (Vec::new(), FIRST_BITS);
        let intervals = loop {
            let precision = bits + bounds::cancellation(&poly, next);
            let at = match self.enclosure(&poly, Some(next), precision)?.isolate(control)? {
                Isolation::Complete(intervals) => break intervals,
                Isolation::Stuck(at) => at,
            };
            let divisor = if self.vanishes(&specialize(&poly, next, &at))? {
                rational.extend((!rational.contains(&at)).then(|| at.clone()));
                linear(poly.variables(), next, &at)
            } else if bits < PATIENT_BITS || is_squarefree {
                bits *= 2;
                continue;
            } else {
                is_squarefree = true;
                self.gcd(&poly, &poly.derivative(next), next)?
            };
            if divisor.degree_in(next) > 0 {
                let mut parts = Vec::new();
                pseudo_divide(&poly, &divisor, next, Some(&mut parts), control)?;
                poly = assemble(poly.variables(), &parts, next).primitive();
            }
        };
        let root = |(isolating, below): (Dyadic, Ordering)| match poly.coefficients() {
            [a, b] if poly.degree() == 1 && poly.monomials()[1].iter().all(|&e| e == 0) => {
                Coordinate::Rational(RBig::from_parts_signed(-b, a.clone()))
            }
            _ => Coordinate::Root(Root {
                poly: poly.clone(),
                known: isolating.clone(),
                isolating,
                below,
            }),
        };
        Ok(rational
            .into_iter()
            .map(Coordinate::Rational)
            .chain(intervals.into_iter().map(root))
            .collect())
    }

    /// A short fraction strictly between the first coordinates of two points, which differ.
    pub fn between(&mut self, other: &mut Self) -> Result<RBig> {
        let mut bits = FIRST_BITS;
        loop {
            let [a, b] = [self.interval(0, bits)?, other.interval(0, bits)?];
            let ([_, low], [high, _]) = if a < b { (a, b) } else { (b, a) };
            if low < high {
                return Ok(RBig::simplest_in(low, high));
            }
            self.ring.control.check()?;
            bits *= 2;
        }
    }
}

/// The simplest fraction between two numbers, if it is short.
fn short_fraction([a, b]: [RBig; 2]) -> Option<RBig> {
    let simplest = if a < b { RBig::simplest_in(a, b) } else { RBig::simplest_in(b, a) };
    let bits = simplest.numerator().bit_len() + simplest.denominator().bit_len();
    (bits <= 2 * FRACTION_BITS).then_some(simplest)
}
