//! The branches of the roots that no real values of the parameters take.
//!
//! A weighted sum of the roots tells the branches apart, and its graph over the parameters is a
//! hypersurface. So the components of that graph are found and chosen like those of any image.

use crate::real::traced;
use crate::solve::solve;
use crate::survey::{Survey, is_irreducible};
use crate::variety::{Dependent, Variety};
use implicitize_algebra::blackbox::unlucky;
use implicitize_algebra::{Fraction, Poly};
use implicitize_base::{Control, Error, Result};
use implicitize_syntax::{AlgebraicMap, Meaning, Role};

/// Each weight is this many times the one before, plus one. No small relation holds among such.
const WEIGHT_RATIO: i64 = 11;

/// The refusal of formulas that are nowhere real.
pub(crate) fn nowhere_real() -> Error {
    Error::no_answer("no interval of the parameters was found on which the formulas are real")
        .with_help("a range, as in `2 <= t <= 3`, says where to look; a constant with no range is taken to be positive")
}

/// The equation of each branch, in the symbols of the map. Both lists are empty if there is just one.
#[derive(Default)]
pub(crate) struct Branches {
    /// Those that principal roots take for some real values of the parameters.
    pub real: Vec<Poly>,
    pub unreal: Vec<Poly>,
}

/// The branches of the roots. The ties play no part.
pub(crate) fn branches(map: &AlgebraicMap, seed: u64, control: &Control) -> Result<Branches> {
    let (count, needed) = (map.symbols.len(), map.needed());
    let moves = |v: usize| map.symbols[v].role == Role::Parameter;
    let is_root = |v: usize| matches!(map.symbols[v].meaning, Meaning::Root(..));
    let (mut sum, mut weight) = (Poly::zero(count), implicitize_algebra::IBig::ONE);
    for v in (0..count).filter(|&v| needed[v] && moves(v) && is_root(v)) {
        sum = &sum + &Poly::variable(count, v).scale(&weight);
        weight = weight * WEIGHT_RATIO + 1;
    }
    if sum.is_zero() {
        return Ok(Branches::default());
    }
    let under_roots = map.reached(&[&sum], Meaning::is_algebraic);
    let axes: Vec<usize> =
        (0..count).filter(|&v| under_roots[v] && moves(v) && !is_root(v)).collect();
    let numerators = axes.iter().map(|&v| Poly::variable(count, v)).chain([sum.clone()]);
    let fractions: Vec<Fraction> = numerators
        .map(|numerator| Fraction { numerator, denominator: Poly::constant(count, 1) })
        .collect();
    let graph = AlgebraicMap {
        coordinates: vec![String::new(); fractions.len()],
        fractions,
        ties: Vec::new(),
        ..map.clone()
    };

    let (random, control) = (&mut implicitize_base::random(seed, 1), &control.silent());
    let variety = Variety::new(&graph, Dependent::Freed, &[], control)?;
    let size = Survey::new(&variety, random, control)?
        .map(|survey| survey.size())
        .filter(|&size| size > 0)
        .ok_or_else(unlucky)?;
    if is_irreducible(&variety, size, random, control)? {
        return Ok(Branches::default());
    }
    let factors = solve(&variety, count, seed, control)?.factors;
    let equations: Vec<&Poly> = factors.iter().map(|factor| &factor.equation).collect();
    let is_traced = traced(&graph, &equations, control)?;
    if !is_traced.contains(&true) {
        return Err(nowhere_real());
    }
    let in_symbols = |equation: &Poly| {
        let parts = equation.coefficients_in(axes.len()).into_iter().map(|part| {
            part.map_exponents(count, |old, new| {
                new.copy_from_slice(&old[axes.len() + 1..]);
                axes.iter().zip(old).for_each(|(&v, &e)| new[v] = e);
            })
        });
        parts.rev().fold(Poly::zero(count), |value, part| &(&value * &sum) + &part)
    };
    let mut branches = Branches::default();
    for (equation, is_real) in equations.into_iter().zip(is_traced) {
        if is_real { &mut branches.real } else { &mut branches.unreal }.push(in_symbols(equation));
    }
    Ok(branches)
}
