//! The equation modulo one prime where the inputs are tied by equations.
//!
//! Points of such an image are dear, and may lie on several components. Plane sections need only
//! one, and give the equation of the component that it is on.

use crate::discovery::{Discovery, Verdict};
use crate::plan::peel;
use crate::routes::planes::{self, Pencil};
use crate::routes::{Solved, peeling};
use crate::structure::Structure;
use implicitize_algebra::{MapMod, ModPoly, Monomials};
use implicitize_base::{Control, Error, Random, Result};
use implicitize_sections::{Degrees, Hypersurface, Locus, measure};
use std::sync::Arc;

/// The black box is tried from this many planes on, which is about what its smallest discovery takes.
const LEAST_PLANES: f64 = 200.0;
/// The black box takes Fourier transforms, whose length the prime must allow. No table is longer.
const FOURIER_BITS: u32 = 28;
/// The most multiplications for measuring the degrees: some minutes, and a degree near 200.
const MAX_MEASURING: f64 = 2e12;

/// What one prime has shown of the equation of a component, and how other primes find it again.
#[derive(Debug)]
pub struct LocusPlan {
    /// The equation is one in these powers of the outputs, unless all are 1.
    powers: Option<Vec<u32>>,
    route: Route,
}

#[derive(Debug)]
enum Route {
    /// The variable at this position is constant.
    Level(usize),
    Planes(Arc<Structure>, Pencil),
    Peeling(Arc<Structure>, Arc<Monomials>),
}

impl LocusPlan {
    /// The plan and the equation of the component through the point of the locus. The equation is
    /// absolutely irreducible. `None` means bad luck.
    pub fn learn(
        surface: Hypersurface<'_>,
        random: &mut Random,
        control: &Control,
    ) -> Result<Option<(Self, ModPoly)>> {
        let Some(degrees) = measured(surface, random, control)? else { return Ok(None) };
        if degrees.periods.iter().all(|&period| period <= 1) {
            let learned = Route::learn(surface, degrees, random, control)?;
            return Ok(learned.map(|(route, equation)| (Self { powers: None, route }, equation)));
        }
        // A symmetric shape has an equation in squares, of half the degree and a small part of the cost.
        let powers: Vec<u32> = degrees.periods.iter().map(|&period| period.max(1) as u32).collect();
        let Some((map, locus)) = in_powers(surface, &powers) else { return Ok(None) };
        let surface = Hypersurface { map: &map, locus: Some(&locus) };
        let Some(degrees) = measured(surface, random, control)? else { return Ok(None) };
        Ok(Route::learn(surface, degrees, random, control)?.map(|(route, equation)| {
            let equation = inflated(&equation, &powers);
            (Self { powers: Some(powers), route }, equation)
        }))
    }

    /// The equation of the same component modulo another prime. `None` means that it has another
    /// shape there.
    pub fn solve(
        &self,
        surface: Hypersurface<'_>,
        random: &mut Random,
        control: &Control,
    ) -> Result<Option<ModPoly>> {
        let Some(powers) = &self.powers else { return self.route.solve(surface, random, control) };
        let Some((map, locus)) = in_powers(surface, powers) else { return Ok(None) };
        let surface = Hypersurface { map: &map, locus: Some(&locus) };
        Ok(self.route.solve(surface, random, control)?.map(|equation| inflated(&equation, powers)))
    }

    /// The name of the route, as the statistics of a result give it.
    pub fn route(&self) -> &'static str {
        match self.route {
            Route::Level(_) | Route::Planes(..) => "planes",
            Route::Peeling(..) => "black-box",
        }
    }

    /// About the multiplications for one prime.
    pub fn cost(&self) -> f64 {
        match &self.route {
            Route::Level(_) => 0.0,
            Route::Planes(structure, _) => planes::cost(structure),
            Route::Peeling(structure, support) => peeling::cost(structure, support),
        }
    }
}

impl Route {
    fn learn(
        surface: Hypersurface<'_>,
        degrees: Degrees,
        random: &mut Random,
        control: &Control,
    ) -> Result<Option<(Self, ModPoly)>> {
        let occurring: Vec<usize> =
            (0..degrees.each.len()).filter(|&v| degrees.each[v] > 0).collect();
        if let [variable] = occurring[..] {
            return Self::Level(variable).with_equation(surface, random, control);
        }
        let mut structure = Structure::new(surface, degrees.clone(), random, control)?;
        if structure.as_ref().is_none_or(|structure| structure.free.is_empty()) {
            // The gradings leave no variable to span a plane, so they are done without.
            let alone = surface.locus.map(|locus| Locus { others: Vec::new(), ..locus.clone() });
            let surface = Hypersurface { locus: alone.as_ref(), ..surface };
            structure = Structure::new(surface, degrees, random, control)?;
        }
        let Some(structure) = structure.map(Arc::new) else { return Ok(None) };

        let fits = planes::memory(&structure) <= control.memory_limit() as f64;
        let by_planes = if fits { planes::cost(&structure) } else { f64::INFINITY };
        if by_planes > LEAST_PLANES * structure.plane_cost && has_transforms(surface) {
            let Some(planes) = structure.planes(surface, random, control)? else { return Ok(None) };
            let mut discovery = Discovery::new(&structure, surface, planes, by_planes, random);
            match discovery.run(control)? {
                Verdict::Done => {
                    let equation = discovery.peeling.terms();
                    let support = equation.monomials();
                    let route = if peeling::cost(&structure, support) < by_planes {
                        Route::Peeling(structure, support.clone().into())
                    } else {
                        Route::Planes(structure.clone(), Pencil::new(&structure, control)?)
                    };
                    return Ok(Some((route, equation)));
                }
                Verdict::TooDense => {}
                Verdict::Open | Verdict::Failed => return Ok(None),
            }
        }
        let pencil = Pencil::new(&structure, control)?;
        Self::Planes(structure, pencil).with_equation(surface, random, control)
    }

