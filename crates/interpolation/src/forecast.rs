//! What can be known cheaply of an equation before it is sought.
//!
//! Degrees can be *predicted* from the terms of the map, by mixed volumes and polytopes, or *measured*
//! on plane sections. Prediction is quick in few variables at any degree, and measurement at a modest
//! degree in any number of variables. So the two take turns on growing budgets, and both stop once
//! they have cost a fraction of the best route that is known.

use crate::cost::NANOSECOND;
use crate::reduction::Reduction;
use crate::region::Region;
use crate::search::{SMALL_COST, Search, random_constants};
use implicitize_algebra::{Embedding, MapMod, MonomialOrder, Monomials, PRIME_BITS, RationalMap};
use implicitize_base::{Control, Random, Result};
use implicitize_sections::{Degrees, measure};
use implicitize_support::{
    CurvePolygon, MAX_CURVE_DEGREE, Polytope, degree_bounds_within, resultant_polytope,
};
use rand::Rng;

/// The fraction of a search's cost that a forecast may take, in the hope of saving the rest.
const FORECAST_FRACTION: f64 = 0.1;
/// The most that a polytope may cost all the same, and the most that a measurement may: some seconds.
const MAX_POLYTOPE_COST: f64 = 3e10;
const MAX_MEASURE_COST: f64 = 1e11;
/// The first budget of a prediction in many variables: 0.3 ms.
const FIRST_BUDGET: f64 = 3e6;
/// A prediction that ran out starts again, so its budgets are this far apart.
const BUDGET_GROWTH: f64 = 6.0;
/// Up to this many coordinates, predictions get as much as measurements. Beyond it they seldom
/// finish, and their part falls with the fourth power.
const PREDICTABLE_COORDINATES: f64 = 5.0;
/// Curves and surfaces without constants are measured only if their search is to cost more than this,
/// a second. Their predictions are nearly always tight.
const COSTLY_SURFACE: f64 = 1e10;
/// A polytope is kept if it has at most this fraction of the monomials within the degree bounds.
const USEFUL_POLYTOPE: f64 = 0.9;

/// A search, with as good a prediction as has been paid for.
pub(crate) struct Forecast<'a> {
    pub search: Search,
    /// The cost of the search, which errs on the high side.
    pub cost: f64,
    /// The search's map modulo a prime, with its constants fixed.
    sample: MapMod,
    /// The budget of the last prediction.
    budget: f64,
    bounds_may_improve: bool,
    has_polytope: bool,
    random: Random,
    control: &'a Control,
}

impl<'a> Forecast<'a> {
    /// Starts with the degree bounds of `map`.
    pub fn new(map: &RationalMap, mut random: Random, control: &'a Control) -> Result<Self> {
        let budget = if is_curve_or_surface(map) { f64::INFINITY } else { FIRST_BUDGET };
        let (bounds, bounds_may_improve) =
            degree_bounds_within(map, (budget / NANOSECOND) as u64, control)?;
        let sample = loop {
            let modular = modulo_random_prime(map, &mut random);
            if let Some(sample) = modular.specialize(&random_constants(&modular, &mut random)) {
                break sample;
            }
        };
        let search = Search { map: map.clone(), bounds, points: None };
        let mut forecast = Self {
            search,
            cost: 0.0,
            sample,
            budget: 0.0,
            bounds_may_improve,
            has_polytope: false,
            random,
            control,
        };
        forecast.update_cost();
        Ok(forecast)
    }

    fn update_cost(&mut self) {
        let constants = &self.search.bounds.each[self.search.map.coordinates.len()..];
        let slices: f64 = constants.iter().map(|&degree| degree as f64 + 1.0).product();
        self.cost = self.search.cost_in_coordinates(&self.sample) * slices;
    }

    /// Measures the degrees of `original`, of which the search's map is a reduction, in turns with
    /// predictions. It gives up past `fraction` of the search's cost.
    pub fn measure(&mut self, original: &MapMod, fraction: f64) -> Result<Option<Degrees>> {
        let coordinates = self.search.map.coordinates.len() as f64;
        let part = (PREDICTABLE_COORDINATES / coordinates).powi(4).min(1.0);
        let mut random = implicitize_base::random(self.random.random(), 0);
        let control = self.control;
        let mut may_spend = |total: f64| {
            if total * part >= (BUDGET_GROWTH * self.budget).max(FIRST_BUDGET) {
                self.predict(total * part)?;
            }
            Ok(total <= (fraction * self.cost).min(MAX_MEASURE_COST))
        };
        measure(original, &mut may_spend, &mut random, control)
    }

