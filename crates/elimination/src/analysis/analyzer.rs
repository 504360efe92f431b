//! The steps of an analysis, each checked by composition.

use super::inverse::by_elimination;
use super::relations::{extended, onto_graph, relation_among, solve_linear, tower};
use super::result::{Analysis, Assignment, OnGraph, Reparametrization};
use crate::budget::Budget;
use crate::fibre::tower_degrees;
use crate::graph::Graph;
use crate::luroth::luroth_generator;
use crate::mu_basis::mu_basis;
use implicitize_algebra::gcd::Ring;
use implicitize_algebra::{
    Fraction, IBig, MonomialOrder, Parameter, ParameterKind, Poly, RationalMap, Variables,
};
use implicitize_base::{Control, Error, Result, option};
use implicitize_branches::{Image, RationalForm};
use implicitize_syntax::AlgebraicMap;

/// The operations that one part of the result may take by default: some seconds, and matrices of up
/// to about 2300 columns.
const DEFAULT_BUDGET: u64 = 300_000_000_000;

/// The operations that an inverse may take before elimination is tried: matrices of up to 270 columns.
const FIRST_BUDGET: u64 = 1_000_000_000;
/// The memory that this try may take, which keeps it to a second or so. Unlike a time, it always has
/// the same outcome.
const ELIMINATION_BYTES: u64 = 32 << 20;

/// The settings of an analysis.
pub struct Analyzer<'a> {
    /// Whether to find every part, however large.
    pub complete: bool,
    /// Seeds the random samples.
    pub seed: u64,
    /// The limits, and where notes go.
    pub control: &'a Control,
    /// Fails unless the polynomials vanish on the map. Every formula passes through it.
    pub certify: &'a dyn Fn(&RationalMap, &[Poly]) -> Result<()>,
}

impl Analyzer<'_> {
    /// Analyzes a map with roots or functions of constants, in the parameters in which it is rational.
    pub fn analyze_algebraic(&self, input: &AlgebraicMap) -> Result<Analysis> {
        let Some(form) = RationalForm::of(input, self.control)? else {
            return Err(Error::no_answer("the map is rational neither in its parameters nor in its roots, so it has no inverse or mu-basis of that kind")
                .with_help("`equation` and `degree` take it"));
        };
        Image { map: input, seed: self.seed, control: self.control }.require_real()?;
        if form.map.parameters.len() > input.parameters.len() {
            return Err(not_algebraic());
        }
        let names = form.map.parameter_names();
        if names != input.parameters {
            self.control.note(format_args!(
                "the map is analyzed in {}, in which it is rational",
                names.join(", ")
            ));
        }
        self.analyze(&form.map)
    }

    /// Analyzes `input`, for generic values of its constants.
    pub fn analyze(&self, input: &RationalMap) -> Result<Analysis> {
        let real = real_form(input, self.control)?;
        let mut random = implicitize_base::random(self.seed, u64::MAX);
        let independent = real.independent_parameters(&mut random);
        let (kept, redundant) = real.keep_parameters(&independent, &mut random);
        let ring = Ring { seed: self.seed, ..Ring::new(&real.radicands, self.control) };
        let graph = Graph::new(ring, &kept)?;
        let map = &graph.map;
        let degrees = tower_degrees(ring, map)?;
        let degree: u64 = degrees.iter().product();

        let mut steps = Steps { settings: self, ring, omitted: Vec::new() };
        let mut found = Analysis { dimension: map.parameters.len(), ..Analysis::default() };
        if redundant.is_empty() {
            found.map_degree = Some(degree);
            if degree == 1 {
                found.inversion = steps.inversion(map, "inversion")?;
            } else {
                found.relations = steps
                    .optional(map, "relations", |budget| tower(ring, map, &degrees, budget))?;
            }
        }

        let fix = |(v, value): &(usize, IBig)| integer_assignment(&real.parameters[*v].name, value);
        let mut substitution: Vec<Assignment> = redundant.iter().map(fix).collect();
        let is_curve = found.dimension == 1;
        if is_curve && degree > 1 {
            let generator = Assignment {
                name: fresh_name(input),
                value: luroth_generator(&graph)?,
                variables: ring_variables(map),
            };
            let proper = steps.in_terms_of(map, &generator)?;
            substitution.push(generator);
            found.reparametrization = Some(steps.reparametrization(proper, substitution, 1)?);
        } else if !redundant.is_empty() {
            found.reparametrization =
                Some(steps.reparametrization(map.clone(), substitution, degree)?);
        }
        if is_curve {
            found.mu_basis = steps.optional(map, "mu_basis", |budget| mu_basis(&graph, budget))?;
        }
        Ok(Analysis { omitted: steps.omitted, ..found })
    }
}

/// The state that the parts of one analysis share.
struct Steps<'a> {
    settings: &'a Analyzer<'a>,
    ring: Ring<'a>,
    omitted: Vec<&'static str>,
}