    fn with_equation(
        self,
        surface: Hypersurface<'_>,
        random: &mut Random,
        control: &Control,
    ) -> Result<Option<(Self, ModPoly)>> {
        Ok(self.solve(surface, random, control)?.map(|equation| (self, equation)))
    }

    fn solve(
        &self,
        surface: Hypersurface<'_>,
        random: &mut Random,
        control: &Control,
    ) -> Result<Option<ModPoly>> {
        match self {
            Route::Level(variable) => Ok(level(surface, *variable)),
            Route::Planes(structure, pencil) => {
                let has_degree = |poly: &ModPoly| poly.degree() == structure.degrees.total as u64;
                Ok(pencil.solve(surface, structure, random, control)?.filter(has_degree))
            }
            Route::Peeling(..) if !has_transforms(surface) => Ok(None),
            Route::Peeling(structure, support) => {
                Ok(match peel(surface, structure, support, random, control)? {
                    Solved::Equation(coefficients) => Some(ModPoly::new(support, coefficients)),
                    Solved::NoneOnSupport | Solved::RouteFailed => None,
                })
            }
        }
    }
}

/// The degrees of a hypersurface, if they are within the limit. `None` means bad luck.
pub fn measured(
    surface: Hypersurface<'_>,
    random: &mut Random,
    control: &Control,
) -> Result<Option<Degrees>> {
    let may_spend = &mut |spent: f64| {
        if spent > MAX_MEASURING {
            return Err(Error::limit("the degree of the equation is too high to measure"));
        }
        Ok(true)
    };
    measure(surface, may_spend, random, control)
}

/// The map onto these `powers` of the outputs. Each coordinate becomes one more input, which a tie
/// gives its value, so that no fraction has to be multiplied out.
fn in_powers(surface: Hypersurface<'_>, powers: &[u32]) -> Option<(MapMod, Locus)> {
    let (map, locus, field) = (surface.map, surface.locus?, surface.map.field());
    let (inputs, size) = (map.inputs(), map.inputs() + map.fractions().len());
    let monomial = |variable: usize, power: u32| -> Vec<u32> {
        (0..size).map(|v| if v == variable { power } else { 0 }).collect()
    };
    let terms = |poly: &ModPoly, factor: Vec<u32>| {
        poly.monomials().iter().map(|e| [e, &factor[inputs..]].concat()).collect::<Vec<_>>()
    };
    let widen = |poly: &ModPoly| {
        ModPoly::new(
            &Monomials::from_rows(size, terms(poly, monomial(0, 0))),
            poly.coefficients().to_vec(),
        )
    };
    let value = |(x, (f, g)): (usize, &(ModPoly, ModPoly))| {
        let rows = [terms(g, monomial(x, 1)), terms(f, monomial(0, 0))].concat();
        let coefficients =
            g.coefficients().iter().copied().chain(f.coefficients().iter().map(|&c| field.neg(c)));
        ModPoly::new(&Monomials::from_rows(size, rows), coefficients.collect())
    };
    let ties =
        locus.ties.iter().map(widen).chain((inputs..).zip(map.fractions()).map(value)).collect();
    let power = |variable, power| {
        ModPoly::new(&Monomials::from_rows(size, [monomial(variable, power)]), vec![1])
    };
    let outputs = (inputs..size).chain(map.parameters()..inputs).zip(powers);
    let fractions = outputs.map(|(v, &k)| (power(v, k), power(0, 0))).collect();
    let extended =
        |point: &Vec<u64>| Some([point, &map.evaluate(point)?[..size - inputs]].concat());
    let others = locus.others.iter().map(extended).collect::<Option<_>>()?;
    Some((
        MapMod::new(field, size, 0, fractions)?,
        Locus { ties, point: extended(&locus.point)?, others },
    ))
}

/// An equation in `powers` of the outputs, as one in the outputs.
fn inflated(equation: &ModPoly, powers: &[u32]) -> ModPoly {
    let row =
        |exponents: &[u32]| exponents.iter().zip(powers).map(|(e, k)| e * k).collect::<Vec<_>>();
    ModPoly::new(
        &Monomials::from_rows(powers.len(), equation.monomials().iter().map(row)),
        equation.coefficients().to_vec(),
    )
}

fn has_transforms(surface: Hypersurface<'_>) -> bool {
    surface.map.field().two_adicity() >= FOURIER_BITS
}

/// The equation that gives `variable` its value at the point of the locus.
fn level(surface: Hypersurface<'_>, variable: usize) -> Option<ModPoly> {
    let point = surface.map.evaluate(&surface.locus?.point)?;
    let row = |power: u32| (0..point.len()).map(|v| power * u32::from(v == variable)).collect();
    let rows: [Vec<u32>; 2] = [row(1), row(0)];
    let value = surface.map.field().neg(point[variable]);
    Some(ModPoly::new(&Monomials::from_rows(point.len(), rows), vec![1, value]))
}
