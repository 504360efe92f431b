//! A proof by multiplying out, for sparse maps in many parameters.

use super::Evidence;
use super::bounds::by_denominator;
use implicitize_algebra::{Poly, RationalMap, total_degree};
use implicitize_base::{Control, Result};

/// The bytes of one term, beside its exponents.
const TERM_BYTES: f64 = 100.0;

/// For each term of `poly`, the numerators and denominators that it becomes a product of, with
/// their powers.
fn factors<'a>(map: &'a RationalMap, poly: &'a Poly) -> impl Iterator<Item = Vec<(&'a Poly, u32)>> {
    let groups = by_denominator(map);
    let degrees: Vec<u64> =
        groups.iter().map(|group| poly.monomials().project(group).degree()).collect();
    poly.monomials().iter().map(move |exponents| {
        let numerators =
            map.fractions.iter().zip(exponents).map(|(fraction, &e)| (&fraction.numerator, e));
        let denominators = groups.iter().zip(&degrees).map(|(group, degree)| {
            let used = total_degree(&group.iter().map(|&i| exponents[i]).collect::<Vec<_>>());
            (&map.fractions[group[0]].denominator, (degree - used) as u32)
        });
        numerators.chain(denominators).filter(|&(_, power)| power > 0).collect()
    })
}

/// At least the number of terms that the products have.
pub(super) fn terms(map: &RationalMap, polys: &[Poly]) -> f64 {
    let size = |(base, power): (&Poly, u32)| (base.term_count() as f64).powf(power.into());
    polys
        .iter()
        .flat_map(|poly| factors(map, poly))
        .map(|product| product.into_iter().map(size).product::<f64>())
        .sum()
}

pub(super) fn test(
    map: &RationalMap,
    polys: &[Poly],
    control: &Control,
) -> Result<Option<Evidence>> {
    let task = control.task("proof", Some(polys.iter().map(|poly| poly.term_count() as u64).sum()));
    for poly in polys {
        let bytes = TERM_BYTES + 8.0 * map.ring_size() as f64;
        control.reserve(bytes * terms(map, std::slice::from_ref(poly)), "the proof")?;
        let mut products = Vec::new();
        for ((exponents, coefficient), factors) in poly.terms().zip(factors(map, poly)) {
            // The constants and roots follow the coordinates in the equation, and the parameters here.
            let mut shared = vec![0; map.parameters.len()];
            shared.extend(&exponents[map.coordinates.len()..]);
            shared.resize(map.ring_size(), 0);
            let term = Poly::term(&shared, coefficient.clone());
            products.push(
                factors
                    .into_iter()
                    .fold(term, |product, (base, power)| &product * &base.pow(power)),
            );
            task.advance(1)?;
        }
        let all = products.iter().flat_map(|product| product.terms().map(|(e, c)| (e, c.clone())));
        if !Poly::from_terms(map.ring_size(), all).reduce_radicals(&map.radicands).is_zero() {
            return Ok(None);
        }
    }
    Ok(Some(Evidence { error_bits: None, primes: 0, points: 0 }))
}
