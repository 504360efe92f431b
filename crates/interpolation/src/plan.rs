//! The cheapest route to the equation on a given support.

use crate::cost;
use crate::routes::curve::{self, CachedGrid};
use crate::routes::determinant::Determinant;
use crate::routes::peeling::{self, Peeling, State};
use crate::routes::planes::{self, Pencil};
use crate::routes::slices::{self, Layout};
use crate::routes::{Solved, dense};
use crate::structure::Structure;
use implicitize_algebra::{MapMod, Monomials};
use implicitize_base::{Control, Random, Result};
use implicitize_sections::Hypersurface;
use rand::{RngCore, SeedableRng};
use std::sync::Arc;

/// The cost of laying out one monomial for slices, which is mostly hashing and sorting.
const LAYOUT_COST: f64 = 2e3;
/// Slices take at least a few eliminations, so they cannot beat a plan that costs less than this.
const LEAST_SLICED_COST: f64 = 5.0 * cost::SETUP;

#[derive(Debug)]
pub(crate) enum Route {
    Dense,
    Curve { grid: CachedGrid, memory: f64 },
    Slices(Layout),
    Determinant(Arc<Determinant>),
    Planes(Arc<Structure>, Pencil),
    Peeling(Arc<Structure>),
}

/// A support, and the way to find the least equation on it modulo any prime.
#[derive(Debug)]
pub(crate) struct Plan {
    /// In descending grevlex order.
    pub support: Arc<Monomials>,
    /// A coordinate whose sections are known to be irreducible.
    pub coordinate: Option<usize>,
    pub route: Route,
    pub cost: f64,
}

impl Plan {
    /// The cheapest route that needs nothing but the map. It may slice any constants, and `coordinate`.
    pub fn new(map: &MapMod, support: Arc<Monomials>, coordinate: Option<usize>) -> Self {
        let cost = cost::matrix(support.len() as f64);
        let mut plan = Self { support, coordinate, route: Route::Dense, cost };
        if curve::cost(map) < plan.cost {
            plan.route = Route::Curve { grid: CachedGrid::default(), memory: curve::memory(map) };
            plan.cost = curve::cost(map);
        }
        plan.consider_slices(map);
        plan
    }

    /// Slices one more variable at a time while that helps, and while planning is the smaller cost.
    fn consider_slices(&mut self, map: &MapMod) {
        let constants = (map.fractions().len()..map.outputs()).rev();
        let mut open: Vec<usize> = constants.chain(self.coordinate).collect();
        let mut sliced = Vec::new();
        while self.cost > LEAST_SLICED_COST + LAYOUT_COST * (self.support.len() * open.len()) as f64
        {
            let mut best = None;
            for (position, &v) in open.iter().enumerate() {
                let Some(layout) = Layout::new(&self.support, &[&sliced[..], &[v]].concat()) else {
                    continue;
                };
                let cost = slices::cost(map, &layout);
                if cost < self.cost {
                    (self.route, self.cost) = (Route::Slices(layout), cost);
                    best = Some(position);
                }
            }
            let Some(position) = best else { break };
            sliced.push(open.remove(position));
        }
    }

    /// The plan of a surface whose equation is a determinant.
    pub fn of_determinant(determinant: &Arc<Determinant>, support: Arc<Monomials>) -> Self {
        let route = Route::Determinant(determinant.clone());
        Self { support, coordinate: None, route, cost: determinant.cost() }
    }

    /// This plan, or a route by plane sections if one is cheaper.
    pub fn or_sections(self, structure: &Arc<Structure>, control: &Control) -> Result<Self> {
        let degrees = self.support.degrees().into_iter().map(|degree| degree as usize);
        if !degrees.eq(structure.degrees.each.iter().copied()) {
            return Ok(self);
        }
        let by_peeling = peeling::cost(structure, &self.support);
        let by_planes = planes::cost(structure);
        let planes_fit = planes::memory(structure) <= control.memory_limit() as f64;
        Ok(if planes_fit && by_planes < by_peeling.min(self.cost) {
            let route = Route::Planes(structure.clone(), Pencil::new(structure, control)?);
            Self { route, cost: by_planes, ..self }
        } else if by_peeling < self.cost || self.memory() > control.memory_limit() as f64 {
            Self { route: Route::Peeling(structure.clone()), cost: by_peeling, ..self }
        } else {
            self
        })
    }

