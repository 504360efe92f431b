//! Implicit ideals by eliminating the parameters from the graph of the map.

use crate::budget::Budget;
use crate::lift::{Method, Work};
use crate::route::{Goal, Route};
use crate::system::System;
use implicitize_algebra::{Embedding, MonomialOrder, Poly, RationalMap, gcd};
use implicitize_base::{Control, Result};

/// Elimination at the primes where the map is defined.
pub struct Graph<'a> {
    map: &'a RationalMap,
    generators: Vec<Poly>,
    goal: Goal,
    control: &'a Control,
}

impl<'a> Graph<'a> {
    /// The graph of `map`. If its ideal `is_principal`, the first equation that is found will do.
    pub fn new(map: &'a RationalMap, is_principal: bool, control: &'a Control) -> Result<Self> {
        let (generators, eliminated) = graph(map, control)?;
        let goal = Goal { order: MonomialOrder::Grevlex, eliminated, principal: is_principal };
        Ok(Self { map, generators, goal, control })
    }

    fn modulo(&self, embedding: &Embedding) -> System {
        let variables = self.goal.eliminated + self.map.ambient_size();
        System::of(variables, self.generators.iter().map(|poly| embedding.reduce(poly)))
    }

    /// [`Method::learn`] on a budget.
    pub fn learn_within(
        &self,
        embedding: &Embedding,
        budget: &Budget<'_>,
    ) -> Result<Option<(System, Route)>> {
        if self.map.modulo(embedding).is_none() {
            return Ok(None);
        }
        Route::learn(embedding.field, self.modulo(embedding), self.goal, budget).map(Some)
    }
}

impl Method for Graph<'_> {
    type Plan = Route;

    fn learn(&self, embedding: &Embedding) -> Result<Option<(System, Route)>> {
        self.learn_within(embedding, &Budget::unlimited(self.control))
    }

    fn replay(&self, route: &Route, embedding: &Embedding) -> Result<Option<Vec<u64>>> {
        route.replay(embedding.field, self.modulo(embedding), self.control)
    }

    fn work(route: &Route) -> Work {
        Work { columns: route.columns(), is_interpolated: false }
    }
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
    let terms: usize = map.polynomials().map(Poly::term_count).sum();
    control.reserve(12.0 * (terms * size) as f64, "the graph of the map")?;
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
