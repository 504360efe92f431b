//! The steps of an analysis, each checked by composition.

use super::{Analysis, Formula, Options, Reparametrization};
use crate::certificate::certify;
use crate::{Certificate, Certify, Error, Parametrization, Polynomial, Result};
use implicitize_algebra::blackbox::unlucky;
use implicitize_algebra::gcd::Ring;
use implicitize_algebra::{
    Fraction, IBig, MonomialOrder, Parameter, ParameterKind, Poly, RationalMap, Variables,
};
use implicitize_base::option;
use implicitize_elimination::{
    Budget, Graph, luroth_generator, minimal_relation, mu_basis, tower_degrees,
};

/// The operations that one part of the result may take by default: some seconds, and matrices of up
/// to about 2300 columns.
const BUDGET: u64 = 300_000_000_000;

pub(super) fn analyze(input: &RationalMap, options: &Options) -> Result<Analysis> {
    let real = real_form(input, options)?;
    let mut random = implicitize_base::random(options.seed, u64::MAX);
    let (kept, fixed) =
        real.keep_parameters(&real.independent_parameters(&mut random), &mut random);
    let ring = Ring { seed: options.seed, ..Ring::new(&real.radicands, &options.control) };
    let graph = Graph::new(ring, &kept)?;
    let (map, dimension) = (&graph.map, kept.parameters.len());
    let degrees = tower_degrees(ring, map)?;
    let degree: u64 = degrees.iter().product();
    let mut analyzer = Analyzer { ring, options, omitted: Vec::new(), certificate: None };

    let (mut inversion, mut relations, mut reparametrization) = (None, None, None);
    match (fixed.is_empty(), degree) {
        (true, 1) => inversion = analyzer.inversion(map, "inversion")?,
        (true, _) => {
            relations = analyzer.relations(map, &degrees, "relations")?.map(|r| in_graph(map, r))
        }
        (false, _) => {}
    }
    let value = |(v, value): &(usize, IBig)| {
        let value = Fraction {
            numerator: Poly::constant(0, value.clone()),
            denominator: Poly::constant(0, 1),
        };
        Formula::new(&real.parameters[*v].name, &value, Variables::new(&[], &[], &[]))
    };
    let mut substitution: Vec<Formula> = fixed.iter().map(value).collect();
    if dimension == 1 && degree > 1 {
        let (name, generator) = (fresh_name(input), luroth_generator(&graph)?);
        substitution.push(Formula::new(&name, &generator, ring_variables(map)));
        let proper = analyzer.in_terms_of(map, name, generator)?;
        reparametrization = Some(analyzer.reparametrization(proper, substitution, 1)?);
    } else if !fixed.is_empty() {
        reparametrization = Some(analyzer.reparametrization(map.clone(), substitution, degree)?);
    }
    let mu_basis = if dimension == 1 { analyzer.mu_basis(&graph)? } else { None };
    Ok(Analysis {
        coordinates: input.coordinates.clone(),
        parameters: input.parameter_names(),
        dimension,
        map_degree: fixed.is_empty().then_some(degree),
        inversion,
        relations,
        reparametrization,
        mu_basis,
        omitted: analyzer.omitted,
        certificate: analyzer.certificate,
    })
}

/// The map with real coefficients, whose parameters are named for what they stand for.
fn real_form(map: &RationalMap, options: &Options) -> Result<RationalMap> {
    if map.parameter_names().len() < map.parameters.len() {
        return Err(Error::no_answer(
            "the map is not algebraic: a parameter occurs in functions that no polynomial relates",
        )
        .with_help("`equation` gives the relations that hold all the same"));
    }
    let named = |parameter: &Parameter| {
        Parameter::plain(match parameter.kind {
            ParameterKind::Angle(q) => format!("tan({}/{})", parameter.name, 2 * u64::from(q)),
            ParameterKind::HalfTurns(q) => {
                format!("tan(pi*{}/{})", parameter.name, 2 * u64::from(q))
            }
            _ => parameter.variable_name(),
        })
    };
    let parameters = map.parameters.iter().map(named).collect();
    Ok(RationalMap { parameters, ..map.half_angle(&options.control)? })
}

