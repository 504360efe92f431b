//! The equation modulo one prime, sought by matrices within a predicted region.
//!
//! The variables are freed one at a time, as in Zippel's interpolation. The equation of a random
//! section is found first, and its terms are the only ones that the next variable can multiply. So
//! a loose prediction costs little, and the work follows the size of the answer.
//!
//! Each step takes the least polynomial that vanishes, which makes the result irreducible.

use crate::cost;
use crate::plan::Plan;
use crate::region::Region;
use crate::routes::dense::without_monomial_factor;
use crate::routes::{Solved, curve};
use implicitize_algebra::grading::Grading;
use implicitize_algebra::{MapMod, ModPoly, MonomialOrder, Monomials, RationalMap, total_degree};
use implicitize_base::{Control, Random, Result, rounded};
use implicitize_evaluation::modular::{Points, root_degree};
use implicitize_support::DegreeBounds;

/// Regions up to this size are searched whole: slicing would save less than it costs to set up.
const SMALL_REGION: f64 = 90.0;
/// A matrix below this cost, about 0.2 ms, is solved sooner than its columns are split into classes.
pub(crate) const SMALL_COST: f64 = 5e6;
/// A coordinate that depends on one parameter has sections that fall apart, unless it is linear.
/// Slicing it is then tried only where the alternatives cost this many times as much.
const REDUCIBLE_SECTION_PENALTY: f64 = 8.0;
/// The first section is eliminated twice: once to find its terms, and once as the first block.
const FIRST_SECTION_ELIMINATIONS: f64 = 2.0;
/// The blocks shrink from the first section to nothing. On a surface they cost a sixth of it on average.
const MEAN_BLOCK_FRACTION: f64 = 1.0 / 6.0;

/// An equation modulo a prime.
pub(crate) struct Learned {
    pub poly: ModPoly,
    /// A coordinate whose sections were found to be irreducible.
    pub coordinate: Option<usize>,
}

/// A hypersurface, and where its equation is predicted to lie.
#[derive(Clone)]
pub(crate) struct Search {
    pub map: RationalMap,
    pub bounds: DegreeBounds,
    /// The lattice points of a polytope in the coordinates, if one was worth computing.
    pub points: Option<Region>,
}

impl Search {
    /// The region that the degree bounds give.
    pub fn bounded(&self) -> Region {
        let each = self.bounds.each[..self.map.coordinates.len()].to_vec();
        Region::Bounds { total: self.bounds.total, each }
    }

    fn region(&self) -> Region {
        self.points.clone().unwrap_or_else(|| self.bounded())
    }

    /// The grading of the first `open` variables, with `coordinate` and the later ones fixed.
    fn grading(&self, open: usize, coordinate: Option<usize>) -> Grading {
        let fixed: Vec<usize> =
            coordinate.into_iter().chain(open..self.map.ambient_size()).collect();
        Grading::fixing(&self.map, &fixed).project(&(0..open).collect::<Vec<_>>())
    }

    /// The cost of finding the equation in the coordinates, for `map` with its constants fixed.
    pub fn cost_in_coordinates(&self, map: &MapMod) -> f64 {
        let region = self.region();
        self.plain_cost(&region).min(structured_cost(map, &region))
    }

    /// The cost of one matrix for each class of the region.
    fn plain_cost(&self, region: &Region) -> f64 {
        let whole = cost::matrix(region.size());
        match region {
            Region::Points(points) if whole > SMALL_COST => {
                let classes = self.grading(points.variables(), None).split(points);
                classes.iter().map(|class| cost::matrix(class.len() as f64)).sum()
            }
            _ => whole,
        }
    }

    /// The equation of `map`, the image of this search's map modulo some prime. `None` means bad luck.
    pub fn run(
        &self,
        map: &MapMod,
        random: &mut Random,
        control: &Control,
    ) -> Result<Option<Learned>> {
        if map.constants() == 0 {
            return self.in_coordinates(map, random, control);
        }
        let mut values = random_constants(map, random);
        let Some(fixed) = map.specialize(&values) else { return Ok(None) };
        let Some(mut learned) = self.in_coordinates(&fixed, random, control)? else {
            return Ok(None);
        };
        // Each constant in turn becomes a variable, which multiplies the terms that are known.
        for constant in 0..map.constants() {
            values[map.parameters() + constant] = None;
            let Some(freed) = map.specialize(&values) else { return Ok(None) };
            let variable = map.fractions().len() + constant;
            let known = learned.poly.monomials().iter().map(|e| [e, &[0]].concat());
            let known = Monomials::from_rows(variable + 1, known);
            let heights = vec![self.bounds.each[variable]; known.len()];
            let grading = self.grading(variable + 1, None);
            let support = extend(&known, variable, &heights, &grading, control)?;
            let plan = Plan::new(&freed, support.into(), learned.coordinate);
            let Some(coefficients) = plan.solve(&freed, random, control)? else { return Ok(None) };
            learned.poly = without_monomial_factor(ModPoly::new(&plan.support, coefficients));
        }
        Ok(Some(learned))
    }

    /// The equation of a map without constants.
    fn in_coordinates(
        &self,
        map: &MapMod,
        random: &mut Random,
        control: &Control,
    ) -> Result<Option<Learned>> {
        let whole = |poly| Learned { poly, coordinate: None };
        let grading = self.grading(map.outputs(), None);
        let region = self.region();
        let has_better_route = structured_cost(map, &region) < self.plain_cost(&region);
        if has_better_route && map.parameters() == 1 {
            if let Some((grid, coefficients)) =
                curve::solve(map, &Default::default(), random, control)?
            {
                return Ok(Some(whole(ModPoly::new(&grid.monomials, coefficients))));
            }
        } else if has_better_route && region.size() > SMALL_REGION {
            for (coordinate, _) in slicings(map, &region) {
                if let Some(poly) =
                    self.by_sections(map, &region, coordinate, &grading, random, control)?
                {
                    return Ok(Some(Learned { poly, coordinate: Some(coordinate) }));
                }
            }
        }
        let draw = |count| Some(Points::random(map, count, random));
        Ok(region.search(&grading, draw, control)?.map(whole))
    }

