//! Intervals around the values of polynomials at a point.

use super::{Coordinate, Point};
use crate::exact::FREE;
use crate::exact::isolate::Enclosure;
use crate::exact::polynomials::specialize;
use dashu_base::{SquareRoot, UnsignedAbs};
use implicitize_algebra::{IBig, Poly, RBig, UBig};
use implicitize_base::Result;

/// The further bits of the earlier coordinates with which a root is first narrowed.
const GUARD_BITS: usize = 64;

/// A lower and an upper bound, in units of a power of two.
type Fixed = [IBig; 2];

/// The product of bounds that are not negative, rounded outwards.
fn product(a: &Fixed, b: &Fixed, bits: usize) -> Fixed {
    [(&a[0] * &b[0]) >> bits, ((&a[1] * &b[1]) >> bits) + 1]
}

/// About how many bits a value of `poly` in the unit interval loses to cancellation.
pub(super) fn cancellation(poly: &Poly, variable: usize) -> usize {
    2 * poly.degree_in(variable) as usize
}

impl Point<'_> {
    /// Bounds on the value of `poly`, in units of `2^-bits`.
    pub fn bounds(&mut self, poly: &Poly, bits: usize) -> Result<Fixed> {
        Ok(self.enclosure(poly, None, bits)?.0.map(|mut list| list.swap_remove(0)))
    }

    /// Bounds on the coefficients of `poly` in `main`. No variable is negative, so each term is
    /// monotone in them.
    pub(super) fn enclosure(
        &mut self,
        poly: &Poly,
        main: Option<usize>,
        bits: usize,
    ) -> Result<Enclosure> {
        let one = || [IBig::ONE << bits, IBig::ONE << bits];
        let mut powers = vec![Vec::new(); poly.variables()];
        // A later coordinate needs the earlier ones more precisely, so it goes first.
        for k in (0..poly.variables()).rev().filter(|&k| Some(k) != main && poly.degree_in(k) > 0) {
            let value = self.fixed(k, bits)?;
            let all = std::iter::successors(Some(value.clone()), |power| {
                Some(product(power, &value, bits))
            });
            powers[k] = all.take(poly.degree_in(k) as usize).collect();
        }
        let length = main.map_or(0, |k| poly.degree_in(k) as usize) + 1;
        let [mut lows, mut highs] = [0; 2].map(|_| vec![IBig::ZERO; length]);
        for (exponents, c) in poly.terms() {
            let factors = exponents
                .iter()
                .zip(&powers)
                .filter_map(|(&e, list)| list.get((e as usize).checked_sub(1)?));
            let [low, high] =
                factors.cloned().reduce(|a, b| product(&a, &b, bits)).unwrap_or_else(one);
            let (low, high) = if *c < IBig::ZERO { (high, low) } else { (low, high) };
            let power = main.map_or(0, |k| exponents[k] as usize);
            lows[power] += c * low;
            highs[power] += c * high;
        }
        Ok(Enclosure([lows, highs]))
    }

    /// The ends of an interval of width `2^-bits` that holds the value of `variable`.
    pub(super) fn interval(&mut self, variable: usize, bits: usize) -> Result<[RBig; 2]> {
        Ok(self.fixed(variable, bits)?.map(|end| RBig::from_parts(end, UBig::ONE << bits)))
    }

    fn fixed(&mut self, variable: usize, bits: usize) -> Result<Fixed> {
        let low = match variable.checked_sub(FREE) {
            Some(k) => ((&self.ring.radicands[k]).unsigned_abs() << (2 * bits)).sqrt().into(),
            None => match self.refined(variable, bits)? {
                Coordinate::Rational(value) => (value.numerator() << bits) / value.denominator(),
                Coordinate::Root(root) => &root.known.index >> (root.known.depth - bits),
            },
        };
        let high = &low + 1;
        Ok([low, high])
    }

    pub(super) fn refined(&mut self, variable: usize, bits: usize) -> Result<&Coordinate> {
        let mut guard = GUARD_BITS;
        while let Coordinate::Root(root) = &self.coordinates[variable]
            && root.known.depth < bits
        {
            let mut root = root.clone();
            let (before, lost) = (root.known.depth, cancellation(&root.poly, variable));
            let enclosure = self.enclosure(&root.poly, Some(variable), bits + guard + lost)?;
            enclosure.narrow(&mut root.known, root.below, bits, self.ring.control)?;
            // More precision is cheaper than the exact test, so that waits for a round with no gain.
            let stuck = (root.known.depth == before).then(|| root.known.middle());
            self.coordinates[variable] = match stuck {
                Some(at) if self.vanishes(&specialize(&root.poly, variable, &at))? => {
                    Coordinate::Rational(at)
                }
                _ => Coordinate::Root(root),
            };
            guard = 2 * guard + bits;
        }
        Ok(&self.coordinates[variable])
    }
}
