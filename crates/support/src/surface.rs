//! The degrees of a surface, measured modulo a prime.
//!
//! Volumes also count base points, such as the two of a stereographic sphere. Here the parameter
//! values on a random line are counted as the roots of a resultant. Base points lie on every
//! line, so they are the roots that it shares with the resultant of a second one.

use crate::DegreeBounds;
use crate::bounds::common_denominator;
use crate::budget::Budget;
use implicitize_algebra::univariate::{div_rem, gcd, interpolate, mul, sub_scaled};
use implicitize_algebra::{Embedding, Field, Fraction, ModPoly, Poly, Random, RationalMap, Result};

/// The work of one multiplication modulo a prime, and of one inversion.
const PRODUCT_WORK: usize = 4;
const INVERSE_WORK: usize = 400;

/// A polynomial at each node: the first parameter takes the node's value, and the second stays.
type Slices = Vec<Vec<u64>>;

/// Lowers the bounds in the coordinates to the true degrees times the degree of the map.
pub(crate) fn measure(
    map: &RationalMap,
    bounds: &mut DegreeBounds,
    embedding: &Embedding,
    random: &mut Random,
    budget: &Budget,
) -> Result<()> {
    let field = embedding.field;
    let (denominator, cofactors) =
        common_denominator(&map.fractions.iter().collect::<Vec<&Fraction>>(), budget)?;
    let reach = |v| {
        let numerators = map.fractions.iter().zip(&cofactors);
        let degrees = numerators.map(|(f, c)| f.numerator.degree_in(v) + c.degree_in(v));
        degrees.fold(denominator.degree_in(v), u32::max) as usize
    };
    let (count, width) = (reach(0).saturating_mul(2 * reach(1)).min(1 << 20) + 1, reach(1) + 1);
    let terms: usize = map.polynomials().chain(&cofactors).map(Poly::term_count).sum();
    let per_node = 8 * (PRODUCT_WORK * (4 * count + 2 * width * width) + INVERSE_WORK * width);
    budget.spend(count.saturating_mul(per_node + 8 * PRODUCT_WORK * terms))?;

    let start = field.random(random);
    let nodes: Vec<u64> = (0..count as u64).map(|k| field.add(start, k)).collect();
    let constants = (0..map.constants.len()).map(|_| field.random(random));
    let fixed = constants.chain(embedding.roots.iter().copied()).map(Some);
    let values: Vec<Option<u64>> = [None, None].into_iter().chain(fixed).collect();
    let slices = |poly: &Poly| -> Slices {
        let poly: ModPoly = poly.modulo(field).specialize(field, &values);
        nodes.iter().map(|&s| poly.on_line(field, 1, &[s, 1])).collect()
    };
    let pairs: Vec<Vec<Slices>> =
        map.fractions.iter().map(|f| vec![slices(&f.numerator), slices(&f.denominator)]).collect();
    let mut forms = vec![slices(&denominator)];
    for (pair, cofactor) in pairs.iter().zip(&cofactors) {
        forms.push(pair[0].iter().zip(slices(cofactor)).map(|(f, c)| mul(field, f, &c)).collect());
    }
    let mut lower = |bound: &mut u64, first: &[Slices], second: &[Slices]| {
        let [a, b] = [(); 2].map(|()| eliminant(field, &nodes, [first, second], random));
        if let Some((a, b)) = a.zip(b) {
            *bound = (*bound).min((a.len() - gcd(field, &a, &b).len()) as u64);
        }
    };
    lower(&mut bounds.total, &forms, &forms);
    for i in 0..3 {
        lower(&mut bounds.each[i], &pairs[(i + 1) % 3], &pairs[(i + 2) % 3]);
    }
    bounds.reconcile(3);
    Ok(())
}

/// The resultant of a random member of each family, unless it is zero or a node is unlucky.
fn eliminant(
    field: Field,
    nodes: &[u64],
    families: [&[Slices]; 2],
    random: &mut Random,
) -> Option<Vec<u64>> {
    let [a, b] = families.map(|family| {
        family.iter().fold(vec![Vec::new(); nodes.len()], |sum: Slices, member| {
            let factor = field.random(random);
            sum.iter().zip(member).map(|(sum, term)| sub_scaled(field, sum, factor, term)).collect()
        })
    });
    if [&a, &b].iter().any(|slices| slices.iter().any(|slice| slice.len() != slices[0].len())) {
        return None;
    }
    let values: Vec<u64> = a.into_iter().zip(b).map(|(a, b)| resultant(field, a, b)).collect();
    values.iter().any(|&value| value != 0).then(|| interpolate(field, nodes, &values))
}

fn resultant(field: Field, mut a: Vec<u64>, mut b: Vec<u64>) -> u64 {
    let mut product = 1;
    while let Some(&leading) = b.last().filter(|_| !a.is_empty()) {
        if b.len() == 1 {
            return field.mul(product, field.pow(leading, a.len() as u64 - 1));
        }
        let remainder = div_rem(field, &a, &b).1;
        product = field.mul(product, field.pow(leading, (a.len() - remainder.len()) as u64));
        if a.len().is_multiple_of(2) && b.len().is_multiple_of(2) {
            product = field.neg(product);
        }
        a = std::mem::replace(&mut b, remainder);
    }
    0
}