    pub fn name(&self) -> &'static str {
        match self.route {
            Route::Dense => "dense",
            Route::Curve { .. } => "curve",
            Route::Slices(_) => "slices",
            Route::Determinant(_) => "determinant",
            Route::Planes(..) => "planes",
            Route::Peeling(_) => "black-box",
        }
    }

    /// The bytes that one prime needs.
    pub fn memory(&self) -> f64 {
        match &self.route {
            Route::Dense => dense::memory(self.support.len() as f64),
            Route::Curve { memory, .. } => *memory,
            Route::Slices(layout) => slices::memory(layout),
            Route::Determinant(determinant) => determinant.memory(),
            Route::Planes(structure, _) => planes::memory(structure),
            Route::Peeling(structure) => peeling::memory(structure, self.support.len() as f64),
        }
    }

    /// The coefficients of the least polynomial on the support that vanishes on `map`, if one is found.
    /// Where a route that needs nothing but the map fails, a plainer one takes over.
    pub fn solve(
        &self,
        map: &MapMod,
        random: &mut Random,
        control: &Control,
    ) -> Result<Option<Vec<u64>>> {
        let mut solved = self.try_route(map, random, control)?;
        if matches!(solved, Solved::RouteFailed) {
            let is_coordinate = |&v: &usize| v < map.fractions().len();
            solved = match &self.route {
                Route::Slices(layout) if layout.sliced.iter().any(is_coordinate) => {
                    return Self::new(map, self.support.clone(), None).solve(map, random, control);
                }
                Route::Slices(_) | Route::Curve { .. } => {
                    dense::solve(map, &self.support, random, control)?
                }
                _ => solved,
            };
        }
        Ok(if let Solved::Equation(coefficients) = solved { Some(coefficients) } else { None })
    }

    /// Runs this plan's own route.
    pub fn try_route(
        &self,
        map: &MapMod,
        random: &mut Random,
        control: &Control,
    ) -> Result<Solved> {
        let support = &self.support;
        let found = match &self.route {
            Route::Dense => return dense::solve(map, support, random, control),
            Route::Slices(layout) => return slices::solve(map, layout, random, control),
            Route::Peeling(structure) => return peel(map, structure, support, random, control),
            Route::Curve { grid, .. } => curve::solve(map, grid, random, control)?
                .map(|(grid, coefficients)| Solved::on(support, &grid.monomials, coefficients)),
            Route::Determinant(determinant) => (determinant.solve(map, random, control)?)
                .map(|coefficients| Solved::on(support, &determinant.grid.monomials, coefficients)),
            Route::Planes(structure, pencil) => (pencil.solve(map, structure, random, control)?)
                .map(|poly| Solved::on(support, poly.monomials(), poly.coefficients().to_vec())),
        };
        Ok(found.unwrap_or(Solved::RouteFailed))
    }
}

/// The coefficients on a known support, by the black box.
pub(crate) fn peel<'a>(
    surface: impl Into<Hypersurface<'a>>,
    structure: &Arc<Structure>,
    support: &Arc<Monomials>,
    random: &mut Random,
    control: &Control,
) -> Result<Solved> {
    let Some(planes) = structure.planes(surface, random, control)? else {
        return Ok(Solved::RouteFailed);
    };
    let mut peeling =
        Peeling::new(structure, &planes, Some(support), Random::seed_from_u64(random.next_u64()));
    loop {
        match peeling.run_round(&planes, control)? {
            State::Open => {}
            State::Done => return Ok(Solved::Equation(peeling.coefficients())),
            State::NoneOnSupport => return Ok(Solved::NoneOnSupport),
            State::Failed => return Ok(Solved::RouteFailed),
        }
    }
}
