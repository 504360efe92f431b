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
        // For each group: the greatest norm of its numerators and denominator, and their degrees.
        let groups = by_denominator(map);
        let size = |group: &Vec<usize>| {
            let denominator = &map.fractions[group[0]].denominator;
            let factors = group.iter().map(|&i| &map.fractions[i].numerator).chain([denominator]);
            let mut degrees = vec![0; inputs];
            for own in factors.clone().map(|factor| factor.monomials().degrees()) {
                degrees.iter_mut().zip(own).for_each(|(degree, own)| *degree = own.max(*degree));
            }
            (factors.map(norm).fold(0.0, f64::max), degrees)
        };
        let sizes: Vec<(f64, Vec<u32>)> = groups.iter().map(size).collect();
        for poly in polys {
            let (mut degrees, mut height) = (vec![0.0; inputs], norm(poly));
            for (c, degree) in degrees[map.parameters.len()..].iter_mut().enumerate() {
                *degree = poly.degree_in(map.coordinates.len() + c).into();
            }
            for (group, (group_norm, group_degrees)) in groups.iter().zip(&sizes) {
                let in_group = |e: &[u32]| group.iter().map(|&v| u64::from(e[v])).sum::<u64>();
                let power = poly.monomials().iter().map(in_group).max().unwrap_or(0) as f64;
                height += power * group_norm;
                for (degree, &own) in degrees.iter_mut().zip(group_degrees).filter(|_| power > 0.0)
                {
                    *degree += power * f64::from(own);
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
