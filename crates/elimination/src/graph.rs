//! The equations that tie the parameters of a map to its coordinates.

use implicitize_algebra::gcd::Ring;
use implicitize_algebra::{Fraction, Poly, RationalMap};
use implicitize_base::Result;

/// A map in lowest terms, with a ring for its graph: the parameters, then the coordinates, then the
/// constants, then the square roots.
#[derive(Clone, Debug)]
pub struct Graph<'a> {
    /// Arithmetic with the map's square roots.
    pub ring: Ring<'a>,
    /// The map, without the common factors that take a square root to be seen.
    pub map: RationalMap,
}

impl<'a> Graph<'a> {
    /// The graph of `map`, whose radicands are those of `ring`.
    pub fn new(ring: Ring<'a>, map: &RationalMap) -> Result<Self> {
        let lowest = |f: &Fraction| {
            let (numerator, denominator) = ring.cancel(&f.numerator, &f.denominator)?;
            Ok(Fraction { numerator, denominator })
        };
        let fractions = map.fractions.iter().map(lowest).collect::<Result<_>>()?;
        Ok(Self { ring, map: RationalMap { fractions, ..map.clone() } })
    }

    /// The position of a coordinate among the variables.
    pub(crate) fn position(&self, coordinate: usize) -> usize {
        self.map.parameters.len() + coordinate
    }

    /// `factor * coordinate`, or `factor` alone past the last coordinate. The factor is in the
    /// variables of the map.
    pub(crate) fn times_coordinate(&self, factor: &Poly, coordinate: usize) -> Poly {
        let (start, end) = (self.position(0), self.position(self.map.coordinates.len()));
        factor.map_exponents(factor.variables() + end - start, |old, new| {
            new[..start].copy_from_slice(&old[..start]);
            new[end..].copy_from_slice(&old[start..]);
            new[start..end].get_mut(coordinate).into_iter().for_each(|e| *e = 1);
        })
    }

    /// `g x - f`, for the coordinate `x = f / g`.
    pub(crate) fn equation(&self, coordinate: usize) -> Poly {
        let Fraction { numerator, denominator } = &self.map.fractions[coordinate];
        &self.times_coordinate(denominator, coordinate)
            - &self.times_coordinate(numerator, self.map.coordinates.len())
    }

    /// A normal polynomial that is free of the parameters, in the variables of an implicit equation.
    pub(crate) fn implicit(&self, poly: &Poly) -> Poly {
        let size = self.map.ambient_size() + self.map.real_radicands().len();
        poly.map_exponents(size, |old, new| new.copy_from_slice(&old[self.position(0)..][..size]))
    }
}