impl Steps<'_> {
    /// Certified polynomials on the graph of `map`, or a note that `part` is past the budget.
    fn optional(
        &mut self,
        map: &RationalMap,
        part: &'static str,
        work: impl FnOnce(&Budget) -> Result<Vec<Poly>>,
    ) -> Result<Option<OnGraph>> {
        let limit = if self.settings.complete { u64::MAX } else { DEFAULT_BUDGET };
        let Some(polys) = Budget::within(limit, work)? else {
            let advice = format!("{} finds it", option("complete"));
            self.ring.control.note(format!("`{part}` is too large and was left out; {advice}"));
            self.omitted.push(part);
            return Ok(None);
        };
        let graph = onto_graph(map);
        if !polys.is_empty() {
            (self.settings.certify)(&graph, &polys)?;
        }
        let order = MonomialOrder::Elimination(map.parameters.len());
        let positive = |poly: Poly| match poly.monomials().ranking(order).pop() {
            Some(leading) => poly.scale(&poly.coefficients()[leading].signum()),
            None => poly,
        };
        let polys = polys.into_iter().map(positive).collect();
        Ok(Some(OnGraph { polys, variables: graph.equation_variables(), order }))
    }

    /// The inverse of a proper map, in which every parameter has degree 1 over the coordinates.
    fn inversion(
        &mut self,
        map: &RationalMap,
        part: &'static str,
    ) -> Result<Option<Vec<Assignment>>> {
        let ring = self.ring;
        let count = map.parameters.len();
        let interpolate = |budget: &Budget| tower(ring, map, &vec![1; count], budget);
        // A map that fills its space has one inverse. On a smaller image only interpolation finds the
        // one of the least degree, so it gets its whole budget first.
        let fills = count == map.coordinates.len();
        let may_eliminate = fills || self.settings.complete;
        let relations = self.optional(map, part, |budget| {
            if may_eliminate {
                let first = if fills { FIRST_BUDGET } else { DEFAULT_BUDGET };
                if let Some(found) = Budget::within(first, interpolate)? {
                    return Ok(found);
                }
                if let Some(found) = by_elimination(ring, map, ELIMINATION_BYTES)? {
                    return Ok(found);
                }
            }
            interpolate(budget)
        })?;
        let solve = |(v, relation): (usize, &Poly)| {
            Ok(Assignment {
                name: map.parameters[v].name.clone(),
                value: solve_linear(ring, relation, v, 0..count)?,
                variables: map.equation_variables(),
            })
        };
        relations.map(|found| found.polys.iter().enumerate().map(solve).collect()).transpose()
    }

    /// The curve in a new parameter that generates the field of its coordinates.
    fn in_terms_of(&self, map: &RationalMap, generator: &Assignment) -> Result<RationalMap> {
        // With the generator as coordinate 0, each other coordinate has degree 1 over it.
        let both = extended(map, vec![generator.name.clone()], vec![generator.value.clone()]);
        let coordinates = 1..both.coordinates.len();
        let relation = |x| relation_among(self.ring, &both, &[0, x], 1, &Budget::unlimited());
        let relations = coordinates.clone().map(relation).collect::<Result<Vec<_>>>()?;
        (self.settings.certify)(&both, &relations)?;
        let solve = |(x, relation)| solve_linear(self.ring, relation, x, coordinates.clone());
        Ok(RationalMap {
            parameters: vec![Parameter::plain(&generator.name)],
            fractions: coordinates.clone().zip(&relations).map(solve).collect::<Result<_>>()?,
            ..map.clone()
        })
    }

    fn reparametrization(
        &mut self,
        map: RationalMap,
        substitution: Vec<Assignment>,
        map_degree: u64,
    ) -> Result<Reparametrization> {
        let formula = |(name, value): (&String, &Fraction)| Assignment {
            name: name.clone(),
            value: value.clone(),
            variables: ring_variables(&map),
        };
        let formulas = map.coordinates.iter().zip(&map.fractions).map(formula).collect();
        let inversion = if map_degree == 1 {
            self.inversion(&map, "reparametrization.inversion")?
        } else {
            None
        };
        Ok(Reparametrization { map, substitution, formulas, map_degree, inversion })
    }
}

/// The map with real coefficients, whose parameters are named for what they stand for.
fn real_form(map: &RationalMap, control: &Control) -> Result<RationalMap> {
    if map.parameter_names().len() < map.parameters.len() {
        return Err(not_algebraic());
    }
    let named = |parameter: &Parameter| {
        let name = &parameter.name;
        Parameter::plain(match parameter.kind {
            ParameterKind::Angle(q) => format!("tan({name}/{})", 2 * u64::from(q)),
            ParameterKind::Turns(1) => format!("tan(pi*{name})"),
            ParameterKind::Turns(q) => format!("tan(pi*{name}/{q})"),
            _ => parameter.variable_name(),
        })
    };
    let parameters = map.parameters.iter().map(named).collect();
    Ok(RationalMap { parameters, ..map.half_angle(control)? })
}

fn not_algebraic() -> Error {
    Error::no_answer(
        "the map is not algebraic: a parameter occurs in functions that no polynomial relates",
    )
    .with_help("`equation` gives the relations that hold all the same")
}

fn integer_assignment(name: &str, value: &IBig) -> Assignment {
    let numerator = Poly::constant(0, value.clone());
    Assignment {
        name: name.into(),
        value: Fraction { numerator, denominator: Poly::constant(0, 1) },
        variables: Variables::new(&[], &[], &[]),
    }
}

/// A customary name for a parameter that the map does not use.
fn fresh_name(map: &RationalMap) -> String {
    let used = [map.parameter_names(), map.equation_variables().names().to_vec()].concat();
    let letters = ["t", "s", "u", "v", "w"].map(String::from).into_iter();
    let mut names = letters.chain((1..).map(|i| format!("t{i}")));
    names.find(|name| !used.contains(name)).unwrap_or_default()
}

/// The variables of the map's own polynomials.
fn ring_variables(map: &RationalMap) -> Variables {
    Variables::real(&map.parameter_names(), &map.constants, &map.radicands)
}
