//! The check that no critical hypersurface is missing from an answer.
//!
//! A random line meets every hypersurface. So if no critical point on the line is off the answer, the
//! answer holds them all. That needs no transversality, and serves the methods that do without it.

use super::general::{conditions, vanishing_member};
use super::outcome::Critical;
use super::reduced::Reduced;
use implicitize_algebra::blackbox::{point, unlucky};
use implicitize_algebra::{Embedding, IBig, ModPoly, MonomialOrder, PRIME_BITS, Poly, univariate};
use implicitize_base::Result;
use implicitize_branches::rounds;
use implicitize_evaluation::vanishing::{Evidence, challenge};
use implicitize_groebner::{Goal, basis_modulo};

/// The evidence that the envelope and the members vanish on all critical hypersurfaces.
pub(super) fn certify(
    family: &Reduced<'_>,
    parameters: &[usize],
    found: &Critical,
) -> Result<Evidence> {
    let ring = family.ring;
    let equations = conditions(family, parameters);
    let poles: Vec<Poly> =
        [family.poles.clone()].into_iter().chain(vanishing_member(family)).collect();
    let answer = [&found.envelope, &found.members];
    let others: Vec<&Poly> = poles.iter().collect();
    let (count, error_bits) = rounds(&equations, &others, &[], &answer, 1 << ring.radicands.len())?;
    let random = &mut challenge(equations.iter().chain(answer), ring.radicands);
    for _ in 0..count {
        let embedding = Embedding::random(PRIME_BITS - 1, ring.radicands, random);
        let field = embedding.field;
        let free = ring.free(&family.poles);
        let [start, direction] = [0; 2].map(|_| point(field, free, random));
        // On the line, the variables are an inverse for each pole, the parameters, and the position.
        let size = poles.len() + parameters.len() + 1;
        let on_line = |poly: &Poly, inverse: Option<usize>| -> Result<ModPoly> {
            let image = embedding.reduce(poly);
            let nodes: Vec<u64> =
                (0..=poly.monomials().project(&family.coordinates).degree()).collect();
            let at = |position: u64| {
                let value = |v: usize| match v {
                    _ if parameters.contains(&v) => None,
                    _ if family.coordinates.contains(&v) => {
                        Some(field.mul_add(direction[v], position, start[v]))
                    }
                    _ => Some(start[v]),
                };
                image.specialize(field, &(0..free).map(value).collect::<Vec<_>>())
            };
            let sections = nodes
                .iter()
                .map(|&node| ring.control.check().map(|()| at(node)))
                .collect::<Result<Vec<_>>>()?;
            let mut terms = Vec::new();
            for powers in poly.monomials().project(parameters).sorted(MonomialOrder::Grevlex).iter()
            {
                let coefficient = |section: &ModPoly| {
                    section.terms().find(|(e, _)| *e == powers).map_or(0, |(_, &c)| c)
                };
                let values: Vec<u64> = sections.iter().map(coefficient).collect();
                let head: Vec<u32> =
                    (0..poles.len()).map(|v| u32::from(Some(v) == inverse)).collect();
                let term = |(e, c): (u32, u64)| ([&head, powers, &[e]].concat(), IBig::from(c));
                terms.extend((0..).zip(univariate::interpolate(field, &nodes, &values)).map(term));
            }
            terms.extend(inverse.map(|_| (vec![0; size], IBig::ONE)));
            Ok(Poly::from_terms(size, terms).modulo(field))
        };
        let mut generators =
            equations.iter().map(|equation| on_line(equation, None)).collect::<Result<Vec<_>>>()?;
        for (v, pole) in poles.iter().enumerate() {
            generators.push(on_line(pole, Some(v))?);
        }
        let goal = Goal::new(MonomialOrder::Grevlex).eliminate(size - 1);
        let basis = basis_modulo(field, &generators, goal, &ring.control.silent())?;
        let mut positions = basis.first().ok_or_else(unlucky)?.on_line(field, 0, &[1]);
        for poly in answer {
            let zeros = on_line(poly, None)?.on_line(field, size - 1, &vec![1; size]);
            positions = crate::bivariate::without(field, &positions, &zeros);
        }
        if positions.len() > 1 {
            return Err(unlucky());
        }
    }
    Ok(Evidence { error_bits: Some(error_bits), primes: count, points: count })
}
