//! The classical methods: Sylvester's and Bezout's matrices, and the mu-basis.

use super::method::Method;
use super::problem::{Problem, Solution};
use super::stats::Stats;
use crate::polynomial::Polynomial;
use implicitize_algebra::gcd::Ring;
use implicitize_algebra::{Parameter, Poly, RationalMap, Variables, blackbox};
use implicitize_base::{Error, Result, option_set_to};
use implicitize_elimination::{Eliminator, Formula, Graph, Step};
use std::cell::Cell;
use std::sync::atomic::AtomicUsize;

/// An extraneous factor with more terms than this is described, not written out.
const MAX_SHOWN_TERMS: usize = 40;

pub(crate) fn solve(problem: &Problem<'_>) -> Result<Solution> {
    let (map, options, method) = (&problem.map, problem.options, problem.options.method);
    check_scope(problem)?;
    let (primes, columns) = (AtomicUsize::new(0), Cell::new(0));
    let ring = Ring::new(&map.radicands, &options.control);
    let graph = Graph::new(Ring { seed: options.seed, primes: Some(&primes), ..ring }, map)?;
    let formula = if method == Method::Bezout { Formula::Bezout } else { Formula::Sylvester };
    let report = |step: Step<'_>| {
        if let Step::Matrix { size, .. } = step {
            columns.set(size.max(columns.get()));
        }
        options.control.detail(describe(step, formula, map));
    };
    let eliminator = Eliminator { graph: &graph, formula, report: &report };
    let (route, candidate) = match (method, map.parameters.len()) {
        (Method::MuBasis, _) => ("moving-lines", eliminator.moving_lines()?),
        (_, 1) => ("resultant", eliminator.curve()?),
        _ => ("iterated-resultants", eliminator.surface()?),
    };
    let stats = Stats {
        route: route.into(),
        columns: columns.get(),
        primes: primes.into_inner(),
        ..Stats::default()
    };
    problem.certify(&[candidate], method, stats)?.ok_or_else(blackbox::unlucky)
}

/// Refuses the input that the method was not made for.
fn check_scope(problem: &Problem<'_>) -> Result<()> {
    let (method, dimension) = (problem.options.method, problem.map.parameters.len());
    let (highest, scope) = match method {
        Method::MuBasis => (1, "plane curves"),
        _ => (2, "plane curves and surfaces in 3-space"),
    };
    let reason = if !problem.is_hypersurface() || !(1..=highest).contains(&dimension) {
        let space = problem.map.coordinates.len();
        format!("it is for {scope}, and this image has dimension {dimension} in {space}-space")
    } else if problem.options.max_degree.is_some() {
        "it cannot stop at a degree".into()
    } else {
        return Ok(());
    };
    Err(Error::no_answer(format!("the {method} method does not apply: {reason}"))
        .with_help(format!("{} takes any input", option_set_to("method", "auto"))))
}

/// One line of the verbose report.
fn describe(step: Step<'_>, formula: Formula, map: &RationalMap) -> String {
    let parameters = map.parameters.iter().map(Parameter::variable_name);
    let unknowns: Vec<String> = parameters.chain(map.coordinates.iter().cloned()).collect();
    let variables = Variables::new(&unknowns, &map.constants, &map.radicands);
    let written =
        |factor: &Poly| Polynomial::all(vec![factor.clone()], variables.clone())[0].to_string();
    match step {
        Step::MovingLines([low, high]) => format!("the mu-basis has degrees {low} and {high}"),
        Step::Matrix { size, parameter } => {
            format!(
                "a {size} x {size} {formula:?} matrix eliminates {}",
                map.parameters[parameter].name
            )
        }
        Step::Factor(factor, power) if factor.term_count() > MAX_SHOWN_TERMS => {
            format!("removed an extraneous factor of degree {}", factor.degree() * u64::from(power))
        }
        Step::Factor(factor, power) if power == 1 || factor.term_count() == 1 => {
            format!("removed the extraneous factor {}", written(&factor.pow(power)))
        }
        Step::Factor(factor, power) => {
            format!("removed the extraneous factor ({})^{power}", written(factor))
        }
        Step::LargeFactor { degree, variable } => {
            format!(
                "removed extraneous factors and powers of degree {degree} in {}",
                variables.names()[variable]
            )
        }
        Step::Power(power) => {
            format!("removed a power: the determinant holds its equation {power} times")
        }
    }
}