/// A customary name for a parameter that the map does not use.
fn fresh_name(map: &RationalMap) -> String {
    let used = [map.parameter_names(), map.equation_variables().names().to_vec()].concat();
    let names = ["t", "s", "u", "v", "w"].map(String::from).into_iter();
    names
        .chain((1..).map(|i| format!("t{i}")))
        .find(|name| !used.contains(name))
        .unwrap_or_default()
}

/// The variables of the map's own polynomials.
fn ring_variables(map: &RationalMap) -> Variables {
    Variables::real(&map.parameter_names(), &map.constants, &map.radicands)
}

/// The map with more coordinates before its own.
fn extended(map: &RationalMap, names: Vec<String>, fractions: Vec<Fraction>) -> RationalMap {
    RationalMap {
        coordinates: [names, map.coordinates.clone()].concat(),
        fractions: [fractions, map.fractions.clone()].concat(),
        ..map.clone()
    }
}

/// The map onto its graph: the parameters are the first coordinates.
fn with_parameters(map: &RationalMap) -> RationalMap {
    let size = map.ring_size();
    let itself =
        |v| Fraction { numerator: Poly::variable(size, v), denominator: Poly::constant(size, 1) };
    extended(map, map.parameter_names(), (0..map.parameters.len()).map(itself).collect())
}

/// Polynomials on the graph, with their terms listed by the powers of the parameters.
fn in_graph(map: &RationalMap, polys: Vec<Poly>) -> Vec<Polynomial> {
    let (graph, order) = (with_parameters(map), MonomialOrder::Elimination(map.parameters.len()));
    let signed = |poly: Poly| match poly.monomials().ranking(order).pop() {
        Some(leading) => poly.scale(&poly.coefficients()[leading].signum()),
        None => poly,
    };
    let polys = polys.into_iter().map(signed).collect();
    let named = Polynomial::all(polys, graph.equation_variables());
    named.into_iter().map(|polynomial| Polynomial { order, ..polynomial }).collect()
}

/// The root of a polynomial that is linear in `variable`, in the variables outside `dropped`.
fn solved(
    ring: Ring<'_>,
    relation: &Poly,
    variable: usize,
    dropped: std::ops::Range<usize>,
) -> Result<Fraction> {
    let [constant, slope] = &relation.coefficients_in(variable)[..] else { return Err(unlucky()) };
    let shorten = |poly: &Poly| {
        poly.map_exponents(poly.variables() - dropped.len(), |old, new| {
            new.copy_from_slice(&[&old[..dropped.start], &old[dropped.end..]].concat());
        })
    };
    let (numerator, denominator) = ring.normal_ratio(&-&shorten(constant), &shorten(slope));
    Ok(Fraction { numerator, denominator })
}

/// The state that the parts of one analysis share.
struct Analyzer<'a> {
    ring: Ring<'a>,
    options: &'a Options,
    omitted: Vec<&'static str>,
    certificate: Option<Certificate>,
}

