//! The equation modulo one prime, when its support is not yet known.
//!
//! The variables are freed one at a time, as in Zippel's interpolation. The equation of a random
//! section is found first, and its terms are the only ones that the next variable can multiply. So
//! a loose prediction costs little, and the work follows the size of the answer.
//!
//! Each step takes the least polynomial that vanishes, which makes the result irreducible.

use crate::curve;
use crate::dense::without_monomial_factor;
use crate::plan::{Plan, curve_cost, dense_cost, root_cost};
use crate::region::Region;
use implicitize_algebra::grading::Grading;
use implicitize_algebra::{MapMod, ModPoly, MonomialOrder, Monomials, RationalMap, total_degree};
use implicitize_base::{Control, Random, Result};
use implicitize_evaluation::modular::{Points, root_degree};
use implicitize_support::{
    CurvePolygon, DegreeBounds, MAX_CURVE_DEGREE, Polytope, Predictor, degree_bounds, predict,
    resultant_polytope,
};
use rand::Rng;

/// Regions up to this size are searched whole: slicing would save less than it costs to set up.
const SMALL_REGION: f64 = 90.0;
/// Work below this cost, about 0.2 ms, is done sooner than a polytope is computed to shrink it.
const SMALL_COST: f64 = 5e6;
/// The budget of the resultant polytope in its own units, for each unit of the cost that it may
/// save. That is about a fifth of the time.
const POLYTOPE_SHARE: f64 = 0.01;
/// The most that it may take all the same: some seconds.
const MAX_POLYTOPE_WORK: f64 = 3e9;

/// An equation modulo a prime.
pub(crate) struct Learned {
    pub poly: ModPoly,
    /// A coordinate whose sections were found to be irreducible.
    pub coordinate: Option<usize>,
}

/// What is known about a hypersurface before any prime.
pub(crate) struct Learner {
    pub map: RationalMap,
    bounds: DegreeBounds,
    /// The region of the predictor that the caller named.
    prescribed: Option<Region>,
}

impl Learner {
    pub fn new(
        map: &RationalMap,
        predictor: Predictor,
        seed: u64,
        control: &Control,
    ) -> Result<Self> {
        let mut learner =
            Self { map: map.clone(), bounds: degree_bounds(map, control)?, prescribed: None };
        if predictor != Predictor::Auto && !map.parameters.is_empty() {
            let points =
                predict(map, predictor, seed, control)?.polytope.lattice_points(control)?;
            control
                .detail(format_args!("the {predictor} predictor gives {} monomials", points.len()));
            let projected = points.project(&learner.coordinates()).sorted(MonomialOrder::Grevlex);
            learner.prescribed = Some(Region::Points(projected));
        }
        Ok(learner)
    }

    fn coordinates(&self) -> Vec<usize> {
        (0..self.map.coordinates.len()).collect()
    }

    /// The region that the degree bounds give.
    pub fn bounded(&self) -> Region {
        Region::Bounds {
            total: self.bounds.total,
            each: self.bounds.each[..self.map.coordinates.len()].to_vec(),
        }
    }

    /// Roughly the bit length of the equation's coefficients, were the input's general.
    pub fn height(&self) -> f64 {
        let bits = |f: &implicitize_algebra::Fraction| {
            f.numerator.height().max(f.denominator.height()) as f64 + 1.0
        };
        self.map
            .fractions
            .iter()
            .zip(&self.bounds.each)
            .map(|(f, &degree)| bits(f) * degree as f64)
            .sum()
    }

    /// The grading of the first `open` variables, with `coordinate` and the later ones fixed.
    fn grading(&self, open: usize, coordinate: Option<usize>) -> Grading {
        let fixed: Vec<usize> =
            coordinate.into_iter().chain(open..self.map.ambient_size()).collect();
        Grading::fixing(&self.map, &fixed).project(&(0..open).collect::<Vec<_>>())
    }

