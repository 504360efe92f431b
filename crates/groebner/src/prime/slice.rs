//! Primality from a slice of a chart.
//!
//! If a variable `x` is a nonzerodivisor, the ideal is prime when its chart `x = 1` is. Suppose that
//! the chart has a grading with positive weights. If setting `t` variables to zero there leaves a prime
//! ideal whose dimension is less by `t`, then the chart is prime too, by Nakayama's lemma.
//!
//! Any variables will do for the proof. Those that are taken are the neighbours of `x` in the polytope
//! of weights. Where a large group acts, the chart is the product of their span and the slice.

use super::claim::Claim;
use crate::budget::Budget;
use crate::f4::F4;
use crate::system::System;
use crate::weights::{multidegrees, positive_weights};
use implicitize_algebra::{ModPoly, MonomialOrder, Monomials};
use implicitize_base::Result;
use rustc_hash::FxHashMap;

/// The variables that are tried for a chart. Under a large group, the first one tried will do.
const MAX_CHARTS: usize = 8;

/// A claim that implies another, if the variable of the chart is a nonzerodivisor.
pub struct Slice {
    pub chart: usize,
    pub claim: Claim,
}

impl Slice {
    /// The slice that drops the most variables, if there is one that drops any.
    pub fn new(claim: &Claim, budget: &Budget<'_>) -> Result<Option<Self>> {
        let generators = &claim.generators;
        let size = generators.variables;
        if generators.supports.len() + claim.dimension < size {
            return Ok(None);
        }
        budget.spend(20.0 * (size * (generators.values.len() + size * size)) as f64)?;
        let degrees = multidegrees(generators);
        let neighbours = neighbours(&degrees);
        let occurs = |&v: &usize| generators.supports.iter().any(|s| s.iter().any(|e| e[v] > 0));
        let is_useful = |&v: &usize| (1..claim.dimension).contains(&neighbours[v].len());
        // A late variable changes the monomial order least, which tends to keep the basis small.
        let mut charts: Vec<usize> = (0..size).rev().filter(is_useful).filter(occurs).collect();
        charts.sort_by_key(|&v| std::cmp::Reverse(neighbours[v].len()));
        let Some(chart) = charts.into_iter().take(MAX_CHARTS).find(|&x| is_vertex(&degrees, x))
        else {
            return Ok(None);
        };
        let cut = &neighbours[chart];
        let generators = saturated_slice(claim, chart, cut, budget)?;
        let dimension = claim.dimension - cut.len();
        let claim = Claim { field: claim.field, generators, dimension, symmetries: Vec::new() };
        Ok(Some(Self { chart, claim }))
    }
}

/// For each variable `x`, the others `y` for which no other quadratic monomial has the degrees of `x y`.
fn neighbours(degrees: &[Vec<i64>]) -> Vec<Vec<usize>> {
    let size = degrees.len();
    let sum = |x: usize, y: usize| degrees[x].iter().zip(&degrees[y]).map(|(a, b)| a + b).collect();
    let mut counts = FxHashMap::<Vec<i64>, usize>::default();
    for (x, y) in (0..size).flat_map(|x| (x..size).map(move |y| (x, y))) {
        *counts.entry(sum(x, y)).or_default() += 1;
    }
    (0..size).map(|x| (0..size).filter(|&y| y != x && counts[&sum(x, y)] == 1).collect()).collect()
}

/// Whether some grading is zero on `x` and positive on all other variables. Since the total degree
/// is a grading, any weights may be shifted to make that of `x` zero.
fn is_vertex(degrees: &[Vec<i64>], x: usize) -> bool {
    let shifted = |y: usize| degrees[y].iter().zip(&degrees[x]).map(|(a, b)| a - b).collect();
    let others: Vec<Vec<i64>> = (0..degrees.len()).filter(|&y| y != x).map(shifted).collect();
    positive_weights(&others).is_some()
}

/// The ideal with the variables `cut` set to zero, saturated by `chart`, which becomes the last one.
fn saturated_slice(
    claim: &Claim,
    chart: usize,
    cut: &[usize],
    budget: &Budget<'_>,
) -> Result<System> {
    let others = (0..claim.generators.variables).filter(|v| *v != chart && !cut.contains(v));
    let kept: Vec<usize> = others.chain([chart]).collect();
    let slice = |poly: ModPoly| {
        let poly = poly.map_terms(|e, &c| if cut.iter().any(|&v| e[v] > 0) { 0 } else { c });
        ModPoly::new(&poly.monomials().project(&kept), poly.coefficients().to_vec())
    };
    let polys = claim.generators.polys().into_iter().map(slice);
    let system = without_last_factor(System::of(kept.len(), polys));
    let mut run = F4::new(claim.field, &system, MonomialOrder::Grevlex, budget)?;
    run.complete_within(usize::MAX)?;
    // Dividing a grevlex basis by its last variable gives a basis of the saturation (Bayer 1982).
    let saturated = without_last_factor(run.reduced(0)?.0);
    let run = F4::new(claim.field, &saturated, MonomialOrder::Grevlex, budget)?;
    Ok(run.interreduced()?.0)
}

/// Each polynomial divided by the highest power of the last variable that divides it.
fn without_last_factor(system: System) -> System {
    let last = system.variables - 1;
    let divided = |support: &Monomials| {
        let power = support.iter().map(|e| e[last]).min().unwrap_or(0);
        let rows = support.iter().map(|e| [&e[..last], &[e[last] - power]].concat());
        Monomials::from_rows(last + 1, rows)
    };
    System { supports: system.supports.iter().map(divided).collect(), ..system }
}