impl Analyzer<'_> {
    /// Checks that the polynomials vanish on the map.
    fn check(&mut self, map: &RationalMap, polys: &[Poly]) -> Result<()> {
        let passed =
            certify(map, polys, Certify::Probable, self.ring.control)?.ok_or_else(unlucky)?;
        if self.certificate.is_none_or(|weakest| weakest.error_bound() < passed.error_bound()) {
            self.certificate = Some(passed);
        }
        Ok(())
    }

    /// Checked polynomials on the graph of `map`, or a note that `part` is past the budget.
    fn optional(
        &mut self,
        map: &RationalMap,
        part: &'static str,
        work: impl FnOnce(&Budget) -> Result<Vec<Poly>>,
    ) -> Result<Option<Vec<Poly>>> {
        let found = Budget::within(if self.options.complete { u64::MAX } else { BUDGET }, work)?;
        match &found {
            Some(polys) if polys.is_empty() => {}
            Some(polys) => self.check(&with_parameters(map), polys)?,
            None => {
                let note = format!(
                    "`{part}` is too large and was left out; {} finds it",
                    option("complete")
                );
                self.ring.control.note(note);
                self.omitted.push(part);
            }
        }
        Ok(found)
    }

    /// The minimal polynomial of each parameter, given its degree, in the variables of the graph.
    fn relations(
        &mut self,
        map: &RationalMap,
        degrees: &[u64],
        part: &'static str,
    ) -> Result<Option<Vec<Poly>>> {
        let (ring, graph) = (self.ring, with_parameters(map));
        self.optional(map, part, |budget| {
            let relation = |(target, &degree): (usize, &u64)| {
                // A parameter of degree 1 adds nothing to those before it.
                let earlier = (0..target).filter(|&v| degrees[v] > 1);
                let chosen: Vec<usize> =
                    earlier.chain(degrees.len()..graph.coordinates.len()).chain([target]).collect();
                relation_among(ring, &graph, &chosen, degree.try_into().unwrap_or(u32::MAX), budget)
            };
            degrees.iter().enumerate().map(relation).collect()
        })
    }

    /// The inverse of a proper map.
    fn inversion(&mut self, map: &RationalMap, part: &'static str) -> Result<Option<Vec<Formula>>> {
        let (ring, count) = (self.ring, map.parameters.len());
        let formula = |(v, relation): (usize, &Poly)| {
            let value = solved(ring, relation, v, 0..count)?;
            Ok(Formula::new(&map.parameters[v].name, &value, map.equation_variables()))
        };
        let relations = self.relations(map, &vec![1; count], part)?;
        relations.map(|relations| relations.iter().enumerate().map(formula).collect()).transpose()
    }

    /// The curve in a new parameter that generates the field of its coordinates.
    fn in_terms_of(
        &mut self,
        map: &RationalMap,
        name: String,
        generator: Fraction,
    ) -> Result<RationalMap> {
        let (both, coordinates) =
            (extended(map, vec![name.clone()], vec![generator]), 1..1 + map.coordinates.len());
        let relation =
            |x: usize| relation_among(self.ring, &both, &[0, x], 1, &Budget::unlimited());
        let relations = coordinates.clone().map(relation).collect::<Result<Vec<_>>>()?;
        self.check(&both, &relations)?;
        let fractions = coordinates
            .clone()
            .zip(&relations)
            .map(|(x, r)| solved(self.ring, r, x, coordinates.clone()));
        let fractions = fractions.collect::<Result<_>>()?;
        Ok(RationalMap { parameters: vec![Parameter::plain(name)], fractions, ..map.clone() })
    }

    fn reparametrization(
        &mut self,
        map: RationalMap,
        substitution: Vec<Formula>,
        map_degree: u64,
    ) -> Result<Reparametrization> {
        let formula = |(name, value): (&String, _)| Formula::new(name, value, ring_variables(&map));
        let formulas = map.coordinates.iter().zip(&map.fractions).map(formula).collect();
        let inversion = if map_degree == 1 {
            self.inversion(&map, "reparametrization.inversion")?
        } else {
            None
        };
        Ok(Reparametrization {
            parametrization: Parametrization { map },
            substitution,
            formulas,
            map_degree,
            inversion,
        })
    }

    fn mu_basis(&mut self, graph: &Graph<'_>) -> Result<Option<Vec<Polynomial>>> {
        let planes = self.optional(&graph.map, "mu_basis", |budget| mu_basis(graph, budget))?;
        Ok(planes.map(|planes| in_graph(&graph.map, planes)))
    }
}

/// The minimal polynomial of the last `chosen` coordinate over the others, in all variables of an
/// equation of `map`.
fn relation_among(
    ring: Ring<'_>,
    map: &RationalMap,
    chosen: &[usize],
    degree: u32,
    budget: &Budget,
) -> Result<Poly> {
    let projection = RationalMap {
        coordinates: chosen.iter().map(|&x| map.coordinates[x].clone()).collect(),
        fractions: chosen.iter().map(|&x| map.fractions[x].clone()).collect(),
        ..map.clone()
    };
    let relation = minimal_relation(ring, &projection, degree, budget)?;
    Ok(relation.map_exponents(map.ambient_size() + ring.radicands.len(), |old, new| {
        chosen.iter().zip(old).for_each(|(&x, &e)| new[x] = e);
        new[map.coordinates.len()..].copy_from_slice(&old[chosen.len()..]);
    }))
}
