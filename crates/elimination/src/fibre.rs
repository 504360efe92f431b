//! The number of parameter values that reach a generic point.

use crate::relation::with_constants;
use implicitize_algebra::blackbox::{point, unlucky};
use implicitize_algebra::gcd::Ring;
use implicitize_algebra::{Embedding, Field, MapMod, ModPoly, MonomialOrder, Monomials};
use implicitize_algebra::{PRIME_BITS, RationalMap, univariate};
use implicitize_base::Control;
use implicitize_base::{Random, Result};
use implicitize_groebner::{Goal, basis_modulo};

/// The degree of each parameter over the field of the coordinates and the parameters before it.
///
/// The parameters are independent, and the product is the degree of the map. Fibres are counted at
/// a random point modulo a random prime, until two such counts agree.
pub fn tower_degrees(ring: Ring<'_>, map: &RationalMap) -> Result<Vec<u64>> {
    /// Two of these trials agree unless two of them were unlucky.
    const TRIALS: usize = 3;
    let (mut random, mut seen) = (implicitize_base::random(ring.seed, 0), Vec::new());
    for _ in 0..TRIALS {
        match tower_at_random(ring, map, &mut random)? {
            Some(degrees) if seen.contains(&degrees) => return Ok(degrees),
            degrees => seen.extend(degrees),
        }
    }
    Err(unlucky())
}

fn tower_at_random(
    ring: Ring<'_>,
    map: &RationalMap,
    random: &mut Random,
) -> Result<Option<Vec<u64>>> {
    let embedding = Embedding::random(PRIME_BITS, ring.radicands, random);
    let constants = point(embedding.field, map.constants.len(), random);
    let Some(map) = map.modulo(&embedding).and_then(|map| with_constants(&map, &constants)) else {
        return Ok(None);
    };
    let (input, output) = map.random_point(random);
    let mut sizes = vec![1; input.len() + 1];
    for (known, slot) in sizes[..input.len()].iter_mut().enumerate() {
        let values: Vec<_> =
            input.iter().enumerate().map(|(v, &t)| (v < known).then_some(t)).collect();
        let Some(rest) = map.specialize(&values) else { return Ok(None) };
        let Some(size) = fibre_size(&rest, &output, ring.control)? else { return Ok(None) };
        *slot = size;
        if size == 1 {
            break;
        }
    }
    let ratio =
        |pair: &[u64]| (pair[1] > 0 && pair[0].is_multiple_of(pair[1])).then(|| pair[0] / pair[1]);
    Ok(sizes.windows(2).map(ratio).collect())
}

/// The number of inputs, none a pole, that reach `output`, unless they are infinitely many.
fn fibre_size(map: &MapMod, output: &[u64], control: &Control) -> Result<Option<u64>> {
    let field = map.field();
    if map.parameters() == 1 {
        let mut common = Vec::new();
        for ((f, g), &x) in map.fractions().iter().zip(output) {
            control.check()?;
            let (f, g) =
                univariate::cancel(field, &f.on_line(field, 0, &[1]), &g.on_line(field, 0, &[1]));
            common = univariate::gcd(field, &common, &univariate::sub_scaled(field, &f, x, &g));
        }
        return Ok((common.len() as u64).checked_sub(1));
    }
    // Each denominator has an inverse among the first variables, which keeps base points out.
    let mut poles: Vec<&ModPoly> = Vec::new();
    for (_, g) in map.fractions().iter().filter(|(_, g)| !g.is_constant()) {
        if !poles.contains(&g) {
            poles.push(g);
        }
    }
    let (count, one) =
        (poles.len(), ModPoly::new(&Monomials::up_to_degree(map.parameters(), 0), vec![1]));
    let inverse = |(i, &g): (usize, &&ModPoly)| {
        combination(field, count, [(g, 1, Some(i)), (&one, field.neg(1), None)])
    };
    let level = |((f, g), &x): (&(ModPoly, ModPoly), &u64)| {
        combination(field, count, [(f, 1, None), (g, field.neg(x), None)])
    };
    let generators: Vec<ModPoly> = poles
        .iter()
        .enumerate()
        .map(inverse)
        .chain(map.fractions().iter().zip(output).map(level))
        .collect();
    let basis = basis_modulo(field, &generators, Goal::new(MonomialOrder::Grevlex), control)?;
    let leads: Vec<&[u32]> = basis.iter().map(|poly| &poly.monomials()[0]).collect();
    Ok(count_outside(&leads, count + map.parameters()))
}

/// A sum of polynomials, each times a number and perhaps one of `extra` new leading variables.
fn combination(field: Field, extra: usize, parts: [(&ModPoly, u64, Option<usize>); 2]) -> ModPoly {
    let (mut monomials, mut coefficients) =
        (Monomials::new(extra + parts[0].0.variables()), Vec::new());
    for (poly, factor, variable) in parts {
        let head: Vec<u32> = (0..extra).map(|v| u32::from(Some(v) == variable)).collect();
        for (e, &c) in poly.terms() {
            monomials.push(&[&head, e].concat());
            coefficients.push(field.mul(c, factor));
        }
    }
    ModPoly::merging(&monomials, coefficients, |a, b| field.add(a, b))
}

/// The number of monomials in the first `variables` that no lead divides there, if it is finite.
fn count_outside(leads: &[&[u32]], variables: usize) -> Option<u64> {
    let Some(last) = variables.checked_sub(1) else { return Some(leads.is_empty().into()) };
    let mut steps: Vec<u32> = leads.iter().map(|lead| lead[last]).chain([0]).collect();
    steps.sort_unstable();
    steps.dedup();
    let mut total = 0u64;
    for (i, &step) in steps.iter().enumerate() {
        let active: Vec<&[u32]> = leads.iter().copied().filter(|lead| lead[last] <= step).collect();
        match count_outside(&active, last)? {
            0 => break,
            layer => {
                total = total.checked_add(layer.checked_mul((steps.get(i + 1)? - step).into())?)?
            }
        }
    }
    Some(total)
}
