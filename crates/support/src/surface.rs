//! The degrees of a surface, measured modulo a prime.
//!
//! Volumes also count base points, such as the two of a stereographic sphere. Here the parameter
//! values on a random line are counted as the roots of a resultant. Base points lie on every
//! line, so they are the roots that it shares with the resultant of a second one.

use crate::DegreeBounds;
use crate::bounds::common_denominator;
use crate::budget::Budget;
use implicitize_algebra::univariate::{div_rem, evaluate, gcd, interpolate, mul, sub_scaled};
use implicitize_algebra::{Embedding, Field, Poly, RationalMap};
use implicitize_base::{Random, Result};

/// The work of one multiplication modulo a prime, and of one inversion.
const PRODUCT_WORK: usize = 4;
const INVERSE_WORK: usize = 400;
/// The number of resultants in one measurement.
const ELIMINANTS: usize = 10;
/// A degree that is past any budget, and at which the cost does not overflow yet.
const HOPELESS_DEGREE: u32 = 1 << 12;

/// A polynomial at each node: the first parameter takes the node's value, and the second stays.
type Slices = Vec<Vec<u64>>;

/// Lowers the bounds in the coordinates to the true degrees.
pub(crate) fn measure(
    map: &RationalMap,
    bounds: &mut DegreeBounds,
    embedding: &Embedding,
    random: &mut Random,
    budget: &Budget,
) -> Result<()> {
    let surface = Surface::new(map, embedding, random, budget)?;
    let Surface { forms, fractions, .. } = &surface;
    let Some(line) = surface.roots([forms, forms], random) else { return Ok(()) };
    // Two lines through a point of the surface also share all the parameter values of that point.
    let through = surface.through_a_point(random);
    let shared = surface.roots([&through, &through], random).map_or(0, |roots| roots.shared);
    let map_degree = shared.saturating_sub(line.shared).max(1);
    bounds.total = bounds.total.min(line.moving.div_ceil(map_degree));
    for (i, bound) in bounds.each.iter_mut().enumerate().take(3) {
        let parallel = [1, 2].map(|step| &fractions[(i + step) % 3][..]);
        if let Some(roots) = surface.roots(parallel, random) {
            *bound = (*bound).min(roots.moving.div_ceil(map_degree));
        }
    }
    bounds.reconcile(3);
    Ok(())
}

/// A surface at random values of its constants, with enough nodes to interpolate any resultant.
struct Surface {
    field: Field,
    nodes: Vec<u64>,
    /// The common denominator, and each coordinate times it. Their combinations are the planes.
    forms: Vec<Slices>,
    /// Each numerator and denominator. Their combinations are the planes across that axis.
    fractions: Vec<[Slices; 2]>,
}

/// The numbers of roots of a resultant that a second one has not, and that it has too.
struct Roots {
    moving: u64,
    shared: u64,
}

impl Surface {
    fn new(
        map: &RationalMap,
        embedding: &Embedding,
        random: &mut Random,
        budget: &Budget,
    ) -> Result<Self> {
        let field = embedding.field;
        let (denominator, cofactors) =
            common_denominator(&map.fractions.iter().collect::<Vec<_>>(), budget)?;
        let [across, along] = [0, 1].map(|v| {
            let numerators = map.fractions.iter().zip(&cofactors);
            let degrees = numerators.map(|(f, c)| f.numerator.degree_in(v) + c.degree_in(v));
            degrees.fold(denominator.degree_in(v), u32::max).min(HOPELESS_DEGREE) as usize
        });
        let (count, width) = (2 * across * along + 1, along + 1);
        let terms: usize = map.polynomials().chain(&cofactors).map(Poly::term_count).sum();
        let products = 4 * count + 2 * width * width + terms;
        budget.spend(ELIMINANTS * count * (PRODUCT_WORK * products + INVERSE_WORK * width))?;

        let start = field.random(random);
        let nodes: Vec<u64> = (0..count as u64).map(|k| field.add(start, k)).collect();
        let constants = (0..map.constants.len()).map(|_| field.random(random));
        let fixed = constants.chain(embedding.roots.iter().copied()).map(Some);
        let values: Vec<Option<u64>> = [None, None].into_iter().chain(fixed).collect();
        let slices = |poly: &Poly| -> Slices {
            let poly = poly.modulo(field).specialize(field, &values);
            nodes.iter().map(|&s| poly.on_line(field, 1, &[s, 1])).collect()
        };
        let pairs = map.fractions.iter().map(|f| [&f.numerator, &f.denominator].map(slices));
        let (fractions, mut forms) = (pairs.collect::<Vec<_>>(), vec![slices(&denominator)]);
        for ([numerator, _], cofactor) in fractions.iter().zip(&cofactors) {
            forms.push(
                numerator.iter().zip(slices(cofactor)).map(|(f, c)| mul(field, f, &c)).collect(),
            );
        }
        Ok(Self { field, nodes, forms, fractions })
    }

    /// Forms whose combinations are the planes through a random point of the surface.
    fn through_a_point(&self, random: &mut Random) -> Vec<Slices> {
        let (field, t) = (self.field, self.field.random(random));
        let value = |form: &Slices| evaluate(field, &form[0], t);
        let inverse = field.inv(value(&self.forms[0]));
        let plane = |form| self.minus(form, field.mul(value(form), inverse), &self.forms[0]);
        self.forms[1..].iter().map(plane).collect()
    }

    /// `a - factor * b`.
    fn minus(&self, a: &Slices, factor: u64, b: &Slices) -> Slices {
        a.iter().zip(b).map(|(a, b)| sub_scaled(self.field, a, factor, b)).collect()
    }

    /// Compares two random lines, each cut out by one plane of each family.
    fn roots(&self, families: [&[Slices]; 2], random: &mut Random) -> Option<Roots> {
        let (a, b) = (self.eliminant(families, random)?, self.eliminant(families, random)?);
        let shared = gcd(self.field, &a, &b).len() as u64 - 1;
        Some(Roots { moving: a.len() as u64 - 1 - shared, shared })
    }

    /// The resultant of a random member of each family, unless it is zero or a node is unlucky.
    fn eliminant(&self, families: [&[Slices]; 2], random: &mut Random) -> Option<Vec<u64>> {
        let field = self.field;
        let [a, b] = families.map(|family| {
            let zero = vec![Vec::new(); self.nodes.len()];
            family.iter().fold(zero, |sum, form| self.minus(&sum, field.random(random), form))
        });
        if [&a, &b].iter().any(|slices| slices.iter().any(|slice| slice.len() != slices[0].len())) {
            return None;
        }
        let values: Vec<u64> = a.into_iter().zip(b).map(|(a, b)| resultant(field, a, b)).collect();
        values.iter().any(|&value| value != 0).then(|| interpolate(field, &self.nodes, &values))
    }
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
