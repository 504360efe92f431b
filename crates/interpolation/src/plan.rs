//! The cost model: the cheapest route to the equation on a given support.

use crate::dense::{self, SPARE_ROWS};
use crate::layout::Layout;
use crate::{curve, slices};
use implicitize_algebra::{MapMod, Monomials};
use implicitize_base::{Control, Random, Result};
use implicitize_evaluation::modular::{Points, root_degree};

// Costs are in multiply-adds of a large matrix product. The ratios were read off profiles of the
// tensor-product surfaces and the dense curves in the benchmark.

/// A product in a loop over slices, which is reduced at once.
const LOOSE: f64 = 6.0;
/// The fixed cost of one elimination.
const BLOCK: f64 = 2e4;
/// The extra cost of each entry of a matrix in the thin panels of its elimination.
const PANEL: f64 = 30.0;

/// The cost of filling and eliminating a square matrix.
pub(crate) fn dense_cost(columns: f64) -> f64 {
    columns.powi(3) / 3.0 + (PANEL + 2.0 * LOOSE) * columns.powi(2) + BLOCK
}

/// The cost of one sample that needs a root of a polynomial of this degree.
pub(crate) fn root_cost(degree: u32) -> f64 {
    if degree == 1 { 20.0 * LOOSE } else { 80.0 * LOOSE * f64::from(degree).powi(2) }
}

/// The cost of the route for plane curves, or infinity if `map` is not one.
pub(crate) fn curve_cost(map: &MapMod) -> f64 {
    let [(f0, g0), (f1, g1)] = map.fractions() else { return f64::INFINITY };
    if map.constants() > 0 {
        return f64::INFINITY;
    }
    let [x, y] = [(f0, g0), (f1, g1)].map(|(f, g)| f.degree().max(g.degree()) as f64 + 1.0);
    let points = if g0 == g1 { 0.5 * x * y } else { x * y };
    let euclid = if g0 == g1 { x.max(y).powi(2) / 4.0 } else { x * y };
    LOOSE * points * (euclid + 4.0 * (x + y)) + BLOCK
}

fn sliced_cost(map: &MapMod, layout: &Layout) -> f64 {
    let coordinate = layout.sliced.iter().find(|&&v| v < map.fractions().len());
    let sample = coordinate.and_then(|&v| root_degree(map, v)).map_or(0.0, root_cost);
    let (bases, carried) = (layout.bases.len() as f64, layout.carried() as f64 + 1.0);
    let block = |members: f64| {
        let rows = members + carried;
        dense_cost(rows)
            + rows * (sample + bases * (LOOSE + carried))
            + LOOSE * carried * layout.columns() as f64
    };
    layout.blocks.iter().map(|b| block(b.members.len() as f64)).sum()
}

#[derive(Clone, Debug)]
enum Route {
    Dense,
    /// With the bytes that it needs.
    Curve(f64),
    Slices(Layout),
}

/// A support, and the way to find the least equation on it modulo any prime.
#[derive(Clone, Debug)]
pub(crate) struct Plan {
    /// In descending grevlex order.
    pub support: Monomials,
    /// A coordinate whose sections are known to be irreducible.
    pub coordinate: Option<usize>,
    route: Route,
    pub cost: f64,
}

impl Plan {
    /// The cheapest route, slicing any constants and perhaps `coordinate`.
    pub fn new(map: &MapMod, support: Monomials, coordinate: Option<usize>) -> Self {
        let mut plan = Self {
            cost: dense_cost(support.len() as f64),
            support,
            coordinate,
            route: Route::Dense,
        };
        plan.consider(Route::Curve(curve::memory(map)), curve_cost(map));
        let mut open: Vec<usize> =
            (map.fractions().len()..map.outputs()).rev().chain(coordinate).collect();
        let mut sliced = Vec::new();
        // One variable is added at a time while that helps, and while planning is the smaller cost.
        while plan.cost > 5.0 * BLOCK + 2e3 * (plan.support.len() * open.len()) as f64 {
            let mut gain = None;
            for (position, &v) in open.iter().enumerate() {
                let Some(layout) = Layout::new(&plan.support, &[&sliced[..], &[v]].concat()) else {
                    continue;
                };
                let cost = sliced_cost(map, &layout);
                gain = plan.consider(Route::Slices(layout), cost).then_some(position).or(gain);
            }
            let Some(position) = gain else { break };
            sliced.push(open.remove(position));
        }
        plan
    }

    fn consider(&mut self, route: Route, cost: f64) -> bool {
        let is_cheaper = cost < self.cost;
        if is_cheaper {
            (self.route, self.cost) = (route, cost);
        }
        is_cheaper
    }

    pub fn name(&self) -> &'static str {
        match self.route {
            Route::Dense => "dense",
            Route::Curve(_) => "curve",
            Route::Slices(_) => "slices",
        }
    }

    /// The columns of the first slice, or zero on a route without slices.
    pub fn section(&self) -> f64 {
        if let Route::Slices(layout) = &self.route { layout.bases.len() as f64 } else { 0.0 }
    }

    /// The bytes that one prime needs.
    pub fn memory(&self) -> f64 {
        match &self.route {
            Route::Dense => dense::memory(self.support.len() as f64),
            Route::Curve(memory) => *memory,
            Route::Slices(layout) => slices::memory(layout),
        }
    }

    /// The coefficients of the least polynomial on the support that vanishes on `map`, if any does.
    pub fn solve(
        &self,
        map: &MapMod,
        random: &mut Random,
        control: &Control,
    ) -> Result<Option<Vec<u64>>> {
        match self.try_route(map, random, control)? {
            Some(outcome) => Ok(outcome),
            None if matches!(&self.route, Route::Slices(l) if l.sliced.iter().any(|&v| v < map.fractions().len())) => {
                Self::new(map, self.support.clone(), None).solve(map, random, control)
            }
            None => self.solve_dense(map, random, control),
        }
    }

    /// Like [`Plan::solve`], but the outer `None` stands for a structured route that failed.
    pub fn try_route(
        &self,
        map: &MapMod,
        random: &mut Random,
        control: &Control,
    ) -> Result<Option<Option<Vec<u64>>>> {
        Ok(match &self.route {
            Route::Dense => Some(self.solve_dense(map, random, control)?),
            Route::Curve(_) => {
                curve::solve(map, random, control)?.map(|equation| equation.on(&self.support))
            }
            Route::Slices(layout) => slices::solve(map, layout, random, control)?.ok(),
        })
    }

    fn solve_dense(
        &self,
        map: &MapMod,
        random: &mut Random,
        control: &Control,
    ) -> Result<Option<Vec<u64>>> {
        let count = self.support.len();
        dense::reserve(count as f64, control)?;
        let points = Points::random(map, count + SPARE_ROWS, random);
        let relation =
            dense::first_relation(&points, &self.support.select((0..count).rev()), control)?;
        Ok(relation.map(|mut coefficients| {
            coefficients.resize(count, 0);
            coefficients.reverse();
            coefficients
        }))
    }
}
