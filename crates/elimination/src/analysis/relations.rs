//! Relations between the parameters and the coordinates of a map.
//!
//! Each is an implicit equation of a projection of the map's graph. One that is linear in a
//! parameter inverts the map.

use crate::budget::Budget;
use crate::relation::minimal_relation;
use implicitize_algebra::blackbox::unlucky;
use implicitize_algebra::gcd::Ring;
use implicitize_algebra::{Fraction, Poly, RationalMap};
use implicitize_base::Result;
use std::ops::Range;

/// The map with more coordinates before its own.
pub(super) fn extended(
    map: &RationalMap,
    names: Vec<String>,
    fractions: Vec<Fraction>,
) -> RationalMap {
    RationalMap {
        coordinates: [names, map.coordinates.clone()].concat(),
        fractions: [fractions, map.fractions.clone()].concat(),
        ..map.clone()
    }
}

/// The map onto its graph: the parameters are the first coordinates.
pub(super) fn onto_graph(map: &RationalMap) -> RationalMap {
    let size = map.ring_size();
    let itself =
        |v| Fraction { numerator: Poly::variable(size, v), denominator: Poly::constant(size, 1) };
    extended(map, map.parameter_names(), (0..map.parameters.len()).map(itself).collect())
}

/// The minimal polynomial of each parameter over the coordinates and the parameters before it, in
/// the variables of the graph. `degrees` are those of these polynomials.
pub(super) fn tower(
    ring: Ring<'_>,
    map: &RationalMap,
    degrees: &[u64],
    budget: &Budget,
) -> Result<Vec<Poly>> {
    let graph = onto_graph(map);
    let coordinates = degrees.len()..graph.coordinates.len();
    let relation = |(parameter, &degree): (usize, &u64)| {
        // A parameter of degree 1 is a function of those before it, so it adds nothing to them.
        let earlier = (0..parameter).filter(|&v| degrees[v] > 1);
        let chosen: Vec<usize> = earlier.chain(coordinates.clone()).chain([parameter]).collect();
        relation_among(ring, &graph, &chosen, degree.try_into().unwrap_or(u32::MAX), budget)
    };
    degrees.iter().enumerate().map(relation).collect()
}

/// The minimal polynomial of the last `chosen` coordinate over the others, in all variables of an
/// equation of `map`.
pub(super) fn relation_among(
    ring: Ring<'_>,
    map: &RationalMap,
    chosen: &[usize],
    degree: u32,
    budget: &Budget,
) -> Result<Poly> {
    let projection = RationalMap {
        coordinates: chosen.iter().map(|&x| map.coordinates[x].clone()).collect(),
        fractions: chosen.iter().map(|&x| map.fractions[x].clone()).collect(),
        ..map.clone()
    };
    let relation = minimal_relation(ring, &projection, degree, budget)?;
    Ok(relation.map_exponents(map.ambient_size() + ring.radicands.len(), |old, new| {
        chosen.iter().zip(old).for_each(|(&x, &e)| new[x] = e);
        new[map.coordinates.len()..].copy_from_slice(&old[chosen.len()..]);
    }))
}

/// The root of a polynomial that is linear in `variable`, in the variables outside `dropped`.
pub(super) fn solve_linear(
    ring: Ring<'_>,
    relation: &Poly,
    variable: usize,
    dropped: Range<usize>,
) -> Result<Fraction> {
    let [constant, slope] = &relation.coefficients_in(variable)[..] else { return Err(unlucky()) };
    let shorten = |poly: &Poly| {
        poly.map_exponents(poly.variables() - dropped.len(), |old, new| {
            new.copy_from_slice(&[&old[..dropped.start], &old[dropped.end..]].concat());
        })
    };
    let (numerator, denominator) = ring.normal_ratio(&-&shorten(constant), &shorten(slope));
    Ok(Fraction { numerator, denominator })
}