    /// The equation from that of one section on which `coordinate` is fixed, and then from slices.
    fn by_sections(
        &self,
        map: &MapMod,
        region: &Region,
        coordinate: usize,
        grading: &Grading,
        random: &mut Random,
        control: &Control,
    ) -> Result<Option<ModPoly>> {
        let value = map.random_point(random).1[coordinate];
        let draw =
            |count| Points::on_sections(map, count, &[(coordinate, vec![value; count])], random);
        let section_grading = self.grading(map.outputs(), Some(coordinate));
        let Some(section) = region.section(coordinate).search(&section_grading, draw, control)?
        else {
            return Ok(None);
        };
        let known = section.monomials();
        let bounded = self.bounded().heights(known, coordinate);
        let predicted = region.heights(known, coordinate).into_iter().zip(bounded);
        let predicted: Vec<u64> = predicted.map(|(a, b)| a.min(b)).collect();
        // Most often the equation has the total degree of its section, whatever was predicted.
        let lowered = |(&height, e): (&u64, &[u32])| height.min(section.degree() - total_degree(e));
        let likely: Vec<u64> = predicted.iter().zip(known.iter()).map(lowered).collect();
        let mut attempts = vec![likely, predicted];
        attempts.dedup();
        for heights in attempts {
            let support = extend(known, coordinate, &heights, grading, control)?;
            let plan = Plan::new(map, support.into(), Some(coordinate));
            match plan.try_route(map, random, control)? {
                Solved::Equation(found) => {
                    return Ok(Some(without_monomial_factor(ModPoly::new(&plan.support, found))));
                }
                Solved::NoneOnSupport => {}
                Solved::RouteFailed => break,
            }
        }
        Ok(None)
    }
}

/// Values for [`MapMod::specialize`] that fix the constants at random.
pub(crate) fn random_constants(map: &MapMod, random: &mut Random) -> Vec<Option<u64>> {
    (0..map.inputs()).map(|v| (v >= map.parameters()).then(|| map.field().random(random))).collect()
}

/// The cost of the best route that is not one matrix: slices, or for a curve its resultant.
fn structured_cost(map: &MapMod, region: &Region) -> f64 {
    slicings(map, region).first().map_or_else(|| curve::cost(map), |&(_, cost)| cost)
}

/// The coordinates that can be sliced, with a rough cost for each, cheapest first.
fn slicings(map: &MapMod, region: &Region) -> Vec<(usize, f64)> {
    let cost = |coordinate: usize| {
        let degree = root_degree(map, coordinate)?;
        let sections = region.degree_in(coordinate) as f64 + 1.0;
        let eliminations = FIRST_SECTION_ELIMINATIONS + sections * MEAN_BLOCK_FRACTION;
        let cost = cost::matrix(region.section(coordinate).size()) * eliminations
            + region.size() * cost::root(degree);
        let (f, g) = &map.fractions()[coordinate];
        let parameters =
            (0..map.parameters()).filter(|&v| f.degree_in(v) + g.degree_in(v) > 0).count();
        let falls_apart = parameters == 1 && degree > 1;
        Some((coordinate, if falls_apart { cost * REDUCIBLE_SECTION_PENALTY } else { cost }))
    };
    let mut costs: Vec<_> =
        (0..map.outputs()).filter(|_| map.parameters() > 1).filter_map(cost).collect();
    costs.sort_by(|a, b| a.1.total_cmp(&b.1));
    costs
}

/// The `known` monomials times the powers of `variable` up to their `heights`, greatest first.
///
/// Under a grading only one class is kept. The equation's own class is not known, so the heights
/// rise by enough to hold the equation times some power of the variable.
fn extend(
    known: &Monomials,
    variable: usize,
    heights: &[u64],
    grading: &Grading,
    control: &Control,
) -> Result<Monomials> {
    let tallest = heights.iter().copied().max().unwrap_or(0);
    let raised =
        |e: &[u32], power: u64| [&e[..variable], &[power as u32], &e[variable + 1..]].concat();
    let class = |e: &[u32], power: u64| grading.class(&raised(e, power));
    let size =
        |period: u64| heights.iter().map(|&height| (height / period) as f64 + 1.0).sum::<f64>();
    let reserve = |size: f64| {
        control.reserve(
            size * (100 + 16 * known.variables()) as f64,
            format_args!("a support of {} monomials", rounded(size)),
        )
    };
    reserve(tallest as f64)?;
    // The least power of the variable that leaves a monomial in its class.
    let period =
        (1..=2 * tallest + 1).find(|&power| class(&known[0], power) == class(&known[0], 0));
    reserve(size(period.unwrap_or(u64::MAX)))?;
    // Without a period, each monomial has one exponent in the class, within `tallest` of the first's.
    let target = class(&known[0], if period.is_some() { 0 } else { tallest });
    let mut support = Monomials::new(known.variables());
    for (exponents, &height) in known.iter().zip(heights) {
        control.check()?;
        let Some(first) = (0..=2 * tallest).find(|&power| class(exponents, power) == target) else {
            continue;
        };
        let mut row = exponents.to_vec();
        for power in (first..=period.map_or(first, |period| height + period - 1))
            .step_by(period.unwrap_or(1) as usize)
        {
            row[variable] = power as u32;
            support.push(&row);
        }
    }
    Ok(support.select(support.ranking(MonomialOrder::Grevlex).into_iter().rev()))
}
