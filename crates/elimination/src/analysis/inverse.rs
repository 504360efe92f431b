//! The inverse of a proper map, read off a lexicographic Groebner basis of its graph.
//!
//! Interpolation pays for every monomial up to the degree of the inverse. That degree can double with
//! each variable while the terms stay few, as for a triangular map, and then elimination is quick.

use implicitize_algebra::gcd::Ring;
use implicitize_algebra::{MonomialOrder, Poly, RationalMap};
use implicitize_base::{ErrorKind, Result};
use implicitize_groebner::{Goal, Ideal};

/// For each parameter, a relation that is linear in it and free of the others, in the variables of the
/// graph. `None` means that the basis needs more than this many `bytes`.
pub(super) fn by_elimination(
    ring: Ring<'_>,
    map: &RationalMap,
    bytes: u64,
) -> Result<Option<Vec<Poly>>> {
    let (parameters, coordinates) = (map.parameters.len(), map.coordinates.len());
    let mut poles: Vec<&Poly> = Vec::new();
    for fraction in map.fractions.iter().filter(|fraction| !ring.is_scalar(&fraction.denominator)) {
        poles.extend((!poles.contains(&&fraction.denominator)).then_some(&fraction.denominator));
    }
    // The variables are the inverse of each pole, and then those of the graph.
    let (first, size) = (poles.len(), poles.len() + map.ring_size() + coordinates);
    let embed = |poly: &Poly| {
        poly.map_exponents(size, |old, new| {
            new[first..first + parameters].copy_from_slice(&old[..parameters]);
            new[first + parameters + coordinates..].copy_from_slice(&old[parameters..]);
        })
    };
    let times = |v: usize, poly: &Poly| &Poly::variable(size, v) * &embed(poly);
    let inverses =
        poles.iter().enumerate().map(|(v, pole)| &times(v, pole) - &Poly::constant(size, 1));
    let graph = (first + parameters..)
        .zip(&map.fractions)
        .map(|(x, f)| &times(x, &f.denominator) - &embed(&f.numerator));
    let generators: Vec<Poly> = inverses.chain(graph).collect();
    let control = &ring.control.silent().max_memory(bytes.min(ring.control.memory_limit()));
    let ideal =
        Ideal { generators: &generators, radicands: ring.radicands, seed: ring.seed, control };
    let basis = match ideal.basis(Goal::new(MonomialOrder::Lex).eliminate(first)) {
        Err(error) if error.kind() == ErrorKind::Limit => {
            return ring.control.check().map(|()| None);
        }
        basis => basis?.polys,
    };

    // Each parameter, from the last on, as the root of `slope * t + constant`.
    let mut solved: Vec<(usize, [Poly; 2])> = Vec::new();
    for v in (0..parameters).rev() {
        let is_linear = |poly: &&Poly| {
            poly.degree_in(v) == 1
                && (0..v).all(|earlier| poly.degree_in(earlier) == 0)
                && (v..parameters).all(|later| poly.coefficients_in(v)[1].degree_in(later) == 0)
        };
        let Some(mut relation) =
            basis.iter().filter(is_linear).min_by_key(|poly| poly.degree()).cloned()
        else {
            return Ok(None);
        };
        for (later, [constant, slope]) in &solved {
            ring.control.check()?;
            relation = relation
                .substitute(*later, &-constant, slope, relation.degree_in(*later))
                .reduce_radicals(ring.radicands);
        }
        let parts = relation.coefficients_in(v);
        let (constant, slope) = ring.cancel(&parts[0], &parts[1])?;
        solved.push((v, [constant, slope]));
    }
    let relation = |(v, [constant, slope]): &(usize, [Poly; 2])| {
        &(&Poly::variable(size - first, *v) * slope) + constant
    };
    Ok(Some(solved.iter().rev().map(relation).collect()))
}