    /// Like [`measure`](Self::measure), if the degrees are not wanted for their own sake.
    pub fn measure_if_worthwhile(
        &mut self,
        original: &RationalMap,
    ) -> Result<Option<(MapMod, Degrees)>> {
        if is_curve_or_surface(&self.search.map) {
            self.predict_within(self.cost)?;
        }
        let least = if is_curve_or_surface(&self.search.map) { COSTLY_SURFACE } else { SMALL_COST };
        if self.cost <= least {
            return Ok(None);
        }
        let modular = modulo_random_prime(original, &mut self.random);
        Ok(self.measure(&modular, FORECAST_FRACTION)?.map(|degrees| (modular, degrees)))
    }

    /// Lowers the bounds to the `degrees` that were measured before `reduction`.
    pub fn tighten(&mut self, degrees: &Degrees, reduction: &Reduction) {
        let bounds = &mut self.search.bounds;
        bounds.total = bounds.total.min(degrees.in_coordinates as u64);
        bounds.each =
            reduction.kept(&degrees.each).into_iter().map(|degree| degree as u64).collect();
        self.bounds_may_improve = false;
        self.update_cost();
    }

    /// Spends on predictions what they could save of a route that costs `cost`.
    pub fn predict_within(&mut self, cost: f64) -> Result<()> {
        loop {
            let most = (FORECAST_FRACTION * cost.min(self.cost)).min(MAX_POLYTOPE_COST);
            if self.has_polytope || self.cost <= SMALL_COST || most <= self.budget {
                return Ok(());
            }
            // Better bounds lower what a polytope can save, so they come first and in steps.
            let step = (BUDGET_GROWTH * self.budget).max(BUDGET_GROWTH * FIRST_BUDGET);
            self.predict(if self.bounds_may_improve { most.min(step) } else { most })?;
        }
    }

    /// Tries for better bounds and for a polytope, with `budget` for each.
    fn predict(&mut self, budget: f64) -> Result<()> {
        if self.budget >= MAX_POLYTOPE_COST {
            return Ok(());
        }
        self.budget = budget;
        let work = (budget.min(MAX_POLYTOPE_COST) / NANOSECOND) as u64;
        if self.bounds_may_improve {
            (self.search.bounds, self.bounds_may_improve) =
                degree_bounds_within(&self.search.map, work, self.control)?;
        }
        if !self.has_polytope {
            // The polytope is optional, so no limit that it meets ends the run.
            self.search.points =
                self.polytope_points(work).or_else(|_| self.control.check().map(|()| None))?;
        }
        self.update_cost();
        Ok(())
    }

    /// The lattice points of the predicted polytope, if it comes within `work` and leaves out enough.
    fn polytope_points(&mut self, work: u64) -> Result<Option<Region>> {
        let (map, control) = (&self.search.map, self.control);
        let is_modest = map.polynomials().all(|poly| poly.degree_in(0) <= MAX_CURVE_DEGREE);
        let polytope = if map.parameters.len() == 1 && is_modest {
            let polygon = CurvePolygon::of_map(&self.sample, &mut self.random);
            let corners = polygon.map(|polygon| Monomials::from_rows(2, polygon.vertices));
            corners.map(|corners| Polytope::from_points(&corners, control)).transpose()?
        } else {
            // Constants of 40 bits are as good as generic.
            let constants = map.parameters.len()..map.parameters.len() + map.constants.len();
            let values: Vec<_> =
                constants.map(|v| (v, self.random.random_range(1..1u64 << 40).into())).collect();
            let Some(numeric) = map.with_values(&values) else { return Ok(None) };
            resultant_polytope(&numeric, work, control)?
        };
        let Some(polytope) = polytope else { return Ok(None) };
        self.has_polytope = true;
        let size = polytope.estimate(control)?;
        // Listing a point takes about 100 ns, and a matrix route has no use for more than a few million.
        let is_cheap = 100.0 * NANOSECOND * size <= MAX_POLYTOPE_COST / 10.0;
        if !is_cheap || size >= USEFUL_POLYTOPE * self.search.bounded().size() {
            return Ok(None);
        }
        Ok(Some(Region::Points(polytope.lattice_points(control)?.sorted(MonomialOrder::Grevlex))))
    }
}

fn is_curve_or_surface(map: &RationalMap) -> bool {
    map.parameters.len() + map.constants.len() <= 2
}

/// The map modulo a random prime of the working size.
pub(crate) fn modulo_random_prime(map: &RationalMap, random: &mut Random) -> MapMod {
    loop {
        if let Some(modular) = map.modulo(&Embedding::random(PRIME_BITS, &map.radicands, random)) {
            return modular;
        }
    }
}
