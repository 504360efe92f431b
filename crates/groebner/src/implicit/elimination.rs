//! Implicit ideals by eliminating the parameters from the graph of the map.

use crate::lift::Method;
use crate::route::Route;
use crate::system::System;
use crate::{Goal, Ideal, Lifted};
use implicitize_algebra::{Embedding, MonomialOrder, Poly, RationalMap, gcd};
use implicitize_base::{Control, Result};

/// The first candidate for the implicit ideal that `accept` takes. The parameters are independent.
pub fn eliminate<T>(
    map: &RationalMap,
    seed: u64,
    control: &Control,
    accept: impl FnMut(Lifted) -> Result<Option<T>>,
) -> Result<T> {
    let (generators, eliminated) = graph(map, control)?;
    let principal = map.parameters.len() + 1 == map.coordinates.len();
    let goal = Goal { order: MonomialOrder::Grevlex, eliminated, principal };
    let ideal = Ideal { generators: &generators, radicands: &map.radicands, seed, control };
    super::lift(map, seed, control).run(&Graph { map, method: (ideal, goal) }, accept)
}

/// The prime ideal of the graph, and the number of variables that come before the coordinates.
///
/// Each `x = f/g` gives `g x - f`. Base points would add components to those equations, so a first
/// variable is the inverse of a polynomial that vanishes wherever a denominator does.
fn graph(map: &RationalMap, control: &Control) -> Result<(Vec<Poly>, usize)> {
    let mut poles = Poly::constant(map.ring_size(), 1);
    for fraction in map.fractions.iter().filter(|f| !f.denominator.is_constant()) {
        let factors = gcd::squarefree_part(&fraction.denominator, control)?.primitive();
        poles = &poles * &gcd::cancel(&factors, &poles, control)?.0;
    }
    let (inverses, parameters) = (usize::from(!poles.is_constant()), map.parameters.len());
    let eliminated = inverses + parameters;
    let size = inverses + map.ring_size() + map.coordinates.len();
    let embed = |poly: &Poly| {
        poly.map_exponents(size, |old, new| {
            new[inverses..eliminated].copy_from_slice(&old[..parameters]);
            new[eliminated + map.coordinates.len()..].copy_from_slice(&old[parameters..]);
        })
    };
    let mut generators = Vec::new();
    for (x, fraction) in (eliminated..).zip(&map.fractions) {
        let scaled = &Poly::variable(size, x) * &embed(&fraction.denominator);
        generators.push(&scaled - &embed(&fraction.numerator));
    }
    if inverses == 1 {
        generators.push(&(&Poly::variable(size, 0) * &embed(&poles)) - &Poly::constant(size, 1));
    }
    Ok((generators, eliminated))
}

/// Elimination at the primes where the map is defined.
struct Graph<'a> {
    map: &'a RationalMap,
    method: (Ideal<'a>, Goal),
}

impl Method for Graph<'_> {
    type Plan = Route;

    fn learn(&self, embedding: &Embedding) -> Result<Option<(System, Route)>> {
        self.map.modulo(embedding).map_or(Ok(None), |_| self.method.learn(embedding))
    }

    fn replay(&self, route: &Route, embedding: &Embedding) -> Result<Option<Vec<u64>>> {
        self.method.replay(route, embedding)
    }

    fn columns(route: &Route) -> usize {
        route.columns()
    }
}