    /// The equation of `map`, the image of this learner's map modulo some prime. `None` means bad luck.
    pub fn learn(
        &self,
        map: &MapMod,
        random: &mut Random,
        control: &Control,
    ) -> Result<Option<Learned>> {
        if map.constants() == 0 {
            return self.in_coordinates(map, random, control);
        }
        let mut values: Vec<Option<u64>> = vec![None; map.parameters()];
        values.extend((0..map.constants()).map(|_| Some(map.field().random(random))));
        let Some(fixed) = map.specialize(&values) else { return Ok(None) };
        let Some(mut learned) = self.in_coordinates(&fixed, random, control)? else {
            return Ok(None);
        };
        for constant in 0..map.constants() {
            values[map.parameters() + constant] = None;
            let Some(freed) = map.specialize(&values) else { return Ok(None) };
            let variable = map.fractions().len() + constant;
            let known = learned.poly.monomials().iter().map(|e| [e, &[0]].concat());
            let known = Monomials::from_rows(variable + 1, known);
            let heights = vec![self.bounds.each[variable]; known.len()];
            let support =
                extend(&known, variable, &heights, &self.grading(variable + 1, None), control)?;
            let plan = Plan::new(&freed, support, learned.coordinate);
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
        let mut region = self.prescribed.clone().unwrap_or_else(|| self.bounded());
        let mut structured = self.structured_cost(map, &region);
        let mut plain = dense_cost(region.size());
        if plain.min(structured) > SMALL_COST {
            if self.prescribed.is_none()
                && let Some(tighter) =
                    self.polytope(map, &region, plain.min(structured), random, control)?
            {
                (structured, region) = (self.structured_cost(map, &tighter), tighter);
            }
            if let Region::Points(points) = &region {
                plain =
                    grading.split(points).iter().map(|class| dense_cost(class.len() as f64)).sum();
            }
        }
        if structured < plain && map.parameters() == 1 {
            if let Some(equation) = curve::solve(map, random, control)? {
                return Ok(Some(whole(equation.to_poly())));
            }
        } else if structured < plain && region.size() > SMALL_REGION {
            for (coordinate, _) in self.slicings(map, &region) {
                if let Some(poly) =
                    self.by_sections(map, &region, coordinate, &grading, random, control)?
                {
                    return Ok(Some(Learned { poly, coordinate: Some(coordinate) }));
                }
            }
        }
        Ok(region
            .search(&grading, |count| Some(Points::random(map, count, random)), control)?
            .map(whole))
    }

    fn structured_cost(&self, map: &MapMod, region: &Region) -> f64 {
        self.slicings(map, region).first().map_or_else(|| curve_cost(map), |&(_, cost)| cost)
    }

    /// The coordinates that can be sliced, with a rough cost for each, cheapest first.
    fn slicings(&self, map: &MapMod, region: &Region) -> Vec<(usize, f64)> {
        let cost = |coordinate: usize| {
            let (section, sections) =
                (region.section(coordinate).size(), region.degree_in(coordinate) as f64 + 1.0);
            // A coordinate in one parameter has sections that fall apart, unless it is linear.
            let (f, g) = &map.fractions()[coordinate];
            let involved =
                (0..map.parameters()).filter(|&v| f.degree_in(v) + g.degree_in(v) > 0).count();
            let degree = root_degree(map, coordinate)?;
            let doubt = if involved == 1 && degree > 1 { 8.0 } else { 1.0 };
            Some((
                coordinate,
                doubt
                    * (dense_cost(section) * (2.0 + sections / 6.0)
                        + region.size() * root_cost(degree)),
            ))
        };
        let mut costs: Vec<_> =
            (0..map.outputs()).filter(|_| map.parameters() > 1).filter_map(cost).collect();
        costs.sort_by(|a, b| a.1.total_cmp(&b.1));
        costs
    }

    /// The lattice points of the predicted polytope within `bounded`, if they come cheaply beside
    /// `cost`.
    fn polytope(
        &self,
        map: &MapMod,
        bounded: &Region,
        cost: f64,
        random: &mut Random,
        control: &Control,
    ) -> Result<Option<Region>> {
        let is_modest = self.map.polynomials().all(|poly| poly.degree_in(0) <= MAX_CURVE_DEGREE);
        let polytope = if map.parameters() == 1 && is_modest {
            let corners = CurvePolygon::of_map(map, random)
                .map(|polygon| Monomials::from_rows(2, polygon.vertices));
            corners.map(|corners| Polytope::from_points(&corners, control)).transpose()?
        } else {
            let constants = map.parameters()..map.parameters() + self.map.constants.len();
            let values: Vec<_> =
                constants.map(|v| (v, random.random_range(1..1u64 << 40).into())).collect();
            let Some(numeric) = self.map.with_values(&values) else { return Ok(None) };
            resultant_polytope(
                &numeric,
                (cost * POLYTOPE_SHARE).min(MAX_POLYTOPE_WORK) as u64,
                control,
            )?
        };
        match polytope {
            Some(polytope) if polytope.estimate(control)? < 0.9 * bounded.size() => {
                Ok(Some(Region::Points(polytope.lattice_points(control)?)))
            }
            _ => Ok(None),
        }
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
        let predicted: Vec<u64> = region
            .heights(known, coordinate)
            .into_iter()
            .zip(bounded)
            .map(|(a, b)| a.min(b))
            .collect();
        // Most often the equation has the total degree of its section, whatever was predicted.
        let lowered = |(&height, e): (&u64, &[u32])| height.min(section.degree() - total_degree(e));
        let likely: Vec<u64> = predicted.iter().zip(known.iter()).map(lowered).collect();
        let mut attempts = vec![likely, predicted];
        attempts.dedup();
        for heights in attempts {
            let plan = Plan::new(
                map,
                extend(known, coordinate, &heights, grading, control)?,
                Some(coordinate),
            );
            match plan.try_route(map, random, control)? {
                Some(Some(found)) => {
                    return Ok(Some(without_monomial_factor(ModPoly::new(&plan.support, found))));
                }
                Some(None) => {}
                None => break,
            }
        }
        Ok(None)
    }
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
            format_args!("a support of {size:.0} monomials"),
        )
    };
    reserve(tallest as f64)?;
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
