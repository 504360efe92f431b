//! The zero set of exact polynomials.

use super::FREE;
use super::point::Point;
use super::radicals::{embed, independent};
use implicitize_algebra::gcd::Ring;
use implicitize_algebra::{IBig, Poly, RBig, total_degree};
use implicitize_base::{Control, Result};
use std::cmp::Ordering;

/// One equation, or the generators of an ideal.
#[derive(Clone, Debug)]
pub struct Zeros<'a> {
    /// Their variables are the coordinates, and then a square root for each radicand.
    pub polys: Vec<&'a Poly>,
    /// Numbers above 1.
    pub radicands: Vec<IBig>,
}

impl Zeros<'_> {
    /// The polynomials in the variables of `ring`.
    pub(super) fn embedded(&self, ring: Ring<'_>) -> Vec<Poly> {
        let places = |poly: &Poly| &[0, 1, 2][..poly.variables() - self.radicands.len()];
        self.polys.iter().map(|poly| embed(ring, poly, places(poly), &self.radicands)).collect()
    }

    /// The sign of the first polynomial that does not vanish at a rational point.
    pub fn sign(&self, point: &[RBig], control: &Control) -> Result<Ordering> {
        let radicands = independent(&self.radicands);
        let ring = Ring::new(&radicands, control);
        // Rational coordinates are put in exactly, so they may lie outside the unit cube.
        let mut at = point.iter().fold(Point::new(ring), |at, x| at.with_rational(x.clone()));
        let mut signs = self.embedded(ring).into_iter().map(|poly| at.sign(&poly));
        signs.find(|sign| *sign != Ok(Ordering::Equal)).unwrap_or(Ok(Ordering::Equal))
    }
}

/// The total degree in the coordinates.
pub(super) fn degree(poly: &Poly) -> usize {
    poly.monomials().iter().map(|e| total_degree(&e[..FREE])).max().unwrap_or(0) as usize
}

/// `w^n poly(x / w)` for the homogeneous `point`, with its weight `w` last, and an `n` that is at
/// least the degree.
pub(super) fn compose(ring: Ring<'_>, poly: &Poly, point: &[Poly], n: usize) -> Result<Poly> {
    fn horner(ring: Ring<'_>, poly: &Poly, coordinates: &[Poly], weights: &[Poly]) -> Result<Poly> {
        let Some((last, earlier)) = coordinates.split_last().filter(|_| !poly.is_zero()) else {
            return Ok(weights
                .last()
                .map_or_else(|| poly.clone(), |weight| ring.mul(poly, weight)));
        };
        let mut sum = Poly::zero(poly.variables());
        for (power, part) in poly.coefficients_in(earlier.len()).iter().enumerate().rev() {
            ring.control.check()?;
            sum = &ring.mul(&sum, last)
                + &horner(ring, part, earlier, &weights[..weights.len() - power])?;
        }
        Ok(sum)
    }
    let (coordinates, weight) = (&point[..point.len() - 1], &point[point.len() - 1]);
    let length = n as f64 * point.iter().map(Poly::degree).max().unwrap_or(0) as f64 + 1.0;
    let bits = poly.height() + n * point.iter().map(Poly::height).max().unwrap_or(0);
    let bytes = (n as f64 + 8.0) * length * (64.0 + (bits as f64 + length) / 8.0);
    ring.control.reserve(bytes, "the curve within the equation")?;
    let mut weights = vec![Poly::constant(weight.variables(), 1)];
    for power in 0..n {
        ring.control.check()?;
        weights.push(ring.mul(&weights[power], weight));
    }
    horner(ring, poly, coordinates, &weights)
}
