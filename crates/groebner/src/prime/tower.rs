//! Primality from a chart on which the generators can be solved one after another.
//!
//! Some `d` variables are free. Every other `x` has a generator `m x + r` whose `m` and `r` hold only
//! earlier variables. If each multiplier `m` is a nonzerodivisor, the quotient ring embeds in its
//! localization at them. That is a quotient of a localized polynomial ring in `d` variables, and it has
//! dimension `d`, so it is that domain itself (after Garcia, Stillman and Sturmfels 2005).

use super::claim::Claim;
use crate::budget::{Budget, Prospect};
use implicitize_algebra::{Field, ModPoly, Monomials};
use implicitize_base::{Random, Result};
use rand::Rng;
use rand::seq::IndexedRandom;
use rustc_hash::FxHashSet;

/// The random towers that are tried. Each costs far less than one test of a multiplier.
const ATTEMPTS: usize = 64;
/// The most images of one multiplier under the symmetries that are listed.
const MAX_ORBIT: usize = 2000;

/// Whether a tower proves the claim.
pub fn prove(claim: &Claim, random: &mut Random, budget: &Budget<'_>) -> Result<bool> {
    let generators = &claim.generators;
    if generators.supports.len() + claim.dimension < generators.variables {
        return Ok(false);
    }
    budget.spend(20.0 * (generators.values.len() * generators.variables) as f64)?;
    let equations: Vec<Equation> = generators.polys().into_iter().map(Equation::new).collect();
    let cost = |tests: &[ModPoly]| tests.iter().map(|m| m.degree().pow(3)).sum::<u64>();
    let mut best: Option<Vec<ModPoly>> = None;
    for _ in 0..ATTEMPTS {
        budget.spend(3.0 * (equations.len() * generators.variables) as f64)?;
        let Some(multipliers) = multipliers(claim, &equations, random) else { continue };
        let tests = one_for_each_orbit(claim, multipliers, budget)?;
        if best.as_ref().is_none_or(|best| cost(&tests) < cost(best)) {
            best = Some(tests);
        }
        if best.as_ref().is_some_and(|best| cost(best) <= 1) {
            break;
        }
    }
    let Some(tests) = best else { return Ok(false) };
    budget.extend(if cost(&tests) <= 1 { Prospect::Good } else { Prospect::Fair });
    for multiplier in &tests {
        if !claim.is_regular(multiplier, budget)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// A generator, and what it can be solved for.
struct Equation {
    poly: ModPoly,
    variables: Vec<usize>,
    /// The variables in which it has degree 1, each with the number of terms of its multiplier.
    linear: Vec<(usize, usize)>,
}

impl Equation {
    fn new(poly: ModPoly) -> Self {
        let degrees = poly.monomials().degrees();
        let variables: Vec<usize> = (0..degrees.len()).filter(|&v| degrees[v] > 0).collect();
        let terms = |v: usize| poly.monomials().iter().filter(|e| e[v] > 0).count();
        let linear = variables.iter().filter(|&&v| degrees[v] == 1).map(|&v| (v, terms(v)));
        Self { linear: linear.collect(), variables, poly }
    }

    /// The factors of the multiplier of `x`: the variables that divide it, and the rest.
    fn multiplier(&self, claim: &Claim, x: usize) -> Vec<ModPoly> {
        let terms = || self.poly.terms().filter(|(e, _)| e[x] > 0);
        let least = |v: usize| terms().map(|(e, _)| e[v]).min().unwrap_or(0);
        let common: Vec<u32> = (0..self.poly.variables()).map(least).collect();
        let divided = |e: &[u32]| e.iter().zip(&common).map(|(a, b)| a - b).collect::<Vec<_>>();
        let monomials = Monomials::from_rows(common.len(), terms().map(|(e, _)| divided(e)));
        let rest = ModPoly::new(&monomials, terms().map(|(_, &c)| c).collect());
        let variables = self.variables.iter().filter(|&&v| v != x && common[v] > 0);
        let mut factors: Vec<ModPoly> = variables.map(|&v| claim.variable(v)).collect();
        factors.extend((!rest.is_constant()).then(|| monic(claim.field, &rest)));
        factors
    }
}

fn monic(field: Field, poly: &ModPoly) -> ModPoly {
    let inverse = field.inv(poly.coefficients()[0]);
    poly.map(|&c| field.mul(c, inverse))
}

/// The factors of the multipliers of one random tower, unless it needs too many free variables.
fn multipliers(claim: &Claim, equations: &[Equation], random: &mut Random) -> Option<Vec<ModPoly>> {
    let size = claim.generators.variables;
    let mut occurrences = vec![Vec::new(); size];
    for (i, equation) in equations.iter().enumerate() {
        equation.variables.iter().for_each(|&v| occurrences[v].push(i));
    }
    let mut unknowns: Vec<usize> = equations.iter().map(|e| e.variables.len()).collect();
    let tie_breaks: Vec<u32> = equations.iter().map(|_| random.random()).collect();
    let (mut is_known, mut factors, mut solved) = (vec![false; size], Vec::new(), 0);
    loop {
        // The next equation is one with the fewest unknowns, and then with the shortest multiplier.
        let target = |i: usize| {
            let open = equations[i].linear.iter().filter(|(v, _)| !is_known[*v]);
            Some((unknowns[i], open.map(|&(_, terms)| terms).min()?, tie_breaks[i], i))
        };
        let open = (0..equations.len()).filter(|&i| unknowns[i] > 0);
        let Some((count, terms, _, i)) = open.filter_map(target).min() else { break };
        let equation = &equations[i];
        let shortest = equation.linear.iter().filter(|&&(v, own)| !is_known[v] && own == terms);
        let x = shortest.collect::<Vec<_>>().choose(random)?.0;
        let next = if count == 1 {
            factors.extend(equation.multiplier(claim, x));
            solved += 1;
            x
        } else {
            let others = equation.variables.iter().filter(|&&v| !is_known[v] && v != x);
            **others.collect::<Vec<_>>().choose(random)?
        };
        is_known[next] = true;
        occurrences[next].iter().for_each(|&i| unknowns[i] -= 1);
    }
    (size - solved <= claim.dimension).then_some(factors)
}

/// Drops each multiplier that a symmetry makes of an earlier one, which is as regular as that.
fn one_for_each_orbit(
    claim: &Claim,
    multipliers: Vec<ModPoly>,
    budget: &Budget<'_>,
) -> Result<Vec<ModPoly>> {
    let (mut seen, mut kept) = (FxHashSet::default(), Vec::new());
    for multiplier in multipliers {
        if !seen.insert(multiplier.clone()) {
            continue;
        }
        let (mut orbit, mut next) = (vec![multiplier], 0);
        while next < orbit.len() && orbit.len() < MAX_ORBIT {
            let entries = orbit[0].term_count() * orbit[0].variables();
            budget.spend((claim.symmetries.len() * (500 + 10 * entries)) as f64)?;
            for symmetry in &claim.symmetries {
                let image = monic(claim.field, &symmetry.apply(claim.field, &orbit[next]));
                if seen.insert(image.clone()) {
                    orbit.push(image);
                }
            }
            next += 1;
        }
        kept.push(orbit.swap_remove(0));
    }
    Ok(kept)
}
