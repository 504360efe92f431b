//! The parameter that traces a curve once.

use crate::graph::Graph;
use implicitize_algebra::gcd::coefficients;
use implicitize_algebra::{Fraction, Poly, blackbox};
use implicitize_base::Result;

/// A function `p / q` of the one parameter that generates the same field as the coordinates.
///
/// The pairs of parameter values with the same point are the zeros of `p(t) q(w) - q(t) p(w)`, which
/// is the gcd of the like polynomials of the coordinates (Lüroth's theorem). Of the pencil that `p`
/// and `q` span, the reduced echelon basis is returned. Its degree is that of the map.
pub fn luroth_generator(graph: &Graph<'_>) -> Result<Fraction> {
    let (ring, size) = (graph.ring, graph.map.ring_size());
    let at = |poly: &Poly, v: usize| {
        poly.map_exponents(size + 1, |old, new| {
            new[v] = old[0];
            new[2..].copy_from_slice(&old[1..]);
        })
    };
    let coincidence = |Fraction { numerator: f, denominator: g }: &Fraction| {
        &ring.mul(&at(f, 0), &at(g, 1)) - &ring.mul(&at(g, 0), &at(f, 1))
    };
    let pairs: Vec<Poly> = graph.map.fractions.iter().map(coincidence).collect();
    let common = ring.gcd_all(size + 1, &pairs)?;
    let pencil = coefficients(&common, &[0]);
    let pencil =
        pencil.iter().map(|p| p.map_exponents(size, |old, new| new.copy_from_slice(&old[1..])));
    // `a` without its term of the degree of `b`.
    let reduce = |a: &Poly, b: &Poly| {
        let degree = b.degree_in(0) as usize;
        match a.coefficients_in(0).get(degree) {
            Some(term) => &ring.mul(a, &b.coefficients_in(0)[degree]) - &ring.mul(b, term),
            None => a.clone(),
        }
    };
    let p = pencil.clone().max_by_key(|p| p.degree_in(0)).ok_or_else(blackbox::unlucky)?;
    let q = pencil.map(|q| reduce(&q, &p)).find(|q| !q.is_zero()).ok_or_else(blackbox::unlucky)?;
    Ok(Fraction {
        numerator: ring.primitive_in(&reduce(&p, &q), &[0])?,
        denominator: ring.primitive_in(&q, &[0])?,
    })
}
