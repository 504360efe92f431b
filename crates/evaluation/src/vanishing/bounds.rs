//! The degree and height of a polynomial after substitution.

use implicitize_algebra::{IBig, Poly, RationalMap};

/// Bounds that hold for the numerator `N` of each polynomial.
pub(super) struct Bounds {
    /// The degree in each parameter and constant.
    pub degrees: Vec<f64>,
    /// The base-2 logarithm of the size of any coefficient, under any choice of signs for the roots.
    pub height: f64,
}

impl Bounds {
    pub fn new(map: &RationalMap, polys: &[Poly]) -> Self {
        let inputs = map.parameters.len() + map.constants.len();
        let root_bits = |n: &IBig| Poly::constant(0, n.clone()).height() as f64 / 2.0;
        let roots: f64 = map.radicands.iter().map(root_bits).sum();
        // The sum of the sizes of the coefficients, which is submultiplicative.
        let norm = |p: &Poly| p.height() as f64 + (p.term_count().max(1) as f64).log2() + roots;
        let mut bounds = Self { degrees: vec![0.0; inputs], height: 0.0 };
        let groups = by_denominator(map);
        for poly in polys {
            let (mut degrees, mut height) = (vec![0.0; inputs], norm(poly));
            for (c, degree) in degrees[map.parameters.len()..].iter_mut().enumerate() {
                *degree = poly.degree_in(map.coordinates.len() + c).into();
            }
            for group in &groups {
                let in_group = |e: &[u32]| group.iter().map(|&v| u64::from(e[v])).sum::<u64>();
                let power = poly.monomials().iter().map(in_group).max().unwrap_or(0) as f64;
                let denominator = &map.fractions[group[0]].denominator;
                let factors =
                    group.iter().map(|&i| &map.fractions[i].numerator).chain([denominator]);
                height += power * factors.clone().map(norm).fold(0.0, f64::max);
                for (v, degree) in degrees.iter_mut().enumerate() {
                    *degree += power
                        * f64::from(factors.clone().map(|p| p.degree_in(v)).max().unwrap_or(0));
                }
            }
            bounds.height = bounds.height.max(height);
            bounds
                .degrees
                .iter_mut()
                .zip(degrees)
                .for_each(|(bound, degree)| *bound = bound.max(degree));
        }
        bounds
    }
}

/// The coordinates, grouped by equal denominators. One power of it clears a whole group.
pub(super) fn by_denominator(map: &RationalMap) -> Vec<Vec<usize>> {
    let mut groups: Vec<Vec<usize>> = Vec::new();
    for (i, fraction) in map.fractions.iter().enumerate() {
        match groups
            .iter_mut()
            .find(|group| map.fractions[group[0]].denominator == fraction.denominator)
        {
            Some(group) => group.push(i),
            None => groups.push(vec![i]),
        }
    }
    groups
}
